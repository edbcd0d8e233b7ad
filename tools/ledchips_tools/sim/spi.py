"""Turns the bytes of an SPI bus into edges on its pins."""

from dataclasses import dataclass

from ..models import Line
from .rig import Rig

_CHAINS_HALF_BIT = 757  # ns, at 660 kHz. A faster bus, such as a display's, would take too long to draw


@dataclass(frozen=True)
class Format:
    sck: int
    mosi: int
    polarity: int
    phase: int
    half_bit: int  # ns
    bits: int = 8


def shift_out(rig: Rig, bus: Format, words: bytes | list[int], now: int) -> None:
    """Send words from `now` on, top bit first. The edges are drawn only if a chain may be there to take them."""
    if (bus.polarity, bus.phase) == (1, 0) and bus.half_bit >= _CHAINS_HALF_BIT:
        rig.expect_buffer(bus.mosi, bus.sck)
    elif bus.mosi not in rig.chains:
        return
    idle, active = Line(bus.polarity), Line(1 - bus.polarity)

    def drive(pin: int, line: Line) -> None:
        if rig.pins.get(pin) is not line:
            rig.drive(pin, line, now)

    rig.jitter = 0
    drive(bus.sck, idle)
    for word in words:
        for shift in reversed(range(bus.bits)):
            drive(bus.sck, active if bus.phase else idle)
            drive(bus.mosi, Line(word >> shift & 1))
            now += bus.half_bit
            drive(bus.sck, idle if bus.phase else active)
            now += bus.half_bit
    drive(bus.sck, idle)
