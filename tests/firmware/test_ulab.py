"""On CircuitPython, `ulab` gives what the plain loops give on CPython, and serves only long runs."""

import itertools

import pytest

from ledchips_tools import paths

LONG = 96
SIZE = 3 * (LONG + 1)
IMAGES = [paths.FIRMWARE / "circuitpython.uf2", *sorted(paths.FIRMWARE.glob("circuitpython-*.uf2"))]

KERNELS = "from ledchips._kernels.row import copy, fill\nfrom ledchips.drivers.m13551._pack import pack\n"
BUFFERS = f"""
FIRST = (bytes(range(251)) * 2)[:{SIZE}]
SECOND = (bytes(range(255, 14, -1)) * 2)[:{SIZE}]
def outcome(call):
    a, b = bytearray(FIRST), bytearray(SECOND)
    call(a, b)
    return bytes(a), b == SECOND
"""
GARBAGE = """
import gc
def garbage(call):
    a, b = bytearray(FIRST), bytearray(SECOND)
    gc.collect()
    before = gc.mem_alloc()
    call(a, b)
    return gc.mem_alloc() - before
"""


def starts(count, step):
    """Where a run starts to reach its buffer's first byte, to stop one short of that, and to reach its last."""
    span = (count - 1) * abs(step)
    return [low + span * (step < 0) for low in (0, 1, SIZE - 1 - span)]


def long_calls():
    for step in (1, 3, -1, -3):
        for at in starts(LONG, step):
            yield f"fill({at}, {LONG}, a, {step}, {255 if at else 0})"
        yield f"copy({at}, {at}, {LONG}, a, a, {step}, {step}, 256)"
    for step, source_step in itertools.product((1, 3, -1, -3), repeat=2):
        for at, source_at in zip(starts(LONG, step), reversed(starts(LONG, source_step)), strict=True):
            yield f"copy({at}, {source_at}, {LONG}, a, b, {step}, {source_step}, 256)"
    yield f"fill(0, {SIZE}, a, 1, 200)"
    yield f"copy(2, 1, {LONG + 1}, a, SECOND, 3, 3, 256)"  # from `bytes`
    yield f"pack({SIZE}, b, a, True)"


def looped_calls():
    for at, step in ((0, 1), (-1, -1), (-3, -3), (SIZE + 2, 3)):  # an empty run can start just outside its buffer
        yield f"fill({at}, 0, a, {step}, 9)"
        yield f"copy({at}, 0, 0, a, b, {step}, 1, 256)"
    yield f"fill({SIZE - 1}, {LONG - 1}, a, -3, 9)"
    yield f"copy(0, {SIZE - 1}, {LONG - 1}, a, b, 3, -1, 256)"
    yield f"copy({SIZE - 1}, {SIZE - 1}, {LONG}, a, a, -3, -3, 255)"
    yield f"pack({LONG - 3}, b, a, True)"
    yield f"pack({LONG}, b, a, False)"


def check(board, calls):
    """Each call leaves the same bytes as on CPython."""
    plain = {}
    exec(KERNELS + BUFFERS, plain)
    for call in calls:
        expression = f"outcome(lambda a, b: {call})"
        assert board.value(expression) == eval(expression, plain), call


def garbage(board, calls):
    return [board.value(f"garbage(lambda a, b: {call})") for call in calls]


@pytest.mark.parametrize("image", IMAGES, ids=lambda image: image.stem)
def test_ulab_agrees_with_the_loops_and_is_not_needed(start, image):
    if not image.is_file():
        pytest.skip(f"There is no {image}.")
    board = start("circuitpython", firmware=image)
    board.run("import sys\n" + KERNELS + BUFFERS + GARBAGE)
    long, looped = list(long_calls()), list(looped_calls())
    one_of_each = long[0], long[3], long[-1]
    check(board, long + looped)
    assert all(0 < size < 1024 for size in garbage(board, one_of_each))
    assert not any(garbage(board, looped))
    board.run("few, many = [(bytearray(size), bytearray(size)) for size in (96, 3000)]")
    few, many = garbage(board, ["pack(96, *few, True)", "pack(3000, *many, True)"])
    assert few == many  # a copy of a frame would need a gap in the heap, and so a collection

    board.run("sys.modules['ulab'] = sys")  # as on a build that has no `ulab.numpy`
    for module in ("_kernels.frame", "_kernels.row", "drivers.m13551._pack"):
        board.run(f"del sys.modules['ledchips.{module}']")
    board.run(KERNELS)
    check(board, one_of_each)
    assert not any(garbage(board, one_of_each))
