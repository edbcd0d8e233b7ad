"""Where ports and versions differ. Each stand-in has the ways of one firmware, as its source gives them."""

import importlib
import sys
import time
import types

import micropython
import pytest

from ledchips import M13551, SN3218
from ledchips._ports import clock, pins
from ledchips.drivers.m13551._board import identify
from ledchips_tools import library
from stand_ins import pretend

# Every MCU name of the rp2 and esp32 ports in MicroPython 1.22 to 1.28, and of the same in CircuitPython 9 and 10.
MCU_NAMES = {
    "RP2040": "RP2040 rp2040",
    "RP2350": "RP2350 RP2350-RISCV rp2350 rp2350a rp2350b",
    "ESP32": "ESP32 ESP32-D0WD-V3 ESP32-D2WD ESP32-PICO-D4 ESP32-PICO-V3-02 ESP32-UNICORE",
    "ESP32S2": "ESP32S2 ESP32-S2 ESP32-S2FN4R2 ESP32S2-S2FN4R2",
    "ESP32S3": "ESP32S3 ESP32-S3 ESP32-S3-FN8 ESP32-S3FN8 ESP32-S3-PICO-1-N8R2",
    "ESP32C2": "ESP32C2 ESP32-C2",
    "ESP32C3": "ESP32C3 ESP32-C3 ESP32-C3FH4 ESP32-C3FN4 ESP32-C3N4",
    "ESP32C6": "ESP32C6 ESP32-C6 ESP32-C6FH4 ESP32-C6N4",
    "": "ESP32C5 ESP32-C5 ESP32C61 ESP32-H2 ESP32-H2N4 ESP32P4 ESP32-P4",
}


@pytest.mark.parametrize("family", MCU_NAMES)
def test_every_boards_processor_is_named(family):
    for mcu in MCU_NAMES[family].split():
        assert identify(f"Generic ESP32S3 module with Octal-SPIRAM with {mcu}") == family, mcu


@pytest.mark.parametrize("machine", ["", "linux [GCC 12.2.0] version", "ESP module with ESP8266"])
def test_other_machines_have_no_family(machine):
    assert identify(machine) == ""


@pytest.mark.parametrize(
    ("platform", "falling", "rising", "takes_hard", "always_hard"),
    [("rp2", 4, 8, True, False), ("esp32", 2, 1, False, False), ("nrf52", 2, 1, False, True)],
)
def test_a_watched_pin_calls_softly_at_both_edges(monkeypatch, platform, falling, rising, takes_hard, always_hard):
    class Pin:
        IRQ_FALLING, IRQ_RISING = falling, rising

        def irq(self, *, handler, trigger, **more):
            if more and not takes_hard:
                raise TypeError("extra keyword arguments given")
            assert more == ({"hard": False} if takes_hard else {})
            self.handler, self.trigger = handler, trigger

    scheduled, calls, pin = [], [], Pin()
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(micropython, "schedule", lambda *call: scheduled.append(call), raising=False)
    pins.watch(pin, calls.append)
    assert pin.trigger == falling + rising
    pin.handler(pin)
    assert (calls, scheduled) == (([], [(calls.append, pin)]) if always_hard else ([pin], []))
    pins.watch(pin, None)
    assert pin.handler is None


class Pi5DigitalInOut:
    """Blinka 9.1's, on lgpio. It sets the drive mode after the value, and that claims the line again, low."""

    value = None

    def switch_to_output(self, value=False):
        self.value = False


def test_sdb_ends_high_on_a_pi_5():
    sdb = Pi5DigitalInOut()
    levels = []
    SN3218(types.SimpleNamespace(writeto=lambda address, data: levels.append(sdb.value)), sdb=sdb)
    assert set(levels) == {True}


def test_a_buffer_is_off_before_the_first_bit_on_a_pi_5():
    class Data(Pi5DigitalInOut):
        def __setattr__(self, name, level):
            enabled.append(not oe.value)

    oe, enabled = Pi5DigitalInOut(), []
    M13551(Data(), oe=oe).deinit()
    assert enabled and not any(enabled)


def test_a_board_pin_is_known_where_classes_have_no_name():
    class Nameless(type):
        def __getattribute__(cls, name):
            if name == "__name__":
                raise AttributeError("type object 'Pin' has no attribute '__name__'")
            return super().__getattribute__(name)

    pins.check("sdb", Nameless("Pin", (), {})())
    with pytest.raises(TypeError, match="sdb must be a pin"):
        pins.check("sdb", 4)


def test_sleep_ms_on_cpython_leaves_the_time_to_other_threads(monkeypatch):
    slept = []
    monkeypatch.setattr(time, "sleep", slept.append)
    clock.sleep_ms(3)
    assert slept == [0.003]


def backends(monkeypatch, mcu, runtime="micropython", compiler_raises=None):
    """The `M13551` module on a board that has no `rp2` or `rp2pio`."""

    def compile_natively(function):
        if compiler_raises:
            raise compiler_raises
        return function

    for name in ("viper", "asm_thumb"):
        monkeypatch.setattr(micropython, name, compile_natively)
    pretend(
        monkeypatch,
        mcu,
        runtime,
        machine=types.SimpleNamespace(mem32={}),
        microcontroller=types.SimpleNamespace(),
        rp2=None,
        rp2pio=None,
    )
    return importlib.import_module("ledchips.m13551")


@pytest.mark.parametrize(
    ("mcu", "compiler_raises", "names"),
    [
        ("RP2040", None, ["thumb", "viper", "python"]),
        ("ESP32C3", None, ["viper", "python"]),
        ("ESP32C3", SyntaxError, ["python"]),  # before 1.24
        ("ESP32-S2", MemoryError, ["python"]),  # with Wi-Fi up
        ("ESP32", ValueError, ["python"]),  # another CPU's .mpy
        ("ESP32-C2", None, ["python"]),  # it would load, and then fault
        ("ESP32-C5", None, ["python"]),
        ("STM32F405", None, ["python"]),
    ],
)
def test_a_board_is_offered_only_back_ends_that_run_on_it(monkeypatch, mcu, compiler_raises, names):
    module = backends(monkeypatch, mcu, compiler_raises=compiler_raises)
    with pytest.raises(ValueError) as caught:
        module.M13551(Pi5DigitalInOut(), backend="pio")
    assert str(caught.value) == f"backend must be one of {names} on this board, not 'pio'"


def long_ints(constant):
    """The ints in some code, folded as a compiler folds them, that a small int cannot hold."""
    if isinstance(constant, int):
        return [] if -(2**30) <= constant < 2**30 else [constant]
    inside = constant if isinstance(constant, tuple | frozenset) else getattr(constant, "co_consts", ())
    return [number for item in inside for number in long_ints(item)]


def test_a_small_circuitpython_build_meets_no_long_int(monkeypatch):
    opened = []
    spy = types.SimpleNamespace(find_spec=lambda name, *_: opened.append(name))
    monkeypatch.setattr(sys, "meta_path", [spy, *sys.meta_path])
    chain = backends(monkeypatch, "samd21e18", "circuitpython").M13551(Pi5DigitalInOut(), oe=Pi5DigitalInOut())
    assert chain.backend == "python" and "ledchips.drivers.m13551._python" in opened
    with_registers = {"drivers/m13551/_pads", "drivers/m13551/_bitbang", "drivers/m13551/_pio"}
    assert not with_registers & {name.removeprefix("ledchips.").replace(".", "/") for name in opened}
    for module in set(library.MODULES) - with_registers:
        if library.CIRCUITPYTHON.can_use(module):
            assert long_ints(compile(library.source(module), module, "exec")) == [], module
