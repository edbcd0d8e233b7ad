"""Verbs, assignments, layers and effects at random, on two chips and on views across them, with callbacks or Ctrl-C at
random lines, slow frames, failed writes and a chip that is unplugged.

Every call returns, and each channel's light ends as the last commands say for the highest layer that covers it.
"""

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from ledchips_tools import models

SIZE = 12  # `c` has the first nine channels, and `d` the rest
ROWS = {"c": range(9), "left": range(3), "right": range(3, 9), "odd": range(1, 9, 2), "pixel": range(3, 6)}
ROWS |= {"d": range(9, 12), "both": range(12), "across": range(7, 11), "across_pixels": range(6, 12)}
# A channel of layer n counts as channel n * SIZE higher.
LAYERS = {"low": range(12, 24), "low_pixel": range(15, 18), "high_odd": range(25, 33, 2), "high_across": range(31, 35)}

SET_UP = """
import asyncio, sys
from ledchips import Channels, Group, IS31FL3193, SN3112, background, effects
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
both = None
def begin(with_timer):
    global bus, cable, c, d, both, left, right, odd, pixel, across, across_pixels, polled
    global low, low_pixel, high_odd, high_across
    effects.stop()
    both and both.keep_alive(None)
    polled = not with_timer
    effects.use_timer(machine.Timer(-1) if with_timer else None)
    bus, cable = Bus(), Bus()
    c, d = SN3112(bus, gamma=None), IS31FL3193(cable, gamma=None)
    c.patience = d.patience = None
    both = Group(c, d)
    left, right, odd = Channels(both, range(3)), Channels(c, range(3, 9)), Channels(c, range(1, 9, 2))
    pixel, across, across_pixels = c.pixels.select([1]), Channels(both, range(7, 11)), both.pixels.segment(2, 4)
    low, low_pixel, high_odd, high_across = both.layer(1), pixel.layer(1), odd.layer(2), across.layer(2)
async def played(ms):
    task = asyncio.create_task(background.play())
    await asyncio.sleep(ms / 1000)
    task.cancel()
def ctrl_c():
    raise KeyboardInterrupt
def wait(ms):
    end = time.ticks_add(time.ticks_ms(), ms)
    while (left := time.ticks_diff(end, time.ticks_ms())) > 0:
        time.sleep_ms(max(1, min(left, effects.update() if polled else left)))
def attempt(code):
    try:
        exec(code, globals())
    except (OSError, KeyboardInterrupt):
        raised.append(code)
def play(code, line, callback):
    "Notes whether the callback came, and whether either raised."
    global raised, outcome
    raised, lines = [], [0]
    def trace(frame, kind, _):
        if "/ledchips/" not in frame.f_code.co_filename:
            return None
        lines[0] += kind == "line"
        assert lines[0] < 500_000, "it never returns"
        if kind == "line" and lines[0] == line:
            ctrl_c() if callback == "ctrl_c()" else attempt(callback)
        return trace
    sys.settrace(trace)
    try:
        attempt(code)
    finally:
        sys.settrace(None)
    outcome = lines[0] >= line, bool(raised)
"""

ENDLESS, UNKNOWN, CLEAR = "endless", "unknown", "not covered"


def command(kind, row, level):
    """The code, the channels that it takes from other effects, those that it sets, and how they end."""
    channels = frozenset((ROWS | LAYERS)[row])
    value = level * 0x010101 if "pixel" in row else level
    over = frozenset(channel + n * SIZE for channel in channels for n in (1, 2)) if row in ROWS else channels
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
        "release": (f"{row}.release()", over, over, CLEAR),
        "crossfade": aside(f"{row}.crossfade(0.1); {row}.show()"),
        "showing": aside(f"{row}.showing(), repr({row})"),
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
VERBS += "release", "crossfade", "showing"
TROUBLE = ["bus.failures = 1", "bus.failures = 3", "bus.slowness = 30", "bus.slowness = 0", "c.dither = not c.dither"]
TROUBLE += ["cable.failures = 2", "cable.failures = 10**6", "both.keep_alive(0.1, on_error=id)", "d.keep_alive(None)"]
TROUBLE += ["d.patience = 0"]
WAITS = ["wait(5)", "wait(25)", "wait(70)", "asyncio.run(played(45)) if polled else wait(45)"]
ASIDES = st.sampled_from(WAITS).map(aside) | st.sampled_from(TROUBLE).map(aside)
TICK = st.just(aside("time.sleep_ms(25)"))  # a callback in which the timer ticks
CTRL_C = st.just(aside("ctrl_c()"))


