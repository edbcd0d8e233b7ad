"""The SN3218 and SN3112: the light after each byte, and the bytes of a frame, in the datasheets' numbers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchips_tools import models

PARTS = pytest.mark.parametrize("name", ["SN3218", "SN3112-09", "SN3112-12"])


@PARTS
def test_it_resets_first_and_wakes_only_when_all_is_set(bench, name):
    """The model refuses any register or bit that its part lacks."""
    b = bench(name)
    b.run("c.fill(255); c.enabled = 5")
    seen = b.watch(lambda: (b.model.awake, b.model.enabled, any(b.light)))
    assert b.traffic("c = make()")[0] == "17 00"
    assert {state for state in seen[1:] if state[0]} == {seen[-1]} == {(True, 2**b.size - 1, False)}
    assert {transfer.address for transfer in b.bus.log} == {0x54}


@pytest.mark.parametrize(("name", "channels"), [("SN3112-09", 9), ("SN3112-12", 12)])
def test_the_bytes_of_an_sn3112s_frames(bench, name, channels):
    b = bench(name)
    assert b.traffic("c[0] = 255") == ["04 ff", "16 00"]
    assert b.traffic("c.fill(1)") == ["04" + " 01" * channels, "16 00"]


def test_bytes_on_the_bus(bench):
    b = bench("SN3218", "gamma=None")
    assert b.traffic("c[17] = 5") == ["12 05", "16 00"]
    assert b.traffic("c[0:18:17] = 1, 2") == ["12 02", "01 01", "16 00"]
    for changed in range(1, 19):
        sent = b.traffic(f"c[:{changed}] = [{100 + changed}] * {changed}")
        assert sum(len(write.split()) + 1 for write in sent) == (changed + 5 if changed < 18 else 24)
        assert b.light == b.value("list(c)")


def test_neighbours_share_a_write_across_a_gap_that_is_cheaper_than_a_new_one(bench):
    b = bench("SN3218", "gamma=None")
    assert b.traffic("c.pixels[1] = 1, 2, 3") == ["04 01 02 03", "16 00"]
    assert b.traffic("c.pixels[2:4] = 9") == ["09 09 00 00 09", "16 00"]
    assert b.traffic("c[0:5:4] = 7, 8") == ["05 08", "01 07", "16 00"]


def test_no_change_takes_more_bytes_than_single_writes_or_a_whole_frame_would(bench, i2c_chip):
    b = bench(i2c_chip, "gamma=None, auto_write=False")
    whole = sum(len(write.split()) + 1 for write in b.traffic("c.fill(1); c.show()"))

    @given(st.sets(st.integers(0, b.size - 1), min_size=1))
    def check(channels):
        sent = b.traffic(f"for i in {sorted(channels)}: c[i] = c[i] % 255 + 1\nc.show()")
        assert sum(len(write.split()) + 1 for write in sent) <= min(3 * len(channels) + 3, whole)
        assert b.light == b.value("list(c)")

    check()


@PARTS
def test_enables_change_all_at_once_and_outlast_a_frame(bench, name):
    b = bench(name, "gamma=None")
    b.run("c.fill(9)")
    outputs = 0, 7, b.size - 1
    seen = b.watch(lambda: tuple(b.light))
    b.run(f"c.enabled = {sum(1 << i for i in outputs)}")
    assert set(seen) == {(9,) * b.size, tuple(9 * (i in outputs) for i in range(b.size))}
    b.run("c.fill(255)")  # an SN3218's whole frame carries the enables too
    assert b.light == [255 * (i in outputs) for i in range(b.size)]


@pytest.mark.parametrize(("rext", "full"), [(3300, 23), (2000, 38), (3.3e3, 23)])
def test_the_datasheets_currents(bench, rext, full):
    b = bench("SN3112-09", f"rext={rext}, gamma=None", model=models.SN3112(rext))
    b.run("c[0] = 0b10110101")
    assert b.value("c.milliamps") == pytest.approx(full * (1 + 4 + 16 + 32 + 128) / 256, rel=0.003)
    assert b.value("c.milliamps") == pytest.approx(b.model.milliamps(0))
