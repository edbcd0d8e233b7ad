"""What only the M13551's driver has. `test_drivers` has what all three do."""

import pytest

from ledchips_tools import models
from support import DriverBench, raises


@pytest.fixture
def b(start, runtime):
    return DriverBench(start, runtime, "M13551", "gamma=None", model=models.M13551(1))


def test_it_says_its_colour_order(b):
    assert b.value("type(c).order") == b.model.order


def test_a_sleeping_chain_is_sent_one_dark_frame_and_another_only_on_refresh(b):
    assert b.traffic("c.sleep(); c.show(); c.sleep()") == [24]
    assert b.traffic("c.fill(9); c.refresh(); c.show(); c.deinit()") == [24] and not any(b.light)
    for use in ("sleep", "wake", "refresh", "show"):
        with raises("ValueError", "used after deinit()"):
            b.run(f"c.{use}()")


def test_deinit_darkens_a_chain_whose_pwm_has_the_wrong_length(b):
    b.run("c.fill(9); c.show(); c.pwm = bytearray(4); c.deinit()")
    assert not any(b.light)
