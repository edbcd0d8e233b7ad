"""`flash`, `pattern`, `toggle` and `stop`, the effects and views that came with them, and what values they take."""

import pytest

from effect_support import BY_HAND, IMPORTS, frames
from ledchips_tools import models
from ledchips_tools.sim.bus import Fault
from support import changes, raises

RED, GREEN, BLUE, DARK = [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]


@pytest.fixture
def b(bench):
    b = bench("SN3112-09", "gamma=None", first=BY_HAND)
    b.run(f"{IMPORTS}from ledchips import *\nleft, right = c.pixels.segment(0, 1), c.pixels.segment(1, 3)")
    return b


@pytest.mark.parametrize("row", ["c", "c.pixels", "Group(c)", "Channels(c, range(3))"])
def test_a_flash_gives_the_light_back_on_every_chip_and_view(bench, chip, row):
    b = bench(chip)
    b.run("from ledchips import Channels, Group\nc.on('green')")
    seen = b.watch()
    b.run(f"{row}.flash('white', count=2); time.sleep(1)")
    assert changes(seen)[-5:] == [[255] * 3, DARK, [255] * 3, DARK, GREEN]


def test_an_effect_beneath_a_flash_keeps_its_time(b):
    b.run("e = c.fade(200, 1); time.sleep(0.1); c.flash('red'); time.sleep(0.1)")
    assert b.light == RED * 3
    b.run("time.sleep(0.2)")
    assert b.light == DARK * 3
    b.run("time.sleep(0.2)")
    assert b.light == pytest.approx([120] * 9, abs=5) and b.value("e.running")


def test_a_flash_leaves_the_levels_and_the_other_channels_alone(b):
    b.run("c.on('green'); left.flash('red'); c[2] = 9; c[3] = 8")
    assert (b.light[:6], b.value("c[:3]")) == ([*RED, 8, 255, 0], [0, 255, 9])
    b.idle(0.5)
    assert b.light[:3] == [0, 255, 9]


@pytest.mark.parametrize(
    ("second", "then"),
    [
        ("c.flash('blue')", [BLUE, DARK, GREEN]),
        ("left.on('blue')", [BLUE]),
        ("c.blink('blue', count=1)", [BLUE, DARK]),
        ("c.stop()", [GREEN]),
        ("f.stop()", [GREEN]),
        ("effects.stop()", [GREEN]),
    ],
)
def test_what_ends_a_flash_shows_nothing_in_between(b, second, then):
    b.run("c.on('green'); f = c.flash('red', count=5)")
    seen = b.watch()
    b.run(f"{second}; time.sleep(2)")
    assert changes(seen) == [RED, *then] and b.value("f.running") is False


def test_a_verb_on_one_chip_gives_the_others_of_a_flash_their_light_back(b):
    chain = b.rig.add_chain(models.M13551(1), 2)
    b.run("g = Group(c, M13551(Pin(2))); g.on('green'); g.flash('white', 9); c.off()")
    assert chain.light(0) == GREEN


def test_ctrl_c_in_a_waiting_flash_gives_the_light_back(b):
    b.run("c.on('green')")
    b.bus.fault = Fault(30, "interrupt")
    with raises("KeyboardInterrupt"):
        b.run("c.flash('red', count=9, wait=True)")
    assert b.light == GREEN * 3


def test_a_flash_keeps_within_the_current_limit(b):
    drawn = b.watch(lambda: b.model.milliamps(0))
    b.run("c.max_milliamps = 20; c.flash(wait=True)")
    assert 19 < max(drawn) <= 20


def test_a_pattern_shows_its_steps_in_turn_and_ends_on_the_last(b):
    steps = "[('red', 0.05), ('off', 0.1), (7, 0.05), ((0, 0, 255), 1)]"
    lights, running = frames(b, f"Pattern(c, {steps}, count=2)", 0, 49, 50, 150, 200, 1199, 1200, 1250, 1350, 2400)
    assert [light[:3] for light in lights] == [RED, RED, DARK, [7] * 3, BLUE, BLUE, RED, DARK, [7] * 3, BLUE]
    assert not running


def test_a_pattern_of_one_step_is_a_hold(b):
    seen = b.watch(lambda: (b.rig.now, b.light[:3]))
    b.run("Sequence(Pattern(c, [('red', 0.5)], count=1), Pattern(c, [('blue', 0.1), (0, 0)], count=1)).run()")
    times = [next(now for now, light in seen if light == wanted) for wanted in (RED, BLUE)]
    assert times[1] - times[0] == pytest.approx(0.5e9, abs=2e6) and not any(b.light)


