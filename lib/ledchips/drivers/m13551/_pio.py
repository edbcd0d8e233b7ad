"""The M13551's back end for MicroPython on RP2: a PIO state machine, fed by DMA."""

import sys

import machine
from rp2 import DMA, PIO, StateMachine, asm_pio

from ._board import const
from ._pins import number
from ._wire import Line, Paced

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._pins import Pin

_EBUSY = const(16)
_PIO0_TXF0 = const(0x50200010)
_PIO_STRIDE = const(0x100000)
_DREQS_A_BLOCK = const(8)
_SIZE_BYTE = const(0)


@asm_pio(out_init=PIO.IN_LOW, set_init=PIO.IN_LOW, out_shiftdir=PIO.SHIFT_RIGHT, autopull=True, pull_thresh=8)
def _direct():
    out(pins, 1)  # between frames it waits here, with the line released
    set(pindirs, 1).delay(1)
    set(pindirs, 0)


@asm_pio(out_init=PIO.OUT_LOW, set_init=PIO.OUT_HIGH, out_shiftdir=PIO.SHIFT_RIGHT, autopull=True, pull_thresh=8)
def _buffered():
    out(pins, 1)
    set(pins, 0).delay(1)  # the buffer's enable is active low
    set(pins, 1)


def _claim_dma() -> DMA:
    """Stop every free channel, and keep one.

    A soft reset frees channels without stopping them, and one left in mid-frame would feed our FIFO.
    """
    free = []
    try:
        while True:
            free.append(DMA())
    except OSError:  # that was all of them
        pass
    if not free:
        raise OSError(_EBUSY, "no DMA channel is free: deinit() a chain, or use another backend")
    for dma in free:
        dma.active(False)
    for dma in free[1:]:
        dma.close()
    return free[0]


def _can_make_outputs(block: PIO) -> bool:
    """Before MicroPython 1.27, a block that has been moved to an RP2350's upper pins leaves its outputs as inputs."""
    return sys.implementation.version >= (1, 27) or not hasattr(block, "gpio_base") or number(block.gpio_base()) == 0


class Wire(Paced):
    """A `_wire.Wire` whose `send` only starts the DMA."""

    def __init__(self, pin: "Pin", oe: "Pin | None", freq: int, data: bytearray) -> None:
        super().__init__(freq, data)
        number(pin)  # raises for a pin that is not the processor's own
        if oe is not None:
            number(oe)
        self._line = Line(pin, oe)
        self._dma = _claim_dma()
        try:
            index = self._claim_state_machine()
        except:
            self._dma.close()
            raise
        self._connect_dma(index)

    def send(self) -> None:
        """Start a frame."""
        if machine.freq() != self._cpu_hz:
            self._start()
        self._dma.config(read=self._data, trigger=True)

    def close(self) -> None:
        """Give back the DMA channel, the state machine and the program's memory."""
        if self._program:
            self._dma.active(False)
            self._dma.close()
            self._unload()

    def _claim_state_machine(self) -> int:
        """Start the program on a free state machine, and return that one's number."""
        buffered = self._line.oe is not None
        # From the top, since programs name theirs from 0. The RP2350's third block is left alone:
        # MicroPython 1.25 cannot load a program into it.
        for index in range(7, -1, -1):
            program = list(_buffered if buffered else _direct)  # our own copy, since it records where it is loaded
            self._block = PIO(index // 4)
            if buffered and not _can_make_outputs(self._block):
                continue
            try:
                self._state_machine = StateMachine(index)  # type: ignore[call-arg]
                if self._state_machine.active():
                    continue
                self._block.add_program(program)
            except (ValueError, OSError):  # the radio has it; no room for three instructions
                continue
            self._program: list[object] | None = program
            try:
                self._start()
                return index
            except ValueError:  # the pin is outside the block's 32
                self._unload()
        raise OSError(_EBUSY, "no PIO state machine is free for this pin: deinit() a chain, or use another backend")

    def _connect_dma(self, index: int) -> None:
        """Have the channel feed state machine `index` a byte at a time, as fast as its FIFO empties."""
        dma = self._dma
        block, within_block = divmod(index, 4)
        # A channel that chains to itself starts no other. That is meant to be the default, but on the RP2350
        # MicroPython 1.24 and 1.25 put it where the RP2040 has it, across the last three fields.
        control = dma.pack_ctrl(
            enable=True,
            size=_SIZE_BYTE,
            inc_read=True,
            inc_write=False,
            treq_sel=_DREQS_A_BLOCK * block + within_block,
            irq_quiet=True,
            ring_size=0,
            ring_sel=False,
            chain_to=dma.channel,  # type: ignore[attr-defined]
        )
        fifo = _PIO0_TXF0 + _PIO_STRIDE * block + 4 * within_block
        dma.config(write=fifo, count=len(self._data), ctrl=control, trigger=False)

    def _start(self) -> None:
        """Run the state machine at the pace for the present clock."""
        line = self._line
        line.release()
        freq = self._pace(machine.freq())
        gate = line.pin if line.oe is None else line.oe
        self._state_machine.init(self._program, freq=freq, out_base=line.pin, set_base=gate)
        if line.disable_input:
            line.disable_input()
        self._state_machine.active(True)

    def _unload(self) -> None:
        self._state_machine.active(False)
        self._block.remove_program(self._program)
        self._program = None
        self._line.release()
