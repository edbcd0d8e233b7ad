"""`led_board.start`: a firmware that stays alive beside its test."""

import asyncio
import os
import signal
import sys
import time

import pytest
from tests.tools.test_led_board import DARK, RED, firmware  # noqa: F401 - a fixture

GREEN, BLUE = [0, 255, 0], [0, 0, 255]
SET_UP = """
import asyncio, machine, time
from ledchips import SN3193
fault, light = machine.Pin(15, machine.Pin.IN, machine.Pin.PULL_UP), SN3193(machine.I2C(0))
def look(): light.on("green" if fault.value() else "red")
"""


@pytest.fixture
def start(led_board, firmware):  # noqa: F811
    def start(source, set_up=SET_UP):
        firmware(set_up + source)
        led_board.start("main")

    return start


@pytest.mark.parametrize(
    "loop",
    [
        "while True: look(); time.sleep_ms(20)",
        "while True: look()",
        "async def main():\n while True: look(); await asyncio.sleep_ms(20)\nasyncio.run(main())",
        "async def main():\n while True: look(); await asyncio.sleep_ms(20)\n"
        "asyncio.create_task(main()); asyncio.get_event_loop().run_forever()",
        "look(); fault.irq(lambda _: look())",
        "look(); fault.irq(id)\nwhile True: machine.lightsleep(); look()",
        "fault.irq(lambda _: look()); look()\nwhile True: time.sleep(0)",
        "fault.irq(lambda _: look()); look()\nwhile True: light.refresh()",
    ],
)
def test_the_firmware_follows_its_input(led_board, start, loop):
    start(loop)
    seen = []
    for level in (1, 0, 1):
        led_board.drive(15, level)
        led_board.sleep(0.05)
        seen.append(led_board.light("SN3193"))
    assert seen == [GREEN, RED, GREEN]


def test_a_chain_that_is_sent_frames_without_a_pause_is_never_stopped_inside_one(led_board, start):
    start(
        "from ledchips import M13551\nchain = M13551(machine.Pin(2), 3)\nchain.fill(255)\nwhile True: chain.refresh()"
    )
    for _ in range(5):
        led_board.sleep(0.007)
        assert led_board.light("M13551") == [255] * 9
    assert time.monotonic() < 0.3


@pytest.mark.led_board("SN3193:sdb=3")
def test_start_returns_at_the_firmwares_own_first_sleep(led_board, start):
    start(
        "from machine import *\nfrom ledchips import SN3193\nSN3193(I2C(0), sdb=Pin(3)).on('red')\nlightsleep(999)", ""
    )
    assert led_board.light("SN3193") == RED and time.monotonic() < 0.02


def test_it_runs_however_the_test_passes_time(led_board):
    beats = []

    async def main():
        while True:
            await asyncio.sleep(1)
            beats.append(1)

    led_board.start(main)
    time.sleep(2.5)
    assert len(beats) == 2
    asyncio.run(asyncio.sleep(3))
    assert len(beats) == 5


def test_it_sees_at_once_an_event_that_the_test_sets(led_board):
    event, woke = asyncio.Event(), []

    async def main():
        await asyncio.wait_for(event.wait(), 60)
        woke.append(time.monotonic())

    led_board.start(main)
    event.set()
    led_board.sleep(10)
    assert woke == [pytest.approx(0, abs=0.01)]


def test_a_watchdog_bites_only_when_the_firmware_stops_feeding_it(led_board, start):
    start("dog = machine.WDT(timeout=500)\nwhile fault.value(): dog.feed(); time.sleep(0.1)\ntime.sleep(99)")
    led_board.sleep(60)
    led_board.drive(15, 0)
    with pytest.raises(pytest.fail.Exception, match="not fed for 500 ms"):
        led_board.sleep(1)


