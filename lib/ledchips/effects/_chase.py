"""One light along the row."""

from array import array

from micropython import const

from .._core.checks import whole
from .._ports import NO_NATIVE_CODE
from ._periodic import END, Periodic

try:
    from .._kernels.chase_viper import trail
except NO_NATIVE_CODE:
    from .._kernels.chase import trail

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.row import Row
    from .._types import Color, Level, Positions


class Chase(Periodic):
    """One light that passes along the row each period, with a fading `tail` of that many behind it."""

    def __init__(
        self,
        target: "Row",
        color: "Level | Color | None" = None,
        period: float = 1,
        *,
        tail: int = 0,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        super().__init__(target, channels, period, count)
        self.color = color
        lit = 1 + whole("tail", tail, 0, self._layout.size - 1)
        self._faded = array("H", (behind * END // lit for behind in range(lit)))

    def _paint(self, phase: int) -> None:
        size = self._layout.size
        head = phase * size // END
        reach = len(self._faded)
        if phase == END:
            reach = 0
        elif not self._lapped:  # the light has not been at the far end yet
            reach = min(reach, head + 1)
        for chip, shift, position, at, step, count in self._layout.runs:
            value = (self._value >> shift) & 0xFF
            trail(at, count, chip.buf, step, (head - position) % size, size, reach, self._faded, value)
