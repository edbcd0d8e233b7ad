"""Stock CircuitPython on the emulated Pico, over its own `busio` and `rp2pio`."""

import pytest

from ledchips_tools import cli, models
from ledchips_tools.sim import wiring
from ledchips_tools.sim.bus import Fault
from support import VBM, raises

pytestmark = pytest.mark.parametrize("runtime", ["circuitpython"])

FIVE_CHIPS = """
import wiring
from ledchips import SN3218, SN3112, IS31FL3193, SN3193, M13551
from ledchips.effects import Fade
Fade(SN3218(wiring.i2c).pixels, "red", 0.05).run()
SN3112(wiring.second_i2c).pixels.fill("green")
IS31FL3193(wiring.i2c).pixels.fill("blue")
lamp = SN3193(wiring.i2c, address=0x6B)
lamp.fill(255)
print(lamp.ramp_up(0.13))
chain = M13551(wiring.data, 30, freq=50_000)
print(chain.backend)
chain.pixels.fill(0x00FF80)
"""


def test_a_deployed_code_py_lights_all_five_and_its_last_frame_is_whole(start, runtime, tmp_path):
    drive = tmp_path / "CIRCUITPY"
    drive.mkdir()
    (tmp_path / "five.py").write_text(FIVE_CHIPS)
    assert cli.main(["deploy", "--drive", str(drive), "--example", str(tmp_path / "five.py")]) == 0
    files = {path.relative_to(drive).as_posix(): path.read_bytes() for path in drive.rglob("*") if path.is_file()}
    rig = wiring.wired(wiring.FIVE_CHIPS)
    pico = start(runtime, rig, files | {"code.py": b"", "program.py": files["code.py"]}, blank=True)
    pico.run("import supervisor; supervisor.set_next_code_file('program.py')")
    pico.send(b"\x02\x04")
    assert b"0.13\r\npio\r\n" in pico.expect(b"Code done running")
    pico.idle(0.2)
    assert {label.split()[0]: model.light(rig.now) for label, model in rig.models().items()} == {
        "SN3218": [255, 0, 0] * 6,
        "SN3112-09": [0, 255, 0] * 3,
        "IS31FL3193": [0, 0, 255],
        "SN3193": [255] * 3,
        "M13551": [74, 255, 0] * 30,
    }


def test_one_board_as_it_loads_more_and_more(bench, subtests):
    """These share a board, because compiling the library takes it far longer than any of them."""
    b = bench("SN3218", sdb=True, made=False)
    b.run("IS31FL3193")  # as the manual says: after `effects` and another chip, there is no room to compile its driver
    for check in (
        check_faults_the_lock_and_sdb,
        check_ulab_arrays_as_frames_and_verbs_that_wait,
        check_frames_allocate_nothing,
        check_breathe_colors_by_polling_and_no_background,
        check_bitbangio,
        check_a_driver_alone_says_to_unlock,
    ):
        with subtests.test(check.__name__):
            check(b)
        b.run("c.deinit()")


def check_faults_the_lock_and_sdb(b):
    b.run("c = make()")
    for byte in (0, 5):
        b.bus.fault = Fault(byte)
        with raises("OSError", "SN3218 at 0x54"):
            b.run(f"c.fill({100 + byte})")
        b.run("c.show()")
        assert b.light == b.described()
    start = b.rig.now
    with raises("OSError", "locked"):
        b.run("assert i2c.try_lock(); c[0] = 255")
    assert b.rig.now - start < 2e9
    b.run("i2c.unlock(); c.sleep(); c[1] = 0")
    assert not b.model.sdb
    b.run("c.wake()")
    assert b.light[:2] == [255, 0]
    b.run("c.deinit(); c = make()")  # the pin was given back


def check_ulab_arrays_as_frames_and_verbs_that_wait(b):
    b.run("c = make(gamma=None)")
    b.run("from ulab import numpy as np")
    for dtype in ("uint8", "uint16", "int16", "float"):
        b.run(f"frame = np.array(range(18), dtype=np.{dtype}).reshape((6, 3)); c.fill(0); c.pixels[:] = frame")
        assert b.light == list(range(18))
        b.run("c.pixels[0] = frame[5]; c[3:6] = frame[4]")
        assert b.light[:6] == [15, 16, 17, 12, 13, 14]
    b.run("c.pixels.paint(bytes(range(256)) * 3, np.array(range(6), dtype=np.uint8))")
    assert b.light == list(range(18))
    b.run("c.fade('red', 0.05, wait=True)")
    assert b.light == [255, 0, 0] * 6
    with raises("RuntimeError", "wait=True"):
        b.run("c.blink()")


