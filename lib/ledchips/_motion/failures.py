"""What becomes of an error in the background, where no caller can hear of it."""

import sys

from .._core.checks import type_name
from .._ports import CPYTHON, const
from .._ports.clock import TICKS, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .._core.chip import Chip
    from .effect import Effect

_QUICK_MS = const(20)  # between tries at first
_SLOW_MS = const(1000)  # and after this long
_ROOM = const(12)  # calls: with less stack than this, an overflow is not the effect's fault
_EBUSY = const(16)  # on Linux the chip is then well, and another thread has the bus


class Failure:
    """A chip's writes have been failing."""

    def __init__(self, now: int) -> None:
        self.since = self.retry_at = now
        self.printed = False


def try_later(chip: "Chip", error: Exception, effects: "Iterable[Effect]", way: int) -> bool:
    """Leave a chip that failed for a later frame, or give up on its effects. False if the error is not theirs."""
    notes = chip._notes
    if is_overflow(error):
        notes.unshown = True
        return False
    theirs = [effect for effect in effects if effect._timing.way == way and chip in effect._chips]
    if not theirs:  # a callback has stopped them, and the write was its own
        return False
    now = ticks_ms()
    failure = notes.failure = notes.failure or Failure(now)
    failing_ms = (now - failure.since) & TICKS
    patient = chip.patience is None or failing_ms < 1000 * chip.patience
    if not (isinstance(error, OSError) and (patient or (CPYTHON and error.errno == _EBUSY))):
        stop_with(error, theirs, failure.printed)
        notes.failure = None
        return True
    if failing_ms >= _SLOW_MS and not failure.printed:
        failure.printed = True
        _print("trying again once a second", error)
    failure.retry_at = (now + (_SLOW_MS if failure.printed else _QUICK_MS)) & TICKS
    notes.unshown = True
    return True


def stop_with(error: Exception, effects: "Iterable[Effect]", printed: bool = False) -> None:
    """End some effects with an error, and print it once."""
    names = []
    for effect in effects:
        if effect._timing.running:
            effect.error = error
            effect._end()
            names.append(type_name(effect))
    if names and not printed:
        _print(", ".join(names) + " stopped", error)


def is_overflow(error: Exception, calls: int = _ROOM) -> bool:
    """Whether an error came of a tick that landed deep in the program's stack, or on a small thread."""
    try:
        return isinstance(error, RuntimeError) and calls > 0 and is_overflow(error, calls - 1)
    except RuntimeError:
        return True


def _print(what: str, error: Exception) -> None:
    print("ledchips: %s: %s: %s" % (what, type_name(error), error), file=sys.stderr)
