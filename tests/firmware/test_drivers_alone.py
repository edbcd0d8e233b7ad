"""Each driver, with no library, on stock firmware on the emulated Pico. `test_esp32` has the other target."""

import pytest

from ledchips_tools import library, paths
from ledchips_tools.sim import wiring
from serial_port import with_port
from support import GAMMA, drivers_alone

USE = """
from sn3218 import SN3112, SN3218
from is31fl3193 import SN3193
from m13551 import M13551
drivers = SN3218(first), SN3112(second), SN3193(first, address=0x6B), M13551(data, 2)
for driver in drivers:
    driver[:3] = 255, 128, 0
    driver.show()
drivers[2].ramp_up(0.13)
"""
MICROPYTHON = "from machine import I2C, Pin\nfirst, second, data = I2C(0), I2C(1), Pin(2)"
CIRCUITPYTHON = """import board, busio
first, second, data = busio.I2C(board.GP5, board.GP4), busio.I2C(board.GP7, board.GP6), board.GP2"""
CHIPS = ["SN3218", "SN3112:bus=1", "SN3193:address=0x6B", "M13551:n=2"]
LOADED = "sorted(name for name in __import__('sys').modules if name.startswith('m13551._'))"


def check_lights(session):
    session.idle(0.15)
    lights = [model.light(session.rig.now)[:4] for model in session.rig.models().values()]
    assert sorted(lights) == [[255, GAMMA[128], 0]] + [[255, GAMMA[128], 0, 0]] * 3
    assert session.value("drivers[3].backend") == "pio"
    assert not {"m13551._python", "m13551._viper", "m13551._thumb"} & set(session.value(LOADED))


def test_copied_with_mpremote_each_lights_its_chip_and_a_frame_allocates_nothing(start):
    pico = start("pico", wiring.wired(CHIPS), blank=True)
    sources = [str(paths.LIBRARY / "drivers" / name) for name in ("sn3218.py", "is31fl3193.py", "m13551")]
    status, output = with_port(pico, "mpremote", "connect", "PORT", "cp", "-r", *sources, ":")
    assert status == 0, output
    pico.enter_raw_repl()
    pico.run(MICROPYTHON + USE)
    check_lights(pico)
    pico.run("""
import micropython
micropython.heap_lock()
for driver in drivers:
    driver.fill(255); driver[0] = 0; driver.show()
micropython.heap_unlock()
""")
    pico.idle(0.01)
    assert [model.light(pico.rig.now)[:2] for model in pico.rig.models().values()] == [[0, 255]] * 4


@pytest.mark.parametrize(
    ("runtime", "target", "set_up"),
    [("pico", library.PICO, MICROPYTHON), ("circuitpython", library.CIRCUITPYTHON, CIRCUITPYTHON)],
    ids=["pico", "circuitpython"],
)
def test_as_deploy_leaves_them(start, runtime, target, set_up):
    session = start(runtime, wiring.wired(CHIPS), drivers_alone(target), blank=True)
    session.run(set_up + USE)
    check_lights(session)
