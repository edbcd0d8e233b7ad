"""Blinka's real `busio.I2C` and Adafruit's libraries, unmodified. Only the kernel's devices are replaced."""

import errno
import os
import random
import subprocess
import sys
import time
import types
from unittest import mock

import pytest

from ledchips import IS31FL3193, M13551, SN3112, SN3218, Group, PWMChannel
from ledchips._ports import clock
from ledchips.drivers import sn3218 as drivers
from ledchips.drivers.m13551 import _board
from ledchips_tools import models
from ledchips_tools.models import Line
from ledchips_tools.sim import Rig
from ledchips_tools.sim.bus import Fault

MUX, SENSOR = 0x70, 0x48


class Kernel:
    """/dev/i2c-0, with a TCA9548A on it whose channels 0 and 1 are the rig's buses."""

    def __init__(self):
        self.rig, self.selected, self.mux_fails = Rig(), 1, False
        self.slave, self.smbus_only = None, False

    def ioctl(self, fd, request, address):
        assert request == 0x0703  # I2C_SLAVE
        self.address = address

    def write(self, data):
        if self.address == MUX and not self.mux_fails:
            self.selected = data[0]
            return
        bus = self.rig.buses[self.selected >> 1]
        if not (self.selected and bus.start(self.address, False, 0) and all(bus.write(byte, 0) for byte in data)):
            raise OSError(errno.EREMOTEIO, os.strerror(errno.EREMOTEIO))

    def fileno(self):
        return -1

    def close(self):
        pass


class GPIO:
    """A line of /dev/gpiochip0, as Blinka opens one. As in the kernel, an output starts low."""

    rig = None

    def __init__(self, path, number, direction):
        self.number = number
        self.write(False) if direction == "out" else self.close()

    def write(self, level):
        self.rig.drive(self.number, Line(int(level)), self.rig.now + 1000)

    def close(self):
        self.rig.drive(self.number, Line.RELEASED, self.rig.now + 1000)


@pytest.fixture
def kernel(monkeypatch):
    monkeypatch.setenv("BLINKA_FORCEBOARD", "ONION_OMEGA2")  # a board that needs no vendor's library
    monkeypatch.setenv("BLINKA_FORCECHIP", "MIPS24KEC")
    monkeypatch.setitem(sys.modules, "periphery", types.SimpleNamespace(GPIO=GPIO))
    import board
    import busio
    from Adafruit_PureIO import smbus

    kernel = Kernel()
    GPIO.rig = kernel.rig
    monkeypatch.setattr(smbus, "open", lambda path, *_, **__: {"/dev/i2c-0": kernel}[path], raising=False)
    monkeypatch.setattr(smbus, "ioctl", kernel.ioctl)
    kernel.i2c, kernel.pins = busio.I2C(board.SCL, board.SDA), (board.D1, board.D2, board.D3)
    return kernel


def test_blinkas_pins_as_sdb_and_behind_a_buffer(kernel):
    model = kernel.rig.add(models.SN3218(), sdb=1)
    with SN3218(kernel.i2c, sdb=kernel.pins[0]) as chip:
        chip[0] = 255
        assert model.light(0)[0] == 255
    assert not model.sdb
    with M13551(kernel.pins[1], oe=kernel.pins[2]) as chip:
        chain = kernel.rig.add_chain(models.M13551(1), 2, oe=3)
        chip.pixels[0] = "red"
        kernel.rig.advance(kernel.rig.now + 400_000)
        assert chain.light(0) == [0, 0, 255]


def test_blinka_cannot_drive_a_chain_without_a_buffer(kernel):
    with pytest.warns(UserWarning, match="use oe="):
        M13551(kernel.pins[1]).deinit()


def test_every_i2c_chip(kernel):
    for driver, model in [(SN3218, models.SN3218()), (SN3112, models.SN3112()), (IS31FL3193, models.IS31FL3193())]:
        kernel.rig.add(model)
        with driver(kernel.i2c, gamma=None) as chip:
            chip.pixels.fill("#102030")
            chip[1] = 99
            assert model.light(0)[:3] == [0x10, 99, 0x30]
        assert not model.awake


