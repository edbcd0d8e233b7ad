"""What every chip has: levels, the settings that turn them into PWM values, and a life cycle."""

from .._ports import NO_NATIVE_CODE, const
from ..gamma import DEFAULT, _table_for
from . import load
from .checks import SIZED, level, locate, read, type_name, whole, within
from .lock import show
from .row import HELP, Row

try:
    from .._kernels.frame_viper import fill, lookup
except NO_NATIVE_CODE:
    from .._kernels.frame import fill, lookup

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import Any, SupportsIndex, overload

    from typing_extensions import Self

    from .._motion.display import Display
    from .._motion.keepalive import Keeper, OnError
    from .._types import Color, ColorOrder, Driver, Gamma, Level
    from ..pixels import Pixels
    from .checks import Unchecked
    from .overlays import Overlays
    from .stages import Stages

# What a whole frame's short way raises for a float, an int out of range, a step, or an index that has no `start`.
_NO_SHORT_WAY = TypeError, ValueError, OverflowError, NotImplementedError, AttributeError
_MOST_IN_REPR = const(24)

# The bits of `_unsent`: what the next `show()` must see to, besides levels.
_SETTINGS = const(1)
_EVERYTHING = const(2)  # nobody knows what the chip holds
_SLEEP = const(4)  # `sleep()` has just been called

# What the driver was last told.
_ASLEEP = const(0)
_AWAKE = const(1)
_CLOSED = const(2)


