"""The shapes of what programs hand to the library. Only type checkers read this, so no board gets it."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol, TypeAlias, TypedDict, TypeVar, overload

# CircuitPython's pins have no members by which a protocol could know them.
import microcontroller  # type: ignore[import-not-found, import-untyped, unused-ignore]
from typing_extensions import Self

from ._core.chip import Chip
from ._core.layout import Layout
from ._core.row import Row
from ._motion.frame import Timing
from .channels import _LevelView

_Read = TypeVar("_Read", covariant=True)
_Assigned = TypeVar("_Assigned", contravariant=True)

class MachineBus(Protocol):
    """`machine.I2C` and `SoftI2C`, `busio.I2C`, `bitbangio.I2C`, or a multiplexer's channel."""

    def writeto(self, address: int, data: bytearray, /) -> int | None: ...

class LockingBus(MachineBus, Protocol):
    """Those of CircuitPython and Blinka."""

    def try_lock(self) -> bool: ...
    def unlock(self) -> object: ...

class SMBus(Protocol):
    """`smbus2.SMBus`."""

    def write_i2c_block_data(self, address: int, register: int, data: list[int], /) -> object: ...

class Driver(Protocol):
    """What `Chip` needs of a driver."""

    @property
    def pwm(self) -> Writable: ...
    def show(self) -> object: ...

class Timer(Protocol):
    """`machine.Timer`."""

    @property
    def init(self) -> Callable[..., object]: ...
    def deinit(self) -> object: ...

class Alarm(Protocol):
    """Calls the runner when a frame is due."""

    def set(self, ms: int, /) -> None: ...
    def cancel(self) -> None: ...

class Animation(Protocol):
    """An effect, as far as the core knows of one."""

    _chips: tuple[Chip, ...]
    _drawn_on: tuple[Layout, ...]
    _timing: Timing
    _is_flash: bool
    _endless: bool

    def stop(self) -> None: ...
    def _touches(self, row: Row) -> bool: ...
    def _give_way(self) -> None: ...
    def _show_elsewhere(self, shown: tuple[Chip, ...]) -> None: ...

class Runner(Protocol):
    """The background, as far as the core knows of it."""

    @property
    def effects(self) -> tuple[Animation, ...]: ...
    def hurry(self) -> None: ...
    def after_verb(self, ended: list[Animation], shown: tuple[Chip, ...]) -> None: ...
    def stop_on(self, is_meant: Callable[[Chip], bool]) -> None: ...

class AnyMachinePin(Protocol):
    """What a `machine.Pin` is known by. Stubs differ in its methods' arguments, and in how they declare constants."""

    @property
    def init(self) -> Callable[..., object]: ...
    @property
    def value(self) -> Callable[..., object]: ...

class MachinePin(Protocol):
    """What the library uses of one."""

    @property
    def IN(self) -> int: ...
    @property
    def OUT(self) -> int: ...
    @property
    def PULL_UP(self) -> int: ...
    def init(self, mode: int, pull: Any, /, *, value: int = ...) -> object: ...
    @property
    def value(self) -> Callable[..., int | None]: ...

class InterruptPin(MachinePin, Protocol):
    """A `machine.Pin` that can call a function when it changes."""

    @property
    def IRQ_FALLING(self) -> int: ...
    @property
    def IRQ_RISING(self) -> int: ...
    @property
    def irq(self) -> Callable[..., object]: ...

class BlinkaPin(Protocol):
    """A pin from Blinka's `board`."""

    @property
    def id(self) -> object: ...

class DigitalInOut(Protocol):
    """`digitalio.DigitalInOut`, or an expander's pin in its shape."""

    value: bool

    def switch_to_output(self, value: bool = ...) -> None: ...
    def switch_to_input(self, pull: Any = ...) -> None: ...

class HasRGBBytes(Protocol):
    """A colour object, such as colorzero's."""

    @property
    def rgb_bytes(self) -> Iterable[int]: ...

class Indexed(Protocol[_Read]):
    """A row, as far as reading it goes."""

    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> _Read: ...

class Part(Protocol[_Read, _Assigned]):
    """A name of a product's: it reads as a view, and takes a value."""

    @overload
    def __get__(self, chip: None, owner: type, /) -> Self: ...
    @overload
    def __get__(self, chip: Chip, owner: type, /) -> _Read: ...
    def __set__(self, chip: Chip, value: _Assigned, /) -> None: ...

Bus: TypeAlias = MachineBus | SMBus
Pin: TypeAlias = AnyMachinePin | microcontroller.Pin | BlinkaPin | DigitalInOut
Level: TypeAlias = float
Color: TypeAlias = int | str | Iterable[float] | HasRGBBytes
Value: TypeAlias = Level | Color | None
RGB: TypeAlias = tuple[int, int, int]
ColorOrder: TypeAlias = str | Iterable[Sequence[int]]
Gamma: TypeAlias = float | Iterable[Level] | None
Levels: TypeAlias = Chip | _LevelView
Positions: TypeAlias = int | Iterable[int] | None
Times: TypeAlias = float | Iterable[float]
TimesUsed: TypeAlias = float | tuple[float, ...]

class ChipOptions(TypedDict, total=False):
    """What every I2C chip's constructor takes by keyword."""

    sdb: Pin | None
    reset: bool
    gamma: Gamma
    brightness: float
    auto_write: bool

class SN3218Options(ChipOptions, total=False):
    rext: float

# What kernels take.
Readable: TypeAlias = bytes | bytearray | memoryview | array[int]
Writable: TypeAlias = bytearray | memoryview
Words: TypeAlias = array[int]
Trim: TypeAlias = Any  # bytes, or 0: viper has no pointer that may be None
