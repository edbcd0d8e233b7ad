"""The stand-ins are held to stock firmware: each program ends alike in `led_board`, in `ledchips run` and on a Pico."""

import re
from typing import NamedTuple

import pytest

from ledchips_tools import ToolError, cli, paths, sim
from ledchips_tools.sim import wiring
from support import HOSTED


class Case(NamedTuple):
    code: str
    outcome: str  # what it prints, and then the last line of its traceback


MICROPYTHON = "import asyncio, time\nfrom machine import *\n"
CIRCUITPYTHON = "import analogio, board, busio, digitalio, keypad, microcontroller, pwmio, supervisor, time\n"
FADE = "from ledchips import SN3193\nfade = SN3193(I2C(0)).fade(255, 0.01)\n"
TASK = "async def task(): print('ran')\n"
CLOSED = "ValueError: Object has been deinitialized and can no longer be used. Create a new object."
NOT_AN_INT = "TypeError: can't convert float to int"
BUS = "i2c = busio.I2C(board.GP5, board.GP4)\n"
KEYS = "keys = keypad.Keys((board.GP14, board.GP15), value_when_pressed=False%s)\n"

FOR_MICROPYTHON = {
    "swapped pins": Case("I2C(0, sda=Pin(5), scl=Pin(4))", "ValueError: bad SCL pin"),
    "the other bus's pin": Case("I2C(0, sda=Pin(6), scl=Pin(5))", "ValueError: bad SDA pin"),
    "pins by number and name": Case("print(I2C(1, 100_000, sda=2, scl='GP15').writeto(0x54, b'\\0\\1'))", "2"),
    "no such bus": Case("I2C(2)", "ValueError: I2C(2) doesn't exist"),
    "no such chip": Case("try: I2C(0).writeto(0x20, b'a')\nexcept OSError as error: print(error.args[0])", "5"),
    "a list for a buffer": Case("I2C(0).writeto(0x54, [0, 1])", "TypeError: object with buffer protocol required"),
    "an int for a buffer": Case("I2C(0).writeto_mem(0x54, 0, 1)", "TypeError: object with buffer protocol required"),
    "no such pin": Case("Pin(30)", "ValueError: invalid pin"),
    "no such name": Case("Pin('D4')", 'ValueError: unknown named pin "D4"'),
    "a long watchdog": Case("WDT(timeout=30000)", "ValueError: timeout exceeds 8388"),
    "a hardware timer": Case("Timer(0)", "ValueError: Timer doesn't exist"),
    "a timer's tick_hz": Case("t = Timer(mode=0, period=1, tick_hz=100, callback=lambda _: print('rang'))", "rang"),
    "an ADC on a digital pin": Case("ADC(Pin(15))", "ValueError: Pin doesn't have ADC capabilities"),
    "a slow PWM": Case("PWM(Pin(16), freq=1)", "ValueError: freq too small"),
    "a float sleep": Case("time.sleep_ms(1000 / 50)", NOT_AN_INT),
    "a float period": Case("Timer(period=0.5, callback=id)", NOT_AN_INT),
    "ticks wrap": Case("print(time.ticks_add(0, -1), time.ticks_diff(5, 2**30 - 5))", "1073741823 10"),
    "ticks start at boot": Case("print(time.ticks_ms() < 60_000, time.ticks_us() < 60_000_000)", "True True"),
    "too many ticks": Case("time.ticks_add(0, 2**29)", "OverflowError: ticks interval overflow"),
    "wait_for an effect": Case(FADE + "asyncio.run(asyncio.wait_for(fade, 1))", "TypeError: coroutine expected"),
    "gather an effect": Case(
        FADE + "async def main(): await asyncio.gather(fade)\nasyncio.run(main())", "TypeError: coroutine expected"
    ),
    "wait_for its play": Case(FADE + "asyncio.run(asyncio.wait_for(fade.play(), 1)); print(fade.running)", "False"),
    "a task before the loop": Case(
        TASK + "asyncio.create_task(task()); asyncio.run(asyncio.gather(task()))", "ran\nran"
    ),
    "an awaited failure": Case(
        "async def bad(): 1 / 0\nasync def main():\n try: await asyncio.create_task(bad())\n"
        " except ZeroDivisionError: print('caught')\nasyncio.run(main())",
        "caught",
    ),
}
FOR_CIRCUITPYTHON = {
    "busio's swapped pins": Case("busio.I2C(board.GP4, board.GP5)", "ValueError: Invalid pins"),
    "a bus made twice": Case(BUS * 2, "ValueError: GP5 in use"),
    "one block on two pairs": Case(BUS + "busio.I2C(board.GP9, board.GP8)", "ValueError: I2C peripheral in use"),
    "a bus made again": Case(
        f"{BUS}i2c.deinit()\n{BUS}i2c.try_lock(); i2c.writeto(0x54, b'\\0\\1'); print('sent')", "sent"
    ),
    "a closed bus": Case(BUS + "i2c.deinit(); i2c.try_lock()", CLOSED),
    "a number for a pin": Case("digitalio.DigitalInOut(14)", "TypeError: pin must be of type Pin, not int"),
    "a pin taken twice": Case(KEYS % "" + "digitalio.DigitalInOut(board.GP15)", "ValueError: GP15 in use"),
    "writing to an input": Case(
        "digitalio.DigitalInOut(board.GP14).value = True", "AttributeError: Cannot set value when direction is input."
    ),
    "analogio on a digital pin": Case("analogio.AnalogIn(board.GP15)", "ValueError: Invalid pin"),
    "too much duty": Case("pwmio.PWMOut(board.GP16).duty_cycle = 65536", "ValueError: duty_cycle must be 0-65535"),
    "its long watchdog": Case("microcontroller.watchdog.timeout = 30", "ValueError: timeout must be <= 8"),
    "ticks wrap after 65 s": Case(
        "print(round((2**29 - supervisor.ticks_ms()) / 1000 + time.monotonic() - 0.3))", "65"
    ),
    "a key held from the start": Case(KEYS % "" + "time.sleep(0.05); print(keys.events.get())", "None"),
    "a key held at a reset": Case(
        KEYS % "" + "keys.reset(); e = keys.events.get(); print(e, e == keypad.Event(0), bool(keys.events))",
        "<Event: key_number 0 pressed> True False",
    ),
    "a full queue": Case(
        KEYS % ", max_events=1" + "keys.reset(); keys.reset(); print(len(keys.events), keys.events.overflowed)",
        "1 True",
    ),
    "closed keys": Case(KEYS % "" + "keys.deinit(); keys.events", CLOSED),
}
HELD = 14  # this pin is low throughout
TABLE = {name: Case(MICROPYTHON + code, outcome) for name, (code, outcome) in FOR_MICROPYTHON.items()}
TABLE |= {name: Case(CIRCUITPYTHON + code, outcome) for name, (code, outcome) in FOR_CIRCUITPYTHON.items()}
each_program = pytest.mark.parametrize("name", TABLE)


