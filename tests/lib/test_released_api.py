"""What a release offered keeps working. `released_api.txt` lists it; add to that list at each release."""

import importlib
import inspect
from pathlib import Path
from unittest.mock import Mock

import pytest

import ledchips
from ledchips.drivers import is31fl3193, m13551

LINES = Path(__file__).with_name("released_api.txt").read_text().splitlines()[1:]


def find(path):
    first, *rest = path.split(".")
    if first == "drivers":
        first += "." + rest.pop(0)
    found = importlib.import_module(f"ledchips.{first}") if rest else getattr(ledchips, first)
    for name in rest:
        found = getattr(found, name)
    return found


def check_arguments(function, released):
    old = inspect.signature(eval(f"lambda {released}: 0", {"DEFAULT": ledchips.gamma.DEFAULT})).parameters
    new = {name: p for name, p in inspect.signature(function).parameters.items() if name != "self"}
    for place, (name, parameter) in enumerate(old.items()):
        assert (new[name].kind, new[name].default) == (parameter.kind, parameter.default)
        assert parameter.kind is not parameter.POSITIONAL_OR_KEYWORD or list(new)[place] == name
    assert all(p.default is not p.empty for name, p in new.items() if name not in old)


def test_every_name_argument_and_base_class_is_kept():
    for line in LINES:
        path, bracket, arguments = line.partition("(")
        if bracket:
            function = find(path)
            if path.endswith(".show") and "drivers" not in path:  # a chip's is a plain function of the chip
                function = function.__get__(object())
            check_arguments(function, arguments[:-1])
        elif " < " in line:
            assert issubclass(*map(find, line.split(" < "))), line
        elif line.endswith(" ="):
            assert find(line[:-2]).fset, line
        else:
            find(line)


@pytest.mark.parametrize("runtime", ["micropython"])
def test_a_board_has_them_too(start, runtime):
    s = start(runtime)
    s.run("import ledchips\nfrom ledchips.drivers import is31fl3193, m13551, sn3218")
    for line in LINES:
        if " < " in line:
            assert s.value("issubclass(ledchips.{}, ledchips.{})".format(*line.split(" < "))), line
        else:
            owner, _, name = f"ledchips.{line.partition('(')[0].removesuffix(' =')}".rpartition(".")
            s.run(f"{owner}.{name}" if owner.count(".") > 1 else f"from {owner} import {name}")


def test_a_subclass_reaches_what_it_overrides(bench):
    b = bench("SN3218")
    b.run("""
from ledchips import Group
calls = []
class Lamp(SN3218):
    def __enter__(self):
        calls.append("enter")
        return super().__enter__()
class Wall(Group):
    def show(self):
        calls.append("show")
        super().show()
with Lamp(i2c) as lamp: Wall(lamp).fill(255)
""")
    assert b.value("calls") == ["enter", "show"] and not b.model.awake


DRIVERS = {
    "sn3218.SN3218": "i2c, *, gamma=DEFAULT, reset=True",
    "sn3218.IS31FL3218": "i2c, *, gamma=DEFAULT, reset=True",
    "sn3218.SN3112": "i2c, *, channels=9, gamma=DEFAULT, reset=True",
    "is31fl3193.IS31FL3193": "i2c, *, address=0x68, current=17.5, gamma=DEFAULT, reset=True",
    "is31fl3193.SN3193": "i2c, *, address=0x68, current=17.5, gamma=DEFAULT, reset=True",
    "m13551.M13551": "pin, n=1, *, oe=None, freq=600000, latch_us=800, lsb_first=True, backend=None, gamma=DEFAULT",
}


@pytest.mark.parametrize("path", DRIVERS)
def test_a_driver_keeps_its_arguments(path):
    module, name = path.split(".")
    check_arguments(getattr(importlib.import_module(f"ledchips.drivers.{module}"), name), DRIVERS[path])


def test_a_drivers_object_keeps_its_attributes():
    led, chain = is31fl3193.SN3193(Mock(), address=0x69), m13551.M13551(Mock(), 2)
    assert (led.address, len(led.pwm), chain.backend, len(chain.pwm)) == (0x69, 3, "python", 6)
    assert chain.on_replaced == chain.deinit
