"""The M13551's wire format, through the `python` back end. `test_bitbang` and `firmware/` have the others."""

from itertools import pairwise

import pytest

from ledchips_tools import models
from ledchips_tools.models import Line
from ledchips_tools.sim.wiring import AutoRig
from support import DATA, IN_PAUSES, OE, on_processor, raises


def bits(b):
    return "".join(map(str, b.model.frames[-1].bits))


@pytest.mark.parametrize("lsb_first", [True, False])
def test_the_datasheets_example(bench, lsb_first):
    b = bench("M13551", f"gamma=None, lsb_first={lsb_first}", model=models.M13551(1, lsb_first))
    b.run("c.pixels[0] = 128, 0, 255")
    assert bits(b)[:: -1 if lsb_first else 1] == "111111110000000010000000"
    assert b.light == [255, 0, 128]
    assert b.value("c.milliamps") == pytest.approx(18 + 18 * 128 / 255)


@pytest.mark.parametrize(("lsb_first", "far", "near"), [(True, 16, 24), (False, 7, 47)])
def test_the_farthest_chip_goes_first(bench, lsb_first, far, near):
    b = bench("M13551", f"gamma=None, lsb_first={lsb_first}", model=models.M13551(2, lsb_first))
    b.run("c.pixels[:] = 0x010000, 0x000001")
    assert [i for i, bit in enumerate(bits(b)) if bit == "1"] == [far, near]


@pytest.mark.parametrize("bus", ["machine", "busio"])
@pytest.mark.parametrize("oe", [None, OE])
@pytest.mark.parametrize("freq", [5000, 200_000, 660_000])
def test_no_bit_is_faster_than_asked_and_the_line_rests(bench, bus, oe, freq):
    b = bench("M13551", f"gamma=None, freq={freq}", bus=bus, oe=oe)
    b.run("c[:] = range(200, 212)")
    assert b.light == list(range(200, 212))
    assert min(b.model.frames[-1].periods) >= 1e9 / freq
    assert b.rig.pins[oe or DATA] is (Line.HIGH if oe else Line.RELEASED)


@pytest.mark.parametrize(("arguments", "latch_us"), [("", 800), ("latch_us=400", 400), ("latch_us=5000", 5000)])
def test_frames_are_latch_us_apart(bench, arguments, latch_us):
    b = bench("M13551", f"gamma=None, {arguments}".strip(", "))
    assert b.traffic("c.fill(1); c.fill(2); c.refresh(); c.deinit(); make()") == [96] * 5
    assert all(after.starts[0] - before.end >= 1000 * latch_us for before, after in pairwise(b.model.frames))


def test_the_latch_runs_down_while_the_program_works(bench):
    b = bench("M13551")
    b.traffic("c.fill(100); time.sleep_us(700); c.fill(200)")
    before, after = b.model.frames
    assert after.starts[0] - before.end < 850_000


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("Pin(2), 4097", "1 to 4096"),
        ("Pin(2), 10**9", "1 to 4096"),
        ("Pin(2), 0", "1 to 4096"),
        ("Pin(2), freq=660_001", "5000 to 660000"),
        ("Pin(2), freq=4999", "5000 to 660000"),
        ("Pin(2), latch_us=399", "400 to 1000000"),
        ("Pin(2), oe=Pin(2)", "another pin"),
        ("Pin(2), backend='pio'", "['python']"),
        ("Pin(2), backend='viper'", "['python']"),
        ("Pin(2), backend='spi'", "['python']"),
        ("Pin(2), brightness=2", "0.0 to 1.0"),
    ],
)
def test_refusals_leave_the_chain_on_that_pin_alone(bench, arguments, message):
    b = bench("M13551")
    b.run("c.fill(255)")
    with raises("ValueError", message):
        b.run(f"M13551({arguments})")
    b.run("c[0] = 0")
    assert b.light == [0] + [255] * 11


@pytest.mark.parametrize("bus", ["machine", "busio"])
def test_a_new_chain_takes_over_its_pin(bench, bus):
    b = bench("M13551", bus=bus)
    b.run("c.fill(255); old, c = c, make(); c[0] = 255; old.deinit()")
    assert b.light == [255] + [0] * 11
    with raises("ValueError", "deinit"):
        b.run("old.fill(1)")


@pytest.mark.parametrize("oe", [None, OE])
@pytest.mark.parametrize("error", ["KeyboardInterrupt", "OSError"])
def test_a_cut_frame_leaves_the_line_released_and_is_mended(bench, oe, error):
    b = bench("M13551", oe=oe, first=IN_PAUSES)
    b.model.whole_frames = False
    b.run(f"pauses += [''] * 20 + ['raise {error}']")  # while the line is driven
    with raises(error):
        b.run("c.fill(255)")
    assert b.model.line is Line.RELEASED
    b.run("c.show()")
    assert b.light == [255] * 12


@pytest.mark.parametrize("runtime", ["micropython"])
def test_the_longest_chain(bench):
    b = bench("M13551", "gamma=None", model=models.M13551(4096))
    b.run("c.fill(255); c.max_milliamps = 1500")
    assert 1455 < b.model.milliamps(0) <= 1500
    assert set(b.light) == {1, 2}


@pytest.mark.parametrize("runtime", ["micropython"])
def test_minding_erratum_e9_at_every_bit_allocates_nothing(start, runtime):
    s = start(runtime, AutoRig())
    s.run(on_processor("RP2350"))
    s.run("import machine, micropython\nfrom ledchips.drivers.m13551 import M13551")
    s.run(f"c = M13551(machine.Pin({DATA}), 4, backend='python')")
    s.run("micropython.heap_lock(); c.fill(255); c.show(); micropython.heap_unlock()")
    assert s.rig.chains[DATA].light(0) == [255] * 12
    assert s.value("machine.mem32") == {0x4003B000 + 4 + 4 * DATA: 0x40}
