"""The drivers: the CPU time of frames, rates on the wire, long chains, and a soak."""

from collections.abc import Iterator
from pathlib import Path

from .. import sim
from ..sim.wiring import AutoRig
from .board import Row, boot


def sn3218() -> Iterator[Row]:
    board = boot()
    board.run("ours = ledchips.SN3218(i2c); peer = sn3218.SN3218(i2c_dev=w.SMBus(i2c))")
    board.run("a, b = bytes(range(100, 118)), bytes(range(200, 218))")
    peer = board.value("w.peer_frames(peer, list(a), list(b))")
    board.run("from ledchips.drivers.sn3218 import SN3218; driver = SN3218(i2c)")
    for work, workload, least in (
        ("The driver: 18 new values through `pwm`, and `show()`", "our_frames(driver, driver.pwm, a, b)", 3),
        ("The driver: `leds[:] =` a list of 18 levels, and `show()`", "shown_slices(driver, list(a), list(b))", 0),
        ("The library: 18 new levels through `buf`, and `show()`", "our_frames(ours, ours.buf, a, b)", 1.7),
        ("The library: `leds[:] =` a list of 18 levels", "slices(ours, list(a), list(b))", 0),
    ):
        ours = board.value(f"w.{workload}")
        result = f"{ours:.0f} µs; `sn3218` {peer:.0f} µs: {peer / ours:.2f}x"
        yield Row(work, result, f"{least}x" * bool(least), peer >= least * ours)
    board.run("ours.dither = True")
    yield Row("Through `buf`, with `dither`", f"{board.value('w.our_frames(ours, ours.buf, a, b)'):.0f} µs")
    board.run("ours.dither = False; ours.brightness = 0.9; ours.max_milliamps = 50")
    staged = board.value("w.our_frames(ours, ours.buf, a, b)")
    yield Row("Through `buf`, with `brightness` and over `max_milliamps`", f"{staged:.0f} µs")


def rates() -> Iterator[Row]:
    board = boot()
    for backend, share in (("pio", 0.95), ("thumb", 0.95), ("viper", 0.85), ("python", 0)):
        for freq in (660_000, 200_000) if share else (660_000,):
            board.run(f"c = ledchips.M13551(Pin(2), 30, freq={freq}, backend={backend!r}); c[::2] = range(100, 145)")
            board.idle(0.01)
            frame = board.rig.chains[2].frames[-1]
            result = f"{frame.rate / freq:.1%}; shortest bit {min(frame.periods)} ns"
            fastest = min(frame.periods) + board.rig.jitter
            met = share * freq <= frame.rate <= freq and fastest >= 1e9 / freq
            yield Row(f"`{backend}` at {freq // 1000} kHz", result, f"{share:.0%}" * bool(share), met)


def chains() -> Iterator[Row]:
    sizes, times = {}, {}
    for n in (3000, 300):
        board = boot()  # a new one each time, since a stale pointer can keep the last chain on the heap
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
        ("`pixels[i] = (r, g, b)`", "set_pixels", 0.7),
        ("`pixels.fill` on 300 chips", "fill", 5),
    ):
        ours, peer = board.value(f"w.{function}(c.pixels, (1, 2, 3)), w.{function}(peer, (1, 2, 3))")
        yield Row(
            work, f"{ours:.0f} µs; `neopixel` {peer:.0f} µs: {peer / ours:.2f}x", f"{least}x", peer >= least * ours
        )
    board.run("c.pixels[:] = 'black'")  # the first slice loads code
    board.run("colors = [(i % 256, 2, 3) for i in range(300)]")
    ours, peer = board.value("w.assign(c.pixels, colors), w.assign_each(peer, colors)")
    result = f"{ours} µs; a `neopixel` loop {peer} µs: {peer / ours:.2f}x"
    yield Row("`pixels[:] =` a list of 300 tuples", result, "2x", peer >= 2 * ours)
    board.run("colors = ['#ff88%02x' % (i % 256) for i in range(300)]")
    ms = board.value("w.assign(c.pixels, colors)") / 1000
    yield Row('`pixels[:] =` a list of 300 such as `"#ff8800"`', f"{ms:.0f} ms", "200 ms", ms < 200)
    board.run("c.brightness = 0.9; c.max_milliamps = 500")
    staged = board.value("w.show(c, 255)")
    work = "300 chips on `pio`, with `brightness` and over `max_milliamps`"
    yield Row(work, f"{staged} µs: {staged / wire:.1%} of the wire time", "33.6%", staged <= 0.336 * wire)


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