def ending(printed, errors=""):
    """What a program printed, without the simulator's lines for the lights, and what it raised."""
    lines = [line for line in printed.splitlines() if not re.match(r" *[\d.]+s  ", line)]
    return "\n".join(lines + re.findall(r"^\w+Error: .*", errors, re.MULTILINE)[-1:])


@pytest.fixture(scope="module")
def booted():
    """One emulated board for each firmware."""
    boards = {}

    def booted(runtime):
        if runtime not in boards:
            try:
                sim.firmware(runtime)
            except ToolError as error:
                pytest.skip(str(error))
            boards[runtime] = sim.start(runtime, wiring.AutoRig())
            boards[runtime].rig.levels.update({HELD: 0, HELD + 1: 1})
        return boards[runtime]

    yield booted
    for board in boards.values():
        board.close()


@each_program
def test_on_stock_firmware(booted, name):
    board, printed, errors = booted("pico" if name in FOR_MICROPYTHON else "circuitpython"), [], ""
    board.on_output = printed.append
    try:
        board.run(TABLE[name].code + "\ntime.sleep(0.02)")
    except sim.GuestError as error:
        errors = str(error)
    board.send(b"\x04")  # a soft reset
    board.expect(b"raw REPL; CTRL-B to exit\r\n>")
    assert ending("".join(printed), errors) == TABLE[name].outcome


@each_program
def test_in_the_fast_simulator(runtime, name, tmp_path, capsys, monkeypatch):
    rig = wiring.AutoRig()
    rig.levels[HELD] = 0
    monkeypatch.setattr(wiring, "AutoRig", lambda: rig)
    (tmp_path / "main.py").write_text(TABLE[name].code)
    status = cli.main(["run", str(tmp_path / "main.py"), "--runtime", runtime, "--seconds", "0.2"])
    assert (ending(*capsys.readouterr()), status) == (TABLE[name].outcome, "Error: " in TABLE[name].outcome)


