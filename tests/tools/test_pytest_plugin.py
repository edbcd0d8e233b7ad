"""`led_board` in a project of a user's, which has no `conftest.py`: what fails a test, and what a test leaves."""

import re
import subprocess
import sys

import pytest

from ledchips_tools import paths

PROJECT = {
    "status.py": """
from machine import I2C
from ledchips import SN3193
light, presses = SN3193(I2C(0)), []
""",
    "test_above.py": "import status",
    "test_status.py": """
import asyncio, builtins, os, signal, sys, threading, time
import pytest

def process():
    own = [name for name in sys.modules if name.partition(".")[0] in ("status", "machine", "ledchips", "utime")]
    finders = [finder for finder in sys.meta_path if type(finder).__name__ != "OldNames"]  # importing `sim` adds it
    return own, dict(vars(time)), finders, builtins.open, builtins.__import__, threading.Event.wait, \\
        signal.getsignal(signal.SIGTERM), hasattr(asyncio, "sleep_ms"), len(os.listdir("/dev/fd"))

def test_unused():
    global before
    before = process()
    assert {name for name in sys.modules if "ledchips" in name} == {"ledchips_tools", "ledchips_tools.pytest_plugin"}

@pytest.mark.parametrize("again", [0, 1])
def test_afresh(led_board, again):
    import smbus2, status
    assert (status.presses, led_board.light("SN3193")) == ([], [0, 0, 0])
    status.presses.append(smbus2.SMBus(1))
    status.light.blink("red")
    signal.signal(signal.SIGTERM, print)

def test_rule(led_board):
    import machine
    machine.I2C(0).readfrom(0x54, 1)

def test_swallowed(led_board):
    import machine
    try:
        machine.I2C(0).writeto(0x68, bytes([8, 0]))
    except:
        pass

def test_callback(led_board):
    import machine
    machine.Timer(period=10, callback=lambda _: 1 / 0)
    time.sleep(1)

def test_watchdog(led_board):
    import machine
    machine.WDT(timeout=2000)
    led_board.sleep(3)

@pytest.mark.led_board("WS2812")
def test_mark(led_board):
    pass

def test_as_it_was():
    assert process() == before
""",
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    paths.lay_out({name: text.encode() for name, text in PROJECT.items()}, folder)
    command = [sys.executable, "-m", "pytest", "-rA", "-vv", "--strict-markers", "--continue-on-collection-errors"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300).stdout


def test_a_test_starts_afresh_and_leaves_the_process_as_it_was_and_other_tests_load_nothing(report):
    passed = re.findall(r"^PASSED \S+::test_(\S+)", report, re.MULTILINE)
    assert passed == ["unused", "afresh[0]", "afresh[1]", "as_it_was"], report


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("rule", "SN3218 was read, but it only takes writes"),
        ("swallowed", "has no register 0x08"),
        ("callback", "ZeroDivisionError"),
        ("watchdog", "not fed for 2000 ms"),
        ("mark", "no chip called WS2812"),
    ],
)
def test_what_goes_wrong_fails_the_test_once(report, name, message):
    (line,) = re.findall(rf"^(?:FAILED|ERROR) \S+::test_{name} - (.*)", report, re.MULTILINE)
    assert message in line


def test_an_import_above_the_tests_gets_advice(report):
    assert "Import the firmware inside a test" in report


CIRCUITPY = {
    "code.py": """
import asyncio, board, colours
from ledchips import SN3193
light = SN3193(board.I2C())
light.on(colours.BUSY)
async def blink():
    await asyncio.sleep(5)
    light.on("ambre")
async def main():
    task = asyncio.create_task(blink())
    await asyncio.sleep(99)
asyncio.run(main())
""",
    "lib/colours.py": "with open('colour.txt') as file: BUSY = file.read()",
    "colour.txt": "red",
    "stubborn.py": "import time\nwhile True:\n    try: time.sleep(1)\n    except: pass",
    "tests/test_code.py": """
import gc

def test_lit(led_board):
    led_board.start("code")
    assert led_board.light("SN3193") == [255, 0, 0]

def test_task(led_board):
    led_board.run("code", 6)

def test_stubborn(led_board):
    led_board.start("stubborn")

def test_later(led_board):
    gc.collect()
    led_board.sleep(10)
    assert __import__("code").InteractiveConsole and "colours" not in __import__("sys").modules
""",
}


@pytest.mark.parametrize("command", [["-m", "pytest"], ["-I", "-m", "pytest"]], ids=["python -m pytest", "pytest"])
def test_a_circuitpython_project_whose_task_dies(tmp_path, command):
    paths.lay_out({name: text.encode() for name, text in CIRCUITPY.items()}, tmp_path)
    command = [sys.executable, *command, "-rA", "-W", "error"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300).stdout
    outcomes = re.findall(r"^(PASSED|FAILED|ERROR) \S+::test_(\w+)", report, re.MULTILINE)
    assert outcomes == [("PASSED", "lit"), ("PASSED", "stubborn"), ("PASSED", "later"), ("FAILED", "task")], report
    assert 'code.py:8: in blink\n    light.on("ambre")' in report
