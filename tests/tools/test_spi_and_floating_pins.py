"""The simulator's SPI buses, and its warning of an input that floats."""

import contextlib
import subprocess
import sys
import warnings

import pytest

from ledchips_tools import models
from ledchips_tools.models import ChipError, Line
from ledchips_tools.sim import Rig


def bus(**mode):
    from machine import SPI, Pin

    return SPI(1, sck=Pin(14), mosi=Pin(15), **mode)


def test_a_chain_is_found_on_spi_and_shows_a_background_effect(led_board):
    from ledchips import M13551

    M13551(bus(), 2).blink("red")
    led_board.sleep(0.25)
    assert led_board.light("M13551", pin=15) == [0, 0, 255] * 2
    led_board.sleep(0.5)
    assert led_board.light("M13551") == [0] * 6


def test_a_chain_on_spi_can_start_unplugged(led_board):
    from ledchips import M13551

    led_board.unplug("M13551", pin=15)
    chain = M13551(bus())
    chain.on("blue")
    led_board.plug("M13551", pin=15)
    chain.refresh()
    assert led_board.light("M13551") == [255, 0, 0]


@pytest.mark.parametrize(
    ("settings", "data", "rule"),
    [
        ({"baudrate": 700_000}, b"abc", "faster than 660 kHz"),
        ({"polarity": 0}, b"abc", "without resting"),
        ({"phase": 1}, b"abc", "without resting"),
        ({}, b"ab", "inside a word"),
    ],
)
def test_a_chain_on_spi_is_held_to_the_rules(led_board, settings, data, rule):
    spi = bus(baudrate=600_000, polarity=1)
    spi.write(b"\x80\x00\x00")
    assert led_board.light("M13551") == [0, 0, 1]
    spi.init(**settings)
    with contextlib.suppress(pytest.fail.Exception):  # as a firmware might
        spi.write(data)
    with pytest.raises(pytest.fail.Exception, match=rule):
        led_board.sleep(0.001)


@pytest.mark.parametrize("mode", [{}, {"polarity": 1, "baudrate": 100_000}, {"polarity": 1, "baudrate": 24_000_000}])
def test_another_device_on_spi_is_no_chain(led_board, mode):
    spi, reply = bus(**mode), bytearray(b"??")
    spi.write_readinto(b"ab", reply)
    led_board.sleep(0.001)
    assert (reply, spi.read(1)) == (b"\0\0", b"\0") and "no chip" in repr(led_board)


def test_a_picos_spi_pins(led_board):
    from machine import SPI, Pin

    with pytest.raises(ValueError, match="bad SCK pin"):
        SPI(0, sck=Pin(14), mosi=Pin(15))


@pytest.mark.led_board(platform="linux")
def test_linux_has_spidevs_limit(led_board):
    import board

    from ledchips import M13551

    M13551(board.SPI()).on("green")
    assert led_board.light("M13551") == [0, 255, 0]
    with pytest.raises(ValueError, match="n can be 1 to 1365"):
        M13551(board.SPI(), 1366)


def pulses(rig, pin, lines, count):
    for i, line in enumerate(lines * count):
        rig.drive(pin, line, 1000 * i)
    rig.advance(1_000_000)


def test_one_stray_bit_is_let_pass_only_behind_a_buffer():
    buffered, direct = Rig(), Rig()
    buffered.add_chain(models.M13551(1), 2, 3)
    direct.add_chain(models.M13551(1), 2)
    buffered.drive(2, Line.HIGH, 0)
    pulses(buffered, 3, [Line.LOW, Line.HIGH], 25)
    assert buffered.chains[2].light(0) == [255] * 3
    with pytest.raises(ChipError, match="after 25 bits"):
        pulses(direct, 2, [Line.HIGH, Line.RELEASED], 25)


def test_a_pulse_from_a_buffer_whose_input_floats_is_a_fault():
    rig = Rig()
    rig.add_chain(models.M13551(1), 2, 3)
    with pytest.raises(ChipError, match="input floated"):
        pulses(rig, 3, [Line.LOW, Line.HIGH], 1)


def test_reading_a_floating_pin_warns_once_at_that_line(led_board):
    import board
    import digitalio
    from machine import Pin

    with pytest.warns(UserWarning) as caught:
        assert [Pin(15, Pin.IN).value(), Pin(15).value()] == [1, 1]
        assert digitalio.DigitalInOut(board.GP16).value
        Pin(17, Pin.IN).irq(print)
    assert [str(warning.message)[:14] for warning in caught] == ["pin 15 is read", "pin 16 is read", "pin 17 is read"]
    assert {warning.filename for warning in caught} == {__file__}


def test_a_pin_that_is_pulled_or_driven_does_not_warn(led_board):
    from machine import Pin

    led_board.drive(15, 1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        pins = Pin(15, Pin.IN), Pin(16, Pin.IN, Pin.PULL_UP), Pin(17, Pin.IN, Pin.PULL_DOWN), Pin(18, Pin.OUT)
        assert [pin.value() for pin in pins] == [1, 1, 0, 0]
        Pin(18).irq(print)
        Pin(19, Pin.IN)


PROGRAM = """
import bitbangio, board, digitalio
from ledchips import M13551
button = digitalio.DigitalInOut(board.GP9)
M13551(bitbangio.SPI(board.GP14, board.GP15), 2).on("red" if button.value and button.value else "blue")
"""


def test_ledchips_run_shows_the_chain_and_warns_once(tmp_path, runtime):
    (tmp_path / "lights.py").write_text(PROGRAM)
    command = [sys.executable, "-m", "ledchips_tools", "run", "lights.py", "--runtime", runtime]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr.count("\n")) == (0, 1), done.stderr
    assert done.stderr.startswith("ledchips: pin 9 is read while it has no pull and nothing drives it")
    assert "M13551 pin 15: #ff0000 #ff0000" in done.stdout
