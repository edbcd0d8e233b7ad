"""Beside a program, the light is what was asked for. `firmware/` has what shows only on a board."""

from itertools import groupby

import pytest

from effect_support import IMPORTS
from ledchips_tools import models
from ledchips_tools.sim.bus import Fault
from support import raises


@pytest.fixture
def b(bench):
    b = bench("SN3112-09", "gamma=None")
    b.run(f"{IMPORTS}left, right = c.pixels.segment(0, 1), c.pixels.segment(1, 3)")
    return b


def watch_edges(b, channel=0):
    """A list that gets the milliseconds and the level of each change of one channel."""
    edges, start = [(0, b.light[channel])], b.rig.now
    b.rig.on_change.append(
        lambda: b.light[channel] != edges[-1][1] and edges.append(((b.rig.now - start) / 1e6, b.light[channel]))
    )
    return edges


def flashes(edges):
    return [ms for ms, level in edges[1:] if level]


@pytest.mark.parametrize("pause", ["time.sleep_ms(10)", "time.sleep_us(300)"])
@pytest.mark.parametrize("verb", ["blink('red')", "blink('red', count=9)"])
def test_a_stream_of_verbs_does_not_freeze_another_light(b, verb, pause):
    edges = watch_edges(b)
    b.run("left.pulse('red'); start = time.ticks_ms()")
    b.run(f"while time.ticks_diff(time.ticks_ms(), start) < 300: right.{verb}; {pause}")
    assert len(edges) >= 14


@pytest.mark.parametrize("verb", ["fade(255, 1)", "blink('red')", "pulse()", "pattern([(9, 1)])", "flash(count=None)"])
@pytest.mark.parametrize("row", ["c", "c.pixels.segment(0, 3)"])
def test_a_fade_or_an_endless_verb_that_is_given_again_carries_on(b, row, verb):
    assert b.value(f"{row}.{verb} is (time.sleep(0.1), {row}.{verb})[1]")


def test_a_fade_in_a_loop_gets_there(b):
    b.run("for _ in range(105): c.fade(255, 1); time.sleep(0.01)")
    assert b.light == [255] * 9


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("c.blink(count=3)", "c.blink(count=3)"),
        ("c.blink()", "c.blink(duty=0.1)"),
        ("c.blink()", "c.blink(period=2)"),
        ("c.blink()", "c.pulse(period=1)"),
        ("c.blink(255)", "c.blink(254)"),
        ("c.blink('red')", "left.blink('red')"),
        ("Blink(c).start()", "c.blink()"),
    ],
)
def test_any_other_begins_afresh(b, first, second):
    assert b.value(f"[e.running for e in ({first}, {second})]") == [False, True]


@pytest.mark.parametrize("way", ["); time.sleep(15", ", wait=True"])
def test_short_flashes_keep_their_times(b, way):
    edges = watch_edges(b)
    b.run(f"c.blink(period=0.705, duty=5 / 705, count=20{way})")
    wanted = [705 * i + lit for i in range(20) for lit in (0, 5)]
    assert [ms - edges[1][0] for ms, _ in edges[1:]] == pytest.approx(wanted, abs=2)


@pytest.mark.parametrize("verb", ["blink(period=0.2, duty=0.02, count=9)", "pattern([(1, 0.004), (0, 0.2)], count=9)"])
def test_a_late_flash_is_shown_late(b, verb):
    edges = watch_edges(b)
    b.run(f"effects.use_timer(None); e = c.{verb}\nwhile e.running: time.sleep(0.33); effects.update()")
    assert len(flashes(edges)) == 9 and not any(b.light)


def test_after_a_stall_a_blink_comes_back_to_its_beat(b):
    edges = watch_edges(b)
    b.run("effects.use_timer(None); c.blink(); time.sleep(7.7)\nfor _ in range(8): time.sleep(effects.update() / 1000)")
    assert flashes(edges)[-2:] == pytest.approx([9000, 10_000], abs=3)


def in_tasks(b, code):
    b.run(f"from asyncio import create_task, gather, run, sleep\nasync def main():\n {code}\nrun(main())")


