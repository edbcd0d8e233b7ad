"""The guest's end of the pipes, and its virtual clock."""

import _thread
import sys
from array import array

import _protocol
from _errors import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

replies = open(int(sys.argv[1]), "rb", 0)  # noqa: SIM115
_requests = open(int(sys.argv[2]), "wb", 0)  # noqa: SIM115
# Reading a "q" allocates on MicroPython, so it serves only where an "l" is too short.
_message = array("l" if sys.maxsize >> 32 else "q", [0, 0, 0, 0])

now = 0  # nanoseconds
low = 0  # the input pins that a chip holds low
sources: "list[Any]" = []  # timers and pins: each has `due`, a time or None, and `poll()`
_in_callback = False
_main_thread = _thread.get_ident()


def post(request: int, a: int = 0, b: int = 0, payload: "Any" = b"") -> None:
    if _thread.get_ident() != _main_thread:  # there is one pipe, and one clock
        raise RuntimeError("in the simulator, only the main thread can use time, pins and buses")
    _message[0] = request
    _message[1] = now
    _message[2] = a
    _message[3] = b
    _requests.write(_message)
    if payload:
        _requests.write(payload)


def ask(request: int, a: int = 0, b: int = 0, payload: "Any" = b"") -> int:
    """Make a request, and return the reply's code. `value()` has the rest."""
    global now, low
    post(request, a, b, payload)
    if not replies.readinto(_message):
        sys.exit()
    now = _message[1]
    low = _message[3]
    if _message[0] == _protocol.INTERRUPT:
        raise KeyboardInterrupt
    return _message[0]


def value() -> int:
    return _message[2]


def timer_running() -> bool:
    return any(source.due is not None for source in sources)


def spend(nanoseconds: int) -> None:
    """Pass time without running callbacks."""
    global now
    now += nanoseconds


def sleep(nanoseconds: int) -> None:
    """Pass time, and run the callbacks that fall due. As on a board, they do not nest."""
    global _in_callback
    end = now + nanoseconds
    while True:
        until = end
        for source in sources:
            if source.due is not None and not _in_callback:
                until = min(until, source.due)
        ask(_protocol.SLEEP, until)
        if not _in_callback:
            _in_callback = True
            try:
                for source in sources:
                    source.poll()
            except Exception as error:  # a board prints it, and carries on
                print(describe(error), end="")
            finally:
                _in_callback = False
        if now >= end:
            return
