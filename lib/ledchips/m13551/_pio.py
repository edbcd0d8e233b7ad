"""The M13551's back end for MicroPython on RP2: a PIO state machine, fed by DMA."""

import machine
from micropython import const
from rp2 import DMA, PIO, StateMachine, asm_pio

from .._ports.gpio import input_disabler, number, release
from ._paced import Paced

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_EBUSY = const(16)
_PIO0_TX_FIFO = const(0x50200010)
_PIO_STRIDE = const(0x100000)


@asm_pio(out_init=PIO.IN_LOW, set_init=PIO.IN_LOW, out_shiftdir=PIO.SHIFT_RIGHT, autopull=True, pull_thresh=8)
def _direct():
    out(pins, 1)  # between frames it waits here, with the line released
    set(pindirs, 1).delay(1)
    set(pindirs, 0)


@asm_pio(out_init=PIO.OUT_LOW, set_init=PIO.OUT_HIGH, out_shiftdir=PIO.SHIFT_RIGHT, autopull=True, pull_thresh=8)
def _buffered():
    out(pins, 1)
    set(pins, 0).delay(1)
    set(pins, 1)


def _claim_dma() -> DMA:
    # A soft reset frees channels without stopping them, and one left in mid-frame would feed our FIFO.
    free = []
    try:
        while True:
            free.append(DMA())
            free[-1].active(False)
    except OSError:
        pass
    for dma in free[1:]:
        dma.close()
    if not free:
        raise OSError(_EBUSY, "no DMA channel is free: deinit() a chain, or use another backend")
    return free[0]


class Wire(Paced):
    def __init__(self, pin: "Any", oe: "Any", freq: int, data: bytearray) -> None:
        super().__init__(freq, data)
        number(pin)
        number(pin if oe is None else oe)
        self._pin, self._oe = pin, oe
        self._disable_input = input_disabler(pin)
        self._dma = dma = _claim_dma()
        try:
            index = self._claim_machine()
        except:
            dma.close()
            raise
        block, within = divmod(index, 4)
        control = dma.pack_ctrl(size=0, inc_write=False, treq_sel=8 * block + within)
        dma.config(write=_PIO0_TX_FIFO + _PIO_STRIDE * block + 4 * within, count=len(data), ctrl=control)

    def send(self) -> None:
        if machine.freq() != self._clock:
            self._start()
        self._dma.config(read=self._data, trigger=True)

    def close(self) -> None:
        if self._program:
            self._dma.active(False)
            self._dma.close()
            self._unload()

    def _claim_machine(self) -> int:
        # From the top, since programs name theirs from 0. The RP2350's third block is left alone:
        # MicroPython 1.25 cannot load a program into it.
        for index in range(7, -1, -1):
            # Our own copy of the program, which records where it is loaded.
            program = list(_direct if self._oe is None else _buffered)
            try:
                self._machine, self._block = StateMachine(index), PIO(index // 4)  # type: ignore[call-arg]
                if self._machine.active():
                    continue
                self._block.add_program(program)
            except (ValueError, OSError):  # the radio has it; no room for three instructions
                continue
            self._program: Any = program
            try:
                self._start()
                return index
            except ValueError:  # the pin is outside the block's 32
                self._unload()
        raise OSError(_EBUSY, "no PIO state machine is free for this pin: deinit() a chain, or use another backend")

    def _start(self) -> None:
        pin, oe = self._pin, self._oe
        release(pin, oe)
        freq = self._pace(machine.freq())
        self._machine.init(self._program, freq=freq, out_base=pin, set_base=pin if oe is None else oe)
        self._disable_input()
        self._machine.active(True)

    def _unload(self) -> None:
        self._machine.active(False)
        self._block.remove_program(self._program)
        self._program = None
        release(self._pin, self._oe)
        self._disable_input()
