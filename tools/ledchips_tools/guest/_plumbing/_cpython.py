"""Makes CPython a board: virtual time, MicroPython's names, signals that wait in that time, and no real hardware."""

import builtins
import errno
import io
import math
import os
import re
import selectors
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import _files
import _link
import _protocol
import _tasks
import _time
import machine
from _aliases import ALIASES

_DEVICE = re.compile(r"/dev/(i2c-\d+|gpiochip\d+|gpiomem\d*|mem|spidev[\d.]+)$|/sys/class/(gpio|pwm)/")
_NATIVE_DRIVERS = {"RPi", "gpiod", "lgpio", "pigpio", "spidev", "wiringpi", "_rpi_ws281x"}  # these bypass `open`
_SECOND = 1_000_000_000

Replace = Callable[[Any, str, Any], None]  # as `setattr`


def install(replace: Replace, timed: Callable[[str, Any], Any] = lambda name, function: function) -> None:
    """Make every change through `replace`. `timed` can wrap each function of `time`, given its name."""
    strftime = time.strftime
    functions = _time.VIRTUAL | {
        "perf_counter": _time.VIRTUAL["monotonic"],
        "perf_counter_ns": _time.monotonic_ns,
        "ctime": _time.by_default_now(time.ctime),
        "strftime": lambda layout, moment=None: strftime(layout, moment or time.localtime()),
    }
    for name, function in functions.items():
        replace(time, name, timed(name, function))
    replace(selectors.DefaultSelector, "select", _select(selectors.DefaultSelector.select))
    replace(threading.Event, "wait", _wait(threading.Event.wait))
    _tasks.install(replace)
    replace(signal, "pause", _pause)
    replace(signal, "alarm", _Alarm().set)
    for owner in (builtins, io, os):
        replace(owner, "open", _Guarded(owner.open))
    sys.meta_path.insert(0, _NoNativeDrivers)
    _link.at_end.append(lambda: sys.meta_path.remove(_NoNativeDrivers))
    for alias, name in ALIASES.items():
        sys.modules[alias] = __import__(name)


def _select(real: Any) -> Any:
    def select(self: Any, timeout: float | None = None) -> Any:
        if not _link.on_main_thread():
            return real(self, timeout)
        if ready := real(self, 0):
            return ready
        _time.wait_for_event(round((0.01 if timeout is None else timeout) * _SECOND))
        return real(self, 0)

    return select


def _wait(real: Any) -> Any:
    def wait(self: threading.Event, timeout: float | None = None) -> bool:
        if not _link.on_main_thread() or threading.active_count() > 1:  # another thread may set it, in real time
            return real(self, timeout)
        _sleep_until(self.is_set, timeout)
        return self.is_set()

    return wait


def _sleep_until(done: Callable[[], object], seconds: float | None = None) -> None:
    end = math.inf if seconds is None else _link.now + round(seconds * _SECOND)
    if seconds is None and not done() and _Alarm.timer.due is None:
        _link.post(_protocol.WAIT)
    while not done() and _link.now < end:
        _link.step(min(end, _link.now + _SECOND))


def _pause() -> None:
    """Pass time until a signal's handler has run."""
    handlers = {int(number): each for number in signal.valid_signals() if callable(each := signal.getsignal(number))}
    caught = []

    def catch(number: int, frame: Any) -> None:
        caught.append(number)
        handlers[number](number, frame)

    for number in handlers:
        signal.signal(number, catch)
    try:
        _sleep_until(lambda: caught)
    finally:
        for number, handler in handlers.items():
            if signal.getsignal(number) is catch:
                signal.signal(number, handler)


class _Alarm:
    """`signal.alarm`, in virtual time."""

    timer = machine.Timer()

    def set(self, seconds: int) -> int:
        left = 0 if self.timer.due is None else math.ceil((self.timer.due - _link.now) / _SECOND)
        self.timer.deinit()
        if seconds:
            self.timer.init(mode=machine.Timer.ONE_SHOT, period=seconds * 1000, callback=self._ring)
        return left

    @staticmethod
    def _ring(_: object) -> None:
        _link.signal = signal.SIGALRM


class _Guarded:
    """An `open` that refuses the computer's own buses and pins. Like a built-in function, it never binds."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        path = arguments[0] if arguments else options.get("file", options.get("path"))
        if isinstance(path, str | bytes | os.PathLike) and _DEVICE.search(os.path.abspath(os.fsdecode(path))):
            raise PermissionError(errno.EACCES, "The simulator does not open this computer's own hardware", path)
        return self._real(*map(_files.located, arguments[:1]), *arguments[1:], **options)


class _NoNativeDrivers:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        if name in _NATIVE_DRIVERS:
            message = f"{name} would drive this computer's own pins: in the simulator, use board and digitalio"
            raise ModuleNotFoundError(message, name=name)
