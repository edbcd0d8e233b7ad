"""CircuitPython's `bitbangio.SPI`, over the simulated `machine`."""

import machine
from _spi import Bus

__tracebackhide__ = True


class SPI(Bus):  # type: ignore[misc]
    def _open(self, sck: int, mosi: "int | None") -> machine.SoftSPI:
        return machine.SoftSPI._on(sck, mosi)
