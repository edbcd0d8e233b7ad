"""`ledchips run` gives a program the platform that it is written for: MicroPython, CircuitPython or Linux."""

import signal
import subprocess

import pytest
from tests.tools.test_cli import COMMAND, last, ledchips  # noqa: F401 - a fixture

from ledchips_tools import paths, program

CHIP = "SN3218 i2c1 0x54"
DARK, LIT = " ".join(["0"] * 18), " ".join(["255"] * 18)
PI = "import signal, sys, time\nfrom smbus2 import SMBus\nfrom ledchips import SN3218\nleds = SN3218(SMBus(1))\n"
SERVICE = PI + "signal.signal(signal.SIGTERM, lambda *_: sys.exit())\nwith leds:\n leds.blink(255)\n signal.pause()"
BOARD = "import board, wiring\nfrom ledchips import SN3218\nleds = SN3218(wiring.i2c)\n"


@pytest.fixture
def run(ledchips, tmp_path):  # noqa: F811
    def run(source, *arguments):
        (tmp_path / "main.py").write_text(source)
        return ledchips("run", "main.py", *arguments)

    return run


@pytest.mark.parametrize(
    ("imports", "platform"),
    [
        ("time, wiring", "micropython"),
        ("machine, board, smbus2", "micropython"),
        ("board, time, asyncio, secrets", "circuitpython"),
        ("board, logging", "linux"),
        ("keypad", "circuitpython"),
        ("smbus2", "linux"),
    ],
)
def test_a_programs_imports_tell_its_platform(tmp_path, imports, platform):
    paths.lay_out({"main.py": f"import {imports}".encode(), "secrets.py": b""}, tmp_path)
    assert program.read(tmp_path / "main.py").platform() == platform


def test_a_service_is_stopped_when_its_time_is_up_and_ends_dark(run):
    status, output, errors = run(SERVICE, "--seconds", "2.25")
    assert (status, errors, output.count(LIT), last(output)) == (0, "", 3, {CHIP: DARK})


@pytest.mark.parametrize(
    "wait", ["signal.pause()", "__import__('threading').Event().wait()", "while True: signal.pause()"]
)
def test_piped_a_wait_for_ever_ends_the_run(run, wait):
    status, output, errors = run(PI + f"leds.fill(255)\n{wait}")
    assert (status, last(output), errors.count("\n")) == (0, {CHIP: LIT}, 1) and "--seconds" in errors


def test_a_service_that_ignores_sigterm_is_killed(run):
    status, _, errors = run(PI + "signal.signal(signal.SIGTERM, print)\nwhile True: time.sleep(1)", "--seconds", "1")
    assert status == 0 and "killed" in errors


def test_a_linux_program_has_its_name_and_its_exit_handlers_and_its_effects_end_with_it(run):
    source = PI + "import atexit\natexit.register(leds.off)\nleds.blink(255)\nprint(__file__, sys.argv)\ntime.sleep(.3)"
    status, output, errors = run(source, "--seconds", "3")
    assert (status, errors, output.count(LIT), last(output)) == (0, "", 1, {CHIP: DARK})
    assert "main.py ['main.py']\n" in output


@pytest.mark.parametrize(
    ("number", "loop", "status"),
    [(signal.SIGTERM, "time.sleep(1)", 7), (signal.SIGINT, "leds.refresh()", 7), (signal.SIGHUP, "time.sleep(1)", 129)],
)
def test_the_simulators_signals_reach_the_program(tmp_path, number, loop, status):
    handlers = "for n in (signal.SIGINT, signal.SIGTERM): signal.signal(n, lambda *_: sys.exit(7))"
    (tmp_path / "main.py").write_text(PI + f"{handlers}\nwith leds:\n leds.fill(255)\n while True: {loop}")
    with subprocess.Popen([*COMMAND, "run", "main.py"], cwd=tmp_path, stdout=subprocess.PIPE, text=True) as process:
        try:
            first = next(line for line in process.stdout if LIT in line)
            process.send_signal(number)
            assert process.wait(60) == status
            assert last(first + process.stdout.read()) == {CHIP: DARK if status == 7 else LIT}
        finally:
            process.kill()


@pytest.mark.parametrize(
    "opening", ["open(%r)", "__import__('os').open(%r, 0)", "__import__('pathlib').Path(%r).open()"]
)
def test_a_bus_of_the_computers_own_is_never_opened(run, tmp_path, opening):
    paths.lay_out({"dev/i2c-1": b""}, tmp_path)
    status, _, errors = run(PI + opening % str(tmp_path / "dev/i2c-1"))
    assert status == 1 and "does not open this computer's own hardware" in errors


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("leds.pulse()", "RuntimeError"),
        ("import time; time.sleep_ms(1)", "AttributeError"),
        ("exec('import _thread')", "ImportError"),
    ],
)
def test_a_circuitpython_program_meets_its_limits(run, runtime, line, error):
    status, output, errors = run(BOARD + f"leds.fade(255, 0.1, wait=True)\n{line}", "--runtime", runtime)
    assert (status, list(last(output).values())) == (1, [LIT])
    assert f"\n{error}: " in errors and errors.endswith("--platform linux.\n")


def test_a_circuitpython_program_has_asyncio_and_inputs(run, runtime):
    source = """
import analogio, asyncio, digitalio
button = digitalio.DigitalInOut(board.GP14)
button.switch_to_input(digitalio.Pull.UP)
async def main(): await asyncio.sleep(5)
asyncio.run(main())
print(button.value, analogio.AnalogIn(board.A0).value)
"""
    status, output, errors = run(BOARD + source, "--runtime", runtime)
    assert (status, errors) == (0, "") and "True 32768\n" in output


def test_platform_overrules_the_imports(run):
    status, output, _ = run(BOARD + "leds.blink(255)\nimport time; time.sleep(0.3)", "--platform", "linux")
    assert status == 0 and LIT in output
    status, _, errors = run(BOARD, "--platform", "linux", "--runtime", "micropython")
    assert status == 1 and "needs --runtime cpython" in errors
