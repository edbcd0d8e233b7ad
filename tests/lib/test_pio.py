"""The `pio` back ends on stand-ins for `rp2` and `rp2pio`, each with the ways of one firmware version."""

import atexit
import gc
import importlib
import sys
import types
import weakref

import pytest

from stand_ins import pretend

# The DMA's CTRL register, from the two datasheets: each field's lowest bit and width.
SHARED_FIELDS = {"enable": (0, 1), "size": (2, 2), "inc_read": (4, 1)}
RP2040_FIELDS = {"inc_write": (5, 1), "ring_size": (6, 4), "ring_sel": (10, 1), "chain_to": (11, 4)}
RP2350_FIELDS = {"inc_write": (6, 1), "ring_size": (8, 4), "ring_sel": (12, 1), "chain_to": (13, 4)}
CTRL = {
    "RP2040": SHARED_FIELDS | RP2040_FIELDS | {"treq_sel": (15, 6), "irq_quiet": (21, 1)},
    "RP2350": SHARED_FIELDS | RP2350_FIELDS | {"treq_sel": (17, 6), "irq_quiet": (23, 1)},
}
DEFAULT_CTRL = {"enable": 1, "size": 2, "inc_read": 1, "inc_write": 1, "treq_sel": 0x3F, "irq_quiet": 1}
# By the address of each state machine's TX FIFO: its number, and the DREQ that paces it.
FIFOS = {
    base + 0x10 + 4 * i: (4 * block + i, 8 * block + i)
    for block, base in enumerate((0x50200000, 0x50300000))
    for i in range(4)
}
HEAP = b"\xee" * 1000  # what lies after a buffer


class MachinePin:
    IN, OUT = 0, 1

    def __init__(self, number):
        self.number = number

    def __repr__(self):
        return f"Pin(GPIO{self.number}, mode=IN)"

    def init(self, mode, pull, value=None):
        pass

    def value(self, level):
        pass


