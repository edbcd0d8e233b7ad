"""Seeded sequences of everything, with the model checked after each step against a plain account of it."""

import random

import pytest

from support import GAMMA, expected


@pytest.mark.parametrize(("seed", "bus", "sdb"), [(1, "machine", False), (2, "soft", True), (3, "busio", True)])
def test_random_operations(bench, chip, seed, bus, sdb):
    b, rng = bench(chip, bus=bus, sdb=sdb), random.Random(seed)
    n, levels, awake, auto = b.size, [0] * b.size, True, True
    stages = {"brightness": 1, "gamma": GAMMA, "trim": None, "enabled": -1}
    shown = [0] * n
    for _ in range(150):
        kind = rng.choice(["one", "one", "slice", "fill", "buf", "stage", "stage", "show", "power", "loss", "auto"])
        shows = auto
        if kind == "one":
            i, level = rng.randrange(-n, n), rng.randrange(256)
            levels[i], code = level, f"c[{i}] = {level}"
        elif kind == "slice":
            at = slice(rng.randrange(n), rng.randrange(n + 1), rng.choice([1, 2, -1]))
            levels[at] = values = [rng.randrange(256) for _ in levels[at]]
            code = f"c[{at.start}:{at.stop}:{at.step}] = {values}"
        elif kind == "fill":
            levels = [rng.randrange(256)] * n
            code = f"c.fill({levels[0]})"
        elif kind == "buf":
            levels = list(rng.randbytes(n))
            code, shows = f"c.buf[:] = {bytes(levels)}", False
        elif kind == "stage":
            name = rng.choice(list(stages)[: 3 if chip == "M13551" else 4])
            stages[name] = {
                "brightness": rng.randrange(65) / 64,
                "gamma": rng.choice([None, GAMMA, sorted(rng.randbytes(256))]),
                "trim": rng.choice([None, list(rng.randbytes(rng.randint(1, n)))]),
                "enabled": rng.getrandbits(n),
            }[name]
            code = f"c.{name} = {stages[name]}"
        elif kind == "auto":
            auto = not auto
            code, shows = f"c.auto_write = {auto}", False
        elif kind == "power":
            awake = rng.random() < 0.7
            code, shows = "c.wake()" if awake else "c.sleep()", True
        else:
            if kind == "loss":
                b.model.power_cycle()
            code, shows = "c.refresh()" if kind == "loss" else "c.show()", True
        b.run(code)
        if shows:
            shown = expected(levels, **stages) if awake else [0] * n
        assert b.light == shown, code
        assert b.value("list(c), c.milliamps") == (levels, pytest.approx(b.model.milliamps(0)))
