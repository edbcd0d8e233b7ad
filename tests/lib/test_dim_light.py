"""True colour in the dark: one rounding, and dither."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from effect_support import BY_HAND, IMPORTS
from ledchips_tools import models
from support import exact, expected


@pytest.fixture
def b(bench):
    return bench("IS31FL3193")


def test_dim_colours_keep_their_hue(b):
    b.run("c.brightness = 0.05; c.pixels.fill((255, 140, 40))")
    assert b.light == [1, 0, 0]
    b.run("c.brightness = 1; c.trim = 255, 176, 240; c.fill(14)")
    assert b.light == [1, 1, 1]


@pytest.mark.parametrize(("gamma", "exponent"), [("2.2", 2.2), ("2.37", 2.37), ("tuple(gamma.table(2.8))", 2.8)])
def test_also_on_another_power_curve_however_it_is_given(b, gamma, exponent):
    b.run(f"from ledchips import gamma\nc.gamma = {gamma}; c.brightness = 0.125; c[:] = 255, 140, 40")
    assert b.light == [round(255 * (level / 255 / 8) ** exponent) for level in (255, 140, 40)]
    assert b.light[2] == 0 and b.value(f"c.gamma == gamma.table({exponent})")


def test_a_long_dim_fade_is_never_white(bench):
    b = bench("IS31FL3193", first=BY_HAND)
    b.run(f"{IMPORTS}c.brightness = 0.2; e = Fade(c.pixels, (255, 140, 40), 1800)")
    seen = b.watch()
    b.run("for ms in range(0, 1_800_001, 3000): at(ms)")
    assert all(not red or red > blue and red >= green for red, green, blue in seen) and b.light[0] == 14


def test_any_level_is_the_nearest_count_and_a_full_one_stays_lit(b):
    brightness = st.floats(0, 1).filter(lambda value: not 0 < value < 1e-9) | st.sampled_from([1e-6, 0.001])
    three = st.lists(st.integers(0, 255) | st.just(255), min_size=3, max_size=3)

    @given(three, brightness, st.none() | three)
    def check(levels, brightness, trim):
        b.run(f"c.brightness = {brightness}; c.trim = {trim}; c[:] = {levels}")
        assert b.light == expected(levels, b.value("c.brightness"), trim=trim)

    check()


def four_frames(b):
    return [(b.run("c.show()"), b.light)[1] for _ in range(4)]


def test_the_mean_of_four_shows_has_two_more_bits(b):
    @given(st.lists(st.integers(20, 254), min_size=3, max_size=3), st.floats(0.01, 1))
    def check(levels, brightness):
        b.run(f"c.dither = True; c.brightness = {brightness}; c[:] = {levels}")
        for level, duties in zip(levels, zip(*four_frames(b), strict=True), strict=True):
            assert max(duties) - min(duties) <= 1
            assert sum(duties) / 4 == pytest.approx(exact(level, brightness), abs=0.145)

    check()


def test_dither_leaves_0_and_255_steady_and_a_lit_level_lit(b):
    b.run("c.dither = True; c[:] = 0, 255, 1")
    assert sorted(four_frames(b)) == [[0, 255, 0]] * 3 + [[0, 255, 1]]
    b.run("c.dither = False")
    assert four_frames(b) == [[0, 255, 1]] * 4


def test_dither_keeps_within_the_budget(bench):
    b = bench("SN3218")
    b.run("c.dither = True; c.max_milliamps = 2; c.fill(13)")  # 1.2 counts each, where 1.23 are allowed
    drawn = b.watch(lambda: b.model.milliamps(0))
    assert len({sum(frame) for frame in four_frames(b)}) > 1 and max(drawn) <= 2


COUNT_SHOWS = """
shows, show = [], c.show
c.show = lambda: (shows.append(time.ticks_us()), show())
c.dither = True; c.brightness = 0.1; c.fill(180)
class Still(Effect):
    def draw(self, ms):
        draws.append(ms)
        return ms < 1000
draws = []; e = Still(c); shows.clear()
"""
WAYS = ["e.run()", "import asyncio; asyncio.run(e.play())", "e.start(); time.sleep(1.1)"]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", ["SN3218", "M13551"])
def test_an_effect_shows_a_dithering_chip_200_times_a_second_and_draws_as_usual(bench, name, way):
    b = bench(name)
    b.run(IMPORTS + COUNT_SHOWS)
    seen = b.watch()
    b.run(way)
    assert max(after - before for before, after in pairwise(b.value("shows[1:]"))) <= 5500
    assert b.value("len(shows)") >= 200 and 45 <= b.value("len(draws)") <= 56
    assert {light[0] for light in seen} == {2, 3} and b.light[0] == round(exact(180, 0.1))


@pytest.mark.parametrize("way", WAYS)
def test_a_chain_that_is_too_slow_is_not_dithered(bench, way):
    b = bench("M13551", "freq=20_000", model=models.M13551(5))
    b.run(IMPORTS + COUNT_SHOWS)
    assert len(b.traffic(way)) <= 1 and b.value("len(shows)") <= 56 and b.light[0] == 2


@pytest.mark.parametrize("way", [*WAYS, "while e.step(): time.sleep(0.02)"])
def test_a_bus_that_is_too_slow_is_soon_found_out(bench, way):
    b = bench("SN3218", made=False)
    b.run(f"i2c = I2C(0, freq=10_000); c = make()\n{IMPORTS}{COUNT_SHOWS}")
    assert len(b.traffic(way)) <= 14 and b.light[0] == 2


def test_dither_can_be_switched_while_an_effect_runs(bench):
    b = bench("SN3218")
    b.run(f"{IMPORTS}{COUNT_SHOWS}c.dither = False; e.start(); time.sleep(0.2)")
    for dither, most in (("True", 52), ("False", 12)):
        b.run(f"c.dither = {dither}; time.sleep(0.03); shows.clear(); time.sleep(0.2)")
        assert 0.75 * most <= b.value("len(shows)") <= most


def test_dither_comes_back_after_a_busy_spell(bench):
    b = bench("SN3218")
    b.run(f"{IMPORTS}{COUNT_SHOWS}Still.draw = lambda self, ms: time.sleep_ms(30 * (500 < ms < 800))")
    for seconds, fewest, most in ((1, 8, 12), (3, 45, 52)):
        b.run(f"e.start(); time.sleep({seconds}); shows.clear(); time.sleep(0.2)")
        assert fewest <= b.value("len(shows)") <= most
