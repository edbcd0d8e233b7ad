"""From dark to one colour and back."""

from micropython import const

from .._core.rgb import mix
from ._periodic import END, Periodic

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.row import Row
    from .._types import Color, Level, Positions


class Breathe(Periodic):
    """From dark to `color` and back. With `steps` of 32 or 64, the rise is the datasheets' table of that many."""

    def __init__(
        self,
        target: "Row",
        color: "Level | Color | None" = None,
        period: float = 2,
        *,
        steps: "int | None" = None,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        super().__init__(target, channels, period, count)
        self.color = color
        self._steps = b""
        if steps is not None:
            from ._steps import levels_for

            self._steps = levels_for(steps, self._chips[0].gamma)

    def _paint(self, phase: int) -> None:
        part = 2 * min(phase, END - phase)
        if self._steps:
            level = self._steps[min(part, END - 1) * len(self._steps) // END]
            part = level * 257 + (level >> 7)  # 255 is END
        self._layout.fill(mix(0, self._value, part))
