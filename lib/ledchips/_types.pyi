"""The shapes of what programs hand to the library. Only type checkers read this, so no board gets it."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

# CircuitPython's pins have no members by which a protocol could know them.
import microcontroller  # type: ignore[import-not-found, import-untyped, unused-ignore]

class MachineBus(Protocol):
    """`machine.I2C` and `SoftI2C`, `busio.I2C`, `bitbangio.I2C`, or a multiplexer's channel."""

    def writeto(self, address: int, data: bytearray, /) -> int | None: ...

class MachinePin(Protocol):
    """What the library uses of `machine.Pin`. Each port's stubs give these methods other arguments."""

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

Bus: TypeAlias = MachineBus
Pin: TypeAlias = MachinePin | microcontroller.Pin | BlinkaPin | DigitalInOut
Level: TypeAlias = float
Color: TypeAlias = int | str | Sequence[float]