def test_toggle(b):
    for code, light in [
        ("c.toggle()", [255] * 9),
        ("c.toggle()", DARK * 3),
        ("c.on('red'); c.off(); c.toggle()", RED * 3),
        ("c.on('black'); c.toggle()", RED * 3),
        ("left.toggle()", DARK + RED * 2),
        ("left.toggle()", [255] * 3 + RED * 2),
        ("c.off(); c[8] = 1; c.toggle()", DARK * 3),
        ("c.blink(); time.sleep(0.7); c.toggle(); time.sleep(0.5)", DARK * 3),
    ]:
        b.run(code)
        assert b.light == light, code


def test_stop_leaves_the_light_and_the_effects_on_other_channels(b):
    b.run("one, two = left.fade('red', 1), right.fade('red', 1); time.sleep(0.5); left.stop(); time.sleep(1)")
    assert b.light[::3] == pytest.approx([128, 255, 255], abs=6) and b.value("one.running") is False


def test_select_makes_a_serpentine_panel(bench):
    b = bench("M13551", "gamma=None", model=models.M13551(6))
    b.run("panel = c.pixels.select([0, 1, 2, 5, 4, 3]); panel[:] = list(range(1, 7)); panel.rotate()")
    assert b.light[::3] == [6, 1, 2, 5, 4, 3]
    with raises("ValueError", "0 to 5"):
        b.run("panel.select([6])")


@pytest.mark.parametrize(
    ("call", "reds"),
    [("bar(0)", [0, 0, 0]), ("bar(0.5, 'red')", [255, 128, 0]), ("bar(1, (9, 0, 0))", [9, 9, 9])]
    + [("select([2, 0, 1]).bar(0.4)", [51, 0, 255])],
)
def test_a_bar_of_pixels(b, call, reds):
    b.run(f"c.on(77); c.pixels.{call}")
    assert b.light[::3] == reds


def test_timed_ends_at_its_limit_or_with_its_effect(b):
    lights, running = frames(b, "Timed(Fade(c, 200, 2), 1)", 0, 500, 1700)
    assert ([light[0] for light in lights], running) == ([0, 50, 100], False)
    assert frames(b, "Timed(Fade(c, 7, 0.5), 1)", 0, 500) == ([[100] * 9, [7] * 9], False)
    effect = "Sequence(Timed(Blink(c), 1), Fade(c, 200, 1))"
    assert [light[0] for light in frames(b, effect, 0, 500, 1250)[0]] == [255, 0, 50]


def test_timed_wakes_a_sleeping_blink_for_its_end(b):
    b.run("e = Timed(Blink(c, period=60), 0.5).start(); time.sleep(0.51)")
    assert b.value("e.running") is False


def test_fire_takes_a_palette(b):
    b.run("import random; random.seed(1); Timed(Fire(c, color.palette('black', 'blue')), 0.3).run()")
    assert any(b.light[2::3]) and not any(b.light[0::3] + b.light[1::3])
    with raises("ValueError", "color.palette()"):
        b.run("Fire(c, ['red', 'blue'])")


def test_with_no_timer_the_programs_loop_draws_and_is_told_how_long_to_sleep(b):
    b.run("effects.use_timer(None)")
    assert b.value("effects.update()") == 1000
    b.run("c.pattern([('green', 0.05), ('off', 1.8)]); time.sleep(0.2)")
    assert b.light[:3] == GREEN and not b.session.timer_running()
    b.run("waits = []\nfor _ in range(5): waits.append(effects.update()); time.sleep_ms(waits[-1])")
    assert b.value("waits") == pytest.approx([1000, 650, 50, 1000, 800], abs=5)
    assert b.value("{type(ms) for ms in waits} == {int}")


def test_effects_move_between_the_timer_and_the_loop(b):
    b.run("c.fade(200, 1); time.sleep(0.25); effects.use_timer(None); time.sleep(0.25)")
    assert b.light[0] == pytest.approx(50, abs=5)
    b.run("import machine; effects.use_timer(machine.Timer(-1)); time.sleep(0.6)")
    assert b.light[0] == 200


def test_a_waiting_verb_keeps_the_others_going_where_there_is_no_timer(b):
    b.run("effects.use_timer(None); right.fade('blue', 0.2); left.flash(wait=True)")
    assert b.light == DARK + BLUE * 2


