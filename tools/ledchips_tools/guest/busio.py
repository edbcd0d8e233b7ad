"""CircuitPython's `busio.I2C`, over the simulated `machine`."""

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class I2C:
    def __init__(self, scl: "Any", sda: "Any", *, frequency: int = 100_000, timeout: int = 255) -> None:
        self._bus = machine.SoftI2C(scl.pad, sda.pad, freq=frequency)
        self._locked = False

    def __enter__(self) -> "I2C":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def deinit(self) -> None:
        self._locked = False

    def try_lock(self) -> bool:
        was_free, self._locked = not self._locked, True
        return was_free

    def unlock(self) -> None:
        self._locked = False

    def scan(self) -> "list[int]":
        return self._held().scan()

    def writeto(self, address: int, buffer: "Any", *, start: int = 0, end: "int | None" = None) -> None:
        if start or end not in (None, len(buffer)):
            buffer = buffer[start:end]
        if self._held().writeto(address, buffer) != len(buffer):
            raise OSError(5)

    def readfrom_into(self, address: int, buffer: "Any", **_: int) -> None:
        self._held().readfrom_into(address, buffer)

    def writeto_then_readfrom(self, address: int, out_buffer: "Any", in_buffer: "Any", **_: int) -> None:
        self.readfrom_into(address, in_buffer)

    def _held(self) -> "Any":
        if not self._locked:
            raise RuntimeError("Function requires lock")
        return self._bus
