from itertools import groupby, pairwise

import pytest

from effect_support import BY_HAND, IMPORTS, frames
from ledchips import gamma
from ledchips_tools import models
from ledchips_tools.sim.bus import Fault
from support import raises


@pytest.fixture
def b(bench):
    b = bench("SN3112-09", "gamma=None", first=BY_HAND)
    b.run(IMPORTS)
    return b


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


def test_a_tail_wraps_round_once_the_light_has_been_there(b):
    lights, _ = frames(b, "Chase(c, 200, 0.9, tail=4)", 0, 150, 900)
    assert lights == [[200] + [0] * 8, [160, 200] + [0] * 7, [200, 0, 0, 0, 0, 40, 80, 120, 160]]
    assert (b.value("e.reset(), at(950)"), b.light) == ((None, True), lights[0])


def test_cycle_fades_through_its_colours_and_ends_on_the_first(b):
    lights, running = frames(b, "Cycle(c.pixels, ('red', 0x0000FF), 2, count=2)", 0, 500, 1000, 3500, 4000)
    assert [light[:3] for light in lights] == [[255, 0, 0], [128, 0, 128], [0, 0, 255], [128, 0, 128], [255, 0, 0]]
    assert not running


def test_a_sequence_keeps_to_the_clock_across_its_effects_and_rounds(b):
    effect = "Sequence(Fade(c, 200, 1), Together(Fade(c, 100, 0.5), Blink(c, 9, 0.2, count=1, channels=8)), count=2)"
    lights, running = frames(b, effect, 0, 500, 1050, 1250, 2000, 2750, 2999, 3000)
    assert [light[0] for light in lights] == [0, 100, 190, 150, 150, 150, 100, 100]
    assert [light[8] for light in lights[2:4]] == [9, 0] and not running


def test_an_endless_sequence_of_instants_does_not_hang(b):
    lights, running = frames(b, "Sequence(Fade(c, 1, 0), Fade(c, 2, 0), count=None)", 0, 20, 10**6)
    assert running and lights[-1] == [2] * 9


def test_a_sequence_runs_in_the_background_and_again(b):
    b.run("once = Blink(c, 150, 0.2, count=1); e = Sequence(once, Fade(c, 7, 0), once, Fade(c, 99, 0.1))")
    for _ in range(2):
        seen = b.watch()
        b.run("c.fill(0); e.start(); time.sleep(0.6)")
        levels = [level for level, _ in groupby(light[0] for light in seen)]
        assert levels[-1] == 99 and levels.count(150) == 2 and not b.value("e.running")


def test_color_and_period_change_with_no_jump_in_phase(b):
    frames(b, "Breathe(c, 200, 2)", 0, 500)
    b.run("e.period = 8")
    assert [(b.value(f"at({ms})"), b.light[0])[1] for ms in (500, 1500, 2500)] == [100, 150, 200]
    b.run("e.color = 100; at(4500)")
    assert (b.light[0], b.value("e.color, e.period")) == (50, (100, 8))


@pytest.mark.parametrize("code", ["Rainbow(c).color = 1", "Fire(c).period = 1", "Together(Blink(c)).color = 1"])
def test_a_setting_that_an_effect_lacks_is_not_ignored(b, code):
    with raises("AttributeError", "has no"):
        b.run(code)


@pytest.fixture
def strip(bench):
    b = bench("M13551", "gamma=None, auto_write=False", model=models.M13551(40), first=BY_HAND)
    b.run(f"{IMPORTS}c.sleep()\ndef play(times):\n return [(at(ms), list(c.pixels))[1] for ms in times]")
    return b


@pytest.mark.parametrize("step", [5, 20, 60])
def test_twinkle_lights_and_fades_at_one_rate_however_often_it_is_stepped(strip, step):
    strip.run("import random; random.seed(1); e = Twinkle(c, 'red')")
    shown = strip.value(f"play(range(0, 6000, {step}))[::{60 // step}]")
    assert all(green == blue == 0 for frame in shown for _, green, blue in frame)
    assert 20 < sum(red for frame in shown for red, _, _ in frame) / (100 * 40) < 40
    strip.run("e.color = 'blue'; e.period = 0.02")
    assert sum(blue > 200 for _, _, blue in strip.value("play(range(6000, 6200, 20))")[-1]) > 30


def test_fire_is_hot_at_its_foot_dark_at_its_tip_and_flickers(strip):
    strip.run("import random; random.seed(1); e = Fire(c)")
    shown = strip.value("play(range(0, 3000, 20))[50:]")
    warmth = [sum(sum(frame[i]) for frame in shown) / len(shown) for i in (0, 10, 20, 39)]
    assert warmth == sorted(warmth, reverse=True) and warmth[0] > 400 and warmth[2] > 50 > warmth[3]
    assert len({frame[5] for frame in shown}) > 20
    assert all(red >= green >= blue for frame in shown for red, green, blue in frame)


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


@pytest.mark.parametrize(
    ("code", "level", "running"),
    [
        ("task = create_task(e.play()); e.stop(); await task", 0, False),
        ("task = create_task(Together(e).play()); e.stop(); await task", 0, False),
        ("create_task(e.play()); e.stop(); await e", 200, False),
        ("one, two = e.play(), e.play(); await one; c.fill(0); await two", 200, False),
        ("create_task(e.play()); await sleep(0.01); e.stop(); e.start(); await sleep(0.1); c.fill(0)", 0, True),
    ],
)
def test_stop_ends_a_task_even_before_it_has_begun_and_only_that_task(b, code, level, running):
    b.run(
        f"from asyncio import run, create_task, sleep\ne = Fade(c, 200, 0.3)\nasync def main():\n {code}\nrun(main())"
    )
    assert (b.light[0], b.value("e.running")) == (level, running)


@pytest.mark.parametrize(
    "body", ["Breathe(c).run()", "c.pulse(wait=True)", "Breathe(c).run(); Fade(c, 0, 0.7).run()", "Twinkle(c).run()"]
)
def test_one_ctrl_c_ends_a_program_that_goes_straight_back_into_an_effect(b, body):
    b.bus.fault = Fault(20, "interrupt")
    b.rig.on_time.append(lambda: b.rig.now < 20e9 or pytest.fail("it is still running"))
    with raises("KeyboardInterrupt"):
        b.run(f"while True: {body}")


def test_after_ctrl_c_a_last_fade_runs_and_so_does_a_later_endless_effect(b):
    b.bus.fault = Fault(100, "interrupt")
    assert b.run("Breathe(c).run(); Fade(c, 3, 0.2).run(); print('bye'); time.sleep(1)") == "bye\n"
    assert b.light == [3] * 9
    b.bus.fault = Fault(100, "interrupt")
    b.run("Breathe(c).run()")
    assert b.bus.fault is None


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
e, starts = Effect(c), []
e.draw = lambda ms: (starts.append(time.ticks_ms()), time.sleep_ms(30))
e.start(); time.sleep(0.3); e.stop()
""")
    assert min(after - before for before, after in pairwise(b.value("starts[1:]"))) >= 45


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


@pytest.mark.parametrize("effect", ["Breathe(c).start()", "c.flash(count=9)", "Together(Blink(c.pixels)).start()"])
def test_deinit_ends_the_chips_effects_quietly(b, effect):
    assert b.run(f"with c: e = {effect}\ntime.sleep(2)") == ""
    assert b.value("e.running, e.error") == (False, None) and not any(b.light)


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
