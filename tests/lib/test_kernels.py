"""Each viper kernel gives what its plain twin gives, and keeps within its bytes."""

import pytest

from ledchips_tools import library
from ledchips_tools.sim.wiring import AutoRig
from support import on_processor

FAMILIES = [name[9:-6] for name in library.MODULES if name.startswith("_kernels/") and name.endswith("_viper")]
TWINS = [f"_kernels/{family}_viper" for family in FAMILIES] + ["drivers/m13551/_pack_viper"]

# The same calls on every runtime. Each gives its result, and what it left in its buffers.
CALLS = """
from array import array
seed = [1]
def number(low, high):
    seed[0] = (seed[0] * 75 + 74) % 65537
    return low + seed[0] * 4001 % (high - low + 1)
def noise(size):
    return bytearray(number(0, 255) for _ in range(size))
def words(size, top):
    return array("H", (number(0, top) for _ in range(size)))
def calls(size):
    levels, table = noise(size), noise(256)
    nearly = bytearray(value ^ (number(0, size) < 4) for value in levels)
    mask = number(0, 2**size - 1) if size < 20 else -1
    counts = sum(value for i, value in enumerate(levels) if mask >> i & 1) + 1
    curve, dim = words(256, 65280), array("H", (i // 8 for i in range(256)))
    step = (1, 3, -1, -3)[number(0, 3)]
    count = (size // abs(step), number(0, size // abs(step)))[number(0, 1)]
    run = (0 if step > 0 else size - 1), count, levels, step
    position, full = number(0, size - count), bytearray(b"\\xff\\xfe\\x00" * (size // 3))
    yield "frame", "lookup", size, levels, noise(size), table
    yield "frame", "lookup", size, levels, nearly, bytes(range(256))
    yield "frame", "lookup", size, levels, levels, bytes(range(256))
    yield "frame", "lookup", size, levels, bytearray([levels[0] ^ 1]) + levels[1:], bytes(range(256))
    opacities = bytes((0, 255, number(1, 254))[number(0, 2)] for _ in range(size))
    yield "stages", "blend", run[0], count, opacities, step, bytes(table) * 4, levels, position
    yield "stages", "blend", 0, size, bytes(size), 1, bytes(table) * 4, levels, 0
    yield "stages", "shade", size, levels, noise(size), curve, number(0, 16384), noise(size), number(0, 224)
    yield "stages", "shade", size, levels, noise(size), curve, 16384, 0, 224
    yield "stages", "shade", size, full, noise(size), dim, number(0, 1), bytes([0, 1, 255, 9] * size), 128
    yield "stages", "total", size, levels, mask
    yield "stages", "limit", 0, levels, mask, size, number(0, counts - 1), counts
    yield "stages", "limit", 0, levels, mask, size, counts // 50, counts
    yield "pack", "pack", size, levels, noise(size), True
    yield "pack", "pack", size, levels, noise(size), False
    yield ("frame", "fill") + run + (number(0, 255),)
    yield "row", "copy", run[0], position, count, levels, noise(size), step, 1, 256
    yield "row", "copy", run[0], size - 1, count, levels, noise(size), step, -1, number(1, 255)
    yield ("row", "paint") + run + (noise(size), position, bytes(table) * 3, number(0, 2))
    yield ("row", "gradient") + run + (table, number(0, 9))
    yield ("row", "fade") + run + (noise(size), position, number(0, 255), (65536, number(0, 65535))[number(0, 1)])
    yield ("effect", "trail") + run + (number(0, size - 1), size, number(0, size), words(size, 65535), number(0, 255))
    yield ("effect", "rainbow") + run + (words(size, 359), position, bytes(table) * 3, number(0, 359))
    yield ("effect", "rainbow") + run + (words(count, 359), 0, bytes(table) * 3, number(0, 359))
    colors = [tuple(noise(3)) for _ in range(size // 3 - 1)] + [[1, (255, 256, -1, 2**32 + 5)[number(0, 3)], 3]]
    yield "row", "unpack", levels, colors, 0
    yield "effect", "burn", size, levels, number(1, 65535), number(1, 9), number(0, 2400)
def results(suffix, sizes):
    found = []
    seed[0] = 1
    for size in sizes:
        for call in calls(size):
            folder = "ledchips.drivers.m13551._" if call[0] == "pack" else "ledchips._kernels."
            kernel = getattr(__import__(folder + call[0] + suffix, None, None, ("",)), call[1])
            guarded = [isinstance(arg, bytearray) and len(arg) == size for arg in call[2:]]
            args = [arg + b"guard" if guard else arg for arg, guard in zip(call[2:], guarded)]
            returned = kernel(*args)
            buffers = [bytes(arg) for arg, guard in zip(args, guarded) if guard]
            assert all(len(buffer) == size + 5 and buffer[-5:] == b"guard" for buffer in buffers), call[:2]
            found.append((call[0], call[1], returned, buffers))
    return found
"""


