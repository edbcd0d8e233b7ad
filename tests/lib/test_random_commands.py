"""Verbs, assignments, layers and effects at random, with callbacks at random lines, slow frames and failed writes.

Every call returns, and each channel's light ends as the last commands say for the highest layer that covers it.
"""

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

SIZE = 9
ROWS = {"c": range(9), "left": range(3), "right": range(3, 9), "odd": range(1, 9, 2), "pixel": range(3, 6)}
# A channel of layer n counts as channel n * SIZE higher.
LAYERS = {"low": range(9, 18), "low_pixel": range(12, 15), "high_odd": range(19, 27, 2), "high_left": range(18, 21)}

SET_UP = """
import sys
from ledchips import Channels, SN3112, effects
class Bus:
    failures = slowness = 0
    def writeto(self, address, data):
        machine._link.spend(self.slowness * 1_000_000)
        if self.failures:
            self.failures -= 1
            raise OSError(5)
        return i2c.writeto(address, data)
class Slow(effects.Effect):
    def draw(self, ms):
        machine._link.spend(30_000_000)
        self.target.fill(ms % 256)
import machine
def begin(with_timer):
    global bus, c, left, right, odd, pixel, polled, low, low_pixel, high_odd, high_left
    effects.stop()
    polled = not with_timer
    effects.use_timer(machine.Timer(-1) if with_timer else None)
    bus = Bus()
    c = SN3112(bus, gamma=None)
    left, right, odd = Channels(c, range(3)), Channels(c, range(3, 9)), Channels(c, range(1, 9, 2))
    pixel = c.pixels.select([1])
    low, low_pixel, high_odd, high_left = c.layer(1), pixel.layer(1), odd.layer(2), left.layer(2)
def wait(ms):
    end = time.ticks_add(time.ticks_ms(), ms)
    while (left := time.ticks_diff(end, time.ticks_ms())) > 0:
        time.sleep_ms(max(1, min(left, effects.update() if polled else left)))
def attempt(code):
    try:
        exec(code, globals())
    except OSError:
        raised.append(code)
def play(code, line, callback):
    "Returns whether the callback came, and whether either raised."
    global raised
    raised, lines = [], [0]
    def trace(frame, kind, _):
        if "/ledchips/" not in frame.f_code.co_filename:
            return None
        lines[0] += kind == "line"
        assert lines[0] < 500_000, "it never returns"
        if kind == "line" and lines[0] == line:
            attempt(callback)
        return trace
    sys.settrace(trace)
    try:
        attempt(code)
    finally:
        sys.settrace(None)
    return lines[0] >= line, bool(raised)
"""

ENDLESS, UNKNOWN, CLEAR = "endless", "unknown", "not covered"


def command(kind, row, level):
    """The code, the channels that it takes from other effects, those that it sets, and how they end."""
    channels = frozenset((ROWS | LAYERS)[row])
    value = level * 0x010101 if "pixel" in row else level
    steps = [(None, 0.03), (value, 0.03)]
    return {
        "on": (f"{row}.on({value})", channels, channels, level),
        "off": (f"{row}.off()", channels, channels, 0),
        "fill": (f"{row}.fill({value})", frozenset(), channels, level),
        "stop": (f"{row}.stop()", channels, frozenset(), None),
        "toggle": (f"{row}.toggle()", channels, channels, UNKNOWN),
        "fade": (f"{row}.fade({value}, 0.1)", channels, channels, [level]),
        "wait": (f"{row}.fade({value}, 0.05, wait=True)", channels, channels, [level]),
        "count": (f"{row}.blink({value}, 0.05, count=2)", channels, channels, [CLEAR if row in LAYERS else 0]),
        "pattern": (f"{row}.pattern({steps}, count=1)", channels, channels, [CLEAR if row in LAYERS else level]),
        "release": (f"{row}.release()", channels, channels, CLEAR),
        "blink": (f"{row}.blink(None, 0.3)", channels, channels, [ENDLESS]),
        "pulse": (f"{row}.pulse(None, 0.5)", channels, channels, [ENDLESS]),
        "flash": (f"{row}.flash({value}, 0.06, count=2)", frozenset(), frozenset(), None),
        "slow": (f"{row}.stop(); effects.Timed(Slow({row}), 0.2).start()", channels, channels, [UNKNOWN]),
    }[kind]


