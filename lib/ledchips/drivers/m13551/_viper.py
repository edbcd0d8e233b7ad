"""The M13551's back end for the RP2 and ESP32 families: viper, on the GPIO registers."""

import micropython

from ._bitbang import BitBang
from ._board import const

# The plan's words
_DATA_MASK = const(2)
_DRIVE = const(3)
_RELEASE = const(4)
_GATE_MASK = const(5)
_PULSE_SPINS = const(6)
_GAP_SPINS = const(7)


@micropython.viper
def shift_out(data: ptr8, bits: int, plan: ptr32):
    i = 0
    while i < bits:  # one flat loop, with no branch on the data, so that every bit takes as long
        ptr32(plan[data[i >> 3] >> (i & 7) & 1])[0] = plan[_DATA_MASK]
        ptr32(plan[_DRIVE])[0] = plan[_GATE_MASK]
        spins = plan[_PULSE_SPINS]
        while spins:
            spins -= 1
        ptr32(plan[_RELEASE])[0] = plan[_GATE_MASK]
        spins = plan[_GAP_SPINS]
        while spins:
            spins -= 1
        i += 1


class Wire(BitBang):
    """A `_wire.Wire` that runs the routine above."""

    _routine = staticmethod(shift_out)
