"""Brightness, trim, dither and the current limit. A chip that uses none of them never loads this."""

from micropython import const

from .._ports import NO_NATIVE_CODE
from .._ports.clock import TICKS, ticks_ms
from .checks import level, take, within
from .curve import curve_for

try:
    from .._kernels.lookup_viper import lookup
    from .._kernels.shade_viper import limit, shade, total
except NO_NATIVE_CODE:
    from .._kernels.lookup import lookup
    from .._kernels.shade import limit, shade, total

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Trim, Words, Writable
    from .checks import Unchecked
    from .chip import Chip

_SMALL_INT = const(0x3FFFFFFF)
_LINEAR = bytes(range(256))

# What `shade` adds before it rounds down, in 256ths of a count. Four dithered frames add each quarter once,
# in the order that alternates fastest, and an eighth, which rounds their mean to the nearest quarter.
_NEAREST = const(128)
_DITHER = b"\x20\xa0\x60\xe0"

_DITHER_GAP_MS = const(5)  # 200 frames a second: any slower flickers
_DITHER_WIRE_US = const(4000)  # a longer frame does not fit between two of an effect's shows
_MAX_LATE_MS = const(50)
_MAX_STALL_MS = const(10)  # the most that one gap counts for, so that a single long pause is forgiven
_PROOF = const(20)  # this many shows in time prove that the wire is fast enough
_REST_FRAMES = const(100)


class Stages:
    """The settings as they were given, and what the kernels take. `render` stands in for the chip's `lookup`."""

    def __init__(self, chip: "Chip") -> None:
        self.brightness = 1.0
        self.trim: tuple[int, ...] | None = None
        self.dither = False
        self.max_milliamps: float | None = None
        self._chip = chip
        self._shaded = bytearray(len(chip))
        self._budget = -1  # in counts of PWM, at a gain of 1
        self._shading: tuple[Words, int, Trim] | None = None  # the curve, its gain, and the trim or 0
        self._plain = True  # there is neither brightness nor trim
        self._phase = 0
        self._round_once = False  # the next frame is not dithered
        self._late_ms = 0  # how far an effect's shows have fallen behind 200 a second
        self._on_time = 0  # how many of them have kept up, to at most `_PROOF`
        self._rest = 0  # the frames for which it does not dither, having fallen behind. -1 is for good
        self._shown_at = 0

    def rebuild(self) -> None:
        """Work out what the kernels take, after a change of a setting or of the chip's gamma."""
        chip, trim, milliamps = self._chip, self.trim, self.max_milliamps
        plain = self.brightness == 1 and trim is None
        if self.dither or not plain:
            curve, gain = curve_for(chip._gamma, self.brightness, plain)
            self._shading = curve, gain, bytes(trim) * (len(chip) // len(trim) + 1) if trim else 0
        self._plain = plain
        self._budget = -1 if milliamps is None else int(min(milliamps / chip._count_milliamps, _SMALL_INT - 255))

    def render(self, size: int, levels: "Readable", pwm: "Writable", gamma: "Readable") -> int:
        """`lookup`, with the stages in it."""
        chip, shaded = self._chip, self._shaded
        dithering = self.dither and not self._round_once
        self._round_once = False
        if self._shading and (dithering or not self._plain):
            self._phase = (self._phase + 1) & 3
            curve, gain, trim = self._shading
            shade(size, levels, shaded, curve, gain, trim, _DITHER[self._phase] if dithering else _NEAREST)
        else:
            lookup(size, levels, shaded, gamma)
        if self._budget >= 0:
            budget = self._budget // chip._gain
            counts = total(size, shaded, chip._outputs)
            if counts > budget:
                limit(0, shaded, chip._outputs, size, budget, counts)
        return lookup(size, shaded, pwm, _LINEAR)

    def dithers_effects(self) -> bool:
        """Whether an effect should show this chip fast, and dither it."""
        return self.dither and not self._rest and self._chip._frame_us <= _DITHER_WIRE_US

    def show_for_effect(self, first: bool, last: bool, drawn: bool) -> None:
        """Show an effect's frame, or if none was `drawn`, dither the one on show. Its last is not dithered: it stays.

        No driver knows how fast an I2C bus is, so one that is too slow is found out by the gaps between shows.
        """
        if not (drawn or self.dithers_effects()):
            return
        now = ticks_ms()
        if first:
            self._late_ms = self._on_time = self._rest = 0
        elif self.dithers_effects():
            self._note_gap((now - self._shown_at) & TICKS)
        elif self._rest > 0:
            self._rest -= 1
        self._shown_at = now
        self._round_once = last or not self.dithers_effects()
        self._chip.show()

    def _note_gap(self, ms: int) -> None:
        if ms <= _DITHER_GAP_MS and self._on_time < _PROOF:
            self._on_time += 1
        self._late_ms = max(0, self._late_ms + min(ms - _DITHER_GAP_MS, _MAX_STALL_MS))
        if self._late_ms > _MAX_LATE_MS:  # a busy spell passes, but a slow wire stays slow
            self._late_ms = 0
            self._rest = _REST_FRAMES if self._on_time == _PROOF else -1


def store(chip: "Chip", name: str, value: "Unchecked") -> None:
    """Check one of the four settings, and store it."""
    if name == "brightness":
        value = within(name, value, 0.0, 1.0)
    elif name == "dither":
        if value not in (False, True):
            raise ValueError("dither must be True or False, not %r" % (value,))
        value = bool(value)
    elif value is not None:
        value = tuple(take(name, value, 1, len(chip), level)) if name == "trim" else within(name, value, 0, 1_000_000)
    stages = chip._stages or Stages(chip)
    setattr(stages, name, value)
    stages.rebuild()
    if not chip._stages:
        chip._render = stages.render
        chip._steady = chip._steady_frames()  # the last one has the old renderer
        chip._stages = stages


def milliamps(chip: "Chip") -> float:
    """The LED current of the frame on show."""
    return total(len(chip), chip._pwm, chip._outputs) * chip._gain * chip._lit * chip._count_milliamps