def aside(code):
    return code, frozenset(), frozenset(), None


def after(state, done):
    """A state is each channel's last level, and the effects that may still run: their channels and their ends."""
    levels, running = list(state[0]), dict(state[1])
    _, taken, channels, end = done
    for theirs in [theirs for theirs in running if theirs & taken]:
        del running[theirs]
        for channel in theirs:
            levels[channel] = UNKNOWN
    for channel in channels:
        drawn_over = [final for theirs, final in running.items() if channel in theirs]
        levels[channel] = end[0] if isinstance(end, list) else end
        if drawn_over:
            levels[channel] = ENDLESS if drawn_over == [ENDLESS] else UNKNOWN
    if isinstance(end, list):
        running[channels] = end[0]
    return tuple(levels), frozenset(running.items())


def commands(rows, *kinds):
    return st.builds(command, st.sampled_from(kinds), st.sampled_from(list(rows)), st.sampled_from([7, 100, 255]))


def on_top(levels):
    """For each channel, how the highest layer that covers it ends."""
    return [[level for level in levels[channel::SIZE] if level != CLEAR][-1] for channel in range(SIZE)]


VERBS = "on", "off", "fill", "stop", "toggle", "fade", "count", "pattern", "blink", "pulse", "flash"
TROUBLE = ["bus.failures = 1", "bus.failures = 3", "bus.slowness = 30", "bus.slowness = 0", "c.dither = not c.dither"]
WAITS = ["wait(5)", "wait(25)", "wait(70)"]
ASIDES = st.sampled_from(WAITS).map(aside) | st.sampled_from(TROUBLE).map(aside)
TICK = st.just(aside("time.sleep_ms(25)"))  # a callback in which the timer ticks


@pytest.mark.parametrize("runtime", ["cpython"])
@pytest.mark.parametrize("with_timer", [True, False])
@pytest.mark.parametrize("with_layers", [False, True])
def test_every_call_returns_and_the_light_ends_as_the_last_commands_say(bench, with_timer, with_layers):
    rows = ROWS | LAYERS if with_layers else ROWS
    releases = commands(LAYERS, "release") if with_layers else st.nothing()
    programs = commands(rows, *VERBS, "wait", "slow") | releases | ASIDES
    callbacks = commands(rows, *VERBS) | releases | TICK
    b = bench("SN3112-09", made=False)
    b.run(SET_UP)
    seen = b.watch()

    @settings(max_examples=150, phases=[Phase.generate])  # shrinking would take minutes
    @given(st.lists(st.tuples(programs, st.integers(1, 60) | st.integers(1, 450), callbacks), min_size=1, max_size=6))
    def check(script):
        b.run(f"begin({with_timer})")
        states, any_raised = {((0,) * SIZE + (CLEAR,) * 2 * SIZE, frozenset())}, False
        for done, line, callback in script:
            came, raised = b.value(f"play({done[0]!r}, {line}, {callback[0]!r})")
            orders = [(done, callback), (callback, done)] if came else [(done, aside(""))]
            states = {after(after(state, one), other) for state in states for one, other in orders}
            any_raised |= raised
        assert b.run(f"bus.failures = bus.slowness = 0; wait(1500){'; c.show()' * any_raised}") == ""
        seen[:] = [b.light]
        b.run("wait(600)")
        shown = [{light[channel] for light in seen} for channel in range(SIZE)]
        steady = [max(levels) - min(levels) <= 1 for levels in shown]  # dither moves it by one
        ends = [pytest.approx(light, abs=1) if still else ENDLESS for light, still in zip(b.light, steady, strict=True)]
        stored = zip(*b.value("list(c), list(c.layer(1)), list(c.layer(2))")[: 1 + 2 * with_layers], strict=True)
        assert all(end is ENDLESS or end in levels for end, levels in zip(ends, stored, strict=True))
        if not any_raised:  # a verb that raised has started nothing
            tops = [on_top(levels) for levels, _ in states]
            fits = [all(level in (UNKNOWN, end) for level, end in zip(top, ends, strict=True)) for top in tops]
            assert any(fits), (ends, states)

    check()
