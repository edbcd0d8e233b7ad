"""mpremote's mip, on stock MicroPython on the emulated Pico."""

import pytest

from ledchips_tools import library
from ledchips_tools.deploy import footprint
from ledchips_tools.sim import wiring
from serial_port import flash_used, with_port

FIVE_CHIPS = """
from machine import I2C, Pin
from ledchips import SN3218, SN3112, IS31FL3193, SN3193, M13551
SN3218(I2C(0)).pixels.fill("red")
SN3112(I2C(1)).pixels.fill("green")
IS31FL3193(I2C(0)).pixels.fill("blue")
SN3193(I2C(0), address=0x6B).pixels.fill((255, 0, 128))
M13551(Pin(2), 2).pixels[:] = 0xFF0000, 0x00FF80
"""


def test_mpremote_installs_on_a_blank_board_and_all_five_light(start, tmp_path):
    (tmp_path / "five.py").write_text(FIVE_CHIPS)
    rig = wiring.wired(wiring.FIVE_CHIPS)
    pico = start("pico", rig, blank=True)
    status, output = with_port(
        pico, "mpremote", "connect", "PORT", "mip", "install", "./package.json", "+", "run", str(tmp_path / "five.py")
    )
    assert status == 0, output
    assert flash_used(pico) == pytest.approx(footprint.of_mip(), abs=2 * 4096)  # a folder may split otherwise
    assert {label.split()[0]: model.light(rig.now) for label, model in rig.models().items()} == {
        "SN3218": [255, 0, 0] * 6,
        "SN3112-09": [0, 255, 0] * 3,
        "IS31FL3193": [0, 0, 255],
        "SN3193": [255, 0, 74],
        "M13551": [0, 0, 255, 74, 255, 0],
    }


def test_each_driver_installs_alone(start, tmp_path):
    program = "from machine import I2C, Pin\nimport is31fl3193, m13551, sn3218\ni2c = I2C(0, sda=Pin(4), scl=Pin(5))\n"
    program += "for d in sn3218.SN3218(i2c), is31fl3193.IS31FL3193(i2c), m13551.M13551(Pin(2), 2): d[0] = 255; d.show()"
    (tmp_path / "three.py").write_text(program)
    rig = wiring.wired(wiring.FIVE_CHIPS)
    pico = start("pico", rig, blank=True)
    packages = [f"./package-{driver}.json" for driver in library.DRIVERS]
    status, output = with_port(
        pico, "mpremote", "connect", "PORT", "mip", "install", *packages, "+", "run", str(tmp_path / "three.py")
    )
    assert status == 0, output
    pico.idle(0.01)
    lit = {label.split()[0] for label, model in rig.models().items() if model.light(rig.now)[0] == 255}
    assert lit == {"SN3218", "IS31FL3193", "M13551"}
