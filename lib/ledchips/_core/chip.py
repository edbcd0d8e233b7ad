"""What every chip has: levels, the settings that turn them into PWM values, and a life cycle."""

from .._ports import NO_NATIVE_CODE, const
from ..gamma import DEFAULT, _table_for
from . import load
from . import row as rows
from .checks import SIZED, level, levels, locate, read, type_name, within
from .row import HELP, Row
from .turns import Notes, show

try:
    from .._kernels.frame_viper import fill, lookup
except NO_NATIVE_CODE:
    from .._kernels.frame import fill, lookup

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import Any, SupportsIndex, overload

    from typing_extensions import Self

    from .._types import Color, ColorOrder, Driver, Gamma, Level
    from ..pixels import Pixels
    from .checks import Unchecked
    from .sheets import Sheet
    from .stages import Stages

# What a whole frame's short way raises for a float, an int out of range, or a slice that runs backwards on a board.
_NO_SHORT_WAY = TypeError, ValueError, OverflowError, NotImplementedError
_type, _len, _slice, _bytes = type, len, slice, bytes  # for assignments: each is found 7 us sooner than a built-in


class Chip(Row):
    """Levels, colours, verbs and effects for any `driver` that has `pwm` and `show()`. `order` is that of `pixels`.

    An assignment changes only what the program wants, and `show()` sends the difference. While only levels change,
    that is `_render` and `_send_levels`. Whatever changes more calls `_changed`, which sends it to `_catch_up`.
    """

    buf: bytearray
    """The levels. Write it directly for speed, keep its length, and call `show()`."""

    auto_write: bool
    """While true, `fill` and each assignment to a channel or a setting ends in a `show()`."""

    _pixels: "Pixels | None" = None
    _patience: "float | None" = 1
    _led_colors: "Sequence[str] | None" = None  # a product whose channels are not RGB pixels names each one's colour

    _rank = 0  # beneath all of its sheets
    _animates = False  # by itself, as it was last told

    _help = HELP
    _color_order: "ColorOrder" = "RGB"  # that of `pixels`
    _gain = 1  # a factor on `_count_milliamps`, for a chip whose current is a setting
    _outputs = -1  # a bit for each channel that the chip has been told to drive

    # A `Link` supplies these, or else the class of one of our I2C chips does.
    _send_levels: "Callable[[int], None]"  # sends `_pwm`, given a bit for each value that is new
    _send_state: "Callable[[bool, bool], None]"  # sends what has changed, given whether awake, and whether everything
    _close: "Callable[[], None]"  # gives back what was taken. After a failure it is called again
    _count_milliamps: float  # the current of one count of PWM
    _where: str  # for `repr`

    if TYPE_CHECKING:

        def _find_leds(self, row: Row, color: Color) -> tuple[Row, int]:
            """`row._find`, for a chip that has `_led_colors`."""

    def __init__(
        self,
        driver: "Driver",
        *,
        order: "ColorOrder" = "RGB",
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        link = load("ledchips._core.link", "Link")(self, driver, order)
        self._set_up(driver, gamma, brightness, auto_write)
        link.start(False)

    def _set_up(self, driver: "Any", gamma: "Gamma", brightness: float, auto_write: bool) -> None:
        """The part of the constructor that our own chips' classes share. It sends nothing."""
        self._driver = driver
        self._pwm = driver.pwm  # the values last sent
        self._size = size = len(self._pwm)
        self._chips = (self,)
        self.buf = bytearray(size)
        self._live = True  # until `deinit()` is called
        self._open = True  # until it has done its work
        self._awake = True
        self._lit = False  # `_awake`, as the chip has it
        self._known = False  # whether we know what the chip holds
        self._settled = False  # whether only levels have changed
        self._render = lookup  # `Stages.render` takes its place
        self._stages: Stages | None = None
        self._sheets: tuple[Sheet, ...] = ()  # those of its layers and flashes, the lowest first
        self._notes = Notes()
        # MicroPython finds an instance's attribute at once, but searches class after class for a method.
        self.show = self.show  # type: ignore[method-assign]
        self.auto_write = False
        self.gamma = gamma
        self.brightness = brightness
        self.auto_write = auto_write

    show = show

    def __repr__(self) -> str:
        levels = str(list(self.buf[:24]))
        return "<%s %s %s>" % (type_name(self), self._where, levels[:-1] + ", ...]" if self._size > 24 else levels)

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
        if _type(index) is _slice:
            self._store_slice(index, value)
        elif _type(index) is int and -self._size <= index < self._size and self._live:
            self.buf[index] = level(value)
        else:
            self._store(index, value)
        if self.auto_write:
            self.show()

    def sleep(self) -> None:
        """Go dark and shut down, keeping the levels."""
        self._check()
        self._awake = False
        self._changed(True)

    def wake(self) -> None:
        """Light up again, with the levels as they are now."""
        self._check()
        self._awake = True
        self._changed(True)

    def refresh(self) -> None:
        """Send the whole state again, to a chip that lost power."""
        self._check()
        self._known = False
        self._changed(True)

    def deinit(self) -> None:
        """Go dark, end the effects, shut down and free the resources. If a write fails, it can be called again."""
        self._awake = self._live = False
        for effect in rows.animated:
            if self in effect._chips and effect._timing.way:
                effect.stop()
        try:
            self._changed(self._open)
        except ValueError:
            if self._open:  # otherwise another thread's `show()` has done the work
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
        self._changed(self.auto_write)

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
        """None, or a budget for the LED current. A frame that would exceed it is scaled to fit."""
        return getattr(self._stages, "max_milliamps", None)

    @max_milliamps.setter
    def max_milliamps(self, value: "float | None") -> None:
        self._set_stage("max_milliamps", value, value is None)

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
        return counts * self._gain * self._lit * self._count_milliamps

    def _set_stage(self, name: str, value: object, default: bool) -> None:
        self._check()
        if self._stages or not default:
            self._get_stages().set(name, value)
        self._changed(self.auto_write)

    def _get_stages(self) -> "Stages":
        if not self._stages:
            stages = load("ledchips._core.stages", "Stages")(self)
            self._stages = self._stages or stages  # a callback may have made one meanwhile
        self._render = self._stages.render
        return self._stages

    def _store_slice(self, index: slice, values: "Unchecked") -> None:
        """A whole frame of ints has a short way."""
        buf = self.buf
        try:
            if self._live and _type(values) in SIZED and _len(buf[index]) == _len(values) == _len(buf) == self._size:
                buf[index] = _bytes(values)
                return
        except _NO_SHORT_WAY:
            pass
        self._store(index, values)

    def _store(self, index: "Unchecked", value: "Unchecked") -> None:
        """Everything is checked before anything is stored."""
        self._check()
        at = locate(self._size, index)
        if isinstance(at, int):
            self.buf[at] = level(value)
        elif at.step == 1:
            self.buf[at.start : at.stop] = levels(value, len(at))
        else:  # a board cannot assign to a slice with a step
            for channel, checked in zip(at, levels(value, len(at))):
                self.buf[channel] = checked

    def _check(self) -> None:
        if len(self.buf) != self._size:
            raise ValueError("buf must keep its length of %d, not %d" % (self._size, len(self.buf)))
        if not self._live:
            raise ValueError("%s was used after deinit(): make a new one" % type_name(self))

    def _fill(self, value: int) -> None:
        fill(0, self._size, self.buf, 1, value)

    def _is_lit(self) -> bool:
        return any(self.buf)

    def _obey(self, keep_breath: bool) -> None:
        """A verb has been given. A chip that animates by itself stops that."""

    def _changed(self, show: bool) -> None:
        """Call this after changing more than levels."""
        self._settled = False
        if show:
            self.show()

    def _catch_up(self) -> None:
        """A frame that may be more than levels: the first, one after a failure, sleep, waking, or new settings."""
        if not self._open or len(self.buf) != self._size:
            self._check()
        awake = True
        try:
            # Before anything is read, so that a callback that changes something undoes this.
            everything, self._known, self._settled = not self._known, True, True
            awake = self._awake
            if not awake:
                self._settled = False
            if awake or self._lit or everything:
                self._send_state(awake, everything)
            self._lit = awake
        except:  # these chips cannot be read, so the only cure for a failed write is to send everything
            self._known = self._settled = False
            raise
        finally:
            closing = not (awake or self._live)
            if closing:
                self._close()
        self._open = not closing