@each_program
def test_in_the_fixture(name, tmp_path, capsys, led_board):
    (tmp_path / "main.py").write_text(TABLE[name].code)
    led_board.drive(HELD, 0)
    errors = ""
    try:
        led_board.start(str(tmp_path / "main.py"))
        led_board.sleep(0.2)
    except Exception as error:
        errors = f"{type(error).__name__}: {error}"
    assert ending(capsys.readouterr().out, errors) == TABLE[name].outcome


# These need files of their own, or an exit status, so each runs as the whole command.
DYING = "import asyncio\nasync def bad(): int('ambre')\nasync def main():\n %s\n await asyncio.sleep(0.02)\n"
DYING += "asyncio.run(main())"
HANDLER = "asyncio.get_event_loop().set_exception_handler(lambda loop, context: print('ValueError'))"
FAILING = {
    "a task": DYING % "global kept; kept = asyncio.create_task(bad())",
    "a task, with a handler": DYING % f"{HANDLER}; asyncio.create_task(bad())",
    "a callback": "import machine, time\nt = machine.Timer(mode=0, period=1, callback=lambda _: int('ambre'))\n"
    "time.sleep(0.02)",
}
PROJECT = {
    "main.py": b"import json, helper, network, secrets\nfrom tools import deep\n"
    b"print(helper.NAME, deep.NAME, network.NAME, secrets.NAME, json.load(open('config.json')))\n"
    b"print(open('/config.json').read(), open('scenes/%d.txt' % 1).read())",
    "helper.py": b"NAME = 'beside'",
    "secrets.py": b"NAME = 'own'",
    "lib/helper.py": b"NAME = 'hidden'",
    "lib/tools/__init__.py": b"",
    "lib/tools/deep.py": b"from other import NAME",
    "lib/other.py": b"NAME = 'lib'",
    "stand_ins/network.py": b"NAME = 'stand-in'",
    "config.json": b"[1]",
    "scenes/1.txt": b"dusk",
}
FOUND = "beside lib stand-in own [1]\n[1] dusk\n"


@pytest.mark.parametrize("runtime", [*HOSTED, "pico"])
@pytest.mark.parametrize("name", FAILING)
def test_an_exception_that_a_board_only_prints_fails_the_run(booted, runtime, name, tmp_path, capsys):
    if runtime not in HOSTED:
        booted(runtime)  # skips if there is no firmware
    (tmp_path / "main.py").write_text(FAILING[name] + "\nprint('went on')")
    assert cli.main(["run", str(tmp_path / "main.py"), "--runtime", runtime]) == 1
    printed, errors = capsys.readouterr()
    assert "ValueError" in printed and printed.endswith("went on\n") and "a task or a callback raised" in errors


@pytest.mark.parametrize("name", FAILING)
def test_and_the_test(name, tmp_path, led_board):
    (tmp_path / "main.py").write_text(FAILING[name])
    with pytest.raises(ValueError, match="ambre"):
        led_board.run(str(tmp_path / "main.py"), 1)


def test_a_traceback_that_a_program_prints_itself_does_not(booted, tmp_path, capsys):
    booted("pico")
    (tmp_path / "main.py").write_text("import sys\ntry: 1 / 0\nexcept Exception as error: sys.print_exception(error)")
    assert cli.main(["run", str(tmp_path / "main.py"), "--runtime", "pico"]) == 0
    assert "Traceback" in capsys.readouterr().out


@pytest.mark.parametrize("runtime", [*HOSTED, "pico", "circuitpython"])
def test_a_program_finds_its_files_from_any_folder(booted, runtime, tmp_path, capsys):
    if runtime not in HOSTED:
        booted(runtime)
    paths.lay_out(PROJECT, tmp_path)
    status = cli.main(["run", str(tmp_path / "main.py"), "--runtime", runtime])
    assert (status, *capsys.readouterr()) == (0, FOUND, "")


def test_and_so_it_does_in_the_fixture(tmp_path, capsys, led_board):
    paths.lay_out(PROJECT, tmp_path)
    led_board.start(str(tmp_path / "main.py"))
    assert capsys.readouterr().out == FOUND


def test_a_run_on_a_pico_shows_a_chain_on_its_spi_block(booted, tmp_path, capsys):
    booted("pico")
    source = "from machine import SPI, Pin\nfrom m13551 import M13551\n"
    source += "chain = M13551(SPI(1, sck=Pin(14), mosi=Pin(15)), 2); chain.fill(255); chain.show()"
    (tmp_path / "main.py").write_text(source)
    assert cli.main(["run", str(tmp_path / "main.py"), "--runtime", "pico"]) == 0
    assert capsys.readouterr().out.endswith("M13551 pin 15: #ffffff #ffffff\n")
