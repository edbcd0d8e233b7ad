"""A callback that arrives in the middle of a transfer. `test_faults` has one at every line."""

import pytest

from ledchips_tools import models
from support import IN_PAUSES, raises

INTERRUPTING_BUS = """
pending, depth = [], [0]
class Interrupting:
    def __getattr__(self, name):
        return getattr(real, name)
    def writeto(self, address, data, **options):
        assert not depth[0], "a transfer began inside another"
        sent = bytes(data)
        depth[0] += 1
        try:
            if pending:
                exec(pending.pop(0))
        finally:
            depth[0] -= 1
        assert bytes(data) == sent, "the message changed while it was being sent"
        return real.writeto(address, data, **options)
real, i2c = i2c, Interrupting()
c = make()
"""


@pytest.fixture(params=["machine", "busio"])
def b(request, bench):
    b = bench("SN3218", bus=request.param, made=False)
    b.run(INTERRUPTING_BUS)
    return b


def test_the_interrupted_show_does_the_callbacks_work(b):
    b.run("pending += ['c[5] = 255', 'c.fill(128)', 'c.enabled = 0x2AAAA', 'c[1] = 77']; c[0] = 255")
    assert b.value("pending") == [] and b.light == b.described() and b.light[1] == 30


def test_also_for_another_chip_on_the_same_bus(b):
    other = b.rig.add(models.IS31FL3193())
    b.run("d = IS31FL3193(i2c); pending.append('d.fill(255); d.breathe(2); d.breathe(4)'); c.fill(255)")
    assert (b.light[0], other.mode, other.times(0)[1]) == (255, "breathe", 4.16)
    b.run("pending += ['pass', 'd.breathe(8)']; d.breathe(0.5)")
    assert [other.times(channel)[1] for channel in range(3)] == [8.32] * 3


def test_a_callback_that_keeps_coming_does_not_deepen_the_stack(b):
    b.run("pending += ['c.fill(%d)' % (100 + i % 2 * 100) for i in range(1500)]; c.fill(1)")
    assert b.light == b.described()


@pytest.mark.parametrize("code", ["c.fill(255)", "c.sleep()"])
def test_a_callback_may_deinit(b, code):
    b.run(f"pending.append('c.deinit()'); {code}")
    assert not b.model.awake
    with raises("ValueError", "deinit"):
        b.run("c.show()")


def test_a_callback_cannot_pause_an_m13551_frame_with_another(bench):
    b = bench("M13551", first=IN_PAUSES)
    b.run("pauses += [''] * 49 + ['c[0] = 0']")
    assert b.traffic("c.fill(255)") == [96, 96]
    assert b.light == [0] + [255] * 11
