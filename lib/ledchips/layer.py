"""Layers: rows that lie over a chip's lights, and give them back."""

from ._core.checks import whole
from ._core.layout import Layout, layout_of
from ._core.lock import locked
from ._core.overlays import above
from ._core.row import HELP
from ._ports import const
from .channels import Channels, _LevelView
from .pixels import Pixels

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._core.row import Row
    from ._types import Animation

_TOP_PRIORITY = const(15)


def _checked(priority: int) -> int:
    return whole("priority", priority, 1, _TOP_PRIORITY)


class Layer(Channels):
    """What `layer(priority)` gives for a row of levels. It covers a channel from the first write until `release()`."""

    _help = HELP

    def __init__(self, row: "Row", priority: int) -> None:
        self._beneath = row
        self._priority = _checked(priority)
        _LevelView.__init__(self, above(layout_of(row), "layer", self._priority))

    def _make_pixels(self) -> Pixels:
        return Pixels(self, above(self._beneath.pixels._layout, "layer", self._priority))  # type: ignore[arg-type]


def _lift_all(layout: Layout) -> "list[Animation]":
    """Lift every overlay from a row's channels. Return the effects that were there, which have ended."""
    ended = []
    for chip in layout.chips:
        for overlay in chip._overlays.stack if chip._overlays else ():
            over = Layout(0, [tuple([(overlay,) + span[1:] for span in layout.spans if span[0] is chip])])
            for effect in chip._all_effects():
                if effect._timing.is_active() and any([own.overlaps(over) for own in effect._drawn_on]):
                    effect._give_way()
                    ended.append(effect)
            over.lift()
    return ended


def _release(row: "Row") -> None:
    """The work of `release()`."""
    layout = layout_of(row)
    if layout.layered:
        row._set_now(Layout.lift, layout)
        return
    ended = locked(_lift_all, layout)
    try:
        row.show()
    finally:
        if row._runner:
            row._runner.after_verb(ended, layout.chips)


def _layer_of(row: "Row", priority: int) -> "Row":
    """A row's layer. It is made once, so that asking for it in a loop allocates nothing."""
    row._check()
    priority = _checked(priority)
    if row._layers is None:
        row._layers = {}
    if priority not in row._layers:
        if row._holds_colors:
            layout = above(layout_of(row), "layer", priority)
            row._layers[priority] = Pixels(row._chips[0], layout)  # type: ignore[arg-type]
        else:
            row._layers[priority] = Layer(row, priority)
    return row._layers[priority]