@pytest.mark.parametrize("timer", ["", "effects.use_timer(None)"])
class TestAwait:
    def test_a_verb_replaces_one_that_is_awaited(self, b, timer):
        b.run(f"{timer}\nlit = []\nasync def fade(): await c.fade(255, 1)")
        in_tasks(b, "task = create_task(fade()); await sleep(0.3); lit.append(c[0]); c.off(); await task")
        assert 60 < b.value("lit[0]") < 90 and not any(b.light) and b.rig.now < 0.5e9

    @pytest.mark.parametrize("pause", [0, 0.45, 1])
    @pytest.mark.parametrize("f", ["f", "f.play()"])
    def test_it_waits_for_the_end_and_does_not_begin_again(self, b, timer, pause, f):
        edges = watch_edges(b)
        b.run(timer)
        in_tasks(b, f"f = c.blink(period=0.2, count=3); await Fade(right, 0, {pause}); await {f}; assert not f.running")
        assert len(flashes(edges)) == 3

    def test_gather(self, b, timer):
        b.run(timer)
        in_tasks(b, "await gather(left.fade('red', 0.2).play(), right.fade('blue', 0.4).play())")
        assert b.light == [255, 0, 0] + [0, 0, 255] * 2 and b.rig.now < 0.5e9

    def test_cancelling_stops_it(self, b, timer):
        b.run(f"{timer}\ne = c.blink()")
        in_tasks(b, "task = create_task(e.play()); await sleep(0.1); task.cancel(); await sleep(0.1)")
        assert b.value("e.running") is False

    def test_it_raises_the_error_that_ended_it(self, b, timer):
        b.run(f"{timer}\ne = c.pulse()")
        b.bus.chips.clear()
        with raises("OSError", "SN3112"):
            in_tasks(b, "await e")


LATER = "import machine; machine.Timer(-1, mode=0, period=300, callback=lambda _: c.off())\n"


def test_a_verb_replaces_one_that_is_waited_for(b):
    b.run(f"{LATER}c.fade(255, 1, wait=True)")
    assert not any(b.light) and b.rig.now < 0.4e9


def test_an_effect_that_the_program_runs_is_its_own_to_stop(b):
    b.run(f"{LATER}Fade(c, 255, 1).run()")
    assert b.light == [255] * 9


@pytest.mark.parametrize("verb", ["pulse(", "blink(period=0.1, ", "fade(255, 9, ", "pattern([(1, 0.1), (2, 0.1)], "])
def test_ctrl_c_darkens_a_waiting_verb_and_is_raised(b, verb):
    b.run("right.on('blue')")
    b.bus.fault = Fault(30, "interrupt")
    with raises("KeyboardInterrupt"):
        b.run(f"left.{verb}wait=True)")
    assert b.light == [0, 0, 0] + [0, 0, 255] * 2


def test_a_ctrl_c_that_lands_in_a_frame_leaves_the_next_one_to_the_program(b):
    b.run("e = c.pulse()")
    b.bus.fault = Fault(30, "interrupt")
    assert "press it again" in b.run("time.sleep(0.2)")
    b.run("c.pulse('red')")
    assert b.traffic("time.sleep(2.5)") == []
    assert len(b.traffic("time.sleep(1)")) > 20


@pytest.mark.parametrize("verb", ["blink(period=4, count=1)", "fade(0, 2)", "flash(period=4)"])
@pytest.mark.parametrize("seconds", [0.03, 0.9])
def test_failed_writes_are_tried_again(b, verb, seconds):
    b.run(f"c.on({255 * ('fade' in verb)}); e = c.{verb}; time.sleep(1.99)")
    chips = dict(b.bus.chips)
    b.bus.chips.clear()
    assert b.run(f"time.sleep({seconds})") == ""
    b.bus.chips.update(chips)
    assert b.run("time.sleep(0.03)") == "" and not any(b.light) and b.value("e.error") is None


def test_after_a_second_of_failures_it_gives_up(b):
    b.run("e = c.blink(period=0.2)")
    b.bus.chips.clear()
    assert b.run("time.sleep(1.05)") == ""
    assert b.run("time.sleep(0.1)").startswith("ledchips: Blink stopped: OSError")
    assert b.traffic("time.sleep(3)") == []


def test_where_effects_overlap_the_later_wins_although_it_is_not_due(b):
    b.run("Breathe(c).start(); Blink(c, 7, 2, channels=0).start()")
    edges = watch_edges(b)
    b.idle(0.9)
    assert edges == [(0, 7)]


@pytest.mark.parametrize("change", ["e.color = 9", "e.period = 0.5; e.color = 9"])
@pytest.mark.parametrize("begin", ["e.start()", "Together(e).start()"])
def test_a_blink_that_is_asleep_takes_a_change_at_once(b, begin, change):
    b.run(f"e = Blink(c, period=60); {begin}; time.sleep(1); {change}; time.sleep(0.03)")
    assert b.light == [9] * 9


@pytest.mark.parametrize(
    "verb", ["blink()", "pulse('red')", "fade(9)", "flash(count=None)", "pattern([('red', 0.1), (9, 0.1)])"]
)
@pytest.mark.parametrize("runtime", ["cpython"])
def test_a_frame_is_at_most_nine_calls_deep(bench, chip, verb):
    b = bench(chip, "brightness=0.5")
    b.run(f"""
import sys
calls, deepest = [], []
def profile(frame, event, _):
    if "/ledchips/" in frame.f_code.co_filename and event in ("call", "return"):
        calls.append(frame.f_code.co_name) if event == "call" else calls.pop()
        deepest[:] = max(deepest, calls, key=len)
c.dither = True; c.{verb}; sys.setprofile(profile); time.sleep(0.9); sys.setprofile(None)
""")
    assert 4 <= len(b.value("deepest")) <= 9, b.value("deepest")