@pytest.mark.parametrize(("ending", "kind"), [("light.on('ambre')", ValueError), ("raise SystemExit(2)", SystemExit)])
def test_its_exception_ends_the_sleep_in_which_it_comes(led_board, start, ending, kind):
    start(f"time.sleep(2)\n{ending}")
    with pytest.raises(kind):
        led_board.sleep(60)
    assert time.monotonic() == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("sleep", ["machine.deepsleep(9000)", "machine.Timer(period=1, callback=nap)"])
def test_it_starts_afresh_after_deep_sleep(led_board, start, sleep):
    start(f"""
light.on("blue" if machine.reset_cause() == machine.DEEPSLEEP_RESET else "red")
assert time.ticks_ms() < 200
nap = lambda _: machine.deepsleep(9000)
{sleep}""")
    led_board.sleep(8)
    assert led_board.light("SN3193") == RED
    led_board.sleep(2)
    assert led_board.light("SN3193") == BLUE


def test_a_deep_sleep_with_no_limit_lasts(led_board, start, capsys):
    start("print('boot'); machine.deepsleep()")
    led_board.sleep(60)
    assert capsys.readouterr().out == "boot\n"


def test_a_service_gets_the_tests_signal(led_board, start):
    start(
        "import signal, sys, smbus2\nfrom ledchips import SN3193\n"
        "signal.signal(signal.SIGTERM, lambda *_: sys.exit())\n"
        "with SN3193(smbus2.SMBus(1)) as light: light.on('red'); signal.pause()",
        "",
    )
    assert led_board.light("SN3193") == RED
    signal.raise_signal(signal.SIGTERM)
    assert led_board.light("SN3193") == DARK


def test_a_service_does_not_get_pytests_arguments(start, capsys):
    start("import argparse, signal\nprint(argparse.ArgumentParser().parse_args())", "")
    assert capsys.readouterr().out == "Namespace()\n"


@pytest.mark.filterwarnings("ignore:pin 5 is read while it has no pull")
def test_a_feathers_d5_is_not_its_scl(start, capsys):
    start("import board, digitalio\nboard.I2C()\nprint(digitalio.DigitalInOut(board.D5).value)", "")
    assert capsys.readouterr().out == "True\n"


def test_a_board_runs_one_firmware(led_board, start):
    start("time.sleep(1)")
    for again in (lambda: led_board.start("main"), lambda: led_board.run("main", 1)):
        with pytest.raises(RuntimeError, match="running already"):
            again()
    led_board.sleep(2)
    start("look()")
    assert led_board.light("SN3193") == GREEN


def test_drive_warns_only_after_run_has_stopped_a_firmware(led_board, firmware, recwarn):  # noqa: F811
    firmware(SET_UP + "time.sleep(2)")
    led_board.run("main", 3)
    led_board.drive(15, 0)
    assert not recwarn
    led_board.run("main", 1)
    with pytest.warns(UserWarning, match=r"led_board\.start") as caught:
        led_board.drive(15, 1)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(("elapsed", "beats"), [("time.ticks_diff(now, last)", 9), ("now - last", 4)])
def test_a_bug_at_the_wrap_of_ticks_shows(led_board, start, capsys, elapsed, beats):
    led_board.sleep(2**30 / 1000 - 4.5)
    start(f"""
last = time.ticks_ms()
while True:
    now = time.ticks_ms()
    if {elapsed} >= 1000: last = now; print("beat")
    time.sleep_ms(10)""")
    led_board.sleep(9.5)
    assert capsys.readouterr().out.count("beat") == beats


def test_keys_are_debounced_and_queued_while_the_firmware_sleeps(led_board, start, capsys):
    start(
        "import board, keypad, time\n"
        "keys = keypad.Keys((board.GP14, board.GP15), value_when_pressed=False, debounce_threshold=3)\n"
        "time.sleep(1)\nwhile True:\n if event := keys.events.get(): print(event.key_number, event.pressed)",
        "",
    )
    for pin, seconds in ((14, 0.03), (15, 0.1)):
        led_board.sleep(0.1)
        led_board.drive(pin, 0)
        led_board.sleep(seconds)
        led_board.drive(pin, 1)
        led_board.sleep(0.5)
    assert capsys.readouterr().out == "1 True\n1 False\n"