@pytest.mark.parametrize(
    ("runtime", "sizes"), [("micropython", (3, 3, 9, 12, 18, 18, 90, 900) * 7), ("pico", (3, 18, 30))]
)
def test_the_twins_agree(start, runtime, sizes):
    plain = {}
    exec(CALLS, plain)
    wanted = plain["results"]("", sizes)
    assert {family for family, *_ in wanted} == {*FAMILIES, "pack"}
    s = start(runtime)
    s.run(CALLS)
    for suffix in ("_viper", "") if runtime == "micropython" else ("_viper",):
        assert s.value(f"results({suffix!r}, {sizes})") == wanted


EVERYTHING = """
import sys
from machine import I2C, Pin
from ledchips import M13551, SN3218, Group, effects
p = Group(SN3218(I2C(0), brightness=0.5), M13551(Pin(2), 2)).pixels
p.gradient("red", "blue")
p[:1] = [(1, 2, 3)]
effects.Together(effects.Fade(p, 0), effects.Chase(p), effects.Fire(p), effects.Rainbow(p, spread=0)).step()
"""


def kernels_in_use(start, runtime, files=None, first=""):
    s = start(runtime, AutoRig(), files)
    s.run(first + EVERYTHING)
    assert s.rig.chains[2].light(0) == [0, 0, 255] * 2 and s.rig.buses[0].chips[0x54].light(0) == [73, 0, 0] * 6
    return {name.rpartition(".")[2] for name in s.value("list(sys.modules)") if "._kernels." in name}


def test_viper_is_used_where_there_is_viper(start, runtime):
    suffix = "_viper" if runtime == "micropython" else ""
    assert kernels_in_use(start, runtime) == {family + suffix for family in FAMILIES}


@pytest.mark.parametrize(
    "twin",
    [
        b"@micropython.no_such_emitter\ndef lookup(): pass\n",  # an ESP32-C3 before 1.24
        b"raise ValueError('incompatible .mpy arch')",
        b"raise MemoryError",  # an ESP8266, or an ESP32-S2 with Wi-Fi up
    ],
)
def test_the_plain_twins_serve_where_viper_does_not_load(start, twin):
    files = {f"lib/ledchips/{module}.py": twin for module in TWINS}
    assert kernels_in_use(start, "micropython", files) >= set(FAMILIES)


def test_the_plain_twins_allocate_nothing(start):
    s = start("micropython", AutoRig(), {f"lib/ledchips/{module}.py": b"" for module in TWINS})
    s.run(EVERYTHING.replace("effects.Together", "e = effects.Together").replace(".step()", ""))
    s.run("import micropython; micropython.heap_lock(); e.step(); p.rotate(); p.dim(9); micropython.heap_unlock()")
    assert any(s.rig.chains[2].light(0))


def test_the_plain_twins_leave_ulab_alone_on_micropython(start):
    files = {f"lib/ledchips/{module}.py": b"" for module in TWINS}
    s = start("micropython", AutoRig(), files | {"lib/ulab.py": b"raise AssertionError"})
    s.run("from machine import Pin\nfrom ledchips import M13551\np = M13551(Pin(2), 100).pixels")
    s.run("import micropython; micropython.heap_lock(); p.fill(255); p[0] = 0; p.rotate(); micropython.heap_unlock()")
    assert s.rig.chains[2].light(0) == [255, 0, 0] + [0, 0, 0] + [255, 0, 0] * 98


def test_the_plain_twins_serve_on_an_esp32_c2_where_viper_would_load_and_then_fault(start):
    assert kernels_in_use(start, "micropython", first=on_processor("ESP32C2")) == set(FAMILIES)
