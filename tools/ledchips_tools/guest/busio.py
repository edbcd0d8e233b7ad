"""CircuitPython's `busio.I2C` and `busio.SPI`, over the simulated `machine`."""

import _claims
import _rules
import machine
from _spi import Bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__tracebackhide__ = True


class I2C(_claims.Owner):  # type: ignore[misc]
    def __init__(self, scl: "Any", sda: "Any", *, frequency: int = 100_000, timeout: int = 255) -> None:
        _claims.check_free("scl", scl)
        _claims.check_free("sda", sda)
        number = _rules.i2c_bus(scl.pad._number, sda.pad._number)
        if _rules.pico and number is None:
            raise ValueError("Invalid pins")
        if _rules.pico and number in _rules.in_use:
            raise ValueError("I2C peripheral in use")
        self._bus = machine.SoftI2C(scl.pad, sda.pad, freq=frequency)
        self._locked = False
        self._claim(scl, sda, number)

    def deinit(self) -> None:
        self._locked = False
        super().deinit()

    def try_lock(self) -> bool:
        self._check_open()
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
        self._check_open()
        if not self._locked:
            raise RuntimeError("Function requires lock")
        return self._bus


class _Spidev:
    """Where Blinka keeps the length of the pieces that it writes."""

    chunk_size = 4096

    def __init__(self) -> None:
        self._spi = self


class SPI(Bus):  # type: ignore[misc]
    @property
    def frequency(self) -> int:
        return self._bus._baudrate

    def _open(self, sck: int, mosi: "int | None") -> machine.SPI:
        number = _rules.spi_bus(sck, 2)
        if _rules.pico and (number is None or (mosi is not None and _rules.spi_bus(mosi, 3) != number)):
            raise ValueError("Invalid pins")
        if not _rules.board:
            self._spi = _Spidev()
        return machine.SPI._on(sck, mosi)
