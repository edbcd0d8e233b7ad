"""The prompt explains itself. `firmware/` has tab completion."""

import pytest

from ledchips_tools import library
from support import raises

NAMES = (
    "SN3218 IS31FL3218 SN3112 IS31FL3193 SN3193 M13551 Pixels Group Channels PWMChannel color effects gamma products"
)


def test_dir_lists_what_can_be_imported(start, runtime):
    s = start(runtime)
    s.run("import sys, ledchips\nnames = dir(ledchips); found = ledchips.SN3112.__name__")
    assert set(s.value("names")) >= {"__version__", *NAMES.split()}
    assert s.value("found") == "SN3112"
    assert sorted(s.value("[getattr(ledchips, n).__name__ for n in dir(ledchips) if n[:2] == 'SN']")) == [
        "SN3112",
        "SN3193",
        "SN3218",
    ]


def test_import_star_brings_what_is_installed(start):
    files = library.files_for(library.Target("linux", 2 << 10), ["SN3218"], compiled=False)
    s = start("micropython", files={f"lib/ledchips/{name}": text for name, text in files.items()}, blank=True)
    s.run("from ledchips import *")
    assert s.value("[name in globals() for name in ('SN3218', 'Pixels', 'M13551')]") == [True, True, False]
    with raises("AttributeError", "ledchips.M13551 is not installed"):
        s.run("from ledchips import M13551")


@pytest.mark.parametrize("runtime", ["micropython"])
def test_help_leads_to_the_verbs(bench):
    b = bench("SN3218")
    b.run("from ledchips import *")
    classes = "SN3112, IS31FL3193, SN3193, M13551, Group, Channels, products.PiGlow, products.DFRobotLCD1602"
    for thing in ("c", "c.pixels", *classes.split(", ")):
        said = b.run(f"help({thing})")
        assert all(
            f"{verb}(" in said for verb in ["on", "off", "toggle", "fade", "blink", "pulse", "flash", "pattern", "stop"]
        ), thing


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("c.pixels.buf = bytes(12)", "assign to view[:]"),
        ("c.pixels.buf", "see .chips"),
        ("Group(c).buf = bytes(12)", "assign a frame to view[:]"),
        ("c.pixels.dither = True", "each chip"),
        ("c.backend = 'pio'", "backend="),
        ("c.fil(0)", "fil"),
        ("c.pixels.rotat()", "rotat"),
    ],
)
def test_a_wrong_attribute_is_not_ignored(bench, code, message):
    b = bench("M13551")
    with raises("AttributeError", message):
        b.run(f"from ledchips import Group\n{code}")


@pytest.mark.parametrize("runtime", ["cpython", "micropython", "pico"])
def test_a_float_that_misses_a_limit_by_rounding_error_is_that_limit(bench):
    b = bench("IS31FL3193")
    b.run("c.fill(255); c.brightness = 0\nfor _ in range(20): c.brightness += 0.05")
    assert (b.value("c.brightness"), b.light) == (1, [255] * 3)
    b.run("for _ in range(10): c.brightness -= 0.1")
    assert (b.value("c.brightness"), b.light) == (0, [0] * 3)
    b.run("from ledchips import Channels\nc.brightness = 1; Channels(c, range(3)).bar(sum([0.05] * 20))")
    assert b.light == [255] * 3
