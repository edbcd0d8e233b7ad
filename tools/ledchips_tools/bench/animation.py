"""Effects and whole-frame operations on long chains, and the CPU that background effects take."""

from collections.abc import Iterator

from .. import sim
from .board import Row, boot

_WIRE_US = 300 * 24 * 1e6 / 660_000

_CHAIN = "ledchips.M13551(Pin({pin}), {n}, freq=660_000)"
_EFFECTS = {
    "`Fade`": "E.Fade(p, 'orange', 1)",
    "`Breathe`": "E.Breathe(p, 'orange')",
    "`Blink`": "E.Blink(p, 'orange', 0.04)",
    "`Pattern`": "E.Pattern(p, (('red', 0.02), ('green', 0.02), ('blue', 0.02)))",
    "`Chase`, with a tail of 100": "E.Chase(p, 'orange', 0.2, tail=100)",
    "`Rainbow`": "E.Rainbow(p)",
    "`Cycle`": "E.Cycle(p, ('red', 'green', 'blue'), 1)",
    "`Twinkle`": "E.Twinkle(p)",
    "`Fire`": "E.Fire(p)",
    "`Sequence` of a `Fade` and a `Rainbow`": "E.Sequence(E.Fade(p, 'red', 0.07), E.Rainbow(p))",
    "`Timed`, of a `Rainbow`": "E.Timed(E.Rainbow(p), 10)",
    "`Together`, two `Breathe`s on halves": "E.Together(E.Breathe(p.segment(0, 150)), E.Breathe(p.segment(150, 300)))",
}


def _share(work: str, us: float, most: float) -> Row:
    return Row(work, f"{us:.0f} µs: {us / _WIRE_US:.1%}", f"{100 * most:g}%", us <= most * _WIRE_US)


def effects() -> Iterator[Row]:
    board = boot()
    board.run("import random; random.seed(1)")  # for `Twinkle` and `Fire`
    board.run(f"E = ledchips.effects; c = {_CHAIN.format(pin=2, n=300)}; p = c.pixels")
    allocated = 0

    def step(effect: str) -> float:
        nonlocal allocated
        us, size = board.value(f"w.frames({effect}.step, 20)")
        allocated = max(allocated, size)
        return us

    times = {}
    for name, effect in _EFFECTS.items():
        board.run("p.gradient('red', 'blue')")
        times[name] = step(effect)
        yield _share(name, times[name], 0.5 if "Fire" in name else 0.3)
    yield _share("`Rainbow` on a reversed segment of 300", step("E.Rainbow(p.segment(0, 300, reverse=True))"), 0.3)

    board.run("c.auto_write = False; colors = ledchips.color.palette('red', 'blue'); indexes = bytes(range(150)) * 2")
    for call, most in (("rotate(7)", 0.108), ("dim(40)", 0.1), ("paint(colors, indexes)", 0.1)):
        us = board.value(f"w.mean(lambda: p.{call})")
        yield _share(f"`{call.partition('(')[0]}` on 300, before its `show()`", us, most)

    board.run(f"c = {_CHAIN.format(pin=2, n=150)}; d = {_CHAIN.format(pin=3, n=150)}")
    yield _share("`Rainbow` on a `Group` of two chains of 150", step("E.Rainbow(ledchips.Group(c, d))"), 0.3)

    board = boot()  # a new one, with the chain made first: loading code leaves the heap in small pieces
    board.run(f"c = {_CHAIN.format(pin=2, n=3000)}; c.pixels; import gc; gc.collect(); E = ledchips.effects")
    us = board.value("w.frames(E.Rainbow(c).step, 120, 2)[0]")
    ratio = us / times["`Rainbow`"]
    yield Row("`Rainbow` on 3,000 chips against 300", f"{us:.0f} µs: {ratio:.1f}x", "11x", 1 < ratio <= 11)
    yield Row("Heap for a step: the most of those effects", f"{allocated} bytes", "0", allocated == 0)
    yield from _crossfade()
    yield _one_more_verb()


def _polled_chain(n: int) -> sim.Session:
    """A board with a chain `c` and its pixels `p`, where no timer's frame can land in a measurement."""
    board = boot()
    board.run("from ledchips import background, effects\nbackground.use_timer(None)")
    board.run(f"c = {_CHAIN.format(pin=2, n=n)}; p = c.pixels")
    return board


def _crossfade() -> Iterator[Row]:
    board = _polled_chain(300)
    board.run("p.gradient('red', 'blue'); melt = p.crossfade(1); effects.Rainbow(p).start()")
    us, allocated = board.value("w.frames(background.update, 20)")
    met = us <= 5000 and board.value("melt.running")
    yield Row("A `crossfade` into `Rainbow`: `background.update()`", f"{us:.0f} µs: {us / _WIRE_US:.1%}", "5 ms", met)
    yield Row("Heap for those frames", f"{allocated} bytes", "0", allocated == 0)


def _one_more_verb() -> Row:
    verb, rest = {}, {}
    for n in (50, 300):
        board = _polled_chain(n)
        board.run("for i in range(40): p.segment(i, i + 1).blink('teal')")
        board.run("last = p.segment(len(p) - 1, len(p))")
        board.idle(0.02)  # until the last frame has latched
        verb[n] = board.value("w.mean(lambda: last.blink('red'), 1)")
        rest[n] = verb[n] - board.value("w.show(c, 200)")
    ratio = rest[300] / rest[50]
    result = f"{verb[300]:.0f} µs; without its `show()` {rest[300]:.0f} µs, and on 50 chips {rest[50]:.0f} µs"
    return Row("One more `blink()` of one pixel, beside 40", f"{result}: {ratio:.2f}x", "1.2x", ratio <= 1.2)


def background() -> Iterator[Row]:
    for label, chip in (("an SN3218", "ledchips.SN3218(i2c)"), ("30 M13551s", _CHAIN.format(pin=2, n=30))):
        board = boot()
        board.run(f"c = {chip}; c.brightness = 0.2")
        blink = board.value("w.background_load(c.blink, c.stop, 50, 1000)")  # a whole period, with both of its edges
        yield Row(f"`blink()` on {label}", f"{blink:.2%}", "0.5%", blink <= 0.005)
        breathe = board.value("w.background_load(c.pulse, c.stop, 300, 200)")
        yield Row(f"`pulse()` on {label}", f"{breathe:.2%}", "8%", breathe <= 0.08)
        kept = board.value("w.background_load(c.keep_alive, lambda: c.keep_alive(None), 500, 1000)")  # one sending
        yield Row(f"`keep_alive()` on {label}", f"{kept:.2%}")
        board.run("c.dither = True")
        dithered = board.value("w.background_load(c.pulse, c.stop, 300, 200)")
        yield Row(f"`pulse()` on {label}, with `dither`", f"{dithered:.1%}")
