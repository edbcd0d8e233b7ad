"""On and off."""

from micropython import const

from .._core.checks import within
from ._periodic import END, Periodic

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.row import Row
    from .._types import Color, Level, Positions


class Blink(Periodic):
    """`color` for the first `duty` of each period, and dark for the rest."""

    def __init__(
        self,
        target: "Row",
        color: "Level | Color | None" = None,
        period: float = 1,
        *,
        duty: float = 0.5,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        super().__init__(target, channels, period, count)
        self.color = color
        self._duty = int(within("duty", duty, 0.0, 1.0) * END)

    def _paint(self, phase: int) -> None:
        self._layout.fill(self._value if phase < self._duty else 0)
