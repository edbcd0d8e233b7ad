"""What every chip has: levels, the settings that turn them into PWM values, and a life cycle."""

from micropython import const

from .._ports import NO_NATIVE_CODE, SHORT_OF_RAM
from . import queued, show

try:
    from .._kernels.lookup_viper import lookup
except NO_NATIVE_CODE:
    from .._kernels.lookup import lookup

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import SupportsIndex, overload

    from typing_extensions import Self

    from .._types import Color, ColorOrder, Gamma, Level, Writable
    from ..pixels import Pixels
    from .stages import Stages

if TYPE_CHECKING or not SHORT_OF_RAM:
    from .row import Row
else:
    Row = object  # see `__getattr__`

# `indexing.write`, once it is needed. To import it at every call would take as long as a frame does.
write: "Callable[[Chip, SupportsIndex | slice, Level | Iterable[Level]], None] | None" = None


class Chip(Row):
    """A row of 8-bit channels, which a driver sends.

    An assignment changes only what the program wants, and `show()` sends the difference. While only levels
    change, a frame is one step of the generator in `_frames`. Whatever changes more than that empties
    `_frames`, which sends the next `show()` to `_catch_up`.
    """

    buf: bytearray
    """The levels. Write it directly for speed, keep its length, and call `show()`."""

    auto_write: bool
    """While true, `fill` and each assignment to a channel or a setting ends in a `show()`."""

    _pixels: "Pixels"  # once it has been asked for
    _stages: "Stages | None" = None
    _frames: "Iterable[bool]"
    _steady: "Iterable[bool]"  # what `_frames` holds when it is not empty

    # A driver supplies these.
    _color_order: "ColorOrder"  # that of `pixels`
    _pwm: "Writable"  # the values last sent
    _count_milliamps: float  # the current of one count of PWM, at a `_gain` of 1
    _gain: int
    _frame_us: int  # how long a frame holds the wire, or 0 if that is not known
    _outputs: int  # a bit for each channel that the chip has been told to drive

    if TYPE_CHECKING:

        def _steady_frames(self) -> Iterator[bool]:
            """Send the levels that changed, and yield True, once a step. It ends if `buf` is resized."""

        def _send_state(self, everything: bool) -> None:
            """Send the settings and levels that changed, or all of them."""

        def _wake_up(self, everything: bool) -> None:
            """As `_send_state`, and then light the chip."""

        def _shut_down(self, everything: bool) -> None:
            """Darken the chip."""

        def _close(self) -> None:
            """Give back the pins, and whatever else the driver took."""

    def __init__(self, size: int, gamma: "Gamma", brightness: float, auto_write: bool) -> None:
        self._size = size
        self.buf = bytearray(size)
        self._live = True  # until `deinit()` is called
        self._open = True  # until it has done its work
        self._awake = True
        self._lit = False  # `_awake`, as the chip has it
        self._lost = True  # what the chip holds is not known
        self._render = lookup  # `Stages.render` takes its place
        # MicroPython finds an instance's attribute at once, but searches class after class for a method.
        self.show = self.show  # type: ignore[method-assign]
        self.auto_write = False
        self.gamma = gamma
        self.brightness = brightness
        self.auto_write = auto_write

    show = show

    if SHORT_OF_RAM and not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            # `Row` would be a tenth of a small program's heap, so a board takes each method when it is named.
            if name not in ["on", "off", "fade", "blink", "pulse"]:
                return getattr(type(self), name)  # which raises, in the runtime's own words
            from .row import Row

            setattr(Chip, name, getattr(Row, name))
            return getattr(self, name)

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, type: object, value: object, error: object) -> None:
        self.deinit()

    def __len__(self) -> int:
        return self._size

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
        from .indexing import read

        return read(self, index)

    if TYPE_CHECKING:

        @overload
        def __setitem__(self, index: SupportsIndex, value: Level) -> None: ...
        @overload
        def __setitem__(self, index: slice, value: Iterable[Level]) -> None: ...

    def __setitem__(self, index: "SupportsIndex | slice", value: "Level | Iterable[Level]") -> None:
        global write
        if (
            type(index) is int
            and type(value) is int
            and -self._size <= index < self._size
            and 0 <= value <= 255
            and self._live
        ):
            self.buf[index] = value
        else:
            if not write:
                from .indexing import write
            write(self, index, value)  # type: ignore[misc]
        if self.auto_write:
            self.show()

    def fill(self, value: "Level") -> None:
        """Set every channel to one level."""
        self._check()
        if type(value) is not int or not 0 <= value <= 255:
            from .checks import level

            value = level(value)
        self._fill(value)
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
        self._lost = True
        self._changed(True)

    def deinit(self) -> None:
        """Go dark, shut down and free the resources. If a write fails, it can be called again."""
        self._awake = self._live = False
        try:
            self._changed(self._open)
        except ValueError:
            if self._open:  # otherwise another thread's `show()` has done the work
                raise

    @property
    def pixels(self) -> "Pixels":
        """The channels in threes, as colours in the chip's natural order. Assigning a colour fills them."""
        try:
            return self._pixels
        except AttributeError:
            from ..pixels import Pixels

        self._pixels = Pixels(self, self._color_order)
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
        if type(value) is not bytes or len(value) != 256:
            from ..gamma import _table_for

            value = _table_for(value)
        self._gamma: bytes | bytearray = value
        if self._stages:
            self._stages.rebuild()
        self._steady = self._steady_frames()  # the last one has the old table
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
    def milliamps(self) -> float:
        """The LED current of the frame on show, by the datasheet's formula."""
        from .stages import milliamps

        return milliamps(self)

    def _set_stage(self, name: str, value: object, default: bool) -> None:
        self._check()
        if self._stages or not default:
            from .stages import store

            store(self, name, value)
        self._changed(self.auto_write)

    def _check(self) -> None:
        if not self._live or len(self.buf) != self._size:
            from .messages import unusable

            raise unusable(self)

    def _changed(self, show: bool) -> None:
        """Call this after changing more than levels."""
        self._frames = ()
        if show:
            self.show()

    def _catch_up(self) -> None:
        """A frame that is more than levels: the first, one after a failure, sleep, waking, or new settings."""
        if not self._open or len(self.buf) != self._size:
            self._check()
        if not self._steady:
            self._steady = self._steady_frames()
        # Before the settings are read, so that a callback that changes one meanwhile empties it again.
        self._frames = self._steady
        awake = self._awake
        if self._lost:
            self._repair(awake)
        elif awake and self._lit:
            self._send_state(False)
        elif awake:
            self._wake_up(False)
        elif self._lit:
            self._shut_down(False)
        self._lit = awake
        if not awake or self._frames is not self._steady:  # asleep, or another thread has just set `gamma`
            self._frames = ()
        if not awake and not self._live:
            self._close()
            self._open = False
            if self in queued:  # a callback's deinit() landed in a sleep(), which has now done its work
                queued.remove(self)

    def _repair(self, awake: bool) -> None:
        """Send the whole state. These chips cannot be read, so that is the only cure for a failed write."""
        self._lost = False  # `show` sets it again if this fails too
        if awake:
            self._wake_up(True)
        else:
            self._shut_down(True)
