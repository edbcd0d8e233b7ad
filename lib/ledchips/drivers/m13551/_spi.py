"""The M13551's back end for an SPI bus, with MOSI on a tri-state buffer's input and SCK on its active-low enable.

At polarity 1 and phase 0, a bit is then driven while SCK is low. SCK is high after each bit, and at rest.
"""

import sys

from ._board import NO_NATIVE_CODE, RUNS_NATIVE_CODE, TICKS, const, stamp, us_since

try:
    if not RUNS_NATIVE_CODE:
        raise ImportError
    from ._translate_viper import translate as translate
except NO_NATIVE_CODE:
    from ._translate import translate as translate

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    SPI: TypeAlias = Any  # a `machine.SPI` or `SoftSPI`, or a `busio.SPI` or `bitbangio.SPI`

# The most to ask of a bus that may round up without saying so, to stay under the chip's 660 kHz.
_MOST_IF_SILENT = const(500_000)  # an nRF's next step is 1 MHz
_MOST_IF_ECHOED = const(640_000)  # a SAMD reports what it was asked for, and makes 666,667 of 660,000
_ESP8266_PIECE = const(1024)  # bytes, after which its hardware bus lets Wi-Fi's tasks run

# Hardware buses that report whatever they are asked for, but whose divider has 8 bits. An RA's wraps, to megahertz.
_SLOWEST = {"samd": 93_750, "renesas-ra": 234_375}
_TOO_SLOW = "this bus goes no slower than %d Hz: raise freq, or use a software bus"


def _reported(bus: "SPI", name: str) -> str:
    """A setting of a bus from `machine`, which tells it only in its `repr`, or else ""."""
    fields = str(bus).split(name + "=")
    return fields[1].split(",")[0].rstrip(")") if len(fields) > 1 else ""


def identity(bus: "SPI") -> "int | str":
    """What is the same for two objects that are one bus. Each `SoftSPI()` is a new one, as is a SAMD's `SPI(1)`."""
    text = str(bus)
    if text.startswith("SoftSPI"):
        return _reported(bus, "sck")
    return text.split(",")[0].rstrip(")") if text.startswith("SPI(") else id(bus)


def check_bus(bus: "SPI", oe: object, backend: "str | None", size: int, freq: int) -> None:
    """Refuse a pin's options, a rate out of reach, and a frame that would go in pieces, since a pause can latch."""
    if oe is not None:
        raise ValueError("an SPI bus takes no oe: wire its SCK to the buffer's enable")
    if backend not in (None, "spi"):
        raise ValueError("backend must be 'spi' or None on an SPI bus, not %r" % (backend,))
    if str(bus).startswith("SPI(") and freq < _SLOWEST.get(sys.platform, 0):
        raise ValueError(_TOO_SLOW % _SLOWEST[sys.platform])
    if str(bus).startswith("HSPI"):
        most, remedy = _ESP8266_PIECE, "use SoftSPI"
    else:
        spidev = getattr(getattr(bus, "_spi", None), "_spi", None)  # Blinka's
        most, remedy = getattr(spidev, "chunk_size", size), "raise spidev.bufsiz and SPI_BUFSIZE"
    if size > most:
        raise ValueError("this bus pauses after %d bytes: n can be 1 to %d, or %s" % (most, most // 3, remedy))


class Wire:
    """A `_wire.Wire` whose frame is one write, of what `translate` has put in `data`."""

    background_us = 0

    @staticmethod
    def check(bits: int, freq: int) -> None:
        """Interrupts stay on, so only the bus limits the length: see `check_bus`."""

    def __init__(self, bus: "SPI", oe: None, freq: int, data: bytearray) -> None:
        self._bus, self._data = bus, data
        self._has_lock = hasattr(bus, "try_lock")
        if not self._has_lock:
            for setting in ({"bits": 8}, {"firstbit": getattr(bus, "MSB", 0)}):
                try:
                    bus.init(polarity=1, phase=0, **setting)
                except TypeError:  # this port offers no choice
                    pass
        rate = self._ask_for(freq)
        if not rate or rate == freq:
            rate = self._ask_for(min(freq, _MOST_IF_ECHOED if rate else _MOST_IF_SILENT))
        while rate > freq:  # an ESP32 rounds to the nearest; an nRF, and at some rates an RP2, up to double
            if self._baudrate < freq // 2:
                raise ValueError(_TOO_SLOW % rate)
            rate = self._ask_for(self._baudrate - freq // 200)
        self._least_us = 8000 * len(data) // ((rate or self._baudrate) // 1000)
        self.frame_us = TICKS  # until a frame has been timed

    def send(self) -> None:
        """Send a frame, and keep the best time, since a software bus is slower than it reports."""
        start = stamp()
        self._use_bus(self._data)
        self.frame_us = max(self._least_us, min(self.frame_us, us_since(start)))

    def close(self) -> None:
        """The bus stays the caller's, with SCK high."""

    def _ask_for(self, baudrate: int) -> int:
        """Set the bus's rate, and return the one that it reports, or 0."""
        self._baudrate = baudrate
        self._use_bus(None)
        try:
            return getattr(self._bus, "frequency", 0) or int(_reported(self._bus, "baudrate") or 0)
        except NotImplementedError:  # some of Blinka's
            return 0

    def _use_bus(self, frame: "bytearray | None") -> None:
        """Set the mode and the rate, and write any frame.

        They are set for every frame, since a later `SPI(1)` is the same bus, and can put it over the chip's limit.
        """
        bus = self._bus
        locked = self._has_lock and bus.try_lock()  # nothing shares the bus, so if this fails, our caller has it
        try:
            if self._has_lock:
                bus.configure(baudrate=self._baudrate, polarity=1, phase=0, bits=8)
            else:
                bus.init(baudrate=self._baudrate, polarity=1, phase=0)
            if frame:
                bus.write(frame)
        finally:
            if locked:
                bus.unlock()