def test_a_missing_chip_keeps_linuxs_errno(kernel):
    with pytest.raises(OSError, match="SN3218 at 0x54") as caught:
        SN3218(kernel.i2c)
    assert caught.value.errno == errno.EREMOTEIO and kernel.i2c.try_lock()


def test_a_usb_bridges_runtime_error_is_an_os_error(kernel):
    def write(data):
        raise RuntimeError("I2C slave address was NACK'd")

    kernel.write = write
    with pytest.raises(OSError, match="SN3218 at 0x54") as caught:
        SN3218(kernel.i2c)
    assert caught.value.errno == errno.EIO


def test_the_wait_for_the_lock_lets_another_thread_run(kernel, monkeypatch):
    model = kernel.rig.add(models.SN3218())
    chip, sleeps = SN3218(kernel.i2c), []
    kernel.i2c.try_lock()
    monkeypatch.setattr(time, "sleep", lambda seconds: (sleeps.append(seconds), kernel.i2c.unlock()))
    chip.fill(255)
    assert len(sleeps) == 1 and sleeps[0] > 0 and model.light(0) == [255] * 18


def test_an_effects_frames_go_out_beside_a_thread_that_polls_a_sensor_without_a_pause(kernel):
    from adafruit_bus_device.i2c_device import I2CDevice

    model, write, frames = kernel.rig.add(models.SN3218()), kernel.write, set()
    kernel.write = lambda data: time.sleep(0.0002) if kernel.address == SENSOR else write(data)  # the GIL is given up
    sensor = I2CDevice(kernel.i2c, SENSOR, probe=False)
    with SN3218(kernel.i2c, gamma=None) as chip:
        effect, deadline = chip.pulse(), time.monotonic() + 30
        while len(frames) < 20 and effect.running and time.monotonic() < deadline:
            with sensor:
                sensor.write(b"\0")
            frames.add(model.light(0)[0])
        assert len(frames) == 20 and effect.running
    assert "unlock" not in vars(kernel.i2c)


@pytest.mark.parametrize("runtime", ["cpython"])
def test_an_effect_outlives_a_thread_that_keeps_the_bus_for_long(bench):
    b = bench("SN3218", bus="busio")
    said = b.run("e = c.fade(255, 0.5); i2c.try_lock(); time.sleep(4); i2c.unlock(); time.sleep(2)")
    assert said.count("the bus is locked") == 1 and b.light == [255] * 18 and b.value("e.error") is None


def test_a_full_stack_is_not_taken_for_a_missing_chip(kernel):
    kernel.write = lambda data: kernel.write(data)
    with pytest.raises(RecursionError):
        SN3218(kernel.i2c)


@pytest.mark.parametrize("driver", [drivers.SN3218, drivers.SN3112])
def test_a_driver_alone_on_blinka(kernel, driver):
    model = kernel.rig.add(getattr(models, driver.name)())
    leds = driver(kernel.i2c)
    leds[1] = 255
    leds.show()
    assert model.light(0)[:3] == [0, 255, 0] and kernel.i2c.try_lock()


@pytest.fixture
def smbus(kernel, monkeypatch, tmp_path):
    """Opens the real `smbus2.SMBus` on a plain file, whose ioctls go to the stand-in kernel."""
    from smbus2 import smbus2

    def ioctl(fd, request, argument):
        if request == 0x0703:  # I2C_SLAVE
            kernel.address = kernel.slave = argument
        elif request == 0x0707:  # I2C_RDWR, which leaves the file's own address alone
            if kernel.smbus_only:
                raise OSError(errno.EOPNOTSUPP, os.strerror(errno.EOPNOTSUPP))
            assert (argument.nmsgs, argument.msgs[0].flags) == (1, 0)  # one write
            kernel.address = argument.msgs[0].addr
            kernel.write(bytes(argument.msgs[0]))
        elif request == 0x0720:  # I2C_SMBUS
            assert (argument.read_write, argument.size) == (0, 8)  # a write of an I2C block
            block = argument.data.contents.block
            kernel.write(bytes([argument.command, *block[1 : 1 + block[0]]]))

    monkeypatch.setattr(smbus2, "ioctl", ioctl)
    for name in ("i2c-0", "i2c-1"):
        (tmp_path / name).touch()
    return lambda number: smbus2.SMBus(str(tmp_path / f"i2c-{number}"))


