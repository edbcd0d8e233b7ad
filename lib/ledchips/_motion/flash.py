"""The effect behind the verb `flash`."""

from .._core.sheets import Cover, lifted
from .._core.view import layout_of
from .._ports import const
from .basic import Blink

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.row import Row
    from .._types import Value
    from .basic import Paint


class Flash(Blink):
    """A blink on the sheets just above its target. It leaves the levels alone, so its end gives the light back."""

    _is_flash = True

    def __init__(self, target: "Row", color: "Value", period: float, *, duty: float, count: "int | None") -> None:
        above = lifted(layout_of(target), None)  # first, while a thread's stack has room for making the sheets
        super().__init__(target, color, period, duty=duty, count=count)
        self._cover = Cover(above, True)
        self._sleeps = True
        self._paints[1] = above.runs, 0

    def _paint_for(self, value: "Value") -> "Paint":
        row, number = self._row._find(value)
        return lifted(layout_of(row), None).runs, number