@pytest.mark.parametrize("runtime", ["cpython"])
@pytest.mark.parametrize("with_timer", [True, False])
@pytest.mark.parametrize("with_layers", [False, True])
def test_every_call_returns_and_the_light_ends_as_the_last_commands_say(bench, with_timer, with_layers):
    rows = ROWS | LAYERS if with_layers else ROWS
    programs = commands(rows, *VERBS, "wait", "slow") | ASIDES
    callbacks = st.one_of(commands(rows, *VERBS), commands(rows, *VERBS), TICK, CTRL_C)
    b = bench("SN3112-09", made=False)
    other = b.rig.add(models.IS31FL3193())
    b.run(SET_UP)

    def light():
        return b.light + other.light(b.rig.now)

    seen = b.watch(light)

    @settings(max_examples=150, phases=[Phase.generate])  # shrinking would take minutes
    @given(st.lists(st.tuples(programs, st.integers(1, 60) | st.integers(1, 450), callbacks), min_size=1, max_size=6))
    def check(script):
        b.run(f"begin({with_timer})")
        states, any_raised = {((0,) * SIZE + (CLEAR,) * 2 * SIZE, frozenset())}, False
        for done, line, callback in script:
            is_well = b.value("not bus.failures")
            said = b.run(f"play({done[0]!r}, {line}, {callback[0]!r})")
            came, raised = b.value("outcome")
            assert came or all(line.startswith("ledchips: ") for line in said.splitlines()), said
            if is_well and not came and done[0].partition(".")[0] in ("c", "left", "right", "odd", "pixel"):
                assert not raised, "a chip that it does not touch has failed it"
            orders = [(done, callback), (callback, done)] if came else [(done, aside(""))]
            if came and ".fill(" in done[0]:  # an assignment is a loop, in which a callback leaves a mixture
                orders.append((callback, (*done[:3], UNKNOWN)))
            states = {after(after(state, one), other) for state in states for one, other in orders}
            any_raised |= raised or "Error" in said or (came and callback[0] == "ctrl_c()")
        any_raised |= "Error" in b.run("bus.failures = bus.slowness = cable.failures = 0; wait(3500)")
        assert b.run("both.show()" if any_raised else "") == ""
        seen[:] = [light()]
        assert b.run("wait(600)") == ""
        shown = [{light[channel] for light in seen} for channel in range(SIZE)]
        steady = [max(levels) - min(levels) <= 1 for levels in shown]  # dither moves it by one
        ends = [pytest.approx(level, abs=1) if still else ENDLESS for level, still in zip(light(), steady, strict=True)]
        assert all(end is ENDLESS or end == level for end, level in zip(ends, b.value("both.showing()"), strict=True))
        stored = zip(
            *b.value("list(both), list(both.layer(1)), list(both.layer(2))")[: 1 + 2 * with_layers], strict=True
        )
        assert all(end is ENDLESS or end in levels for end, levels in zip(ends, stored, strict=True))
        if not any_raised:  # a verb that raised has started nothing
            tops = [on_top(levels) for levels, _ in states]
            fits = [all(level in (UNKNOWN, end) for level, end in zip(top, ends, strict=True)) for top in tops]
            assert any(fits), (ends, states)

    check()
