"""What a user's editor sees: mypy and pyright on the examples, and on programs with mistakes."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ledchips_tools import paths
from support import ROOT

MISTAKES = """
from machine import I2C, Pin, SoftI2C, Timer
from ledchips.drivers import sn3218
from ledchips import M13551, SN3218, Chip, Group, background, color, effects, products
leds = SN3218(I2C(0))
SN3218(SoftI2C(Pin(5), Pin(4)), sdb=Pin(3), gamma=2.2)
leds[0] = 255
leds[:] = range(18)
leds.pixels[0] = "red"
leds.pixels[:2] = [(1, 2, 3), 0x102030]
leds.pixels = "red"
leds.fade("red").period = 2
level: int = Group(leds)[0]
leds.pixels.segment(0, 3).paint(color.palette("red"), bytes(3))
products.PiGlow(I2C(0)).red = 64
background.use_timer(Timer(-1))
M13551(Pin(2), oe=Pin(3)).layer(1).pixels.release()
leds.pixels.layer(2).segment(0, 1).blink("red")
Chip(sn3218.SN3218(I2C(0))).patience = None
Chip(I2C(0))  # wrong
leds[0] = "red"  # wrong
leds[0] = (1, 2, 3)  # wrong
leds.fill((1, 2, 3))
Group(leds).fill("red")
leds.fill(None)  # wrong
products.PiGlow(I2C(0)).red = None  # wrong
SN3218(Pin(4))  # wrong
Group(leds.pixels)  # wrong
effects.Fade(I2C(0), 0)  # wrong
leds.pixels[0] = None  # wrong
leds.fil(0)  # wrong
M13551(Pin(2)).pixels.rotate("left")  # wrong
"""
WRONG = {("mistakes.py", number) for number, line in enumerate(MISTAKES.splitlines(), 1) if "# wrong" in line}


def test_mypy_accepts_the_examples_and_rejects_each_mistake(tmp_path):
    (tmp_path / "mistakes.py").write_text(MISTAKES)
    search = [Path(sys.prefix, "stubs"), ROOT / "lib", paths.wiring("RPI_PICO").parent]  # `make` installs the stubs
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "mypy",
            "--no-site-packages",
            "--cache-dir",
            str(tmp_path),
            "examples",
            tmp_path / "mistakes.py",
        ],
        cwd=ROOT,
        env=os.environ | {"MYPYPATH": os.pathsep.join(map(str, search))},
        capture_output=True,
        text=True,
    )
    found = {(Path(file).name, int(line)) for file, line in re.findall(r"^(.+?):(\d+): error", done.stdout, re.M)}
    assert found == WRONG, done.stdout + done.stderr


@pytest.mark.parametrize("stubs", ["stubs", "stubs-newest"])
def test_so_does_pyright(tmp_path, stubs):
    shutil.copytree(paths.EXAMPLES, tmp_path, dirs_exist_ok=True)
    (tmp_path / "mistakes.py").write_text(MISTAKES)
    folders = [str(ROOT / "lib"), str(paths.wiring("RPI_PICO").parent)]
    stub_path = str(Path(sys.prefix, stubs))
    settings = {"typeCheckingMode": "standard", "extraPaths": folders, "stubPath": stub_path, "typeshedPath": stub_path}
    (tmp_path / "pyrightconfig.json").write_text(json.dumps(settings | {"reportMissingModuleSource": "none"}))
    command = [sys.executable, "-m", "basedpyright", "--outputjson", "--pythonpath", sys.executable]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    errors = [one for one in json.loads(done.stdout)["generalDiagnostics"] if one["severity"] == "error"]
    found = {(Path(one["file"]).name, one["range"]["start"]["line"] + 1): one["message"] for one in errors}
    assert {place: message for place, message in found.items() if place not in WRONG} == {} and set(found) == WRONG
