"""What the benchmark runs on the board. Times are microseconds for one operation, with its share of the loop."""

import gc
import time

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ROUNDS = 50
_ticks_us: "Any" = time.ticks_us  # type: ignore[attr-defined]


class SMBus:
    """All that Pimoroni's `sn3218` needs of one."""

    def __init__(self, i2c: "Any") -> None:
        self.write_i2c_block_data = lambda address, register, data: i2c.writeto_mem(address, register, bytes(data))


def _start() -> int:
    gc.collect()
    return _ticks_us()


def our_frames(leds: "Any", buf: "Any", a: bytes, b: bytes) -> float:
    start = _start()
    for _ in range(_ROUNDS):
        buf[:] = a
        leds.show()
        buf[:] = b
        leds.show()
    return (_ticks_us() - start) / (2 * _ROUNDS)


def peer_frames(leds: "Any", a: "list[int]", b: "list[int]") -> float:
    start = _start()
    for _ in range(_ROUNDS):
        leds.output(a)
        leds.output(b)
    return (_ticks_us() - start) / (2 * _ROUNDS)


def slices(leds: "Any", a: "list[int]", b: "list[int]") -> float:
    leds[:] = b
    start = _start()
    for _ in range(_ROUNDS):
        leds[:] = a
        leds[:] = b
    return (_ticks_us() - start) / (2 * _ROUNDS)


def shown_slices(leds: "Any", a: "list[int]", b: "list[int]") -> float:
    start = _start()
    for _ in range(_ROUNDS):
        leds[:] = a
        leds.show()
        leds[:] = b
        leds.show()
    return (_ticks_us() - start) / (2 * _ROUNDS)


def assign(pixels: "Any", colors: "Any") -> float:
    start = _start()
    pixels[:] = colors
    return _ticks_us() - start


def assign_each(pixels: "Any", colors: "Any") -> float:
    start = _start()
    for i in range(len(colors)):
        pixels[i] = colors[i]
    return _ticks_us() - start


def mean(call: "Any", count: int = 5) -> float:
    start = _start()
    for _ in range(count):
        call()
    return (_ticks_us() - start) / count


def frames(step: "Any", pause_ms: int, count: int = 6) -> "tuple[float, int]":
    """The mean time of a step, each once the last frame has latched, and the bytes that they all allocate."""
    step()
    took = 0
    gc.collect()
    before = gc.mem_alloc()  # type: ignore[attr-defined]
    for _ in range(count):
        time.sleep_ms(pause_ms)  # type: ignore[attr-defined]
        start = _ticks_us()
        step()
        took += _ticks_us() - start
    allocated = gc.mem_alloc() - before  # type: ignore[attr-defined]
    return took / count, allocated


def _spin_rate(ms: int) -> float:
    """How often a busy loop goes round in a microsecond."""
    us, count = 1000 * ms, 0
    start = _ticks_us()
    while _ticks_us() - start < us:
        count += 1
    return count / (_ticks_us() - start)


def background_load(start: "Any", stop: "Any", after_ms: int, for_ms: int) -> float:
    """The share of a busy loop's work that is lost to the background's."""
    free = _spin_rate(100)
    start()
    gc.collect()  # not just before the loop, where a frame that came due meanwhile would be counted with the loop's own
    time.sleep_ms(after_ms)  # type: ignore[attr-defined]
    busy = _spin_rate(for_ms)
    stop()
    return 1 - busy / free


def set_pixels(pixels: "Any", color: "Any") -> float:
    start = _start()
    for i in range(300):
        pixels[i] = color
    return (_ticks_us() - start) / 300


def fill(pixels: "Any", color: "Any") -> float:
    start = _start()
    for _ in range(5):
        pixels.fill(color)
    return (_ticks_us() - start) / 5


def show(chain: "Any", level: int) -> float:
    """One changed frame, once the last has latched."""
    chain.fill(level)
    time.sleep(len(chain) / 60_000 + 0.002)
    start = _start()
    chain.show()
    took = _ticks_us() - start
    time.sleep(len(chain) / 60_000 + 0.002)
    return took


def allocated(chip: "Any") -> int:
    """The bytes that ten frames take from the heap."""
    pixels, color = chip.pixels, (1, 2, 3)
    gc.collect()
    before = gc.mem_alloc()  # type: ignore[attr-defined]
    for level in range(200, 210):
        chip.fill(level)
        chip[0] = chip[1] - 100
        pixels[-1] = color
        chip.show()
    return gc.mem_alloc() - before  # type: ignore[attr-defined]


class _Unwired:
    """A pin that leads nowhere: a million frames of edges would take the models hours."""

    IN, OUT, value = 0, 1, None

    def init(self, mode: int, pull: None = None, value: int = 0) -> None:
        pass


def soak(i2c: "Any", count: int) -> "list[int]":
    """Effects on two chips with the heap locked, over a clock that wraps. Returns the SN3218's last levels."""
    now = [0]
    time.ticks_ms = lambda: now[0]  # type: ignore[attr-defined]
    from ledchips import M13551, SN3218, effects  # only now, so that it takes that clock

    leds, chain = SN3218(i2c, gamma=None), M13551(_Unwired())
    chain.max_milliamps = 10
    together = effects.Together(
        effects.Rainbow(leds, 60, channels=(0, 1, 2)),
        effects.Breathe(leds, channels=(9, 10, 11), steps=64),
        effects.Chase(leds, tail=2, channels=range(12, 18)),
        effects.Blink(chain, period=30),
    )
    micropython.heap_lock()  # type: ignore[attr-defined]
    for _ in range(count):
        now[0] = now[0] + 2311 & 0x3FFFFFFF
        together.step()
    micropython.heap_unlock()  # type: ignore[attr-defined]
    return list(leds)
