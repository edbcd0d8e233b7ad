"""The effects that are at their best on a strip of pixels."""

from array import array
from random import getrandbits

from .._core.checks import rounded, take, whole
from .._motion.display import FRAME_MS
from .._motion.effect import Effect, lacking
from .._motion.periodic import END, Periodic, not_a_time
from .._ports import NO_NATIVE_CODE, const
from ..color import palette as _palette
from ..color import rgb
from ..pixels import _check_palette

try:
    from .._kernels.effect_viper import burn, rainbow, trail
    from .._kernels.row_viper import fill, paint
except NO_NATIVE_CODE:
    from .._kernels.effect import burn, rainbow, trail
    from .._kernels.row import fill, paint

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .._core.row import Row
    from .._types import Color, Positions, Readable, Value

# Fire
_RISE_FRAMES = const(40)  # for heat to pass along a row that has as many pixels, or more
_COOLING = const(7000)  # times the share of the row that heat rises by, this lets flames reach two thirds of it
_MAX_CATCH_UP = const(3)  # frames of burning in one late step

# Twinkle
_TICK_MS = const(20)
_DIM = const(14)  # in each tick


class Chase(Periodic):
    """One light that passes along the row each period, with a fading `tail` of that many behind it."""

    def __init__(
        self,
        target: "Row",
        color: "Value" = None,
        period: float = 1,
        *,
        tail: int = 0,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        super().__init__(target, channels, count)
        self.period = period
        self.color = not_a_time(color)
        lit = 1 + whole("tail", tail, 0, self._places() - 1)
        self._faded = array("H", (behind * END // lit for behind in range(lit)))

    def draw(self, ms: int) -> bool:
        """Paint the frame for `ms` after the start."""
        self.target._check()
        phase = self._phase(ms)
        spans, value = self._paints[0]
        size = self._places()
        head = phase * size // END
        reach = len(self._faded)
        if phase == END:
            reach = 0
        elif not self._lapped:  # the light has not been at the far end yet
            reach = min(reach, head + 1)
        for owner, shift, position, at, step, count in spans:
            top = (value >> shift) & 0xFF
            trail(at, count, owner.buf, step, (head - position) % size, size, reach, self._faded, top)
        if self._laying:
            self._laying.lay(spans, True)
        return phase < END

    def _places(self) -> int:
        """How many the light passes: pixels for a colour, and channels for a level."""
        _, _, position, _, _, count = self._paints[0][0][-1]
        return position + count


class Cycle(Periodic):
    """Fades through `colors`, and from the last to the first again, once each period."""

    color = lacking("color", "make a new one for other colors")

    def __init__(
        self,
        target: "Row",
        colors: "Iterable[Value]",
        period: float = 5,
        *,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        super().__init__(target, channels, count)
        self.period = period
        paints = take("colors", colors, 1, 1024, self._paint_for)
        levels = self._layout.spans
        if any(spans != levels for spans, _ in paints):  # among colours a level is a grey, so that all have like spans
            paints = [self._paint_for((value,) * 3) if spans == levels else (spans, value) for spans, value in paints]
        self._paints = paints

    def draw(self, ms: int) -> bool:
        """Paint the frame for `ms` after the start."""
        self.target._check()
        phase = self._phase(ms)
        paints = self._paints
        along = phase % END * len(paints)
        spans, leaving = paints[along // END]
        next_spans, coming = paints[(along // END + 1) % len(paints)]
        for i in range(len(spans)):
            owner, shift, _, at, step, count = spans[i]
            start = (leaving >> shift) & 0xFF
            rise = ((coming >> next_spans[i][1]) & 0xFF) - start
            fill(at, count, owner.buf, step, start + ((rise * (along % END) + END // 2) >> 16))
        if self._laying:
            self._laying.lay(spans, True)
        return phase < END


class Rainbow(Periodic):
    """Every hue in turn, with `spread` degrees of them along the row. A target of channels is taken as its `pixels`."""

    color = lacking("color", "it shows them all")
    _wheel = b""  # made for the first of them

    def __init__(
        self,
        target: "Row",
        period: float = 5,
        *,
        spread: float = 360,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        super().__init__(getattr(target, "pixels", target), channels, count)
        self.period = period
        degrees = rounded("spread", spread, -36000, 36000)
        size = self._layout.size
        self._hues = array("H", (i * degrees // size % 360 for i in range(size)))
        Rainbow._wheel = Rainbow._wheel or _red_wheel()

    def draw(self, ms: int) -> bool:
        """Paint the frame for `ms` after the start."""
        self.target._check()
        phase = self._phase(ms)
        hue = phase * 360 // END
        for owner, shift, position, at, step, count in self._layout.spans:
            lag = 240 - 120 * shift // 8
            rainbow(at, count, owner.buf, step, self._hues, position, self._wheel, (hue - lag) % 360)
        if self._laying:
            self._laying.lay(self._layout.spans, True)
        return phase < END


def _red_wheel() -> bytes:
    """How much red each degree of hue has, twice round. Green is the same 120 degrees later, and blue 240."""
    rising = bytes((255 * degrees + 30) // 60 for degrees in range(60))
    falling = bytes((255 * degrees + 30) // 60 for degrees in range(60, 0, -1))
    full = b"\xff" * 60
    return (full + falling + bytes(120) + rising + full) * 2


class Fire(Effect):
    """Flames that rise from the first pixel, in the colours of a `color.palette`, from cold to hot.

    A target of channels is taken as its `pixels`.
    """

    color = lacking("color", "make a new one with a palette")
    period = lacking("period", "it never repeats")
    _stores_only = True

    def __init__(self, target: "Row", palette: "Readable | None" = None) -> None:
        super().__init__(getattr(target, "pixels", target))
        self._palette = _palette("black", "red", "orange", (255, 230, 140)) if palette is None else palette
        _check_palette(self._palette)
        self._heat = bytearray(len(self.target))
        self._seed = getrandbits(16) | 1
        self._set_laying(False)

    def draw(self, ms: int) -> None:
        """Burn once for each frame's time that has passed, and paint the heat."""
        self.target._check()
        _check_palette(self._palette)  # a `bytearray` can be resized
        size = len(self._heat)
        rise = 1 + size // _RISE_FRAMES
        frames = (ms + FRAME_MS // 2) // FRAME_MS
        self._timing.elapsed = ms - frames * FRAME_MS  # wound back, so that it stays a small int
        for _ in range(min(frames, _MAX_CATCH_UP)):
            self._seed = burn(size, self._heat, self._seed, rise, _COOLING * rise // size)
        for owner, shift, position, at, step, count in self._layout.spans:
            paint(at, count, owner.buf, step, self._heat, position, self._palette, 2 - shift // 8)
        if self._laying:
            self._laying.lay(self._layout.spans, True)

    def _begin(self) -> None:
        self._timing.elapsed += FRAME_MS  # so that the first frame is alight


class Twinkle(Effect):
    """Pixels light in `color` at random, and fade. A target of channels is taken as its `pixels`.

    It uses only the public API, so copy it to start an effect of your own.
    """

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
