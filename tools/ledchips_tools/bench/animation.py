"""Effects and whole-frame operations on long chains, as shares of a frame's time on the wire."""

from collections.abc import Iterator
from pathlib import Path

from .. import sim
from ..sim.wiring import AutoRig
from .board import Row, boot

_WIRE_US = 300 * 24 * 1e6 / 660_000

_CHAIN = "ledchips.M13551(Pin({pin}), {n}, freq=660_000)"
_EFFECTS = {
    "`Fade`": "E.Fade(p, 'orange', 1)",
    "`Breathe`": "E.Breathe(p, 'orange')",
    "`Blink`": "E.Blink(p, 'orange', 0.04)",
    "`Chase`, with a tail of 100": "E.Chase(p, 'orange', 0.2, tail=100)",
    "`Rainbow`": "E.Rainbow(p)",
    "`Cycle`": "E.Cycle(p, ('red', 'green', 'blue'), 1)",
    "`Twinkle`": "E.Twinkle(p)",
    "`Fire`": "E.Fire(p)",
    "`Sequence` of a `Fade` and a `Rainbow`": "E.Sequence(E.Fade(p, 'red', 0.07), E.Rainbow(p))",
    "`Together`, two `Breathe`s on halves": "E.Together(E.Breathe(p.segment(0, 150)), E.Breathe(p.segment(150, 300)))",
}


def _share(work: str, us: float, most: float) -> Row:
    return Row(work, f"{us:.0f} µs: {us / _WIRE_US:.1%}", f"{most:.0%}", us <= most * _WIRE_US)


def effects() -> Iterator[Row]:
    board = boot()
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
        yield _share(f"`step()` on 300 chips: {name}", times[name], 0.5 if "Fire" in name else 0.25)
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


def dither() -> Iterator[Row]:
    board = boot()
    for label, chip in (("an SN3218", "ledchips.SN3218(i2c)"), ("30 M13551s", _CHAIN.format(pin=2, n=30))):
        board.run(f"c = {chip}; c.brightness = 0.2")
        plain, dithered = (board.value(f"w.background_load(c, {on})") for on in (False, True))
        yield Row(f"CPU taken by a background `Breathe` on {label}", f"{plain:.1%}; with `dither` {dithered:.1%}")


def circuitpython() -> Iterator[Row]:
    files = {"workloads.py": Path(__file__).with_name("circuitpython_workloads.py").read_bytes()}
    board = sim.start("circuitpython", AutoRig(), files)
    ours, peer = board.value("__import__('workloads').rainbows(300)")
    result = f"{ours:.1f} ms; `adafruit_pixelbuf` with `rainbowio`, and no wire, {peer:.1f} ms"
    yield Row("CircuitPython: a frame of `Rainbow` on 300 chips", result)
