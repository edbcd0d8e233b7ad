"""`Effect` and the built-in effects as base classes."""

import pytest

from effect_support import IMPORTS
from ledchips_tools import models
from support import raises

COMET = """
class Comet(Effect):
    def draw(self, ms):
        self.target.dim(255)
        self.target[0] = 0x010101
        self.target.show()
        self.target[ms // 100 % len(self.target)] = 0xFF8000
        if ms >= 250:
            return False
"""


@pytest.fixture
def b(bench):
    b = bench("M13551", "gamma=None")
    b.run(IMPORTS + COMET)
    return b


@pytest.mark.parametrize(
    "way",
    [
        "e.run()",
        "while e.step(): time.sleep(0.02)",
        "import asyncio\nasync def main(): await e\nasyncio.run(main())",
        "e.start(); time.sleep(0.3)",
        "Sequence(Fade(c, 0, 0), Together(e)).run()",
    ],
)
def test_it_runs_in_every_way_and_nothing_is_sent_until_draw_returns(b, way):
    assert b.traffic(f"e = Comet(c.pixels)\n{way}") == [96] * 3
    assert b.light == [1, 1, 1, 0, 0, 0, 0, 128, 255, 0, 0, 0]
    assert b.value("e.running, c.auto_write, e.target is c.pixels") == (False, True, True)


def test_a_chip_that_is_not_its_target_is_shown_after_draw_too(b):
    other = b.rig.add(models.SN3218())
    b.run("d = SN3218(i2c)\nclass Both(Effect):\n def draw(self, ms): d[0] = 9; d[0] = 255\nBoth(c).step()")
    assert other.light(0)[0] == 255 and b"\x01\x01" not in [transfer.data for transfer in b.bus.log]


def test_an_error_in_draw_stops_that_effect_alone_and_is_reported_once(b):
    b.run("class Broken(Effect):\n def draw(self, ms): self.target[0] = 255 // (ms < 50)")
    report = b.run("broken, sound = Broken(c).start(), Fade(c, 99, 0.3, channels=5).start(); time.sleep(1)")
    assert report.startswith("ledchips: Broken stopped: ZeroDivisionError") and report.count("\n") == 1
    assert b.value("broken.running, type(broken.error).__name__, sound.error") == (False, "ZeroDivisionError", None)
    assert b.light[5] == 99
    with raises("ZeroDivisionError"):
        b.run("broken.run()")
    b.run("c[1] = 7")
    assert b.light[1] == 7


def test_the_base_class_says_what_it_needs(b):
    with raises("NotImplementedError", "draw(self, ms)"):
        b.run("Effect(c).run()")


def test_an_effect_says_its_state_and_what_to_call(b):
    said = b.run("e = Breathe(c); print(e); e.step(); print(e); print(e.start()); e.stop(); print(e)")
    assert said.splitlines() == [
        "<Breathe, not started: call start() for the background, or run()>",
        "<Breathe, running: stop() ends it>",
        "<Breathe, running in the background. To end it: from ledchips import effects; effects.stop()>",
        "<Breathe, stopped: start() or run() begins again>",
    ]


def test_the_way_to_stop_that_an_effect_prints_works_as_typed(bench):
    b = bench("SN3218")
    advice = b.run("e = c.blink(); print(e)").strip()[:-1].partition(": ")[2]
    b.run(advice)
    assert b.value("e.running") is False


def test_a_class_has_its_members_before_any_instance_is_made(b):
    assert b.value("[type(member).__name__ for member in (Breathe.period, Fire.draw)]") == ["property", "function"]


def test_a_subclass_of_blink_still_draws_every_frame(b):
    b.run("class Busy(Blink):\n def draw(self, ms):\n  drawn.append(ms)\n  return super().draw(ms)\ndrawn = []")
    b.run("Busy(c).start(); time.sleep(0.4)")
    assert 19 <= b.value("len(drawn)") <= 23


def test_a_built_in_effect_can_be_subclassed(b):
    b.run("""
class Slow(Blink):
    def __init__(self, target):
        super().__init__(target, 50, period=10)
    def draw(self, ms):
        more = super().draw(ms)
        self.target[0] = 7
        return more
e = Slow(c); e.step()
""")
    assert b.light[:2] == [7, 50]
    assert b.value("isinstance(e, Blink), isinstance(e, Fade), e.period, type(c.blink()) is Blink") == (
        True, False, 10, True
    )  # fmt: skip


@pytest.mark.parametrize("ending", ["return False", "self.target.fill(1)"])
def test_a_deinit_during_draw_is_done(b, ending):
    b.run(f"class Last(Effect):\n def draw(self, ms):\n  if ms:\n   self.target.deinit()\n   {ending}")
    b.run("c.fill(255); e = Last(c).start(); time.sleep(0.1)")
    assert not any(b.light) and not b.value("e.running")


def test_a_failure_of_another_chip_that_draw_writes_stops_that_effect_alone(b):
    b.rig.add(models.SN3218())
    b.run("d = SN3218(i2c, gamma=None)\nclass Both(Effect):\n def draw(self, ms): d[0] = ms % 256")
    b.run("both, sound = Both(c).start(), Fade(c, 99, 0.3).start()")
    b.bus.chips.clear()
    assert b.run("time.sleep(1)").count("Both stopped: OSError") == 1 and b.light == [99] * 12


def test_one_effect_may_set_the_period_of_another(b):
    b.run("fade = Fade(c, 255, 600)\nclass Knob(Effect):\n def draw(self, ms): fade.period = 600")
    b.run("Together(Knob(c), fade).start(); time.sleep(0.2)")
    assert b.value("fade.running, fade.seconds") == (True, 600) and not any(b.light)


def test_a_built_in_draw_checks_the_row_by_itself(b):
    with raises("ValueError", "buf must keep its length"):
        b.run("e = Breathe(c); c.buf = bytearray(2); e.draw(1000)")


def test_start_arms_a_timer_that_the_program_has_stopped(b):
    b.run("import machine; t = machine.Timer(1); Blink(c, channels=0).start(t); t.deinit()")
    b.run("Fade(c, 99, 0.1, channels=1).start(); time.sleep(0.2)")
    assert b.light[1] == 99
