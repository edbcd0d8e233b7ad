"""The functions of `time`, and the wait of `asyncio`, on the virtual clock."""

import sys
import time

import _link
import _protocol
import _rules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# MicroPython's asyncio stamps ready tasks with the real clock, so the virtual one stays far ahead.
_EPOCH = 1 << 60
_STARTED = time.time_ns()
_SHORTEST_SLEEP = 10_000  # ns, so that time passes in a loop that only calls `sleep(0)`
_TICKS = (1 << 30) - 1  # where a 32-bit board's counts wrap
_HALF = 1 << 29
_SUPERVISOR_START = 0x1FFF0000  # CircuitPython's count first wraps 65 seconds after it starts


def monotonic_ns() -> int:
    _link.sleep(100_000)  # reading the clock takes time, so a loop that only polls it ends
    return _EPOCH + _link.now


def time_ns() -> int:
    return _STARTED + (monotonic_ns() - _EPOCH)


def uptime_ns() -> int:
    return monotonic_ns() - _EPOCH - _link.booted


def supervisor_ticks(uptime: int) -> int:
    return (uptime // 1_000_000 + _SUPERVISOR_START) & (_HALF - 1)


def ticks_us() -> int:
    _link.spend(1000)
    return (_link.now - _link.booted) // 1000 & _TICKS


def ticks_add(ticks: int, delta: int) -> int:
    if not -_HALF < _rules.whole(delta) < _HALF:
        raise OverflowError("ticks interval overflow")
    return (ticks + delta) & _TICKS


def sleep_us(us: int) -> None:
    (_link.spend if us < 1000 else _link.sleep)(max(0, _rules.whole(us)) * 1000)


def by_default_now(convert: "Any") -> "Any":
    return lambda seconds=None: convert(time_ns() // 1_000_000_000 if seconds is None else seconds)


VIRTUAL: "dict[str, Any]" = {
    "monotonic_ns": monotonic_ns,
    "monotonic": lambda: (monotonic_ns() - _EPOCH) / 1e9,
    "time_ns": time_ns,
    "time": lambda: time_ns() / 1e9,
    "gmtime": by_default_now(time.gmtime),
    "localtime": by_default_now(time.localtime),
    "ticks_ms": lambda: uptime_ns() // 1_000_000 & _TICKS,
    "ticks_us": ticks_us,
    "ticks_cpu": ticks_us,
    "ticks_add": ticks_add,
    "ticks_diff": lambda end, start: ((end - start + _HALF) & _TICKS) - _HALF,
    "sleep": lambda seconds: _link.sleep(max(_SHORTEST_SLEEP, round(seconds * 1e9))),
    "sleep_ms": lambda ms: _link.sleep(max(_SHORTEST_SLEEP, _rules.whole(ms) * 1_000_000)),
    "sleep_us": sleep_us,
}


def wait_for_event(nanoseconds: int) -> None:
    """An event loop's wait. A callback ends it, since it may have made a task ready."""
    _link.step(_link.now + (0 if _link.called else nanoseconds))
    _link.called = False


def install_on_micropython() -> None:
    module: Any = type("time", (), {"mktime": time.mktime} | VIRTUAL)
    sys.modules["time"] = sys.modules["utime"] = module
    core = __import__("asyncio").core
    # Its queue of tasks is written in C, and orders them by the unix port's own ticks, which do not wrap.
    core.ticks = lambda: monotonic_ns() // 1_000_000
    core.ticks_add = lambda ticks, delta: ticks + _rules.whole(delta)
    core.ticks_diff = lambda end, start: end - start
    poll, report = core.IOQueue.wait_io_event, core.Loop.call_exception_handler

    def wait(self: "Any", ms: int) -> None:
        wait_for_event((ms if ms >= 0 else 10) * 1_000_000)
        poll(self, 0)

    def uncaught(context: "Any") -> None:
        _link.post(_protocol.UNCAUGHT)
        report(context)

    core.IOQueue.wait_io_event, core.Loop.call_exception_handler = wait, uncaught
