"""What lies between levels and PWM values, besides gamma: layers, brightness, trim, dither, enables and the limit."""

from array import array

from .._ports import NO_NATIVE_CODE, const
from .._ports.clock import TICKS
from ..gamma import DEFAULT
from . import checks

try:
    from .._kernels.frame_viper import lookup
    from .._kernels.stages_viper import blend, limit, shade, total
except NO_NATIVE_CODE:
    from .._kernels.frame import lookup
    from .._kernels.stages import blend, limit, shade, total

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

_DITHER_MS = const(4)  # between an effect's frames, a chip is shown again this often
_DITHER_GAP_MS = const(5)  # 200 frames a second: any slower flickers
_DITHER_WIRE_US = const(4000)  # a longer frame does not fit between two of an effect's shows
_MAX_LATE_MS = const(50)
_MAX_STALL_MS = const(10)  # the most that one gap counts for, so that a single long pause is forgiven
_PROOF = const(20)  # this many shows in time prove that the wire is fast enough
_REST_FRAMES = const(100)

_UNITY = const(1 << 14)  # a gain of 1
_COUNT = const(256)  # a curve's values are in 256ths of a count
_DEFAULT_EXPONENT = 1.8

# The latest table, its exponent and its curve. Chips mostly share one, and `brightness` changes far more often.
_latest: "tuple[bytes | bytearray, float, Words] | None" = None


