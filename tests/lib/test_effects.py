from itertools import pairwise

import pytest

from ledchips import gamma
from ledchips_tools import models
from ledchips_tools.sim.bus import Fault
from support import raises

IMPORTS = "from ledchips import effects\nfrom ledchips.effects import *\n"

# A clock that the test sets, and that wraps as a board's does.
BY_HAND = """
from ledchips.effects import _effect
now = [0]
_effect.ticks_ms = lambda: (now[0] + 2**30 - 300) % 2**30
def at(ms):
    now[0] = ms
    return e.step()
"""


@pytest.fixture
def b(bench):
    b = bench("SN3112-09", "gamma=None")
    b.run(IMPORTS)
    return b


def frames(b, effect, *times):
    """The light at each time, and whether the effect was still running after the last."""
    b.run(f"{BY_HAND}\ne = {effect}")
    lights = [(b.value(f"at({ms})"), b.light) for ms in times]
    return [light for _, light in lights], lights[-1][0]


def test_a_fade_follows_the_clock_across_a_wrap_and_ends_on_its_target(b):
    b.run("c[:3] = 200, 0, 100")
    lights, running = frames(b, "Fade(c, 100, 1, channels=(0, 1, 2))", 0, 250, 500, 999, 60_000)
    assert [light[:4] for light in lights] == [[200, 0, 100, 0], [175, 25, 100, 0], [150, 50, 100, 0]] + [
        [100, 100, 100, 0]
    ] * 2
    assert not running and b.traffic("c.buf[0] = 0; at(61_000)") == []


@pytest.mark.parametrize("seconds", [0, 0.0001, 0.005])
def test_a_fade_shorter_than_a_frame(b, seconds):
    b.run(f"Fade(c.pixels, (1, 2, 3), {seconds}).run()")
    assert b.light == [1, 2, 3] * 3


def test_a_fade_of_hours(b):
    lights, _ = frames(b, "Fade(c, 200, 7200)", 0, 1_800_000, 3_600_000, 7_200_000)
    assert [light[0] for light in lights] == [0, 50, 100, 200]


def test_breathe_keeps_its_phase_after_a_late_step(b):
    lights, running = frames(b, "Breathe(c, 200, 2)", 0, 500, 1000, 1500, 2000, 100_500)
    assert ([light[0] for light in lights], running) == ([0, 100, 200, 100, 0, 100], True)


@pytest.mark.parametrize(("steps", "table"), [(32, gamma.STEPS_32), (64, gamma.STEPS_64)])
@pytest.mark.parametrize(("table_in_use", "error"), [("None", 0), ("__import__('ledchips').gamma.DEFAULT", 1)])
def test_the_datasheets_steps_are_not_corrected_twice(b, steps, table, table_in_use, error):
    b.run(f"c.gamma = {table_in_use}")
    lights, _ = frames(b, f"Breathe(c, period={steps * 0.02}, steps={steps})", 0, *range(5, 20 * steps, 10))
    assert [light[0] for light in lights[1:]] == pytest.approx(list(table + table[::-1]), abs=error)


def test_blink_counts_its_cycles_and_ends_dark(b):
    lights, running = frames(b, "Blink(c, 9, 1, duty=0.25, count=2, channels=4)", 0, 249, 250, 999, 1000, 1999, 2000)
    assert ([sum(light) for light in lights], running) == ([9, 9, 0, 0, 9, 0, 0], False)


def test_chase_and_its_tail(b):
    lights, _ = frames(b, "Chase(c, 240, 1, tail=1, count=1, channels=(3, 2, 1, 0))", 0, 250, 999, 1000)
    assert [light[:4] for light in lights] == [[0, 0, 0, 240], [0, 0, 240, 120], [240, 120, 0, 0], [0] * 4]


def test_rainbow(b):
    lights, _ = frames(b, "Rainbow(c, 3)", 0, 1500)
    assert lights == [[255, 0, 0, 0, 255, 0, 0, 0, 255], [0, 255, 255, 255, 0, 255, 255, 255, 0]]
    assert frames(b, "Rainbow(c.pixels, 4, spread=0)", 0, 1000)[0][1] == [128, 255, 0] * 3


@pytest.mark.parametrize(
    "way",
    [
        "e.run()",
        "while e.step(): pass",
        "import asyncio; asyncio.run(e.play())",
        "import asyncio\nasync def main(): await e\nasyncio.run(main())",
        "e.start()\nwhile e.running: time.sleep(0.001)",
    ],
)
def test_one_object_runs_in_each_way_and_again(b, way):
    b.run("e = Fade(c, 200, 0.5); e.run(); c.fill(0); e.reset()")
    start, seen = b.rig.now, b.watch()
    b.run(way)
    levels = [light[0] for light in seen]
    assert levels == sorted(levels) and len(set(levels)) > 20 and b.light == [200] * 9
    assert 0.5e9 <= b.rig.now - start < 0.53e9