def check_frames_allocate_nothing(b):
    b.run("c = make()")
    b.rig.add_chain(models.M13551(2), 2)
    b.run("""
import gc
from ledchips.effects import *
chain = M13551(pin(2), 2)
def allocated(row):
    pixels, in_turn = row.pixels, Sequence(Cycle(row, (1, 2), 0.001, count=1), Fire(row))
    effect = Together(Rainbow(row), Fade(row, 9), Chase(row), Breathe(row, channels=0), Twinkle(row), in_turn)
    before = gc.mem_alloc()
    for level in range(100, 105):
        row.fill(level)
        row[0] = 255
        pixels[1] = 0x102030
        pixels.rotate()
        effect.step()
    return gc.mem_alloc() - before
""")
    assert b.value("allocated(c), allocated(chain)") == (0, 0)


def check_breathe_colors_by_polling_and_no_background(b):
    b.model = b.rig.add(models.IS31FL3193(), vbm=VBM)
    b.run("c = IS31FL3193(i2c)")
    b.run(
        "from ledchips.effects import BreatheColors, Blink\n"
        "e = BreatheColors(c, ('red', 'blue'), pin(10), rise=0.13, fall=0.13)"
    )
    lit = []
    b.rig.on_time.append(lambda: lit.extend(i for i, duty in enumerate(b.light) if duty > 200 and [i] != lit[-1:]))
    b.run("for _ in range(45): e.step(); time.sleep(0.02)\ne.stop()")
    assert lit == [0, 2, 0]
    for effect in ("e", "Blink(c)"):
        with raises("RuntimeError", "use run(), step() or await"):
            b.run(f"{effect}.start()")


def check_a_driver_alone_says_to_unlock(b):
    with raises("OSError", "call i2c.unlock()"):
        b.run("from ledchips.drivers import sn3218\ni2c.try_lock(); sn3218.SN3218(i2c)")
    b.run("i2c.unlock(); c = make()")


def check_bitbangio(b):
    b.model = b.rig.add(models.SN3112(channels=12), bus=1)
    b.run("import bitbangio; c = SN3112(bitbangio.I2C(pin(7), pin(6)), channels=12); c[11] = 255")
    assert b.light == [0] * 11 + [255]


def test_a_closed_bus_and_a_full_stack(bench):
    b = bench("SN3218", sdb=True)
    b.run("old = c; i2c.deinit(); i2c = busio.I2C(board.GP5, board.GP4)")
    with raises("ValueError", "deinitialized"):
        b.run("old.deinit()")
    b.run("c = make(); c.on()")  # on the same SDB
    with raises("ValueError", "in use"):
        b.run("old.deinit()")
    assert b.light == [255] * 18

    b.run("""
c.flash(period=0.01, wait=True)
def deep(calls):
    return deep(calls - 1) if calls else c.flash(period=0.01, wait=True)
outcomes = set()
for calls in range(30):
    try:
        outcomes.add(deep(calls).error)
    except Exception as error:
        outcomes.add(str(error))
c.stop()
""")
    assert b.value("outcomes") == {None, "pystack exhausted"} and b.light == [255] * 18


def test_keep_alive_and_a_crossfade_from_the_programs_loop(bench):
    b = bench("SN3218", made=False)
    b.run("""
import gc
from ledchips import background
background.use_timer(None)
errors = []
c = make(gamma=None); c.on("red"); c.keep_alive(0.05, on_error=errors.append)
def wait(frames):
    before = gc.mem_alloc()
    for _ in range(frames):
        time.sleep(min(background.update(), 20) / 1000)
    return gc.mem_alloc() - before
c.crossfade(0.1); c.on("green")
""")
    assert b.value("wait(9)") == 0 and b.light == [0, 255, 0] * 6
    b.bus.fault = Fault(3)
    b.run("c.on('blue'); wait(3)")
    b.model.power_cycle()
    b.run("wait(4)")
    assert b.light == [0, 0, 255] * 6 and b.value("len(errors), c.pixels.showing()[0]") == (1, (0, 0, 255))