def _curve_for(gamma: "bytes | bytearray", brightness: float, keep_lit: bool) -> "tuple[Words, int]":
    """A curve and a gain, whose product is each level's PWM value. With `keep_lit`, no lit level goes dark.

    The curve has more bits than the chip, so that brightness and trim round only once.
    """
    global _latest
    latest = _latest
    if not latest or latest[0] != gamma:
        exponent = _DEFAULT_EXPONENT if gamma is DEFAULT else _exponent_of(gamma)
        values = (round(255 * _COUNT * (level / 255) ** exponent) for level in range(256 if exponent else 0))
        latest = _latest = gamma, exponent, array("H", values)
    _, exponent, curve = latest
    if not exponent:
        return _between_entries(gamma, brightness), _UNITY
    if keep_lit:
        curve = array("H", (max(curve[level], _COUNT // 4) if gamma[level] else 0 for level in range(256)))
    # On a power curve, scaling the levels is the same as scaling the values.
    gain = round(_UNITY * brightness**exponent)
    return curve, max(gain, 1) if brightness else 0


def _exponent_of(gamma: "bytes | bytearray") -> float:
    """The exponent of the power curve that a table was rounded from, or 0 if it follows none.

    A table has lost just the dim end that matters here: by default, levels 1 to 14 are all 1.
    """
    levels = [level for level in range(3, 255, 6) if gamma[level] > 1]
    wanted = sum(gamma[level] for level in levels)
    low, high = 0.09, 11.0
    while high - low > 0.002:
        middle = (low + high) / 2
        if sum(255 * (level / 255) ** middle for level in levels) > wanted:
            low = middle
        else:
            high = middle
    # The nearest round figure first, which gives an exponent that a person chose exactly.
    for exponent in (round(low * 10) / 10, low):
        if gamma[0] == 0 and gamma[255] == 255 and all(_fits(gamma, level, exponent) for level in range(1, 255)):
            return exponent
    return 0


def _fits(gamma: "bytes | bytearray", level: int, exponent: float) -> bool:
    return abs(max(1, 255 * (level / 255) ** exponent) - max(1, gamma[level])) < 0.8


def _between_entries(gamma: "bytes | bytearray", brightness: float) -> "Words":
    """Any table at some brightness, with straight lines between its entries."""
    scale = round(brightness * 0x10000)
    curve = array("H", range(256))
    for level in range(256):
        below, part = divmod(level * scale, 0x10000)
        rise = gamma[min(below + 1, 255)] - gamma[below]
        curve[level] = gamma[below] * _COUNT + ((rise * part) >> 8)
    if brightness and gamma[255]:  # `shade` keeps a full level lit, unless its value is exactly 0
        curve[255] = max(curve[255], 1)
    return curve


class Stages:
    """The settings as they were given, and what the kernels take. `render` stands in for the chip's `lookup`."""

    def __init__(self, chip: "Chip") -> None:
        self.brightness = 1.0
        self.trim: tuple[int, ...] | None = None
        self.dither = False
        self.max_milliamps: float | None = None
        self._chip = chip
        self._enabled = -1  # on a chip that has no registers for that
        self._off = self._dark = b""  # if a channel is disabled: a mask of those, and their values
        self._shaded = bytearray(len(chip))
        self._budget = -1  # in counts of PWM, at a gain of 1
        self._shading: tuple[Words, int, Trim] | None = None  # the curve, its gain, and the trim or 0
        self._built_for: object = None  # the settings behind that
        self._plain = True  # there is neither brightness nor trim
        self._phase = 0
        self._round_once = False  # the next frame is not dithered
        self._late_ms = 0  # how far an effect's shows have fallen behind 200 a second
        self._on_time = 0  # how many of them have kept up, to at most `_PROOF`
        self._rest = 0  # the frames for which it does not dither, having fallen behind. -1 is for good
        self._shown_at = 0

    def set(self, name: str, value: "Unchecked") -> None:
        """Check one of the settings, and store it."""
        chip = self._chip
        if name == "brightness":
            self.brightness = checks.within(name, value, 0.0, 1.0)
        elif name == "trim":
            self.trim = None if value is None else tuple(checks.take(name, value, 1, len(chip), checks.level))
        elif name == "max_milliamps":
            self.max_milliamps = most = None if value is None else checks.within(name, value, 0, 1_000_000)
            self._budget = -1 if most is None else int(min(most / chip._count_milliamps, _SMALL_INT - 255))
        elif value in (False, True):
            self.dither = bool(value)
            if chip._runner:  # a blink may be asleep until its next edge
                chip._runner.hurry()
        else:
            raise ValueError("dither must be True or False, not %r" % (value,))
        self.rebuild()

    def disable_all_but(self, enabled: int) -> None:
        """Keep dark the channels that have no bit in a mask."""
        if enabled != self._enabled:
            self._enabled = enabled
            self.rebuild()

    def rebuild(self) -> None:
        """Work out what the kernels take, after a change of a setting or of the chip's gamma."""
        chip = self._chip
        # A loop, since a callback may change a setting while a curve is being worked out.
        while (settings := (chip._gamma, self.brightness, self.trim, self.dither, self._enabled)) != self._built_for:
            gamma, brightness, trim, dither, enabled = settings
            if enabled >= 0:
                self._dark = bytes(gamma[:1]) * len(chip)
                self._off = bytes(0 if enabled >> i & 1 else 255 for i in range(len(chip)))
            plain = brightness == 1 and trim is None
            if dither or not plain:
                curve, gain = _curve_for(gamma, brightness, plain)
                self._shading = curve, gain, bytes(trim) * (len(chip) // len(trim) + 1) if trim else 0
            self._plain = plain
            self._built_for = settings

    def render(self, size: int, levels: "Readable", pwm: "Writable", gamma: "Readable") -> int:
        """`lookup`, with the stages in it."""
        chip, shaded = self._chip, self._shaded
        if chip._overlays:
            chip._overlays.note_show()
            levels = chip._overlays.compose(shaded)
        dithering = self.dither and not self._round_once
        self._round_once = False
        if self._shading and (dithering or not self._plain):
            self._phase = (self._phase + 1) & 3
            curve, gain, trim = self._shading
            shade(size, levels, shaded, curve, gain, trim, _DITHER[self._phase] if dithering else _NEAREST)
        else:
            lookup(size, levels, shaded, gamma)
        if self._off:
            blend(0, size, self._off, 1, self._dark, shaded, 0)
        if self._budget >= 0:
            budget = self._budget // chip._gain
            counts = total(size, shaded, chip._outputs)
            if counts > budget:
                limit(0, shaded, chip._outputs, size, budget, counts)
        return lookup(size, shaded, pwm, _LINEAR)

    def note_ends(self, now: int, first: bool, last: bool) -> None:
        """An effect has drawn its first frame, or its last. A last frame is not dithered, since it stays."""
        if first:
            self._late_ms = self._on_time = self._rest = 0
            self._shown_at = now
        if last:
            self._round_once = self.dither

    def pace(self, now: int, drawn: bool) -> bool:
        """Say whether an effect must show this dithering chip now: for a frame that it has `drawn`, or between two.

        No driver knows how fast an I2C bus is, so one that is too slow is found out by the gaps between shows.
        """
        dithering = self._is_dithering()
        if not (drawn or (dithering and now // _DITHER_MS != self._shown_at // _DITHER_MS)):
            return False
        if dithering:
            dithering = self._keeps_up((now - self._shown_at) & TICKS)
        elif self._rest > 0:
            self._rest -= 1
        self._shown_at = now
        self._round_once = self._round_once or not dithering
        return True

    def next_show(self, now: int, ms: int) -> int:
        """The milliseconds until this dithering chip is due to be shown again, if that is under `ms`."""
        due = _DITHER_MS - now % _DITHER_MS
        return due if due < ms and self._is_dithering() else ms

    def _is_dithering(self) -> bool:
        return not self._rest and getattr(self._chip._driver, "frame_us", 0) <= _DITHER_WIRE_US

    def _keeps_up(self, gap_ms: int) -> bool:
        if gap_ms > _DITHER_GAP_MS or self._late_ms:
            self._late_ms = max(0, self._late_ms + min(gap_ms - _DITHER_GAP_MS, _MAX_STALL_MS))
        if gap_ms <= _DITHER_GAP_MS and self._on_time < _PROOF:
            self._on_time += 1
        if self._late_ms > _MAX_LATE_MS:  # a busy spell passes, but a slow wire stays slow
            self._late_ms = 0
            self._rest = _REST_FRAMES if self._on_time == _PROOF else -1
        return not self._rest
