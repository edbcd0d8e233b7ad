"""Each measurement, as rows of the benchmark's table."""

import importlib.util
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import ToolError, library, sim
from ..sim.wiring import AutoRig


@dataclass
class Row:
    work: str
    result: str
    target: str = ""
    met: bool = True


def _compiled(path: Path) -> bytes:
    compiler = library.compiler_for(library.PICO)
    if not (compiler and (binary := library.compile_file(compiler, path, library.PICO.architecture))):
        raise ToolError(f"mpy-cross is missing, or cannot compile {path}.")
    return binary


def _board() -> sim.Session:
    peer = importlib.util.find_spec("sn3218")
    if not (peer and peer.origin):
        raise ToolError("The benchmark needs its peer: run it with `make bench`.")
    files = {"sn3218.mpy": Path(peer.origin), "workloads.mpy": Path(__file__).with_name("workloads.py")}
    board = sim.start("pico", AutoRig(), {name: _compiled(path) for name, path in files.items()})
    board.run("from machine import I2C, Pin\nimport ledchips, neopixel, sn3218, workloads as w\ni2c = I2C(0)")
    return board


def sn3218() -> Iterator[Row]:
    board = _board()
    board.run("ours = ledchips.SN3218(i2c); peer = sn3218.SN3218(i2c_dev=w.SMBus(i2c))")
    board.run("a, b = bytes(range(100, 118)), bytes(range(200, 218))")
    ours, peer = board.value("w.our_frames(ours, a, b), w.peer_frames(peer, list(a), list(b))")
    yield Row(
        "SN3218: 18 new levels, gamma, `show()`",
        f"{ours:.0f} µs; peer {peer:.0f} µs: {peer / ours:.2f}x",
        "4x",
        peer >= 4 * ours,
    )

    def sent(code: str) -> int:
        board.rig.buses[0].log.clear()
        board.run(code)
        return sum(1 + len(transfer.data) for transfer in board.rig.buses[0].log)

    theirs = sent("peer.output(list(a))")
    for work, code, most in (
        ("one channel", "ours[3] = 9", 6),
        ("unchanged frame", "ours.show()", 0),
        ("full frame", "ours[:] = a", 24),
    ):
        count = sent(code)
        yield Row(f"Bytes on the bus: {work}", f"{count}; peer {theirs}", f"at most {most}", count <= most)
    board.run("ours.brightness = 0.9; ours.max_milliamps = 50")
    staged = board.value("w.our_frames(ours, a, b)")
    yield Row("SN3218: the same frames, with `brightness` and over `max_milliamps`", f"{staged:.0f} µs")


def heap_for(board: sim.Session, chip: str, arguments: str) -> int:
    """The heap that importing a chip and making one takes, on a board that has just booted."""
    board.run("import gc\nfrom machine import I2C, Pin\ni2c = I2C(0)\nc = a = b = None")
    board.run(
        "gc.collect(); a = gc.mem_alloc()\n"
        f"from ledchips import {chip}\nc = {chip}({arguments})\ngc.collect(); b = gc.mem_alloc()"
    )
    return board.value("b - a")


def heap() -> Iterator[Row]:
    cases = [(chip, chip, "i2c") for chip in ("SN3218", "SN3112", "IS31FL3193", "SN3193")]
    cases += [
        (f"M13551 on `{name}`", "M13551", f"Pin(2), backend={name!r}") for name in ("pio", "thumb", "viper", "python")
    ]
    for label, chip, arguments in cases:
        size = heap_for(sim.start("pico", AutoRig()), chip, arguments)
        limited = chip == "SN3218"
        yield Row(
            f"Heap for the import and one {label}", f"{size:,} bytes", "10 KB" * limited, size <= 10240 or not limited
        )
    board = _board()
    most = max(board.value(f"w.allocated(ledchips.{chip}({arguments}))") for _, chip, arguments in cases)
    yield Row("Heap for ten frames: the most of those eight", f"{most} bytes", "0", most == 0)


def rates() -> Iterator[Row]:
    board = _board()
    for backend, share in (("pio", 0.95), ("thumb", 0.95), ("viper", 0.85), ("python", 0)):
        for freq in (660_000, 200_000) if share else (660_000,):
            board.run(f"c = ledchips.M13551(Pin(2), 30, freq={freq}, backend={backend!r}); c[::2] = range(100, 145)")
            board.idle(0.01)
            frame = board.rig.chains[2].frames[-1]
            result = f"{frame.rate / freq:.1%}; shortest bit {min(frame.periods)} ns"
            fastest = min(frame.periods) + board.rig.jitter
            met = share * freq <= frame.rate <= freq and fastest >= 1e9 / freq
            yield Row(f"M13551 on `{backend}` at {freq // 1000} kHz", result, f"{share:.0%}" * bool(share), met)


def chains() -> Iterator[Row]:
    sizes, times = {}, {}
    for n in (3000, 300):
        board = _board()  # a new one each time, since a stale pointer can keep the last chain on the heap
        board.run("import gc\nledchips.M13551(Pin(2)).pixels.deinit()")
        board.run("gc.collect(); before = gc.mem_alloc()")
        board.run(f"c = ledchips.M13551(Pin(2), {n}, freq=660_000, auto_write=False); c.pixels; gc.collect()")
        sizes[n], times[n] = board.value("gc.mem_alloc() - before, w.show(c, 200)")
    frame = board.rig.chains[2].frames[-1]
    wire = 7200 / frame.rate * 1e6
    yield Row(
        "300 chips on `pio`: CPU time of `show()`",
        f"{times[300]} µs: {times[300] / wire:.1%} of the wire time",
        "25%",
        times[300] <= wire / 4,
    )
    time, size = times[3000] / times[300], sizes[3000] / sizes[300]
    yield Row(
        "3,000 chips against 300",
        f"time {time:.1f}x, memory {size:.1f}x ({sizes[3000]:,} bytes)",
        "11x",
        1 < time <= 11 and 1 < size <= 11,
    )

    board.run("peer = neopixel.NeoPixel(Pin(3), 300)")
    for work, function, least in (
        ("`pixels[i] = (r, g, b)`", "set_pixels", 0.9),
        ("`pixels.fill` on 300 chips", "fill", 5),
    ):
        ours, peer = board.value(f"w.{function}(c.pixels, (1, 2, 3)), w.{function}(peer, (1, 2, 3))")
        yield Row(
            work, f"{ours:.0f} µs; `neopixel` {peer:.0f} µs: {peer / ours:.2f}x", f"{least}x", peer >= least * ours
        )
    board.run("c.brightness = 0.9; c.max_milliamps = 500")
    staged = board.value("w.show(c, 255)")
    work = "300 chips on `pio`, with `brightness` and over `max_milliamps`"
    yield Row(work, f"{staged} µs: {staged / wire:.1%} of the wire time", "25%", staged <= wire / 4)


def soak(frames: int = 1_000_000) -> Iterator[Row]:
    rig = AutoRig()
    unix = sim.start("micropython", rig, {"workloads.py": Path(__file__).with_name("workloads.py").read_bytes()})
    try:
        levels = unix.value(f"__import__('workloads').soak(__import__('machine').I2C(0), {frames})")
    finally:
        unix.close()
    right = any(levels) and rig.buses[0].chips[0x54].light(rig.now) == levels
    yield Row(
        f"Soak on the unix port: {frames:,} frames of effects, heap locked",
        "ran; last frame " + ("right" if right else "wrong"),
        "runs",
        right,
    )
