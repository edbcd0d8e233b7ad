"""What the M13551's `viper` and `thumb` back ends share: GPIO registers, pacing, and interrupts.

A routine is `shift_out(data, bits, plan)`. All its bits cost the same, and it pads each with two
delay loops. Their lengths are found by timing the routine itself with empty pin masks, so they
hold at any clock, on any core, from RAM or from flash.
"""

from array import array

import machine
from micropython import const

from .._ports.clock import TICKS, stamp
from .._ports.gpio import FAMILY, input_disabler, number, release

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

# A plan's words: the registers that make the data pin 0 and 1, and its mask; the registers that
# drive and release the line, and their mask; and these two.
_PULSE_SPINS = const(6)
_GAP_SPINS = const(7)

# The ESP32's watchdog allows 300 ms with interrupts off.
_MAX_ASKED_MS = const(200)
_MAX_MEASURED_MS = const(280)
_TIMING_ERROR_US = const(3)  # one for each of two timings, and one for rounding down

# The GPIO block, then offsets: output clear, output set, enable clear, enable set; and those for pins from 32.
_ESP32 = b"\x0c\x08\x28\x24\x18\x14\x34\x30"
_BLOCKS = {
    "RP2040": (0xD0000000, b"\x18\x14\x28\x24"),
    "RP2350": (0xD0000000, b"\x20\x18\x40\x38\x24\x1c\x44\x3c"),
    "ESP32": (0x3FF44000, _ESP32),
    "ESP32S2": (0x3F404000, _ESP32),
    "ESP32S3": (0x60004000, _ESP32),
    "ESP32C3": (0x60004000, _ESP32),
    "ESP32C6": (0x60091000, _ESP32),
}
if FAMILY not in _BLOCKS:
    raise ImportError("unknown GPIO registers")
_BASE, _OFFSETS = _BLOCKS[FAMILY]
del _BLOCKS


def _registers(pin: "Any") -> "tuple[list[int], int]":
    gpio = number(pin)
    if (FAMILY == "ESP32" and gpio >= 34) or (FAMILY == "ESP32S2" and gpio == 46):
        raise ValueError("%r is input only: use a pin that can drive" % pin)
    return [_BASE + offset for offset in _OFFSETS[gpio // 32 * 4 :][:4]], 1 << gpio % 32


def _too_long(bits: int, rate: int, limit_ms: int) -> None:
    if bits > rate * limit_ms // 1000:
        raise ValueError(
            "%d chips at %d Hz would hold interrupts off for over %d ms: n can be 1 to %d, or raise freq"
            % (bits // 24, rate, limit_ms, rate * limit_ms // 24_000)
        )


class BitBang:
    """A subclass gives the routine. `_wire_python` describes the rest."""

    _routine: "Any"
    background_us = 0

    @staticmethod
    def check(bits: int, freq: int) -> None:
        _too_long(bits, freq, _MAX_ASKED_MS)

    def __init__(self, pin: "Any", oe: "Any", freq: int, data: bytearray) -> None:
        (low, high, off, on), mask = _registers(pin)
        gate = mask
        if oe is not None:  # active low
            (on, off, _, _), gate = _registers(oe)
        self._plan = array("I", (low, high, mask, on, off, gate, 0, 0))
        self._dry = array("I", (low, high, 0, on, off, 0, 0, 0))
        self._freq, self._data = freq, data
        self._pace()
        release(pin, oe)
        input_disabler(pin)()

    def send(self) -> None:
        if machine.freq() != self._clock:
            self._pace()
        self._run(self._data, 8 * len(self._data), self._plan)

    def close(self) -> None:
        pass

    def _run(self, data: "Any", bits: int, plan: "Any") -> int:
        """Run the routine with interrupts off, and return the microseconds that it took."""
        routine = self._routine
        state = machine.disable_irq()
        try:
            start = stamp()
            routine(data, bits, plan)
            return stamp() - start & TICKS
        finally:
            machine.enable_irq(state)

    def _time(self, bits: int, spins: int) -> int:
        """A dry run. The faster of two is the one with warm caches."""
        dry = self._dry
        dry[_PULSE_SPINS], dry[_GAP_SPINS] = spins - spins // 2, spins // 2
        return min(self._run(dry, bits, dry), self._run(dry, bits, dry))  # any 32 bytes will do for data

    def _pace(self) -> None:
        """Find the fewest spins with which no bit is faster than asked."""
        bits = min(256, self._freq // 1000)
        overhead = self._time(0, 0)
        needed = bits * 1_000_000 // self._freq + overhead + _TIMING_ERROR_US
        short, enough = -1, 0
        while self._time(bits, enough) < needed:
            short, enough = enough, 2 * enough + 8
        while enough - short > 1:
            middle = (short + enough) // 2
            if self._time(bits, middle) < needed:
                short = middle
            else:
                enough = middle
        # A slow CPU may fall well short of `freq`.
        _too_long(8 * len(self._data), bits * 1_000_000 // (self._time(bits, enough) - overhead), _MAX_MEASURED_MS)
        self._plan[_PULSE_SPINS], self._plan[_GAP_SPINS] = self._dry[_PULSE_SPINS], self._dry[_GAP_SPINS]
        self._clock = machine.freq()
        self.frame_us = 8 * len(self._data) * (self._time(bits, enough) - overhead) // bits
