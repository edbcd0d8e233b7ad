"""Flames that rise from the start of the row."""

from random import getrandbits

from micropython import const

from .._core.layout import layout_of
from .._ports import NO_NATIVE_CODE
from ..color import palette
from ._effect import Effect
from ._fixed import lacking
from ._pacing import FRAME_MS

try:
    from .._kernels.fire_viper import burn
except NO_NATIVE_CODE:
    from .._kernels.fire import burn

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.row import Row


_FLAMES = palette("black", "red", "orange", (255, 230, 140))
_RISE_FRAMES = const(40)  # for heat to pass along a row that has as many pixels, or more
_COOLING = const(7000)  # times the share of the row that heat rises by, this lets flames reach two thirds of it
_MAX_CATCH_UP = const(3)  # frames of burning in one late step


class Fire(Effect):
    """Flames that rise from the first pixel. A target of channels is taken as its `pixels`."""

    color = lacking("color", "for other flames, write an effect that calls paint()")
    period = lacking("period", "it never repeats")

    def __init__(self, target: "Row") -> None:
        layout_of(target)  # refuses what is no row
        super().__init__(target.pixels)
        self._heat = bytearray(len(self.target))
        self._seed = getrandbits(16) | 1

    def draw(self, ms: int) -> None:
        """Burn once for each frame's time that has passed, and paint the heat."""
        size = len(self._heat)
        rise = 1 + size // _RISE_FRAMES
        frames = (ms + FRAME_MS // 2) // FRAME_MS
        self._elapsed = ms - frames * FRAME_MS  # wound back, so that it stays a small int
        for _ in range(min(frames, _MAX_CATCH_UP)):
            self._seed = burn(size, self._heat, self._seed, rise, _COOLING * rise // size)
        self.target.paint(_FLAMES, self._heat)

    def _begin(self) -> None:
        self._elapsed += FRAME_MS  # so that the first frame is alight
