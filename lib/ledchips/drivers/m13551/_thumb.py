"""The M13551's back end for the RP2040 and RP2350: ARMv6-M assembly, with interrupts off.

On the RP2040's Cortex-M0+ every bit takes 31 cycles, and 3 more for each spin. The comments count
them. The RP2350's M33 counts differently, so the spins are measured: see `_bitbang`.
"""

import micropython

from ._bitbang import BitBang
from ._board import const

# The plan's words, as byte offsets
_DATA_MASK = const(8)
_DRIVE = const(12)
_RELEASE = const(16)
_GATE_MASK = const(20)
_PULSE_SPINS = const(24)
_GAP_SPINS = const(28)


@micropython.asm_thumb
def shift_out(r0, r1, r2):  # data, bits, plan
    mov(r3, 0)  # the bit's number
    ldr(r6, [r2, _DATA_MASK])
    ldr(r7, [r2, _GATE_MASK])
    b(more)

    label(bit)  # 13: set the data pin, through plan[0] or plan[1]
    lsr(r4, r3, 3)
    add(r4, r4, r0)
    ldrb(r4, [r4, 0])
    mov(r5, 7)
    and_(r5, r3)
    lsr(r4, r5)
    lsl(r4, r4, 31)
    lsr(r4, r4, 29)
    add(r4, r4, r2)
    ldr(r4, [r4, 0])
    str(r6, [r4, 0])

    ldr(r4, [r2, _DRIVE])  # 7, and the spins: drive
    str(r7, [r4, 0])
    ldr(r5, [r2, _PULSE_SPINS])
    label(pulse)
    sub(r5, 1)
    bpl(pulse)

    ldr(r4, [r2, _RELEASE])  # 7, and the spins: release
    str(r7, [r4, 0])
    ldr(r5, [r2, _GAP_SPINS])
    label(gap)
    sub(r5, 1)
    bpl(gap)

    add(r3, 1)  # 4
    label(more)
    cmp(r3, r1)
    blt(bit)


class Wire(BitBang):
    """A `_wire.Wire` that runs the routine above."""

    _routine = staticmethod(shift_out)
