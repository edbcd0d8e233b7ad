"""The shapes of what programs hand to the library. Only type checkers read this, so no board gets it."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

class MachineBus(Protocol):
    """`machine.I2C` and `SoftI2C`, `busio.I2C`, `bitbangio.I2C`, or a multiplexer's channel."""

    def writeto(self, address: int, data: bytearray, /) -> int | None: ...

class MachinePin(Protocol):
    """`machine.Pin`."""

    @property
    def IN(self) -> int: ...
    @property
    def OUT(self) -> int: ...
    @property
    def PULL_UP(self) -> int: ...
    def init(self, *args: Any, **kwargs: Any) -> object: ...
    def value(self, *args: Any) -> Any: ...

class BoardPin(Protocol):
    """A pin from CircuitPython's or Blinka's `board`."""

    @property
    def id(self) -> object: ...

class DigitalInOut(Protocol):
    """`digitalio.DigitalInOut`."""

    def switch_to_output(self, value: bool = ...) -> None: ...

Bus: TypeAlias = MachineBus
Pin: TypeAlias = MachinePin | BoardPin | DigitalInOut
Level: TypeAlias = float
Color: TypeAlias = int | str | Sequence[float]
