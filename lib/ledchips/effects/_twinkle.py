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
_RARITY = const(150)  # each pixel lights about once in this many ticks


class Twinkle(Effect):
    """Pixels light in `color` at random, and fade. A target of channels is taken as its `pixels`."""

    def __init__(self, target: "Row", color: "Color | None" = None) -> None:
        super().__init__(getattr(target, "pixels", target))
        self.color = color
        self._tick = 0

    @property
    def color(self) -> "Color | None":
        """The colour of new sparks, as it was given. None is white. It can be set while the effect runs."""
        return self._color

    @color.setter
    def color(self, color: "Color | None") -> None:
        self._spark = rgb("white" if color is None else color)
        self._color = color

    def draw(self, ms: int) -> None:
        """Fade what is lit, and light a few more, by as much as the time since the last frame asks."""
        tick = (ms + _TICK_MS // 2) // _TICK_MS
        ticks = min(tick - self._tick, 255 // _DIM) if tick >= self._tick else 0  # the clock starts again at 0
        self._tick = tick
        pixels, size = self.target, len(self.target)
        pixels.dim(ticks * _DIM)
        for _ in range((ticks * size + getrandbits(16) % _RARITY) // _RARITY):
            pixels[getrandbits(24) % size] = self._spark
