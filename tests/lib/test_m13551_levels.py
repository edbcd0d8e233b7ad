"""What the M13551's driver takes as levels, and as `pwm`."""

import pytest

from ledchips_tools import models
from support import DriverBench, raises


@pytest.fixture
def b(start, runtime):
    bench = DriverBench(start, runtime, "M13551", "gamma=None", model=models.M13551(1))
    bench.run("from array import array")
    return bench


def test_a_value_means_one_thing(b):
    for code, light in (
        ("c.fill(True)", [255, 255, 255]),
        ("c[1] = False", [255, 0, 255]),
        ("c.fill(False); c[0] = True", [255, 0, 0]),
        ("c[:] = [False, True, 1]", [0, 255, 1]),
        ("c[:] = array('H', [1, 2, 3])", [1, 2, 3]),
        ("c[::-1] = c.pwm", [3, 2, 1]),
        ("c[:] = memoryview(array('i', [4, 5, 6]))", [4, 5, 6]),
        ("c[:] = array('b', [7, 8, 127])", [7, 8, 127]),
    ):
        b.run(f"{code}; c.show()")
        assert b.light == light, code
    for values in ("array('b', [0, 0, -1])", "array('H', [0, 256, 0])", "array('f', [0, 0, 0])", "array('H', [1])"):
        with raises("ValueError", "this slice takes 3 ints"):
            b.run(f"c[:] = {values}")
    b.run("c.show()")
    assert b.light == [7, 8, 127]


def test_show_sends_whatever_pwm_now_is(b):
    b.run("c.fill(9); c.pwm = bytearray(3); c[1] = 7; c.show()")
    assert b.light == [0, 7, 0]
    for pwm in ("bytearray(3)", "memoryview(bytearray(9))[2:5]"):
        b.run(f"mine = c.pwm = {pwm}; c.fill(4); c[0] = 5; mine[2] = 6; c.show()")
        assert b.light == [5, 4, 6]
    for length in (0, 2, 4):
        with raises("ValueError", f"pwm must keep its length of 3, not {length}"):
            b.run(f"c.pwm = bytearray({length}); c.show()")
    assert b.light == [5, 4, 6]
    b.run("c.deinit()")
    assert not any(b.light)


def test_it_says_its_colour_order(b):
    assert b.value("type(c).order") == b.model.order


def test_a_sleeping_chain_is_sent_one_dark_frame_and_another_only_on_refresh(b):
    assert b.traffic("c.sleep(); c.show(); c.sleep()") == [24]
    assert b.traffic("c.fill(9); c.refresh(); c.show(); c.deinit()") == [24] and not any(b.light)
    for use in ("sleep", "wake", "refresh", "show"):
        with raises("ValueError", "used after deinit()"):
            b.run(f"c.{use}()")
