"""Tab completion, against real interpreters."""

import pytest

from ledchips_tools.sim._prompt.completion import complete

ENDINGS = {
    "my_la": "mps",
    "print(my_lamps[0].app": "end",
    "whi": "le",
    "x = 1; isinst": "ance",
    "import wir": "ing",
    "from mach": "ine",
    "from machine import Pin, Ti": "mer",
    "from os import listd": "ir",
    "missing.app": "",
    "my_lamps.pop().app": "",  # nothing is called to find a name
    "1.": "",
}


@pytest.mark.parametrize("runtime", ["cpython", "micropython", "pico"])
def test_names_come_from_the_interpreter(start, runtime):
    session = start(runtime)
    session.run("my_lamps = [[]]; my_level = 1; _hidden = 2")
    assert {line: complete(line, session.ask)[0] for line in ENDINGS} == ENDINGS
    assert complete("my_", session.ask) == ("l", ["my_lamps", "my_level"])
    assert "_hidden" not in complete("print(", session.ask)[1] and complete("_hi", session.ask)[0] == "dden"
    assert session.value("my_lamps") == [[]]
