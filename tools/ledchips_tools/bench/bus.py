"""An SN3218 as its user meets it: the bytes that a call sends, and the time until its light changes."""

from collections.abc import Iterator

from .. import sim
from .board import Row, boot

_BYTE_US = 22.5  # eight bits and the acknowledge, at 400 kHz
_ROUNDS = 10

_SET_UP = """
leds = ledchips.SN3218(i2c)
leds.pixels
peer = sn3218.SN3218(i2c_dev=w.SMBus(i2c))
levels = [0] * 18
"""
# Each call is given two values in turn. The peer takes only whole frames, so its user keeps a list of the levels.
_CHANGES = (
    ("One channel", "leds[3] = value", "levels[3] = value; peer.output(levels)", (100, 200)),
    (
        "One RGB pixel",
        "leds.pixels[1] = value",
        "levels[3], levels[4], levels[5] = value; peer.output(levels)",
        ((100, 101, 102), (200, 201, 202)),
    ),
    (
        "A whole frame from a list",
        "leds[:] = value",
        "peer.output(value)",
        (list(range(100, 118)), list(range(200, 218))),
    ),
)
_TIMED = """
def timed(leds, peer, levels, values):
    gc.collect()
    start = time.ticks_us()
    for value in values:
        {call}
    return time.ticks_us() - start
"""


def _sent(board: sim.Session, code: str) -> int:
    """The bytes that some code puts on the bus, with the address of each write."""
    log = board.rig.buses[0].log
    log.clear()
    board.run(code)
    return sum(1 + len(transfer.data) for transfer in log)


def _times(board: sim.Session, call: str, values: tuple[object, object]) -> tuple[float, float]:
    """The mean microseconds that a call takes of the CPU, and of the bus."""
    board.run("import gc, time" + _TIMED.format(call=call))
    board.run(f"values = {values!r}; timed(leds, peer, levels, values)")
    sent = _sent(board, f"us = timed(leds, peer, levels, values * {_ROUNDS})")
    calls = len(values) * _ROUNDS
    return board.value("us") / calls, sent * _BYTE_US / calls


def light() -> Iterator[Row]:
    board = boot()
    board.run(_SET_UP)
    for work, our_call, their_call, values in _CHANGES:
        cpu, bus = _times(board, our_call, values)
        ours, peer = cpu + bus, sum(_times(board, their_call, values))
        result = f"{ours:.0f} µs, {bus / ours:.0%} of the bus's limit; `sn3218` {peer:.0f} µs: {peer / ours:.2f}x"
        yield Row(f"{work}: `{our_call}`", result, "ahead", ours < peer)


def traffic() -> Iterator[Row]:
    board = boot()
    board.run(_SET_UP)
    theirs = _sent(board, "peer.output(levels)")
    for work, code, most in (
        ("An unchanged frame", "leds.show()", 0),
        ("One channel", "leds[3] = 9", 6),
        ("One RGB pixel", "leds.pixels[1] = (50, 60, 70)", 8),
        ("Two neighbouring pixels", "leds.pixels[1:3] = [(80, 90, 100), (110, 120, 130)]", 11),
        ("A whole frame", "leds[:] = list(range(200, 218))", 24),
    ):
        count = _sent(board, code)
        yield Row(work, f"{count}; `sn3218` {theirs}", f"at most {most}", count <= most)
