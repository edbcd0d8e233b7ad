"""The one lock, on the MicroPython ports whose threads share a GIL, such as the ESP32's.

There a real lock gives up the GIL, and threads are not switched while a callback is unfinished. So a callback that
touched one would hand the board to a busy thread until that blocked. This lock is a dictionary's entry instead: threads
are switched only at branches, so `setdefault` tests and sets in one step.
"""

from time import sleep_ms

from micropython import const, schedule

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_QUEUE_SLOTS = const(8)  # the firmware runs one of the callbacks in its queue at each branch


class Lock:
    def __init__(self, get_ident: "Callable[[], int]", heap_is_locked: "Callable[[], int]") -> None:
        self._get_ident = get_ident
        self._heap_is_locked = heap_is_locked
        self._held = {"by": 0}
        del self._held["by"]  # which leaves room for it, so that taking the lock allocates nothing
        self._asking = False
        self._answers = 0
        self._answer = self._answer  # type: ignore[method-assign]  # bound once, since that allocates

    def acquire(self) -> None:
        me = self._get_ident()
        while self._held.setdefault("by", me) != me:
            sleep_ms(1)

    def release(self) -> None:
        """Let go, if this thread has the lock."""
        if self._held.get("by") == self._get_ident():
            del self._held["by"]

    def must_not_wait(self) -> int:
        holder = self._held.get("by")
        return holder is not None and (holder == self._get_ident() or self._heap_is_locked() or self._in_callback())

    def _in_callback(self) -> bool:
        """The firmware does not tell. But it runs no callback inside another, so schedule one, and see if it comes."""
        answers = self._answers
        for _ in range(_QUEUE_SLOTS + 1):
            if not self._asking:  # one at a time, which leaves the queue to the program
                try:
                    schedule(self._answer, None)
                    self._asking = True
                except RuntimeError:  # the queue is full
                    pass
            if self._answers != answers:
                return False
        return True

    def _answer(self, _: None) -> None:
        self._asking = False
        self._answers = (self._answers + 1) & 0xFFFF