@pytest.mark.parametrize("runtime", ["micropython"])
@pytest.mark.parametrize("timer", ["", "effects.use_timer(None)"])
def test_they_allocate_nothing_from_their_second_frame_to_their_end(b, timer):
    seen = b.watch()
    said = b.run(f"""{timer}
import micropython
_ = 0  # a new global could make the table of them grow
running = [
    left.pattern([('red', 0.03), (0x090909, 0.03)], count=3), c.flash('blue', 0.1, count=2),
    Timed(Fire(right, color.palette(0, 'green')), 0.3).start(),
]
micropython.heap_lock()
for _ in range(40):
    time.sleep_ms(10)
    {"effects.update()" if timer else "pass"}
micropython.heap_unlock()
""")
    assert said == "" and b.value("[(e.running, e.error) for e in running]") == [(False, None)] * 3
    assert changes(seen)[-5:] == [BLUE, DARK, BLUE, DARK, [9] * 3]


@pytest.mark.parametrize(
    "code",
    [
        "c.on(True)",
        "c.pixels.on(True)",
        "c.blink(True)",
        "Channels(c, range(9)).bar(1, True)",
        "Cycle(c, [True]).step()",
    ],
)
def test_true_is_the_brightest(b, code):
    b.run(code)
    assert b.light == [255] * 9


@pytest.mark.parametrize("call", ["c.blink", "c.pulse", "c.flash", "left.blink", "lambda v: Chase(c, v)"])
@pytest.mark.parametrize("value", [0.0, 0.5, 1.0])
def test_a_time_in_the_place_of_a_value_is_refused(b, call, value):
    with raises("ValueError", f"period={value}"):
        b.run(f"({call})({value})")


def test_on_and_fade_keep_rounding(b):
    assert b.value("c.on(0.9), c[0], c.fade(0.2, 0).running, c[0], c.blink(1.6).running, c[0]")[1::2] == (1, 0, 2)


@pytest.mark.parametrize(
    ("effect", "ms", "light"),
    [
        ("Blink(c, 'red')", 0, RED * 3),
        ("Blink(c, 'red', channels=range(3, 6))", 0, DARK + RED + DARK),
        ("Breathe(c, (0, 255, 0))", 1000, GREEN * 3),
        ("Fade(Group(c), '#00f')", 1000, BLUE * 3),
        ("Chase(c, 'red')", 500, DARK + RED + DARK),
        ("Cycle(c, ['red', 0, 100], 3)", 1500, [50] * 9),
        ("Breathe(c); e.color = 'red'", 1000, RED * 3),
        ("Fade(c, 9); e.color = 'blue'", 1000, BLUE * 3),
        ("Chase(c, tail=8); e.color = 'blue'", 0, BLUE + DARK * 2),
    ],
)
def test_effects_take_what_verbs_take(b, effect, ms, light):
    assert frames(b, effect, 0, ms)[0][-1] == light


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        ("IS31FL3193(i2c, reset=False).breathe('red')", "on('red') first, or use pulse('red')"),
        ("IS31FL3193(i2c, reset=False).ramp_up('red')", "on('red') first"),
        ("Together([Blink(c), Blink(c)])", "Together(*effects)"),
        ("Sequence((Blink(c), Blink(c)))", "Sequence(*effects)"),
        ("Group([c, c])", "Group(*chips)"),
        ("c.pixels.gradient(['red', 'blue'])", "gradient(*colors)"),
        ("color.palette(['red', 'green', 'blue'])", "palette(*colors)"),
        ("Blink('red')", "Blink takes a chip or a view first"),
        ("Rainbow((255, 0, 0))", "Rainbow takes a chip or a view first"),
        ("Timed(c, 1)", "Timed takes effects"),
        ("Cycle(c, 'red')", "a sequence of 1 to 1024 values, not 'red'"),
        ("c.pattern(('red', 1))", "(value, seconds)"),
        ("c.pattern([(0.5, 'red')])", "a step is (value, seconds)"),
        ("c.pattern([(0.5, 255)])", "a step is (value, seconds)"),
        ("c.pattern([(255, 'red')])", "a step's seconds"),
        ("c.pattern([('red', 0)])", "the sum of the steps' seconds"),
        ("c[:3] = 'red'", "colours go to .pixels"),
    ],
)
def test_a_likely_mistake_is_told_how_to_write_it(b, code, advice):
    with raises("TypeError ValueError", advice):
        b.run(code)
