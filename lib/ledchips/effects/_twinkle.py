"""Sparks that light and fade. It uses only the public API, so copy it to start an effect of your own."""

from random import getrandbits

from micropython import const

from ..color import rgb
from ._effect import Effect

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.row import Row
    from .._types import Color

_TICK_MS = const(20)
_DIM = const(14)  # in each tick


class Twinkle(Effect):
    """Pixels light in `color` at random, and fade. A target of channels is taken as its `pixels`."""

    def __init__(self, target: "Row", color: "Color | None" = None) -> None:
        super().__init__(getattr(target, "pixels", target))
        self.color = color
        self.period = 3
        self._tick = 0

    @property
    def color(self) -> "Color | None":
        """The colour of new sparks, as it was given. None is white. It can be set while the effect runs."""
        return self._color

    @color.setter
    def color(self, color: "Color | None") -> None:
        self._spark = rgb("white" if color is None else color)
        self._color = color

    @property
    def period(self) -> float:
        """The mean seconds from one of a pixel's sparks to its next. It can be set while the effect runs."""
        return self._rarity * _TICK_MS / 1000

    @period.setter
    def period(self, seconds: float) -> None:
        if not 0.02 <= seconds <= 600:
            raise ValueError("period must be 0.02 to 600, not %r" % seconds)
        self._rarity = round(seconds * 1000 / _TICK_MS)  # in ticks, since a frame must not use floats

    def draw(self, ms: int) -> None:
        """Fade what is lit, and light a few more, by as much as the time since the last frame asks."""
        tick = (ms + _TICK_MS // 2) // _TICK_MS
        ticks = min(tick - self._tick, 255 // _DIM) if tick >= self._tick else 0  # the clock starts again at 0
        self._tick = tick
        pixels, size = self.target, len(self.target)
        pixels.dim(ticks * _DIM)
        for _ in range((ticks * size + getrandbits(16) % self._rarity) // self._rarity):
            pixels[getrandbits(24) % size] = self._spark
