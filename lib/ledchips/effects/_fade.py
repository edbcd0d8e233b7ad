"""From the light as it is to one colour."""

from micropython import const

from .._ports import NO_NATIVE_CODE
from ._periodic import Periodic

try:
    from .._kernels.fade_viper import fade
    from .._kernels.runs_viper import copy
except NO_NATIVE_CODE:
    from .._kernels.fade import fade
    from .._kernels.runs import copy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.row import Row
    from .._types import Color, Level, Positions


class Fade(Periodic):
    """From the light as it is at the first step, to `color`. It ends exactly there."""

    _shortest = 0  # a fade may take no time at all; a cycle that repeats may not
    _period_name = "seconds"
    seconds = Periodic.period

    def __init__(
        self, target: "Row", color: "Level | Color | None", seconds: float = 1, *, channels: "Positions" = None
    ) -> None:
        super().__init__(target, channels, seconds, 1)
        self.color = color
        self._starts = [bytearray(self._layout.size) for _ in self._layout.planes]

    def _begin(self) -> None:
        super()._begin()
        for chip, shift, position, at, step, count in self._layout.runs:
            copy(position, at, count, self._starts[shift // 8], chip.buf, 1, step, 256)

    def _paint(self, phase: int) -> None:
        for chip, shift, position, at, step, count in self._layout.runs:
            start = self._starts[shift // 8]
            fade(at, count, chip.buf, step, start, position, (self._value >> shift) & 0xFF, phase)
