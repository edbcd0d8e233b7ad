"""The guest's requests to the host, and its virtual clock."""

import _thread
import sys
from array import array

import _errors
import _pipe
import _protocol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__tracebackhide__ = True  # for pytest, so that a failure ends at the firmware's own line

# Reading a "q" allocates on MicroPython, so there it serves only where an "l" is too short.
_message = array("l" if sys.implementation.name == "micropython" and sys.maxsize >> 32 else "q", [0, 0, 0, 0, 0])

_LONGEST_QUIET = 100_000_000  # ns, so that a Ctrl-C still reaches a program that only sleeps

now = 0  # nanoseconds
stepped = 0  # when the last step ended
booted = 0  # when the board last started
low = high = 0  # the input pins that something outside holds at that level
sources: "list[Any]" = []  # timers and pins: each has `due`, a time or None, and `poll()`
called = False  # set by every callback, for whoever waits for one
signal = 0  # the number of one that is still to be raised
at_end: "list[Any]" = []  # functions that give back what the stand-ins took from the operating system
_quiet_until = -1  # a sleep that ends by then needs no request
_in_callback = False
_polled_low = _polled_high = 0
_main_thread = _thread.get_ident()


class Restart(SystemExit):
    """Ends the program where a board would start again."""

    wakes = True  # false after a deep sleep that has no limit


def on_main_thread() -> bool:
    return _thread.get_ident() == _main_thread


def post(request: int, a: int = 0, b: int = 0, payload: "Any" = b"") -> None:
    global _quiet_until
    if _thread.get_ident() != _main_thread:  # there is one pipe, and one clock
        raise RuntimeError("in the simulator, only the main thread can use time, pins and buses")
    _quiet_until = -1
    _message[0] = request
    _message[1] = now
    _message[2] = a
    _message[3] = b
    _pipe.send(_message, payload)


def ask(request: int, a: int = 0, b: int = 0, payload: "Any" = b"") -> int:
    """Make a request, and return the reply's code. `value()` has the rest."""
    global now, low, high, signal, _quiet_until
    post(request, a, b, payload)
    _pipe.receive(_message)
    now = _message[1]
    low = _message[3]
    high = _message[4]
    signal = _message[0] >> 8 or signal
    if _message[0] & _protocol.QUIET:
        _quiet_until = now + _LONGEST_QUIET
    code = _message[0] & 0x7F
    if code == _protocol.INTERRUPT:
        raise KeyboardInterrupt
    return code


def value() -> int:
    return _message[2]


def timer_running() -> bool:
    return any(source.due is not None for source in sources)


def spend(nanoseconds: int) -> None:
    """Pass time without running callbacks."""
    global now
    now += nanoseconds


def sleep(nanoseconds: int) -> None:
    """Pass time, and run the callbacks that fall due."""
    end = now + nanoseconds
    step(end)
    while now < end:
        step(end)


def step(until: int) -> None:
    """Pass time until then, or until a timer is due or an input changes. As on a board, callbacks do not nest."""
    if _in_callback:
        _wait(until)
        return
    for source in sources:
        if source.due is not None and source.due < until:
            until = source.due
    if signal or low != _polled_low or high != _polled_high:  # since the pins last looked
        until = now
    _wait(until)
    _poll()
    raise_signal()


def _wait(until: int) -> None:
    global now, stepped
    if until > _quiet_until or not on_main_thread():
        ask(_protocol.SLEEP, until)
    elif until > now:
        now = until
    stepped = now


def raise_signal() -> None:
    """Call it between requests, where a handler can use the buses and what it raises reaches the program."""
    global signal
    if signal and not _in_callback and on_main_thread():
        number = signal
        signal = 0
        __import__("signal").raise_signal(number)


def _poll() -> None:
    global _in_callback, _polled_low, _polled_high
    _polled_low = low
    _polled_high = high
    _in_callback = True
    try:
        for source in sources:
            try:
                source.poll()
            except Exception as error:
                uncaught(error)
    finally:
        _in_callback = False


def uncaught(error: Exception) -> None:
    """Report an exception that has no caller to go to."""
    _errors.uncaught(error)
    post(_protocol.UNCAUGHT)


def power_down() -> None:
    """Stop the timers, the pins' handlers and the watchdog. A callback that does this never goes on."""
    global _in_callback
    _in_callback = False
    sources.clear()
    post(_protocol.FEED, 0)


def call(callback: "Any", argument: "Any") -> None:
    """Run one of the program's callbacks."""
    global called
    called = True
    callback(argument)


def catch_up() -> None:
    """Tell the host what time it is, without running callbacks."""
    ask(_protocol.SLEEP, now)