def test_a_circuitpython_firmware_has_no_ticks_in_time(start):
    with pytest.raises(AttributeError, match="sleep_ms"):
        start("import time\nimport board\ntime.sleep_ms(1)", "")


ESP32 = "machine.I2C(0, sda=machine.Pin(21), scl=machine.Pin(22)); machine.WDT(timeout=30000); machine.Timer(0)\nlook()"


def test_a_picos_limit_names_the_way_round_it(start):
    with pytest.raises(ValueError, match='(?s)bad SCL pin.*board="other"'):
        start(ESP32)


@pytest.mark.led_board(board="other")
def test_another_board_has_no_such_limits(led_board, start):
    start(ESP32)
    assert led_board.light("SN3193") == GREEN


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("import network", "stand_ins/network.py"),
        ("from machine import UART", "define UART in stand_ins/machine.py"),
        ("machine.RTC()", "define RTC in stand_ins/machine.py"),
        ("import helpr", "Put helpr.py beside the program"),
    ],
)
def test_what_is_missing_names_its_stand_in(start, line, advice):
    with pytest.raises((ImportError, AttributeError), match=advice):
        start(line)


def test_a_stand_in_adds_to_machine_and_the_test_can_reach_it(start, tmp_path):
    (tmp_path / "stand_ins").mkdir()
    (tmp_path / "stand_ins/machine.py").write_text("class UART:\n sent = []\n write = sent.append")
    start("machine.UART().write(b'hello'); look()")
    assert sys.modules["machine"].UART.sent == [b"hello"]


def test_pythons_own_module_is_never_taken_for_the_firmware(led_board):
    with pytest.raises(ImportError, match="no code.py"):
        led_board.start("code")


def test_a_folder_that_the_test_has_chosen_stays_the_boards_root(monkeypatch, start, tmp_path):
    (tmp_path / "flash").mkdir()
    monkeypatch.chdir(tmp_path / "flash")
    start("open('/saved.txt', 'w').close()")
    assert os.listdir(tmp_path / "flash") == ["saved.txt"]


@pytest.mark.parametrize(
    "taking",
    [
        "await asyncio.wait_for(bad(), 1)",
        "await asyncio.gather(bad(), bad())",
        "await asyncio.shield(bad())",
        "done, _ = await asyncio.wait([asyncio.create_task(c) for c in (bad(), asyncio.sleep(1))]); "
        "[task.result() for task in done]",
    ],
)
def test_an_exception_that_is_awaited_is_the_firmwares_own_affair(led_board, start, capsys, taking):
    start(f"""
async def bad(): await asyncio.sleep(0.1); 1 / 0
async def main():
    try: {taking}
    except ZeroDivisionError: print("caught")
asyncio.run(main())""")
    led_board.sleep(2)
    assert capsys.readouterr().out == "caught\n"


def test_a_task_that_is_only_kept_in_a_set_is_not_awaited(led_board, start):
    start("""
async def bad(): await asyncio.sleep(0.1); 1 / 0
async def main():
    global task
    task = asyncio.create_task(bad()); task.add_done_callback({task}.discard)
    await asyncio.sleep(9)
asyncio.run(main())""")
    with pytest.raises(ZeroDivisionError):
        led_board.sleep(1)


@pytest.mark.parametrize("package", ["", "ledchips.drivers."])
def test_a_firmware_that_uses_a_driver_alone(start, led_board, package):
    start(f"from {package}sn3218 import SN3218\nd = SN3218(machine.I2C(0)); d[1] = 255; d.show()", "import machine\n")
    assert led_board.light("SN3218")[:3] == GREEN
