"""What the M13551's `viper` and `thumb` back ends share: GPIO registers, the pace, and interrupts.

A routine is `shift_out(data, bits, plan)`. All its bits cost the same, and it pads each with two
delay loops. Their lengths are found by timing the routine itself with empty pin masks, so they
hold at any clock, on any core, from RAM or from flash.
"""

from array import array

import machine

from ._board import FAMILY, TICKS, const, stamp
from ._pins import number
from ._wire import Line

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ._pins import Pin

# A plan is eight words: the registers that make the data pin 0 and 1, and its mask; the registers that
# drive and release the line, and their mask; and these two.
_PULSE_SPINS = const(6)
_GAP_SPINS = const(7)
_PLAN_BITS = const(256)

# The ESP32's watchdog allows 300 ms with interrupts off.
_MAX_ASKED_MS = const(200)
_MAX_MEASURED_MS = const(280)
_TIMING_ERROR_US = const(3)  # one for each of two timings, and one for rounding down

# The GPIO block's address, then offsets: output clear, output set, enable clear, enable set. The same four
# follow for pins from 32.
_ESP32_OFFSETS = b"\x0c\x08\x28\x24\x18\x14\x34\x30"
_BLOCKS = {
    "RP2040": (0xD0000000, b"\x18\x14\x28\x24"),
    "RP2350": (0xD0000000, b"\x20\x18\x40\x38\x24\x1c\x44\x3c"),
    "ESP32": (0x3FF44000, _ESP32_OFFSETS),
    "ESP32S2": (0x3F404000, _ESP32_OFFSETS),
    "ESP32S3": (0x60004000, _ESP32_OFFSETS),
    "ESP32C3": (0x60004000, _ESP32_OFFSETS),
    "ESP32C6": (0x60091000, _ESP32_OFFSETS),
}
if FAMILY not in _BLOCKS:
    raise ImportError("unknown GPIO registers")
_BASE, _OFFSETS = _BLOCKS[FAMILY]
del _BLOCKS  # the other processors' entries would only take RAM


def _registers(pin: "Pin") -> "tuple[list[int], int]":
    """The addresses that make a pin low, high, released and driven, and the mask to store there."""
    gpio = number(pin)
    if (FAMILY == "ESP32" and gpio >= 34) or (FAMILY == "ESP32S2" and gpio == 46):
        raise ValueError("%r is input only: use a pin that can drive" % pin)
    bank, bit = divmod(gpio, 32)
    offsets = _OFFSETS[4 * bank : 4 * bank + 4]
    return [_BASE + offset for offset in offsets], 1 << bit


def _check_length(bits: int, rate: int, limit_ms: int) -> None:
    """Raise `ValueError` if a frame at `rate` bits a second would take over `limit_ms`."""
    most_bits = rate * limit_ms // 1000
    if bits > most_bits:
        raise ValueError(
            "%d chips at %d Hz would hold interrupts off for over %d ms: n can be 1 to %d, or raise freq"
            % (bits // 24, rate, limit_ms, most_bits // 24)
        )


class BitBang:
    """A `_wire.Wire`, once a subclass gives the routine."""

    _routine: "Callable[[bytearray | array[int], int, array[int]], None]"
    background_us = 0
    frame_us: int  # set by `_pace`

    @staticmethod
    def check(bits: int, freq: int) -> None:
        """Refuse a frame that would hold interrupts off for too long."""
        _check_length(bits, freq, _MAX_ASKED_MS)

    def __init__(self, pin: "Pin", oe: "Pin | None", freq: int, data: bytearray) -> None:
        (low, high, release, drive), data_mask = _registers(pin)
        gate_mask = data_mask
        if oe is not None:  # it is active low, so its low drives the line
            (drive, release, _, _), gate_mask = _registers(oe)
        self._plan = array("I", (low, high, data_mask, drive, release, gate_mask, 0, 0))
        self._dry_plan = array("I", (low, high, 0, drive, release, 0, 0, 0))
        self._freq = freq
        self._data = data
        self._pace()
        Line(pin, oe)  # the routine needs only the registers from here on

    def send(self) -> None:
        """Send a frame, with interrupts off."""
        if machine.freq() != self._cpu_hz:
            self._pace()
        self._run(self._data, 8 * len(self._data), self._plan)

    def close(self) -> None:
        """There is nothing to give back."""

    def _run(self, data: "bytearray | array[int]", bits: int, plan: "array[int]") -> int:
        """Run the routine with interrupts off, and return the microseconds that it took."""
        routine = self._routine
        state = machine.disable_irq()
        try:
            start = stamp()
            routine(data, bits, plan)
            return (stamp() - start) & TICKS
        finally:
            machine.enable_irq(state)

    def _dry_run(self, bits: int, spins: int) -> int:
        """The microseconds that some bits take with the pins masked off."""
        plan = self._dry_plan
        plan[_GAP_SPINS] = spins // 2
        plan[_PULSE_SPINS] = spins - spins // 2
        # Any data will do, so the plan serves as that too. The faster of two runs has warm caches.
        return min(self._run(plan, bits, plan), self._run(plan, bits, plan))

    def _fewest_spins(self, bits: int, needed_us: int) -> int:
        """The fewest spins with which a dry run takes `needed_us`: doubled until enough, and then bisected."""
        too_few = -1
        enough = 0
        while self._dry_run(bits, enough) < needed_us:
            too_few = enough
            enough = 2 * enough + 8
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            if self._dry_run(bits, middle) < needed_us:
                too_few = middle
            else:
                enough = middle
        return enough

    def _pace(self) -> None:
        """Set the delays so that no bit is faster than asked, at the present clock."""
        bits = min(_PLAN_BITS, self._freq // 1000)  # a millisecond at most
        overhead_us = self._dry_run(0, 0)
        needed_us = bits * 1_000_000 // self._freq + overhead_us + _TIMING_ERROR_US
        spins = self._fewest_spins(bits, needed_us)
        taken_us = self._dry_run(bits, spins) - overhead_us
        frame_bits = 8 * len(self._data)
        _check_length(frame_bits, bits * 1_000_000 // taken_us, _MAX_MEASURED_MS)  # a slow CPU falls short of `freq`
        self._plan[_PULSE_SPINS] = self._dry_plan[_PULSE_SPINS]
        self._plan[_GAP_SPINS] = self._dry_plan[_GAP_SPINS]
        self.frame_us = frame_bits * taken_us // bits
        self._cpu_hz = machine.freq()
