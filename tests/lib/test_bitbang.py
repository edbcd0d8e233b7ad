"""The bit-banging back ends with no firmware: their real machine code, on each chip's GPIO registers.

The Python half runs on CPython, with a stand-in `machine`. Time is the count of code run, so this shows
the register writes and that the pacing adapts, and not a real chip's speed.
"""

import errno
import importlib
import types

import pytest

from ledchips_tools import models
from ledchips_tools.models import Line
from ledchips_tools.sim import Rig
from machine_code import CPUS, compile_routine
from stand_ins import pretend

# From the reference manuals: the block; output set and clear, enable set and clear; the same for pins from 32.
ESP32 = (0x08, 0x0C, 0x24, 0x28, 0x14, 0x18, 0x30, 0x34)
GPIO = {
    "RP2040": (0xD0000000, (0x14, 0x18, 0x24, 0x28)),
    "RP2350": (0xD0000000, (0x18, 0x20, 0x38, 0x40, 0x1C, 0x24, 0x3C, 0x44)),
    "ESP32": (0x3FF44000, ESP32),
    "ESP32-S2": (0x3F404000, ESP32),
    "ESP32S3": (0x60004000, ESP32),
    "ESP32C3": (0x60004000, ESP32[:4]),
    "ESP32-C6": (0x60091000, ESP32[:4]),
}
# From ESP-IDF's headers: GPIO_FUNC0_OUT_SEL_CFG_REG and SIG_GPIO_OUT_IDX.
ROUTING = {
    "ESP32": (0x3FF44530, 256),
    "ESP32-S2": (0x3F404554, 256),
    "ESP32S3": (0x60004554, 256),
    "ESP32-C2": (0x60004554, 128),
    "ESP32C3": (0x60004554, 128),
    "ESP32-C6": (0x60091554, 128),
}
DATA = bytes([0x01, 0x80, 0xA7, 0xFF, 0x00, 0x3C])
BITS = [byte >> i & 1 for byte in DATA for i in range(8)]


