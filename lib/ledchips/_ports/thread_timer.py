"""A thread in the shape of `machine.Timer`, for background effects on Linux."""

import _thread
import sys

from micropython import const

from .clock import TICKS, sleep_ms, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    _Callback = Callable[["ThreadTimer"], None]


class ThreadTimer:
    """Its thread does not keep the program alive."""

    PERIODIC = 1

    def __init__(self) -> None:
        self._settings: tuple[int, _Callback] | None = None
        self._calling = _thread.allocate_lock()
        if sys.implementation.name == "cpython":
            import atexit

            atexit.register(self._finish)

    def init(self, *, mode: int, period: int, callback: "_Callback", hard: bool = False) -> None:
        """Call `callback` every `period` milliseconds, from a new thread. The last one ends."""
        settings = period, callback
        self._settings = settings
        _thread.start_new_thread(self._run, (settings,))

    def deinit(self) -> None:
        """Start no more calls."""
        self._settings = None

    def _run(self, settings: "tuple[int, _Callback]") -> None:
        period, callback = settings
        took = 0
        while True:
            sleep_ms(max(1, period - took))
            start = ticks_ms()
            with self._calling:
                if self._settings is not settings:
                    return
                try:
                    callback(self)
                except Exception as error:  # a board's timer also prints it and carries on
                    print("ledchips: in the background: %r" % error, file=sys.stderr)
            took = (ticks_ms() - start) & TICKS

    def _finish(self) -> None:
        """Let the frame in hand go out whole before the interpreter ends."""
        self.deinit()
        with self._calling:
            pass