class Chip(Row):
    """Levels, colours, verbs and effects for any `driver` that has `pwm` and `show()`.

    `order` is that of `pixels`. None is the driver's own `order` if it has one, and otherwise "RGB".

    A chip keeps what the program wants, and its driver what was sent. While only levels change, `show()` hands
    them straight to the driver. Whatever changes more calls `_changed`, which sends the next one to `_catch_up`.
    """

    buf: bytearray
    """The levels. Write it directly for speed, keep its length, and call `show()`."""

    auto_write: bool
    """While true, `fill` and each assignment to a channel or a setting ends in a `show()`."""

    _pixels: "Pixels | None" = None
    _patience: "float | None" = 1
    _led_colors: "Sequence[str] | None" = None  # a product whose channels are not RGB pixels names each one's colour

    _rank = 0  # beneath all of its overlays
    _playing = ""  # by itself, for `repr`
    _effects_display: "Display | None" = None  # once it has had an effect

    _help = HELP
    _color_order: "ColorOrder" = "RGB"  # that of `pixels`
    _gain = 1  # a factor on `_count_milliamps`, for a chip whose current is a setting
    _enabled = -1
    _outputs = -1  # a bit for each channel that the chip has been told to drive

    _count_milliamps: float  # the current of one count of PWM
    _where: str  # for `repr`

    if TYPE_CHECKING:

        def _find_leds(self, row: Row, color: Color) -> tuple[Row, int]:
            """`row._find`, for a chip that has `_led_colors`."""

    def __init__(
        self,
        driver: "Driver",
        *,
        order: "ColorOrder | None" = None,
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        adapter = load("ledchips._core.foreign", "Adapter")(driver, order)
        self._color_order, self._count_milliamps = adapter.order, adapter.channel_milliamps / 255
        self._where = "of " + type_name(driver)
        self._set_up(adapter, gamma, brightness, auto_write)
        self._stop_work(self._is_same_chip)
        self.show()

    def _set_up(self, driver: "Any", gamma: "Gamma", brightness: float, auto_write: bool, awake: bool = False) -> None:
        """The part of the constructor that our own chips' classes share. It sends nothing."""
        self._driver = driver
        self._pwm = driver.pwm  # the values last shown
        self._size = len(self._pwm)
        self._chips = (self,)
        self.buf = bytearray(self._size)
        self._live = True  # until `deinit()` is called
        self._awake = True
        self._told = _AWAKE if awake else _ASLEEP
        self._unsent = 0 if awake else _SETTINGS
        self._render = lookup  # `Stages.render` takes its place
        self._stages: Stages | None = None
        self._overlays: Overlays | None = None
        self._keeper: Keeper | None = None
        self.auto_write = False
        self.gamma = gamma
        self.brightness = brightness
        self.auto_write = auto_write

    show = show

    def __repr__(self) -> str:
        return load("ledchips._core.showing", "describe")(self, self._where, self.buf, _MOST_IN_REPR)

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, type: object, value: object, error: object) -> None:
        self.deinit()

    def __iter__(self) -> "Iterator[int]":
        return iter(self.buf)

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: SupportsIndex) -> int: ...
        @overload
        def __getitem__(self, index: slice) -> list[int]: ...

    def __getitem__(self, index: "SupportsIndex | slice") -> "int | list[int]":
        if type(index) is int and -self._size <= index < self._size:
            return self.buf[index]
        return read(self, index)

    if TYPE_CHECKING:

        @overload
        def __setitem__(self, index: SupportsIndex, value: Level) -> None: ...
        @overload
        def __setitem__(self, index: slice, value: Iterable[Level]) -> None: ...

    def __setitem__(self, index: "Unchecked", value: "Unchecked") -> None:
        if type(value) in SIZED:
            _store_frame(self, index, value)
        elif type(index) is int and -self._size <= index < self._size and self._live:
            self.buf[index] = level(value)
        else:
            self._store(index, value)
        if self.auto_write:
            self.show()

    def sleep(self) -> None:
        """Go dark and shut down, keeping the levels."""
        self._check()
        self._awake = False
        self._changed(True, _SLEEP)

    def wake(self) -> None:
        """Light up again, with the levels as they are now."""
        self._check()
        self._awake = True
        self._changed(True)

    def refresh(self) -> None:
        """Send the whole state again, to a chip that lost power."""
        self._check()
        self._changed(True, _EVERYTHING)

    def keep_alive(self, seconds: "float | None" = 1, *, on_error: "OnError | None" = None) -> None:
        """Have the background send again every `seconds` what was last shown, and ride out failed writes.

        Those no longer raise, except in `sleep()` and `deinit()`. `on_error(error)` is called once for each outage,
        or else the error is printed. `keep_alive(None)` ends all this.
        """
        self._check()
        if seconds is not None:
            load("ledchips._motion.keepalive", "keep")(self, seconds, on_error)
        elif self._keeper:
            self._keeper.stop()

    def deinit(self) -> None:
        """Go dark, end the effects, shut down and free the resources. If a write fails, it can be called again."""
        self._awake = False  # first, so that the end of a flash does not show the light beneath it
        self._changed(False)
        self._stop_work(lambda chip: chip is self)
        self._awake = self._live = False  # only now, or a frame could land here and find it so
        try:
            self._changed(not self._is_closed())
        except ValueError:
            if not self._is_closed():  # otherwise another thread's `show()` has done the work
                raise

    @property
    def pixels(self) -> "Pixels":
        """The channels in threes, as colours in the chip's natural order. Assigning a colour fills them."""
        if self._pixels is None:
            self._pixels = load("ledchips.pixels", "Pixels")(self, self._color_order)
        return self._pixels

    @pixels.setter
    def pixels(self, color: "Color") -> None:
        self.pixels.fill(color)

    @property
    def gamma(self) -> "bytes | None":
        """The PWM value for each of the 256 levels, or None for no correction. It also takes an exponent."""
        return self._gamma if type(self._gamma) is bytes else None

    @gamma.setter
    def gamma(self, value: "Gamma") -> None:
        self._check()
        self._gamma = _table_for(value)
        if self._stages:
            self._stages.rebuild()
        if self.auto_write:
            self.show()

    @property
    def brightness(self) -> float:
        """0.0 to 1.0. It scales the levels before gamma, and leaves `buf` as it is."""
        return getattr(self._stages, "brightness", 1.0)

    @brightness.setter
    def brightness(self, value: float) -> None:
        self._set_stage("brightness", value, value == 1)

    @property
    def trim(self) -> "tuple[int, ...] | None":
        """None, or a factor from 0 to 255 for each channel, applied after gamma. A shorter sequence repeats."""
        return getattr(self._stages, "trim", None)

    @trim.setter
    def trim(self, value: "Iterable[Level] | None") -> None:
        self._set_stage("trim", value, value is None)

    @property
    def dither(self) -> bool:
        """While true, successive shows alternate between neighbouring PWM values, for two more bits in their mean."""
        return getattr(self._stages, "dither", False)

    @dither.setter
    def dither(self, value: bool) -> None:
        self._set_stage("dither", value, value is False)

    @property
    def max_milliamps(self) -> "float | None":
        """None, or a budget for the LED current. A frame that would exceed it is scaled to fit.

        Disabled outputs are not counted. Under a very small budget, equal levels can differ by one count.
        """
        return getattr(self._stages, "max_milliamps", None)

    @max_milliamps.setter
    def max_milliamps(self, value: "float | None") -> None:
        self._set_stage("max_milliamps", value, value is None)

    @property
    def enabled(self) -> int:
        """A bit mask of the outputs that are on. Bit 0 is the first channel."""
        return self._enabled & ((1 << self._size) - 1)

    @enabled.setter
    def enabled(self, value: int) -> None:
        self._check()
        self._enabled = whole("enabled", value, 0, (1 << self._size) - 1)
        self._changed(self.auto_write)

    @property
    def patience(self) -> "float | None":
        """The seconds for which background effects try a failing chip again, or None for ever."""
        return self._patience

    @patience.setter
    def patience(self, seconds: "float | None") -> None:
        self._check()
        self._patience = None if seconds is None else within("patience, if not None,", seconds, 0, 86400)

    @property
    def milliamps(self) -> float:
        """The LED current of the frame on show, by the datasheet's formula."""
        counts = sum(self._pwm[i] for i in range(self._size) if self._outputs >> i & 1)
        return counts * self._gain * (self._told == _AWAKE) * self._count_milliamps

    def _set_stage(self, name: str, value: object, default: bool) -> None:
        self._check()
        if self._stages or not default:
            self._get_stages().set(name, value)
        if self.auto_write:
            self.show()

    def _get_stages(self) -> "Stages":
        if not self._stages:
            stages = load("ledchips._core.stages", "Stages")(self)
            self._stages = self._stages or stages  # a callback may have made one meanwhile
        self._render = self._stages.render
        return self._stages

    def _get_overlays(self) -> "Overlays":
        if not self._overlays:
            self._get_stages()  # which composes them
            overlays = load("ledchips._core.overlays", "Overlays")(self)
            self._overlays = self._overlays or overlays
        return self._overlays

    def _own_levels(self) -> "bytes | bytearray":
        """What lies beneath the overlays."""
        return self.buf

    def _store(self, index: "Unchecked", value: "Unchecked") -> None:
        """Everything is checked before anything is stored."""
        self._check()
        at = locate(self._size, index)
        if isinstance(at, int):
            self.buf[at] = level(value)
        else:
            load("ledchips._core.sequences", "store_levels")(self.buf, at, value)

    def _check(self) -> None:
        if len(self.buf) != self._size:
            raise ValueError("buf must keep its length of %d, not %d" % (self._size, len(self.buf)))
        if not self._live:
            raise ValueError("%s was used after deinit(): make a new one" % type_name(self))

    def _fill(self, value: int) -> None:
        fill(0, self._size, self.buf, 1, value)

    def _is_lit(self) -> bool:
        return any(self.buf)

    def _stop_work(self, is_meant: "Callable[[Chip], bool]") -> None:
        """End the effects and the `keep_alive` of some chips."""
        if self._runner:
            self._runner.stop_on(is_meant)

    def _changed(self, show: bool, what: int = _SETTINGS) -> None:
        """Call this after changing more than levels."""
        self._unsent |= what
        if show:
            self.show()

    def _doubt(self) -> None:
        """A write has failed or was cut short. These chips cannot be read, so the only cure is to send everything."""
        self._unsent |= _EVERYTHING

    def _is_in_doubt(self) -> bool:
        return bool(self._unsent & _EVERYTHING)

    def _is_closed(self) -> bool:
        return self._told == _CLOSED

    def _catch_up(self) -> None:
        """A `show()` that may be more than levels: the first, one after a failure, sleep, waking, or new settings."""
        if self._told == _CLOSED or len(self.buf) != self._size:
            self._check()
        awake, unsent = True, 0
        try:
            unsent, self._unsent = self._unsent, 0  # first, so that a callback that changes something sets it again
            awake = self._awake
            changed = self._prepare() if awake else self._show_nothing()
            if self._keeper and not self._keeper.allows_write() and not unsent & _SLEEP:
                self._doubt()
            elif awake:
                self._send_awake(changed, self._told != _AWAKE, bool(unsent & _EVERYTHING))
                self._told = _AWAKE
            elif self._told == _AWAKE or unsent & _EVERYTHING:
                self._told = _ASLEEP  # even if this fails, the driver will need waking
                self._send_asleep(bool(unsent & _EVERYTHING))
        except BaseException as error:
            self._doubt()
            if not (self._keeper and self._keeper.take(error)) or unsent & _SLEEP:
                raise
        finally:
            closing = not (awake or self._live)
            if closing:
                self._close()
        if closing:
            self._told = _CLOSED

    def _show_nothing(self) -> int:
        """In sleep, whatever changes waits for `wake()`."""
        self._unsent |= _SETTINGS
        if self._overlays:
            self._overlays.note_show()
        return 0

    def _send_again(self, after_failure: bool) -> None:
        """For `keep_alive`: send all that was last shown, and nothing that has been stored since."""
        if after_failure:
            if self._awake:
                self._send_awake(0, self._told != _AWAKE, True)
                self._told = _AWAKE
            else:
                self._send_asleep(True)
            self._unsent &= ~_EVERYTHING
        elif self._told == _AWAKE:
            self._send_awake(0, False, True)

    # How the driver is worked. These are for a program's own, in its `Adapter`. Our chips' classes override them.

    def _is_same_chip(self, other: "Chip") -> bool:
        """Whether another object drives the same hardware."""
        return getattr(other._driver, "driver", None) is self._driver.driver

    def _stop_playing(self, only_ramps: bool) -> None:
        """A verb has been given. A chip that animates by itself stops that."""

    def _prepare(self) -> int:
        """Give the driver all that is to be shown, and send nothing. Return a bit for each channel that changed."""
        if self._enabled >= 0:
            self._get_stages().disable_all_but(self._enabled)
        return self._render(self._size, self.buf, self._pwm, self._gamma)

    def _send_awake(self, changed: int, waking: bool, everything: bool) -> None:
        self._driver.send(changed, waking, everything)

    def _send_asleep(self, everything: bool) -> None:
        self._driver.darken(self._gamma[0], everything, not self._live)

    def _close(self) -> None:
        """Give back what was taken. After a failure it is called again."""
        self._driver.deinit()


def _store_frame(chip: Chip, index: "Unchecked", values: "Unchecked") -> None:
    """A whole frame of ints has a short way."""
    try:
        if index.start is index.stop is None and chip._live:
            data = bytes(values)
            if len(data) == chip._size and b"\x01" not in data:  # a 1 may have been a True
                chip.buf[index] = data
                return
    except _NO_SHORT_WAY:
        pass
    chip._store(index, values)
