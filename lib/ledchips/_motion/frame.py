"""A frame: draw the effects that are due, and show their chips. Every way of running an effect calls it."""

from .._core.turns import draw
from .._ports import const
from .._ports.clock import TICKS, ticks_ms
from .failures import is_overflow, stop_with, try_later

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    Effects: TypeAlias = tuple[Any, ...]  # of `Effect`, which the core knows by fewer of its members

FRAME_MS = const(20)
LONGEST_MS = const(3_600_000)  # every port's timer can count this far

# An effect's `way`: who draws it. In all but the first it is in `animated`, where a verb finds it.
BY_PROGRAM = const(0)
BY_VERB = const(1)
BY_TIMER = const(2)
BY_INTERRUPT = const(3)

_HALF = const(0x10000000)  # of the clock's range


class Timing:
    """How far an effect has got. It is an object of its own for the same reason as a chip's `Notes`."""

    def __init__(self) -> None:
        self.way = BY_PROGRAM
        self.stops = 0  # counts the calls of `stop()`, by which a task knows of one
        self.elapsed = 0  # what `draw` gets
        self.overrun = 0  # how long before its last frame it was due to finish, where that is known
        self.wait = 0  # from its last frame until its light next changes
        self.rewind()

    def rewind(self) -> None:
        self.drawn_at: int | None = None  # the clock at the last frame, or None before the first
        self.finished = False  # its last frame has been drawn. It runs until that has been shown
        self.started = False  # this run is in the background, or was
        self.replaced = False  # by a verb
        self.running = True


def frame(effects: "Effects", way: int) -> int:
    """Do what is due, and return the milliseconds until more is.

    With `BY_PROGRAM` it takes all these effects, and raises errors. With another way it takes those that run in that
    way, and leaves errors to `failures`.
    """
    now = ticks_ms()
    ms = _draw_due(effects, way, now)
    ms = _show_drawn(effects, way, now, ms)
    ms -= (ticks_ms() - now) & TICKS
    return ms if ms > 0 else 0


def _draw_due(effects: "Effects", way: int, now: int) -> int:
    """Draw the effects that are due, and return how long after `now` the first is due again."""
    soonest = LONGEST_MS
    for effect in effects:
        timing = effect._timing
        if not timing.running or (way and timing.way != way):
            continue
        first = timing.drawn_at is None
        due = first or (now - timing.drawn_at) & TICKS >= timing.wait
        for chip in effect._chips:
            due = due or chip._notes.unshown  # an earlier effect has drawn there, and the later one wins
        if due:
            try:
                draw(effect)
            except Exception as error:
                if not (way and timing.running) or is_overflow(error):
                    raise
                stop_with(error, (effect,))
            for chip in effect._chips:
                chip._notes.unshown = True
                if not timing.running:  # a callback's verb has ended it, and left its `show()` to this frame
                    chip._notes.failure = None
                if (first or timing.finished) and chip._stages:
                    chip._stages.note_ends(now, first, timing.finished)
        if timing.running and not timing.finished:
            ms = timing.wait + _until(timing.drawn_at or 0, now)  # it was drawn a little after `now`, or long before
            if ms < soonest:
                soonest = ms
    return soonest


def _show_drawn(effects: "Effects", way: int, now: int, soonest: int) -> int:
    """Show each chip once, and end the effects whose last frame that was. A chip that fails holds up no other.

    Return `soonest`, or less if a chip must be shown again before that: for dither, or because it failed.
    """
    failure = None
    for effect in effects:
        timing = effect._timing
        shown = True
        for chip in effect._chips:
            notes = chip._notes
            if chip._stages and chip._stages.dither and timing.running:
                soonest = chip._stages.pace(now, soonest)
            resting = notes.failure and way and _until(notes.failure.retry_at, now) > 0
            if notes.unshown and chip._live and not resting:
                notes.unshown = False
                try:
                    chip.show()
                    notes.failure = None
                except Exception as error:
                    shown = False
                    notes.unshown = not way and notes.failure is not None  # the background is still trying
                    if not (way and try_later(chip, error, effects, way)):
                        failure = failure or error
            if notes.failure and timing.running and timing.way == way:
                shown = False
                soonest = min(soonest, _until(notes.failure.retry_at, now))
        if timing.finished and shown and timing.running and (not way or timing.way == way):
            effect._end_shown()
    if failure:
        raise failure
    return soonest


def _until(time: int, now: int) -> int:
    """The milliseconds from `now` to a time, which are negative if it has passed."""
    return ((time - now + _HALF) & TICKS) - _HALF
