"""Where the simulator's own signals go while a program runs."""

import contextlib
import signal
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def handled(number: int, handler: Callable[[], object]) -> Iterator[None]:
    previous = signal.signal(number, lambda *_: handler())
    try:
        yield
    finally:
        signal.signal(number, previous)


def ctrl_c_calls(interrupt: Callable[[], None]) -> contextlib.AbstractContextManager[None]:
    """Ctrl-C interrupts the program. The third in one run leaves the simulator."""
    presses = 0

    def press() -> None:
        nonlocal presses
        presses += 1
        if presses > 2:
            raise KeyboardInterrupt
        interrupt()

    return handled(signal.SIGINT, press)
