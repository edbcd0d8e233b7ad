"""The `led_board` fixture, as a firmware's tests use it."""

import asyncio
import signal
import sys
import textwrap
import threading
import time

import pytest

DARK, RED = [0, 0, 0], [255, 0, 0]


@pytest.fixture
def firmware(tmp_path, monkeypatch):
    """Writes a module that can be imported."""
    monkeypatch.syspath_prepend(tmp_path)
    return lambda source, name="main": (tmp_path / f"{name}.py").write_text(textwrap.dedent(source))


def status_light(bus=0, **options):
    from machine import I2C

    from ledchips import SN3193

    return SN3193(I2C(bus), **options)


def test_a_background_effect_follows_virtual_time(led_board):
    status_light().blink("red", period=1)
    led_board.sleep(0.25)
    seen = []
    for _ in range(4):
        seen.append(led_board.light("SN3193"))
        led_board.sleep(0.5)
    assert seen == [RED, DARK, RED, DARK]


def test_a_week_passes_on_every_clock(led_board):
    before = time.time(), time.monotonic(), time.perf_counter(), time.ticks_ms() / 1000
    led_board.sleep(6 * 86400)
    asyncio.run(asyncio.sleep(86400))
    after = time.time(), time.monotonic(), time.perf_counter(), time.ticks_ms() / 1000
    assert [b - a for a, b in zip(before, after, strict=True)] == [pytest.approx(7 * 86400, abs=1)] * 4


def test_light_finds_each_chip_by_its_class(led_board):
    from machine import I2C, Pin

    from ledchips import M13551, SN3112, SN3218

    assert led_board.light("SN3112") == [0] * 9
    SN3218(I2C(0))[17] = 255
    SN3112(I2C(1), channels=12)[0] = 255
    M13551(Pin(7), 2).pixels[1] = "red"
    assert led_board.light("SN3218") == [0] * 17 + [255]
    assert led_board.light("SN3112") == [255] + [0] * 11
    assert led_board.light("M13551") == led_board.light("M13551", pin=7) == [0, 0, 0, 0, 0, 255]


def test_two_of_a_kind_are_told_apart_by_where_they_are(led_board):
    status_light().on("red")
    status_light(1, address=0x6B).on("blue")
    assert (led_board.light("SN3193", bus=0), led_board.light("IS31FL3193", address=0x6B)) == (RED, [0, 0, 255])
    with pytest.raises(LookupError, match="i2c0 0x68 or .* i2c1 0x6b: give bus= or address="):
        led_board.light("SN3193")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("light('WS2812')", "choose from SN3218"),
        ("light('M13551')", "no such M13551"),
        ("light('SN3218', pin=2)", "takes bus= and address="),
        ("sleep(-1)", "0 or more"),
        ("drive(99, 1)", "from 0 to 48"),
        ("drive(26, 65535)", "fraction"),
        ("run(None, 1)", "a function"),
    ],
)
def test_a_mistake_is_named(led_board, call, message):
    with pytest.raises((LookupError, TypeError, ValueError), match=message):
        eval(f"led_board.{call}")


def test_drive_runs_a_handler_at_its_edge_and_what_that_schedules(led_board):
    import micropython
    from machine import Pin

    button, presses = Pin(14, Pin.IN, Pin.PULL_UP), []
    button.irq(lambda pin: micropython.schedule(presses.append, pin.value()), Pin.IRQ_FALLING)
    for level, wanted in ((1, []), (0, [0]), (0, [0]), (1, [0]), (0, [0, 0])):
        led_board.drive(14, level)
        assert (button.value(), presses) == (level, wanted)


def test_drive_sets_what_an_adc_reads(led_board):
    from machine import ADC, Pin

    led_board.drive(26, 0.25)
    assert (ADC(Pin(26)).read_u16(), ADC(0).read_u16(), ADC(27).read_u16()) == (16384, 16384, 32768)


def test_an_unplugged_chip_is_dark_and_deaf_and_forgets(led_board):
    status = status_light()
    status.on("red")
    led_board.unplug("SN3193")
    assert led_board.light("SN3193") == DARK
    with pytest.raises(OSError):
        status.on("blue")
    led_board.plug("SN3193")
    assert led_board.light("SN3193") == DARK
    status.on("red")
    assert led_board.light("SN3193") == RED


def test_a_chip_can_be_missing_from_the_start(led_board):
    led_board.unplug("SN3193")
    with pytest.raises(OSError):
        status_light()


@pytest.mark.led_board("SN3218:bus=1,sdb=3")
def test_a_mark_wires_just_its_chips(led_board):
    from machine import I2C, Pin

    assert I2C(1).scan() == []
    Pin(3, Pin.OUT, value=1)
    assert (I2C(0).scan(), I2C(1).scan()) == ([], [0x54])


@pytest.mark.parametrize(
    "loop",
    [
        "while True:\n    ticks.append(1); time.sleep_ms(1000)",
        "async def main():\n  while True:\n    ticks.append(1); await asyncio.sleep_ms(1000)\nasyncio.run(main())",
    ],
)
def test_run_stops_a_main_loop(led_board, firmware, loop):
    firmware("ticks = []", "state")
    firmware(f"import utime as time, uasyncio as asyncio\nfrom state import ticks\n{loop}")
    led_board.run("main", 9.5)
    assert len(sys.modules["state"].ticks) == 10


def test_after_deep_sleep_the_firmware_starts_afresh_and_the_chip_carries_on(led_board, firmware):
    firmware("""
        import machine
        from ledchips import SN3193
        woke = machine.reset_cause() == machine.DEEPSLEEP_RESET
        SN3193(machine.I2C(0)).on("blue" if woke else "red")
        machine.deepsleep(3_600_000)
    """)
    for wanted in (RED, [0, 0, 255]):
        with pytest.raises(SystemExit):
            import main  # noqa: F401
        assert led_board.light("SN3193") == wanted
    assert time.monotonic() == pytest.approx(7200, abs=1)


def test_a_raspberry_pis_service(led_board, firmware):
    firmware("""
        import signal, sys
        from smbus2 import SMBus
        from ledchips import SN3218
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        SN3218(SMBus(1)).blink(255, period=1)
        signal.pause()
    """)
    led_board.run("main", 60.25)
    assert led_board.light("SN3218", bus=1) == [255] * 18
    with pytest.raises(SystemExit):
        signal.raise_signal(signal.SIGTERM)
    with pytest.raises(pytest.fail.Exception, match="for ever"):
        signal.pause()


BLINKS = "import board\nfrom ledchips import SN3193\nSN3193(board.I2C()).blink('red')"


def test_a_circuitpython_firmware_has_no_background(led_board, firmware):
    firmware(BLINKS)
    with pytest.raises(RuntimeError, match="CircuitPython has no timer"):
        led_board.run("main", 1)


@pytest.mark.led_board(platform="linux")
def test_blinka_has_one(led_board, firmware):
    firmware(BLINKS)
    led_board.run("main", 1)
    led_board.sleep(0.1)
    assert led_board.light("SN3193") == RED


def test_an_event_waits_in_virtual_time_and_another_thread_in_real_time(led_board):
    assert not threading.Event().wait(3600)
    thread = threading.Thread(target=time.sleep, args=[0.01])
    thread.start()
    thread.join()
    assert time.monotonic() == pytest.approx(3600, abs=0.005)
