"""A chip as frames see it, and what becomes of its failures in the background, where no caller can hear of them."""

import sys

from .._core.checks import type_name
from .._ports import CPYTHON, const
from .._ports.clock import TICKS, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .._core.chip import Chip
    from .effect import Effect
    from .frame import Effects

FRAME_MS = const(20)

_QUICK_MS = const(20)  # between tries at first
_SLOW_MS = const(1000)  # and after this long
_REST = const(12)  # times as long as a try took, so that on a stuck bus tries take under a tenth of the time
_ROOM = const(12)  # calls: with less stack than this, an overflow is not the effect's fault
_EBUSY = const(16)

_rest = 0, 0  # a time, and the milliseconds after it. Long stalls' rests add up, since one bus can stall many chips


def time_left(since: int, ms: int) -> int:
    """What remains of a wait of `ms` that began at a time."""
    return max(0, ms - ((ticks_ms() - since) & TICKS))


def _is_busy(error: Exception) -> bool:
    """On Linux the chip is then well: another thread has the bus, and the program runs on while we wait for it."""
    return CPYTHON and isinstance(error, OSError) and error.errno == _EBUSY


class Failure:
    """A chip's writes have been failing. This says when to try again, and whether."""

    def __init__(self) -> None:
        self.printed = False
        self._since = self._failed_at = ticks_ms()
        self._wait_ms = 0
        self._is_long = False

    def note(self, error: Exception, tried_at: int) -> None:
        """A try that began at this time has just failed."""
        global _rest
        now = self._failed_at = ticks_ms()
        stall_ms = 0 if _is_busy(error) else (now - tried_at) & TICKS
        rest_ms = _REST * stall_ms
        if stall_ms > _QUICK_MS:
            rest_ms += time_left(_rest[0], _rest[1])
            _rest = now, rest_ms
        self._is_long = self._is_long or (now - self._since) & TICKS >= _SLOW_MS
        self._wait_ms = max(_SLOW_MS if self._is_long else _QUICK_MS, rest_ms)

    def ms_left(self) -> int:
        """Until the next try."""
        return time_left(self._failed_at, self._wait_ms)

    def tries_again(self, error: Exception, patience: "float | None") -> bool:
        """Whether effects go on after this error. If they have done so for a second, it is printed, once."""
        patient = patience is None or (self._failed_at - self._since) & TICKS < 1000 * patience
        if not ((patient and isinstance(error, OSError)) or _is_busy(error)):
            return False
        if self._is_long and not self.printed:
            self.printed = True
            report("trying again once a second", error)
        return True


class Display:
    """All of a chip's effects share one."""

    def __init__(self, chip: "Chip") -> None:
        self.chip = chip
        self.drawn = False  # an effect has changed its levels, and they have not been shown
        self.failure: Failure | None = None  # the background's writes have been failing
        self._tried_at = 0

    def note_frame(self, now: int, first: bool, last: bool) -> None:
        """An effect has drawn on it."""
        self.drawn = True
        if (first or last) and self.chip._stages:
            self.chip._stages.note_ends(now, first, last)

    def show(self, now: int, in_background: int) -> None:
        """Show the chip, if it has been drawn on or is dithering. The background waits out a failure."""
        if in_background and self.failure and self.failure.ms_left():
            return
        if self.chip._stages and self.chip._stages.dither and self.chip._stages.pace(now, self.drawn):
            self.drawn = True
        if self.drawn:
            self._tried_at = ticks_ms()
            try:
                self.drawn = False
                if self.chip._live:
                    self.chip.show()
            except:
                self.drawn = True
                raise
            self.failure = None

    def show_quietly(self) -> None:
        """Show what an effect has left at its end. If that fails, the chip's next `show()` sends everything."""
        if self.drawn and self.chip._live:
            try:
                self.drawn = False
                self.chip.show()
            except Exception:
                self.drawn = True

    def next_show(self, now: int, ms: int) -> int:
        """How long after `now` it is due to be shown again, if that is under `ms`."""
        if self.failure:
            return min(ms, self.failure.ms_left())
        if self.chip._stages and self.chip._stages.dither:
            ms = self.chip._stages.next_show(now, ms)
        return FRAME_MS if self.drawn and ms > FRAME_MS else ms

    def try_later(self, error: Exception, effects: "Effects", drawn_by: int) -> bool:
        """A background `show()` has failed: try it later, or give up on the effects. False if it is not theirs."""
        theirs = [effect for effect in effects if effect._timing.drawn_by == drawn_by and self in effect._displays]
        if not theirs or is_overflow(error):
            return False
        failure = self.failure = self.failure or Failure()
        failure.note(error, self._tried_at)
        if not failure.tries_again(error, self.chip.patience):
            stop_with(error, theirs, failure.printed)
            self.failure, self.drawn = None, False
        return True


def display_of(chip: "Chip") -> Display:
    """A chip's display, which is made with its first effect."""
    if not chip._effects_display:
        chip._effects_display = Display(chip)
    return chip._effects_display


def stop_with(error: Exception, effects: "Iterable[Effect]", printed: bool = False) -> None:
    """End some effects with an error, and print it once."""
    names = []
    for effect in effects:
        if effect._timing.running:
            effect.error = error
            if isinstance(error, OSError):
                effect._abandon()
            effect._end()
            names.append(type_name(effect))
    if names and not printed:
        report(", ".join(names) + " stopped", error)


def is_overflow(error: BaseException, calls: int = _ROOM) -> bool:
    """Whether an error came of a tick that landed deep in the program's stack, or on a small thread."""
    try:
        return isinstance(error, RuntimeError) and calls > 0 and is_overflow(error, calls - 1)
    except RuntimeError:
        return True


def report(what: str, error: BaseException) -> None:
    """Print an error."""
    print("ledchips: %s: %s: %s" % (what, type_name(error), error), file=sys.stderr)