@pytest.mark.parametrize("smbus_only", [False, True])
def test_an_smbus_is_a_bus_whose_address_stays_where_the_program_put_it(kernel, smbus, smbus_only):
    kernel.smbus_only = smbus_only
    with pytest.raises(OSError, match="SN3218 at 0x54") as caught:
        SN3218(smbus(1))
    assert caught.value.errno == errno.EREMOTEIO
    for driver, model in [(SN3218, models.SN3218()), (SN3112, models.SN3112()), (IS31FL3193, models.IS31FL3193())]:
        kernel.rig.add(model)
        chip = driver(smbus(1), gamma=None)
        chip.pixels.fill("#102030")
        chip[1] = 99
        assert model.light(0)[:3] == [0x10, 99, 0x30]
    assert kernel.slave == (0x68 if smbus_only else None)


def test_a_new_smbus_on_the_same_device_is_the_same_bus(kernel, smbus):
    kernel.rig.add(models.SN3218())
    effect = SN3218(smbus(1)).blink()
    try:
        SN3218(smbus(0))
        assert effect.running
        SN3218(smbus(1))
        assert not effect.running
    finally:
        effect.stop()


def test_importing_opens_nothing():
    code = """if True:
        import sys
        sys.addaudithook(lambda event, args: event == "open" and "/dev/" in str(args[0]) and print(args[0]))
        import ledchips, ledchips.effects, ledchips.products
        ledchips.SN3218, ledchips.M13551
        print(*{"board", "busio", "digitalio"} & set(sys.modules), end="")"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout == b""


def test_cpythons_own_clock(monkeypatch):
    now = iter(range(5_000_000, 10**9, 10_000))
    monkeypatch.setattr(time, "monotonic_ns", now.__next__)
    monkeypatch.setattr(_board, "stamp", now.__next__)
    assert clock.ticks_ms() == 5
    start = _board.stamp()
    _board.sleep_us(300)
    assert 300 <= _board.us_since(start) <= 330


@pytest.fixture
def two(kernel):
    from adafruit_tca9548a import TCA9548A

    mux = TCA9548A(kernel.i2c)
    kernel.models = [kernel.rig.add(models.SN3218(), bus) for bus in (0, 1)]
    return Group(SN3218(mux[0], gamma=None), SN3218(mux[1], gamma=None))


def test_two_sn3218s_behind_a_tca9548a(kernel, two):
    two[:] = range(36)
    assert [model.light(0) for model in kernel.models] == [list(range(18)), list(range(18, 36))]
    assert kernel.selected == 0


def test_a_multiplexer_unlocks_its_bus_once(kernel, two, monkeypatch):
    calls = []
    for name in ("try_lock", "unlock"):
        method = getattr(kernel.i2c, name)
        monkeypatch.setattr(kernel.i2c, name, lambda name=name, method=method: (calls.append(name), method())[1])
    two[0] = 9
    kernel.rig.buses[0].fault = Fault(2)
    with pytest.raises(OSError):
        two[0] = 8
    assert calls and calls == ["try_lock", "unlock"] * (len(calls) // 2)


@pytest.mark.parametrize("kind", [mock.Mock, mock.MagicMock])
def test_a_mock_is_a_bus(kind):
    bus = kind()
    SN3218(bus).on()
    assert bus.writeto.call_args == mock.call(0x54, bytes([0x01, *[255] * 18, 0x3F, 0x3F, 0x3F, 0]))


def test_faults_behind_a_tca9548a_free_the_bus(kernel, two):
    kernel.rig.buses[1].fault = Fault(2)
    with pytest.raises(OSError):
        two.fill(1)
    kernel.mux_fails = True
    with pytest.raises(OSError):
        two.fill(2)
    kernel.mux_fails = False
    assert kernel.i2c.try_lock()
    with pytest.raises(OSError, match="locked"):
        two[0] = 3
    kernel.i2c.unlock()
    two.show()
    assert [model.light(0) for model in kernel.models] == [[3] + [2] * 17, [2] * 18]


def test_adafruit_rgbled(kernel, monkeypatch):
    monkeypatch.setitem(sys.modules, "pwmio", types.SimpleNamespace(PWMOut=type("PWMOut", (), {})))  # needs a board
    from adafruit_rgbled import RGBLED

    model = kernel.rig.add(models.SN3218())
    chip = SN3218(kernel.i2c, gamma=None)
    with RGBLED(*(PWMChannel(chip, channel) for channel in (4, 2, 0))) as led:
        led.color = 0x1080FF
        assert model.light(0)[:5] == [0xFF, 0, 0x80, 0, 0x10]
    assert not any(model.light(0)) and model.awake


ANIMATIONS = [
    "Blink(p, 0.1, 0x102030)",
    "Solid(p, (9, 8, 7))",
    "Chase(p, 0.05, (255, 0, 90), size=2, spacing=3)",
    "Comet(p, 0.02, (0, 200, 100), tail_length=4, bounce=True)",
    "ColorCycle(p, 0.1)",
    "Pulse(p, 0.02, (255, 120, 10), period=1)",
    "Rainbow(p, 0.02, period=1)",
    "RainbowChase(p, 0.05)",
    "RainbowComet(p, 0.02, tail_length=5)",
    "RainbowSparkle(p, 0.05, num_sparkles=2)",
    "Sparkle(p, 0.05, (200, 100, 0), num_sparkles=2)",
    "SparklePulse(p, 0.05, (200, 100, 0), period=1)",
    "Comet(PixelSubset(p, 2, 9), 0.02, 0xFF00FF, tail_length=3)",
    "AnimationSequence(Blink(p, 0.1, 0xFF), Rainbow(PixelSubset(p, 0, 6), 0.02), advance_interval=1, auto_clear=True)",
]

PLAY = """
import importlib, random, time
from adafruit_pixelbuf import PixelBuf
from adafruit_led_animation.helper import PixelSubset
from adafruit_led_animation.sequence import AnimationSequence
names = "Blink Solid Chase Comet ColorCycle Pulse Rainbow RainbowChase RainbowComet RainbowSparkle Sparkle SparklePulse"
for name in names.split():
    globals()[name] = getattr(importlib.import_module("adafruit_led_animation.animation." + name.lower()), name)
"""


@pytest.mark.parametrize("animation", ANIMATIONS)
def test_led_animation_frame_for_frame_as_on_its_own_pixelbuf(kernel, two, monkeypatch, animation):
    clock = [0]
    monkeypatch.setattr(time, "monotonic_ns", lambda: clock[0])
    for name in [name for name in sys.modules if name.startswith("adafruit_led_animation")]:
        monkeypatch.delitem(sys.modules, name)  # it binds the clock as it is imported
    scope = {}
    exec(PLAY, scope)

    class Reference(scope["PixelBuf"]):
        sent = bytes(36)

        def _transmit(self, buffer):
            self.sent = bytes(buffer)

    def play(pixels, shown):
        random.seed(1)
        clock[0], frames = 0, []
        running = eval(animation, scope | {"p": pixels})
        for clock[0] in range(0, 1_500_000_000, 10_000_000):
            running.animate()
            frames.append(shown())
        return frames

    reference = Reference(12, byteorder="RGB", auto_write=True)
    wanted = play(reference, lambda: list(reference.sent))
    assert play(two.pixels, lambda: kernel.models[0].light(0) + kernel.models[1].light(0)) == wanted
    assert any(map(any, wanted))
