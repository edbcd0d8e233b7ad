"""A program gets the same modules from `ledchips run` as from `led_board`."""

import pytest

from ledchips_tools import cli, paths

MINE = "NAME = 'mine'"
ASK = "import {0}\nprint(getattr({0}, 'NAME', 'supplied'))"
BUS = "import wiring\nprint(type(wiring.i2c).__module__)"

# A program, the files beside it, and what it prints.
CASES = {
    "a mock of machine": (ASK.format("machine"), {"machine.py": MINE}, "supplied"),
    "a copy of a stand-in": (ASK.format("digitalio"), {"lib/digitalio/__init__.py": MINE}, "supplied"),
    "a name of the plumbing's": ("import machine\n" + ASK.format("_link"), {"_link.py": MINE}, "supplied"),
    "its own board": (ASK.format("board"), {"board.py": MINE}, "mine"),
    "its own package in lib": (ASK.format("keypad"), {"lib/keypad/__init__.py": MINE}, "mine"),
    "its own wiring": (ASK.format("wiring"), {"lib/wiring.py": MINE}, "mine"),
    "its own driver": (ASK.format("sn3218"), {"lib/sn3218.py": MINE}, "mine"),
    "its own queue": (ASK.format("queue"), {"lib/queue.py": MINE}, "mine"),
    "our driver": ("import sn3218\nprint(hasattr(sn3218, 'SN3112'))", {}, "True"),
    "pip's driver on Linux": ("import signal, sn3218\nprint(hasattr(sn3218, 'SN3112'))", {}, "False"),
    "MicroPython's wiring": (BUS, {}, "machine"),
    "the same beside its own board": ("import board\n" + BUS, {"board.py": MINE}, "machine"),
    "CircuitPython's wiring": ("import board\n" + BUS, {}, "busio"),
    "Blinka's wiring": ("import board, logging\n" + BUS, {}, "busio"),
}


@pytest.fixture(params=CASES)
def case(request, tmp_path):
    source, files, printed = CASES[request.param]
    paths.lay_out({name: text.encode() for name, text in ({"main.py": source} | files).items()}, tmp_path)
    return str(tmp_path / "main.py"), printed + "\n"


def test_in_a_run(case, capsys):
    main, printed = case
    assert (cli.main(["run", main]), capsys.readouterr().out) == (0, printed)


def test_in_the_fixture(case, capsys, led_board):
    main, printed = case
    led_board.start(main)
    assert capsys.readouterr().out == printed
