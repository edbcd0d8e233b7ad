"""An I2C bus, a byte at a time, with a log and faults to order."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from ..models import I2CModel


@dataclass
class Transfer:
    time: int
    address: int
    data: bytearray = field(default_factory=bytearray)
    acknowledged: bool = True  # whether its last byte was


@dataclass
class Fault:
    """Break the byte that follows `after` good ones. Address bytes count."""

    after: int
    kind: Literal["nack", "error", "interrupt"] = "nack"  # what a hosted runtime makes of it
    delivered: bool = False  # the chip took the byte, and only its acknowledge was lost


class Bus:
    def __init__(self, changed: Callable[[], None]) -> None:
        self.chips: dict[int, I2CModel] = {}
        self.log: deque[Transfer] = deque(maxlen=10_000)
        self.fault: Fault | None = None
        self.struck: Fault | None = None  # the fault that ended the latest transfer
        self.on_transfer: list[Callable[[Transfer], None]] = []  # as each begins
        self._changed = changed

    def start(self, address: int, read: bool, now: int) -> bool:
        """Begin a transfer; the result is the acknowledge."""
        self.struck = None
        chip = self.chips.get(address)
        answered = not self._strikes() and chip is not None and chip.start(read)
        self.log.append(Transfer(now, address, acknowledged=answered))
        for listener in self.on_transfer:
            listener(self.log[-1])
        return answered

    def write(self, value: int, now: int) -> bool:
        """Send one byte; the result is the acknowledge."""
        transfer = self.log[-1]
        transfer.data.append(value)
        fault = self._strikes()
        if not fault or fault.delivered:
            self.chips[transfer.address].receive(value, now)
            self._changed()
        transfer.acknowledged = not fault
        return transfer.acknowledged

    def _strikes(self) -> Fault | None:
        if self.fault:
            self.fault.after -= 1
            if self.fault.after < 0:
                self.struck, self.fault = self.fault, None
        return self.struck
