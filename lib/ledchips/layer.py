"""Layers: rows that lie over a chip's lights, and give them back."""

from ._core.checks import whole
from ._core.row import HELP
from ._core.sheets import lifted, uncover
from ._core.turns import in_turn
from ._core.view import layout_of
from ._ports import const
from .channels import Channels, _LevelView
from .pixels import Pixels

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._core.row import Row
    from ._core.view import View

_TOP_PRIORITY = const(15)


class Layer(Channels):
    """What `layer(priority)` gives for a row of levels. It covers a channel from the first write until `release()`."""

    _help = HELP
    release = Channels.release  # so that a board's `help()` lists it

    def __init__(self, row: "Row", priority: int) -> None:
        self._beneath = row
        self._priority = whole("priority", priority, 1, _TOP_PRIORITY)
        _LevelView.__init__(self, lifted(layout_of(row), self._priority))

    def _make_pixels(self) -> Pixels:
        return Pixels(self, lifted(self._beneath.pixels._layout, self._priority))  # type: ignore[arg-type]


def _release(view: "View") -> None:
    """The work of `release()`."""
    view._check()
    if not view._layout.layered:
        raise ValueError("only a layer can be released, as in leds.layer(1).release()")
    replaced = in_turn(view._replace, (uncover, view._layout))
    if replaced:
        replaced._hurry()
    view.show()


def _layer_of(row: "Row", priority: int) -> "Row":
    """A row's layer. It is made once, so that asking for it in a loop allocates nothing."""
    row._check()
    priority = whole("priority", priority, 1, _TOP_PRIORITY)
    if row._layers is None:
        row._layers = {}
    if priority not in row._layers:
        if row._holds_colors:
            row._layers[priority] = Pixels(row._chips[0], lifted(layout_of(row), priority))  # type: ignore[arg-type]
        else:
            row._layers[priority] = Layer(row, priority)
    return row._layers[priority]