def test_a_tick_that_lands_deep_in_the_stack_skips_its_frame_quietly(b):
    b.run("""
def room(calls=0):
    try:
        return room(calls + 1)
    except RuntimeError:
        return calls
def deep(calls):
    return deep(calls - 1) if calls else time.sleep(0.05)
e = c.pulse()
most = room()
""")
    for spare in range(8, 16):  # from the fewest with which the simulator can call a timer's callback
        assert b.run(f"deep(most - {spare}); time.sleep(0.03)") == "", spare
    edges = watch_edges(b)
    b.idle(1.2)
    assert b.value("e.running") and len(edges) > 10


def test_an_effects_own_endless_recursion_is_reported(b):
    b.run("class Endless(Effect):\n def draw(self, ms): return ms and self.draw(ms)")
    assert b.run("Endless(c).start(); time.sleep(0.2)").count("Endless stopped") == 1


def test_play_draws_the_background_under_asyncio_and_shows_a_new_verb_within_a_frame(b):
    edges = watch_edges(b)
    b.run("from ledchips import background\nplaying = background.play(); right.pulse()")
    assert not b.session.timer_running()
    in_tasks(b, "t = create_task(playing); await sleep(0.305); left.flash(period=0.2); await sleep(1); t.cancel()")
    (on, _), (off, _) = edges[1:]
    assert off - on == pytest.approx(100, abs=3) and any(b.light)
    assert b.traffic("time.sleep(0.2)") == []


def test_a_verb_on_a_view_leaves_alone_a_chip_that_only_its_group_has(b):
    status = b.rig.add(models.IS31FL3193())
    b.run("from ledchips import Channels, Group\nstatus = IS31FL3193(i2c); status.breathe()")
    b.run("row = Channels(Group(c, status), [0, 1]); row.blink(); row.stop()")
    assert status.mode == "breathe" and b.value("row.chips == (c,)")


class TestA3193:
    @pytest.fixture
    def b(self, bench):
        return bench("IS31FL3193", "gamma=None")

    @pytest.mark.parametrize(
        ("verb", "light"),
        [("on('blue')", [0, 0, 255]), ("fade('blue', 0.2)", [0, 0, 255]), ("toggle()", [255, 0, 0])]
        + [("stop()", [0, 0, 0]), ("flash('green')", [0, 0, 0]), ("blink('blue', 9)", [0, 0, 255])],
    )
    def test_any_verb_ends_a_ramp_and_starts_from_its_dark(self, b, verb, light):
        b.run("c.on('red'); c.ramp_down(0.13); time.sleep(1)")
        seen = b.watch()
        b.run(f"c.{verb}; time.sleep(1)")
        assert (b.light, b.model.mode) == (light, "steady") and all(red <= light[0] for red, _, _ in seen)

    @pytest.mark.parametrize(
        ("verb", "mode"),
        [(verb, "steady") for verb in ("blink('red')", "pulse()", "pattern([(9, 1)])", "stop()")]
        + [(verb, "breathe") for verb in ("on('red')", "off()", "fade('red')", "toggle()")],
    )
    def test_some_verbs_end_a_breath_and_the_others_recolour_it(self, b, verb, mode):
        b.run(f"c.on('blue'); c.breathe(); c.{verb}")
        assert b.model.mode == mode

    @pytest.mark.parametrize("breath", ["c.breathe()", "BreatheColors(c, ['blue'], Pin(10)).start()"])
    def test_a_flash_is_at_full_strength_and_gives_the_breath_back(self, b, breath):
        b.run(f"{IMPORTS}c.on('blue'); {breath}; time.sleep(1.5); c.flash('red', count=2)")
        lights = [(b.idle(0.05), b.light)[1] for _ in range(15)]
        assert [light for light, _ in groupby(lights)] == [[255, 0, 0], [0, 0, 0]] * 2
        b.idle(1.1)
        assert b.model.mode == "breathe" and b.light == pytest.approx([0, 0, 250], abs=10)


@pytest.mark.parametrize("runtime", ["cpython"])
def test_however_slow_frames_are_a_write_to_any_chip_returns(bench):
    b = bench("M13551", "freq=5000", model=models.M13551(15))
    other = b.rig.add(models.SN3218())
    b.run(f"{IMPORTS}d = SN3218(i2c); Rainbow(c).start(); time.sleep(0.2); c[0] = 255; d[0] = 255")
    assert other.light(0)[0] == 255 and b.rig.now < 1e9