def test_ctrl_c_ends_a_blocking_effect_quietly(b):
    b.bus.fault = Fault(100, "interrupt")
    assert b.run("e = Breathe(c); e.run(); print(e.running)") == "False\n"
    b.run("c.fill(7)")
    assert b.light == [7] * 9


def test_ctrl_c_stops_a_loop_of_finite_effects(b):
    b.bus.fault = Fault(100, "interrupt")
    with raises("KeyboardInterrupt"):
        b.run("for _ in range(3): Together(Breathe(c, count=1)).run()")


@pytest.mark.parametrize("way", ["Together(one, two).run()", "one.start(); two.start(); time.sleep(0.5)"])
def test_several_effects_cost_one_show_a_frame(bench, way):
    b = bench("M13551", "gamma=None")
    b.run(f"{IMPORTS}one, two = Fade(c, 250, 0.4, channels=0), Fade(c, 200, 0.2, channels=1)")
    assert 18 <= len(b.traffic(way)) <= 22
    assert b.light[:3] == [250, 200, 0]


def test_the_background_runs_at_the_prompt_until_it_is_stopped(b):
    b.run("one, two = Blink(c, period=0.2, channels=0).start(), Blink(c, period=0.4, channels=1).start()")
    seen = b.watch()
    b.idle(0.5)
    assert {tuple(light[:2]) for light in seen} == {(0, 0), (0, 255), (255, 0), (255, 255)}
    b.run("one.stop(); c[0] = 5")
    seen.clear()
    b.idle(0.5)
    assert {tuple(light[:2]) for light in seen} == {(5, 0), (5, 255)}
    assert b.traffic("effects.stop(); c.buf[3] = 1; time.sleep(1)") == []


def test_frames_slower_than_the_timer_still_leave_the_program_time(b):
    b.run("""
e, starts = Breathe(c), []
e._paint = lambda phase: (starts.append(time.ticks_ms()), time.sleep_ms(30))
e.start(); time.sleep(0.3); e.stop()
""")
    assert min(after - before for before, after in pairwise(b.value("starts[1:]"))) >= 35


def test_the_background_takes_a_timer_of_the_callers_choosing(b):
    b.run("from machine import Timer\nt = Timer(2); e = Blink(c).start(t)")
    assert b.value("t.due is not None") and b.value("e.stop(), t.due") == (None, None)


def test_an_error_in_the_background_stops_that_chips_effects_and_is_reported_once(b):
    chain = b.rig.add_chain(models.M13551(1), 2)
    b.run("broken, sound = Breathe(c).start(), Fade(M13551(Pin(2)), 255, 1).start()")
    b.bus.chips.clear()
    report = b.run("time.sleep(2)")
    assert (
        report.startswith("ledchips: Breathe stopped: OSError")
        and report.count("\n") == 1
        and "SN3112 at 0x54" in report
    )
    assert b.value("broken.running, type(broken.error).__name__, sound.error") == (False, "OSError", None)
    assert chain.light(0) == [255] * 3


def test_deinit_under_a_background_effect_is_reported_once(b):
    assert b.run("Breathe(c).start(); c.deinit(); time.sleep(1)").count("used after deinit") == 1


def test_a_last_frame_that_fails_is_sent_by_the_next_step(b):
    b.run("e = Fade(c, 77, 0)")
    b.bus.fault = Fault(3)
    with raises("OSError"):
        b.run("e.step()")
    assert (b.value("e.step()"), b.light) == (False, [77] * 9)


@pytest.mark.parametrize(
    ("bus", "way"),
    [("machine", "e.start(); time.sleep(2.9)"), ("busio", "for _ in range(285): e.step(); time.sleep(0.01)")],
)
def test_a_3193_changes_colour_only_in_the_dark(bench, bus, way):
    b = bench("IS31FL3193", bus=bus)
    b.run(f"{IMPORTS}e = BreatheColors(c, ('red', 'green', 'blue'), pin(10), rise=0.26, fall=0.26)")
    live, staged = [], []

    def record():
        colour = [b.model.live[register] for register in (4, 5, 6)]
        if any(colour) and colour not in live[-1:]:
            assert not live or not any(b.light)
            live.append(colour)
        if b.model.held != b.model.live and len(live) > len(staged) and b.model.mode == "breathe" and b.model.started:
            staged.append(b.model.vbm(b.rig.now))

    b.rig.on_time.append(record)
    b.run(way)
    assert live == [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 0, 0], [0, 255, 0]]
    assert staged[1:] == [False] * 4
    b.rig.on_time.clear()
    b.run("e.stop(); c.steady(); time.sleep(1)")
    assert b.light == [0, 255, 0]