class Board:
    """A chip's GPIO block and `machine` module, on a rig.

    Pins are those of MicroPython 1.26 and later: on the ESP32 family only `init(OUT)` takes a pad from a peripheral.
    """

    def __init__(self, monkeypatch, mcu):
        self.rig, self.mcu, self.cpu = Rig(), mcu, types.SimpleNamespace(cost=0)
        self.hertz, self.idle, self.irq_off = 125_000_000, 0, 0
        self.levels, self.outputs = set(), set()
        self.stopped_pwms = set()  # pads that are still routed to one, and so can drive only its low
        board = self

        class Pin:
            IN, OUT = 0, 1

            def __init__(self, number):
                self.number = number

            def __repr__(self):
                return f"Pin(GPIO{self.number}, mode=IN)" if mcu.startswith("RP") else f"Pin({self.number})"

            def init(self, mode, pull=-1, value=None):
                assert pull is None
                board.mem32.clear()  # setting a pad up enables its input again
                if value is not None:
                    self.value(value)
                if mode == Pin.OUT:
                    board.stopped_pwms.discard(self.number)
                board.change(board.outputs, self.number, mode)

            def value(self, level):
                board.idle += 100
                board.change(board.levels, self.number, level)

        class Mem32(dict):
            def __setitem__(self, address, value):
                if mcu not in ROUTING:
                    return super().__setitem__(address, value)
                first, plain_gpio = ROUTING[mcu]
                pin, misaligned = divmod(address - first, 4)
                assert 0 <= pin <= 48 and not misaligned and value == plain_gpio
                board.change(board.stopped_pwms, pin, False)

        self.Pin, self.mem32 = Pin, Mem32()
        machine = types.SimpleNamespace(
            freq=lambda: self.hertz,
            disable_irq=lambda: self.irq(1),
            enable_irq=lambda _: self.irq(-1),
            mem32=self.mem32,
        )
        pretend(monkeypatch, mcu, machine=machine)

    def now(self):
        return self.idle + self.cpu.cost * 1_000_000_000 // self.hertz

    def irq(self, change):
        self.irq_off += change

    def sleep_us(self, us):
        self.idle += 1000 * us

    def change(self, pins, pin, on):
        (pins.add if on else pins.discard)(pin)
        high = pin in self.levels and pin not in self.stopped_pwms
        self.rig.drive(pin, Line(int(high)) if pin in self.outputs else Line.RELEASED, self.now())

    def store(self, address, mask):
        assert self.irq_off
        base, offsets = GPIO[self.mcu]
        bank, register = divmod(offsets.index(address - base), 4)
        if mask:
            assert mask.bit_count() == 1
            self.change(
                self.outputs if register & 2 else self.levels, 32 * bank + mask.bit_length() - 1, not register & 1
            )

    def wire(self, cpu, pin, oe, freq, data=DATA):
        """A back end whose routine runs on `cpu`, or with None, the `python` one."""
        if cpu:
            self.cpu = cpu
            bitbang = importlib.import_module("ledchips.drivers.m13551._bitbang")
            bitbang.stamp = lambda: self.now() // 1000
            wire = type("Wire", (bitbang.BitBang,), {"_routine": staticmethod(cpu)})
        else:
            python = importlib.import_module("ledchips.drivers.m13551._python")
            python.sleep_us, python.stamp = self.sleep_us, self.now
            python.us_since = lambda start: (self.now() - start) // 1000
            wire = python.Wire
        self.chain = self.rig.add_chain(models.M13551(len(data) // 3), pin, oe)
        return wire(self.Pin(pin), oe and self.Pin(oe), freq, data)

    def frame(self, wire):
        wire.send()
        self.idle += 400_000
        self.rig.advance(self.now())
        assert not self.irq_off and self.chain.line is Line.RELEASED
        return self.chain.frames.pop()


@pytest.fixture
def make(monkeypatch, tmp_path):
    def make(mcu, architecture, backend="viper"):
        board = Board(monkeypatch, mcu)
        if backend == "python":
            return board, None
        code = compile_routine(f"drivers/m13551/_{backend}", architecture, tmp_path)
        return board, CPUS[architecture](code, backend == "viper", board.store)

    return make


@pytest.mark.parametrize(
    ("mcu", "architecture", "backend", "pin", "oe"),
    [
        ("RP2040", "armv6m", "thumb", 2, None),
        ("RP2040", "armv6m", "thumb", 29, 3),
        ("RP2040", "armv6m", "viper", 0, None),
        ("RP2350", "armv7m", "thumb", 40, None),
        ("RP2350", "armv7m", "viper", 31, 47),
        ("RP2350", "rv32imc", "viper", 2, None),
        ("ESP32", "xtensawin", "viper", 27, None),
        ("ESP32", "xtensawin", "viper", 33, None),
        ("ESP32-S2", "xtensawin", "viper", 45, 4),
        ("ESP32S3", "xtensawin", "viper", 4, 48),
        ("ESP32C3", "rv32imc", "viper", 3, None),
        ("ESP32-C6", "rv32imc", "viper", 23, 2),
    ],
)
def test_register_writes_make_the_waveform(make, mcu, architecture, backend, pin, oe):
    board, cpu = make(mcu, architecture, backend)
    frame = board.frame(board.wire(cpu, pin, oe, 660_000))
    assert frame.bits == BITS
    assert min(frame.periods) >= 1e9 / 660_000 and frame.rate >= 0.85 * 660_000
    assert max(frame.periods) - min(frame.periods) <= 1
    assert board.mem32 == ({0x40038004 + 4 * pin + 0x3000: 1 << 6} if mcu == "RP2350" else {})  # erratum E9


@pytest.mark.parametrize("backend", ["viper", "thumb"])
def test_the_pace_holds_when_the_clock_changes(make, backend):
    board, cpu = make("RP2040", "armv6m", backend)
    wire = board.wire(cpu, 2, None, 200_000)
    for hertz in (48_000_000, 250_000_000):
        board.idle, board.hertz, cpu.cost = board.now(), hertz, 0
        frame = board.frame(wire)
        assert min(frame.periods) >= 5000 and frame.rate >= 0.85 * 200_000


@pytest.mark.parametrize("backend", ["viper", "thumb"])
def test_a_slow_bit_is_half_pulse_and_half_gap_and_each_has_its_own_delay(make, backend):
    board, cpu = make("RP2040", "armv6m", backend)
    wire = board.wire(cpu, 2, None, 20_000)
    frame = board.frame(wire)
    assert frame.end - frame.starts[-1] == pytest.approx(25_000, rel=0.05)
    wire._plan[-1] = 0
    hurried = board.frame(wire)
    assert hurried.end - hurried.starts[-1] == frame.end - frame.starts[-1] > 0.9 * hurried.periods[0]


def test_interrupts_are_never_off_for_the_watchdogs_300_ms(make):
    board, cpu = make("ESP32C3", "rv32imc")
    wire = board.wire(cpu, 3, None, 600_000)
    wire.check(24 * 4096, 600_000)
    wire.check(24 * 833, 100_000)
    with pytest.raises(ValueError, match="n can be 1 to 833"):
        wire.check(24 * 834, 100_000)
    board.idle, board.hertz, cpu.cost = board.now(), 10_000_000, 0  # too slow for the rate asked
    rate = board.frame(wire).rate
    board.wire(cpu, 4, None, 600_000, bytes(3 * int(0.27 * rate / 24)))
    with pytest.raises(ValueError, match="interrupts off"):
        board.wire(cpu, 5, None, 600_000, bytes(3 * int(0.29 * rate / 24)))


def test_an_error_in_the_routine_leaves_interrupts_on(make):
    board, cpu = make("RP2040", "armv6m")
    wire = board.wire(cpu, 2, None, 600_000)
    wire._routine = None
    with pytest.raises(TypeError):
        wire.send()
    assert not board.irq_off


def test_a_pin_with_no_gpio_number_is_left_to_the_python_back_end(make):
    board, cpu = make("RP2040", "armv6m")
    board.Pin.__repr__ = lambda _: "Pin(EXT_GPIO0, mode=IN)"  # the Pico W's LED
    with pytest.raises(OSError, match='backend="python"') as caught:
        board.wire(cpu, 0, None, 600_000)
    assert caught.value.errno == errno.ENODEV


@pytest.mark.parametrize("freq", [5000, 99_999, 333_333, 512_000, 600_000, 659_999])
def test_the_timings_own_error_never_makes_a_bit_short(make, freq):
    board, cpu = make("RP2040", "armv6m", "thumb")
    board.hertz = min(4000 * freq, 1_000_000_000)  # so fast that a spin is finer than the error
    assert min(board.frame(board.wire(cpu, 2, None, freq)).periods) >= 1e9 / freq


@pytest.mark.parametrize(("mcu", "pin"), [("ESP32", 34), ("ESP32-S2", 46)])
def test_input_only_pins_are_refused(make, mcu, pin):
    board, cpu = make(mcu, "xtensawin")
    with pytest.raises(ValueError, match="input only"):
        board.wire(cpu, pin, None, 600_000)


@pytest.mark.parametrize(
    ("mcu", "family"),
    [
        ("ESP32-PICO-D4", "ESP32"),
        ("ESP32-S2FN4R2", "ESP32S2"),
        ("ESP32-S3-PICO-1-N8R2", "ESP32S3"),
        ("RP2350-RISCV", "RP2350"),
        ("ESP32C2", "ESP32C2"),
    ]
    + [(mcu, "") for mcu in ("ESP32-C5", "ESP32C61", "ESP32-H2", "ESP32P4", "STM32F405")],
)
def test_only_known_chips_have_their_registers_written(monkeypatch, mcu, family):
    Board(monkeypatch, mcu)
    assert family == importlib.import_module("ledchips.drivers.m13551._board").FAMILY
    if family in ("", "ESP32C2"):  # native code faults on the C2
        with pytest.raises(ImportError):
            importlib.import_module("ledchips.drivers.m13551._bitbang")


def test_the_python_back_end_minds_erratum_e9_too(monkeypatch):
    board = Board(monkeypatch, "RP2350")
    importlib.import_module("ledchips.drivers.m13551._python").Wire(board.Pin(7), None, 600_000, DATA).send()
    assert board.mem32 == {0x4003B000 + 4 + 4 * 7: 0x40}


@pytest.mark.parametrize("oe", [None, 5])
@pytest.mark.parametrize(
    ("mcu", "architecture", "backend", "pin"),
    [
        ("ESP32", "xtensawin", "viper", 27),
        ("ESP32", "xtensawin", "viper", 33),
        ("ESP32-S2", "xtensawin", "viper", 45),
        ("ESP32S3", "xtensawin", "viper", 48),
        ("ESP32C3", "rv32imc", "viper", 3),
        ("ESP32-C6", "rv32imc", "viper", 23),
    ]
    + [(mcu, None, "python", 4) for mcu in ROUTING],
)
def test_a_pad_is_taken_from_a_pwm_without_a_glitch(make, mcu, architecture, backend, pin, oe):
    board, cpu = make(mcu, architecture, backend)
    board.stopped_pwms |= {pin, oe} - {None}
    board.levels.add(pin)  # left by an earlier program
    board.outputs.add(pin)
    seen = []
    board.rig.on_pin.append(lambda *_: seen.append(board.chain.line))
    wire = board.wire(cpu, pin, oe, 600_000)
    assert not board.stopped_pwms and set(seen) <= {Line.RELEASED}
    assert board.frame(wire).bits == BITS


@pytest.mark.parametrize("backend", ["viper", "thumb"])
@pytest.mark.parametrize("hertz", [10_000_000, 125_000_000])
def test_frame_us_is_what_a_frame_takes_even_on_a_slow_cpu(make, backend, hertz):
    board, cpu = make("RP2040", "armv6m", backend)
    board.hertz = hertz
    wire = board.wire(cpu, 2, None, 600_000)
    assert wire.frame_us == pytest.approx(len(BITS) * 1e6 / board.frame(wire).rate, rel=0.03)


def test_frame_us_of_the_python_back_end_counts_its_slow_calls(make):
    board, _ = make("STM32F405", None, "python")
    board.sleep_us = lambda us: Board.sleep_us(board, us + 150)
    wire = board.wire(None, 2, None, 600_000)
    assert wire.frame_us >= len(BITS) / 0.6  # before any frame, no less than `freq` asks
    frame = board.frame(wire)
    assert 0 <= wire.frame_us - len(BITS) * 1e6 / frame.rate <= 2000


def test_erratum_e9_on_circuitpython(monkeypatch):
    pads = []

    class AddressRange:
        def __init__(self, *, start, length):
            self.start = start

        def __setitem__(self, _, data):
            pads.append((self.start, data))

    class DigitalInOut:
        def __init__(self, *args, **kwargs):
            pass

        switch_to_input = switch_to_output = __init__

    pin = object()
    pretend(
        monkeypatch,
        "rp2350a",
        "circuitpython",
        microcontroller=types.SimpleNamespace(pin=types.SimpleNamespace(GPIO7=pin)),
        memorymap=types.SimpleNamespace(AddressRange=AddressRange),
        digitalio=types.SimpleNamespace(DigitalInOut=DigitalInOut),
    )
    importlib.import_module("ledchips.drivers.m13551._python").Wire(pin, None, 600_000, DATA).send()
    assert pads == [(0x4003B020, b"\x40\0\0\0")]  # once, since each write allocates
