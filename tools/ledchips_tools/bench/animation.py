"""Effects and whole-frame operations on long chains, and the CPU that background effects take."""

from collections.abc import Iterator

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
    return Row(work, f"{us:.0f} µs: {us / _WIRE_US:.1%}", f"{most:.0%}", us <= most * _WIRE_US)


def effects() -> Iterator[Row]:
    board = boot()
    board.run("import random; random.seed(1)")  # for `Twinkle` and `Fire`
    board.run(f"E = ledchips.effects; c = {_CHAIN.format(pin=2, n=300)}; p = c.pixels")
    allocated = 0

    def step(effect: str, pause_ms: int = 20) -> float:
        nonlocal allocated
        us, size = board.value(f"w.steps({effect}, {pause_ms})")
        allocated = max(allocated, size)
        return us

    times = {}
    for name, effect in _EFFECTS.items():
        board.run("p.gradient('red', 'blue')")
        times[name] = step(effect)
        yield _share(f"{name}", times[name], 0.5 if "Fire" in name else 0.25)
    yield _share("`Rainbow` on a reversed segment of 300", step("E.Rainbow(p.segment(0, 300, reverse=True))"), 0.3)

    board.run("c.auto_write = False; colors = ledchips.color.palette('red', 'blue'); indexes = bytes(range(150)) * 2")
    for call in ("rotate(7)", "dim(40)", "paint(colors, indexes)"):
        us = board.value(f"w.mean(lambda: p.{call})")
        yield _share(f"`{call.partition('(')[0]}` on 300, before its `show()`", us, 0.1)

    board.run(f"c = {_CHAIN.format(pin=2, n=150)}; d = {_CHAIN.format(pin=3, n=150)}")
    yield _share("`Rainbow` on a `Group` of two chains of 150", step("E.Rainbow(ledchips.Group(c, d))"), 0.3)

    board.run(f"c = {_CHAIN.format(pin=2, n=3000)}")
    us = board.value("w.steps(E.Rainbow(c), 120, 2)[0]")
    ratio = us / times["`Rainbow`"]
    yield Row("`Rainbow` on 3,000 chips against 300", f"{us:.0f} µs: {ratio:.1f}x", "11x", 1 < ratio <= 11)
    yield Row("Heap for a step: the most of those effects", f"{allocated} bytes", "0", allocated == 0)


def background() -> Iterator[Row]:
    for label, chip, most in (
        ("an SN3218", "ledchips.SN3218(i2c)", 0.065),
        ("30 M13551s", _CHAIN.format(pin=2, n=30), 0.075),
    ):
        board = boot()
        board.run(f"c = {chip}; c.brightness = 0.2")
        blink = board.value("w.background_load(c.blink, 50, 1000)")  # a whole period, with both of its edges
        yield Row(f"`blink()` on {label}", f"{blink:.2%}", "0.5%", blink <= 0.005)
        breathe = board.value("w.background_load(c.pulse, 300, 200)")
        yield Row(f"`pulse()` on {label}", f"{breathe:.2%}", f"{most:.1%}", breathe <= most)
        board.run("c.dither = True")
        dithered = board.value("w.background_load(c.pulse, 300, 200)")
        yield Row(f"`pulse()` on {label}, with `dither`", f"{dithered:.1%}")
