"""The SN3218 and SN3112: exact traffic, in the datasheets' numbers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchips_tools import models


def test_sn3218_resets_and_clears_before_it_wakes(bench):
    b = bench("SN3218", made=False)
    frame = "01" + " 00" * 18 + " 3f 3f 3f 00"
    assert b.traffic("c = make()") == ["17 00", "13 3f", "14 3f", "15 3f", frame, "00 01"]
    assert {transfer.address for transfer in b.bus.log} == {0x54}


@pytest.mark.parametrize(
    ("name", "channels", "enables"),
    [("SN3112-09", 9, ["13 38", "14 3f"]), ("SN3112-12", 12, ["13 38", "14 3f", "15 07"])],
)
def test_sn3112_keeps_to_its_own_registers(bench, name, channels, enables):
    b = bench(name, made=False)
    assert b.traffic("c = make()") == ["17 00", *enables, "04" + " 00" * channels, "16 00", "00 01"]
    assert b.traffic("c[0] = 255") == ["04 ff", "16 00"]
    assert b.traffic("c.enabled = 0b1001") == ["13 08", "14 01", *["15 00"] * (channels == 12), "16 00"]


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


def test_enables_and_shutdown(bench):
    b = bench("SN3218")
    assert b.traffic("c.enabled = 0b100000_000010_000001") == ["13 01", "14 02", "15 20", "16 00"]
    b.run("c.fill(255)")  # a whole frame carries the enables too
    assert [i for i, duty in enumerate(b.light) if duty] == [0, 7, 17]
    assert b.traffic("c.sleep()")[0] == "00 00"
    assert b.traffic("c.wake()")[-1] == "00 01"


@pytest.mark.parametrize(("rext", "full"), [(3300, 23), (2000, 38), (3.3e3, 23)])
def test_the_datasheets_currents(bench, rext, full):
    b = bench("SN3112-09", f"rext={rext}, gamma=None", model=models.SN3112(rext))
    b.run("c[0] = 0b10110101")
    assert b.value("c.milliamps") == pytest.approx(full * (1 + 4 + 16 + 32 + 128) / 256, rel=0.003)
    assert b.value("c.milliamps") == pytest.approx(b.model.milliamps(0))
