"""What a user's editor sees: mypy on the examples, and on programs with mistakes."""

import os
import re
import subprocess
import sys
from pathlib import Path

from ledchips_tools import paths
from support import ROOT

MISTAKES = """
from machine import I2C, Pin, SoftI2C
from ledchips import M13551, SN3218, Group, color, effects, products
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
    wrong = {("mistakes.py", number) for number, line in enumerate(MISTAKES.splitlines(), 1) if "# wrong" in line}
    assert found == wrong, done.stdout + done.stderr
