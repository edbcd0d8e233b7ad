"""CircuitPython's `board`, with a Pico's pin names, and the `D` names that a Raspberry Pi has."""

import busio
from microcontroller import Pin

_pins = [Pin(number) for number in range(29)]
globals().update({f"{prefix}{number}": pin for number, pin in enumerate(_pins) for prefix in ("GP", "D")})
SDA, SCL = Pin(4), Pin(5)  # a Pico lacks these names, and on a board that has them they are not D4 and D5
SCK, MOSI, MISO = Pin(18), Pin(19), Pin(16)  # likewise
SCLK = SCK
LED = _pins[25]
A0, A1, A2 = _pins[26:]
_bus: "busio.I2C | None" = None
_spi: "busio.SPI | None" = None


def SPI() -> busio.SPI:
    global _spi
    if _spi is None or _spi._closed:
        _spi = busio.SPI(SCK, MOSI, MISO)
    return _spi


def I2C() -> busio.I2C:
    global _bus
    if _bus is None or _bus._closed:
        _bus = busio.I2C(SCL, SDA)
    return _bus


STEMMA_I2C = I2C
