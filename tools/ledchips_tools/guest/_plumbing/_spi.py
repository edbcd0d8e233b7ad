"""What CircuitPython's `busio.SPI` and `bitbangio.SPI` share."""

import _claims

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__tracebackhide__ = True


class Bus(_claims.Owner):  # type: ignore[misc]
    """A subclass has `_open(sck, mosi)`, which gives a bus of `machine`."""

    def __init__(self, clock: "Any", MOSI: "Any" = None, MISO: "Any" = None) -> None:
        pins = [clock] + [pin for pin in (MOSI, MISO) if pin is not None]
        for pin in pins:
            _claims.check_free("pin", pin)
        self._bus = self._open(clock.pad._number, None if MOSI is None else MOSI.pad._number)
        self._locked = False
        self._claim(*pins)

    def try_lock(self) -> bool:
        self._check_open()
        was_free, self._locked = not self._locked, True
        return was_free

    def unlock(self) -> None:
        self._locked = False

    def configure(self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8) -> None:
        self._held().init(baudrate=baudrate, polarity=polarity, phase=phase, bits=bits)

    def write(self, buffer: "Any", *, start: int = 0, end: "int | None" = None) -> None:
        self._held().write(buffer[start:end] if start or end is not None else buffer)

    def readinto(self, buffer: "Any", *, start: int = 0, end: "int | None" = None, write_value: int = 0) -> None:
        self._held().readinto(memoryview(buffer)[start:end], write_value)

    def write_readinto(
        self,
        out_buffer: "Any",
        in_buffer: "Any",
        *,
        out_start: int = 0,
        out_end: "int | None" = None,
        in_start: int = 0,
        in_end: "int | None" = None,
    ) -> None:
        self._held().write_readinto(out_buffer[out_start:out_end], memoryview(in_buffer)[in_start:in_end])

    def _held(self) -> "Any":
        self._check_open()
        if not self._locked:
            raise RuntimeError("Function requires lock")
        return self._bus
