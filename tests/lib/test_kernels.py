"""Each viper kernel gives what its plain twin gives."""

import pytest

TWINS = """
import random
import ledchips._lookup, ledchips._lookup_viper, ledchips._shade, ledchips._shade_viper
import ledchips._frame, ledchips._frame_viper
from ledchips import _lookup, _lookup_viper, _shade, _shade_viper, _frame, _frame_viper
random.seed(1)
def noise(size, top=255):
    return bytearray(random.randint(0, top) for _ in range(size))
def agree(name, *args):
    results = []
    for modules in ((_lookup, _shade, _frame), (_lookup_viper, _shade_viper, _frame_viper)):
        kernel = [getattr(module, name) for module in modules if hasattr(module, name)][0]
        copies = [arg + b"guard" if isinstance(arg, bytearray) else arg for arg in args]
        results.append((kernel(*copies), copies))
        assert all(copy[-5:] == b"guard" for copy in copies if isinstance(copy, bytearray))
    assert results[0] == results[1], (name, args)
    return 1
checked = 0
for size in (3, 3, 9, 12, 18, 18, 90, 900) * ROUNDS:
    levels = noise(size)
    nearly = bytearray(value ^ (random.random() < 4 / size) for value in levels)
    mask = random.getrandbits(size) if size < 20 else -1
    counts = _shade.total(size, levels, mask) + 1
    checked += (
        agree("lookup", size, levels, noise(size), noise(256), bytearray(7))
        + agree("lookup", size, levels, nearly, bytes(range(256)), bytearray(7))
        + agree("shade", size, levels, noise(size), random.randint(0, 0x10000), noise(256), noise(size))
        + agree("shade", size, levels, noise(size), 0x10000, noise(256), 0)
        + agree("total", size, levels, mask)
        + agree("limit", size, levels, mask, random.randint(0, counts - 1), counts)
        + agree("limit", size, levels, mask, counts // 50, counts)
        + agree("repeat", size - random.randint(0, 2), levels, 1, 2, 255)
        + agree("pack", size, levels, noise(size), True)
        + agree("pack", size, levels, noise(size), False)
    )
"""


@pytest.mark.parametrize(("runtime", "rounds"), [("micropython", 20), ("pico", 1)])
def test_the_twins_agree(start, runtime, rounds):
    s = start(runtime)
    s.run(TWINS.replace("ROUNDS", str(rounds)).replace("900", "900" if rounds > 1 else "30"))
    assert s.value("checked") == 80 * rounds


@pytest.mark.parametrize(("runtime", "twin"), [("micropython", "_lookup_viper"), ("cpython", "_lookup")])
def test_viper_is_used_where_there_is_viper(start, runtime, twin):
    assert start(runtime).value("__import__('ledchips._chip')._chip.kernels('_lookup').__name__") == f"ledchips.{twin}"


@pytest.mark.parametrize(
    "twin", [b"@micropython.no_such_emitter\ndef lookup(): pass\n", b"raise ValueError('incompatible .mpy arch')"]
)
def test_the_plain_twin_serves_where_viper_does_not_load(start, twin):
    s = start("micropython", files={"lib/ledchips/_lookup_viper.py": twin})
    assert s.value("__import__('ledchips._chip')._chip.kernels('_lookup').__name__") == "ledchips._lookup"