class Rp2:
    """MicroPython's `rp2`. `sent` has the bytes that reached each pin."""

    def __init__(self, monkeypatch, mcu, version, gpio_bases=(0, 0)):
        self.sent, channels, running = {}, {}, {}
        sent, fields = self.sent, CTRL[mcu]

        class PIO:
            IN_LOW, OUT_LOW, OUT_HIGH, SHIFT_RIGHT = 0, 2, 3, 1

            def __init__(self, block):
                if mcu == "RP2350":
                    self.gpio_base = lambda: MachinePin(gpio_bases[block])

            def add_program(self, program):
                pass

            remove_program = add_program

        class StateMachine:
            def __init__(self, index):
                self.index, self.base = index, gpio_bases[index // 4]

            def init(self, program, *, freq, out_base, set_base):
                if not all(0 <= pin.number - self.base < 32 for pin in (out_base, set_base)):
                    raise ValueError("out_base not within gpio_base range")
                left_as_input = program[0]["out_init"] == PIO.OUT_LOW and self.base and version < (1, 27)
                self.pin = None if left_as_input else out_base.number

            def active(self, on=None):
                if on:
                    running[self.index] = self.pin
                elif on is not None:
                    running.pop(self.index, None)
                return self.index in running

        class DMA:
            def __init__(self):
                free = set(range(12)) - set(channels)
                if not free:
                    raise OSError(16)
                self.channel = min(free)
                channels[self.channel] = self

            def active(self, on):
                assert not on

            def close(self):
                del channels[self.channel]

            def pack_ctrl(self, **given):
                ctrl = self.channel << (11 if version < (1, 26) else fields["chain_to"][0])
                for name, value in (DEFAULT_CTRL | given).items():
                    shift, width = fields[name]
                    ctrl = ctrl & ~((1 << width) - 1 << shift) | value << shift
                return ctrl

            def config(self, *, read=None, trigger=False, **registers):
                vars(self).update(registers)
                if read is not None:
                    self.memory, self.offset = bytes(read) + HEAP, 0
                if trigger:
                    self.run()

            def run(self):
                ctrl = {name: self.ctrl >> shift & (1 << width) - 1 for name, (shift, width) in fields.items()}
                index, dreq = FIFOS[self.write]
                assert [ctrl[name] for name in DEFAULT_CTRL] == [1, 0, 1, 0, dreq, 1]
                ring = 1 << ctrl["ring_size"] if ctrl["ring_size"] and not ctrl["ring_sel"] else len(self.memory)
                data = bytes(self.memory[(self.offset + i) % ring] for i in range(self.count))
                sent[running[index]] = sent.get(running[index], b"") + data
                self.offset += self.count
                if ctrl["chain_to"] != self.channel:
                    channels[ctrl["chain_to"]].run()

        def asm_pio(**settings):
            return lambda _: [settings]

        rp2 = types.SimpleNamespace(DMA=DMA, PIO=PIO, StateMachine=StateMachine, asm_pio=asm_pio)
        pretend(monkeypatch, mcu, rp2=rp2, machine=types.SimpleNamespace(freq=lambda: 150_000_000, mem32={}))
        monkeypatch.setattr(sys.implementation, "version", (*version, 0, ""))
        self.Wire = importlib.import_module("ledchips.drivers.m13551._pio").Wire


@pytest.mark.parametrize(("mcu", "version"), [("RP2040", (1, 22)), ("RP2350", (1, 24)), ("RP2350", (1, 28))])
def test_each_chains_frame_goes_down_its_own_pin_alone(monkeypatch, mcu, version):
    rp2 = Rp2(monkeypatch, mcu, version)
    frames = {pin: bytearray(range(pin, pin + 300 - 64)) + bytearray(64) for pin in range(8)}
    for pin, frame in frames.items():
        rp2.Wire(MachinePin(pin), None, 600_000, frame).send()
    assert rp2.sent == frames


@pytest.mark.parametrize(("version", "oe"), [((1, 25), None), ((1, 27), MachinePin(41))])
def test_an_rp2350s_upper_pins_are_reached_through_a_moved_block(monkeypatch, version, oe):
    rp2 = Rp2(monkeypatch, "RP2350", version, gpio_bases=(16, 0))
    rp2.Wire(MachinePin(40), oe, 600_000, b"abc").send()
    assert rp2.sent == {40: b"abc"}


def test_a_moved_block_that_cannot_drive_a_buffer_is_passed_over(monkeypatch):
    rp2 = Rp2(monkeypatch, "RP2350", (1, 26), gpio_bases=(0, 16))
    rp2.Wire(MachinePin(20), MachinePin(21), 600_000, b"abc").send()
    assert rp2.sent == {20: b"abc"}
    with pytest.raises(OSError, match="no PIO state machine is free for this pin"):
        rp2.Wire(MachinePin(40), MachinePin(41), 600_000, b"abc")


class Rp2pio:
    """CircuitPython 9 and 10's `rp2pio`, over a heap that gives out the lowest free address."""

    def __init__(self, monkeypatch):
        self.running = []  # each state machine's instructions
        running, heap, loaded = self.running, weakref.WeakValueDictionary(), {}

        class Pin:
            pass

        self.pins = [Pin() for _ in range(48)]

        def state_machine(program, frequency, *, first_out_pin, first_set_pin, **settings):
            numbers = sorted(map(self.pins.index, (first_out_pin, first_set_pin)))
            if numbers[0] < 16 and numbers[1] >= 32:
                raise ValueError("Cannot use GPIO0..15 together with GPIO32..47")
            address = next(address for address in range(99) if heap.setdefault(address, program) is program)
            running.append(loaded.setdefault((address, len(program)), list(program)))

        microcontroller = types.SimpleNamespace(
            Pin=Pin,
            pin=types.SimpleNamespace(**{f"GPIO{n}": pin for n, pin in enumerate(self.pins)}),
            cpu=types.SimpleNamespace(frequency=150_000_000),
        )
        self.pads = {}
        pretend(
            monkeypatch,
            "rp2350b",
            "circuitpython",
            microcontroller=microcontroller,
            rp2pio=types.SimpleNamespace(StateMachine=state_machine),
            memorymap=types.SimpleNamespace(
                AddressRange=lambda *, start, length: self.pads.setdefault(start, bytearray(length))
            ),
        )
        monkeypatch.setattr(atexit, "register", lambda _: None)
        self.Wire = importlib.import_module("ledchips.drivers.m13551._rp2pio").Wire


def test_a_second_program_is_not_taken_for_the_first(monkeypatch):
    board = Rp2pio(monkeypatch)
    wires = [board.Wire(board.pins[2], None, 600_000, b"abc")]
    gc.collect()
    wires.append(board.Wire(board.pins[4], board.pins[5], 600_000, b"abc"))
    destinations = [instructions[1] >> 5 & 7 for instructions in board.running]
    assert destinations == [0b100, 0b000]  # of `set`, in the datasheet: PINDIRS, and then PINS


def test_rp2pio_minds_erratum_e9(monkeypatch):
    board = Rp2pio(monkeypatch)
    board.Wire(board.pins[7], None, 600_000, b"abc")
    assert board.pads == {0x4003B020: b"\x40\0\0\0"}


def test_pins_too_far_apart_for_one_block_are_left_to_the_next_back_end(monkeypatch):
    board = Rp2pio(monkeypatch)
    for pin, oe in ((15, 32), (32, 15)):
        with pytest.raises(OSError, match="cannot reach"):
            board.Wire(board.pins[pin], board.pins[oe], 600_000, b"abc")
    for pin, oe in ((16, 47), (31, 0)):
        board.Wire(board.pins[pin], board.pins[oe], 600_000, b"abc")
    assert len(board.running) == 2
