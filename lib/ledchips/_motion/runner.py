"""The one runner. `frame` draws what is due; a timer, a thread, a blocking call or the program's loop calls it."""

import sys

from micropython import const

from .._core import row as rows
from .._core.checks import type_name
from .._core.turns import draw, in_turn, postpone
from .._ports import cannot_wait
from .._ports.clock import TICKS, ticks_ms
from .._ports.timer import alarm_for, in_forked_child

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, TypeAlias

    from .._core.chip import Chip
    from .._types import Alarm, Timer
    from .effect import Effect

    _Effects: TypeAlias = tuple[Any, ...]  # of `Effect`, which the core knows by fewer of its members

FRAME_MS = const(20)

# An effect's `way`: who draws it. In all but the first it is in `animated`, where a verb finds it.
BY_PROGRAM = const(0)
BY_VERB = const(1)
BY_TIMER = const(2)
BY_INTERRUPT = const(3)

_LONGEST_MS = const(3_600_000)  # every port's timer can count this far
_HALF = const(0x10000000)  # of the clock's range
_UPDATE_MS = const(1000)
_PATIENCE_MS = const(1000)  # with a chip that fails
_PAUSE_MS = const(3000)  # after a Ctrl-C, for the next one to reach the program
_ROOM = const(12)  # calls: with less stack than this, an overflow is not the effect's fault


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


def frame(effects: "_Effects", way: int) -> int:
    """Draw those of some effects that are due, show each chip once, and return the milliseconds until more is due.

    With `BY_PROGRAM` it takes them all, and raises errors. With another way it takes those that run in that way,
    tries a failed write again, and reports errors.
    """
    now = ticks_ms()
    first = last = False
    for effect in effects:
        timing = effect._timing
        if not timing.running or (way and timing.way != way):
            continue
        drawn_at = timing.drawn_at
        first = first or drawn_at is None
        due = drawn_at is None or (now - drawn_at) & TICKS >= timing.wait
        for chip in effect._chips:
            due = due or chip._notes.unshown  # an earlier effect has drawn there, and the later one wins
        if due:
            try:
                draw(effect)
            except Exception as error:
                if not (way and timing.running) or _is_overflow(error):
                    raise
                _report((effect,), error)
            last = last or timing.finished
            for chip in effect._chips:
                chip._notes.unshown = True

    failure = None
    soonest = _LONGEST_MS  # after `now`
    for effect in effects:
        timing = effect._timing
        shown = True
        for chip in effect._chips:
            notes = chip._notes
            if chip._stages and chip._stages.dither and timing.running:
                soonest = chip._stages.pace(now, first, last, soonest)
            if notes.unshown and chip._live:
                notes.unshown = False
                try:
                    chip.show()
                    notes.failing_since = None
                except Exception as error:
                    shown = False
                    if not (way and _try_again(chip, error, effects, way)):
                        failure = failure or error  # the other chips are shown first
        if not timing.running or (way and timing.way != way):
            continue
        if not shown:
            ms = FRAME_MS
        elif timing.finished:
            effect._end()
            continue
        else:  # it was drawn a little after `now`, or long before
            ms = timing.wait + (((timing.drawn_at or 0) - now + _HALF) & TICKS) - _HALF
        if ms < soonest:
            soonest = ms
    if failure:
        raise failure
    soonest -= (ticks_ms() - now) & TICKS
    return soonest if soonest > 0 else 0


def _try_again(chip: "Chip", error: Exception, effects: "_Effects", way: int) -> bool:
    """Leave a chip that failed for the next frame, or give up on its effects. False if the error is not theirs."""
    notes = chip._notes
    notes.unshown = True
    if _is_overflow(error):
        return False
    if notes.failing_since is None:
        notes.failing_since = ticks_ms()
    theirs = [effect for effect in effects if effect._timing.way == way and chip in effect._chips]
    if not (theirs and isinstance(error, OSError)) or (ticks_ms() - notes.failing_since) & TICKS >= _PATIENCE_MS:
        notes.unshown = False
        _report(theirs, error)
    return bool(theirs)  # otherwise a callback has stopped them, and the write was its own


def _report(effects: "Iterable[Effect]", error: Exception) -> None:
    """End some effects with an error, and print it once."""
    names = []
    for effect in effects:
        if effect._timing.running:
            effect.error = error
            effect._end()
            names.append(type_name(effect))
    if names:
        print("ledchips: %s stopped: %s: %s" % (", ".join(names), type_name(error), error), file=sys.stderr)


def _is_overflow(error: Exception, calls: int = _ROOM) -> bool:
    """Whether an error came of a tick that landed deep in the program's stack, or on a small thread."""
    try:
        return isinstance(error, RuntimeError) and calls > 0 and _is_overflow(error, calls - 1)
    except RuntimeError:
        return True


def _any_by_timer() -> bool:
    for effect in rows.animated:  # noqa: SIM110 - a generator would allocate
        if effect._timing.way == BY_TIMER and effect._timing.running:
            return True
    return False


class _Background:
    """The effects in `animated`, and the alarm that is set for when the first of them is next due."""

    def __init__(self) -> None:
        self._alarm: Alarm | None = None
        self._polled = False  # the program calls `update`
        self._armed = False
        self._armed_at = 0
        self._armed_ms = 0  # or 0 once it has rung
        self._armings = 0  # counts them, and wraps round
        self._resting_since = 0
        self._rest_ms = 0
        # Bound once, since that allocates.
        self._tick = self._tick  # type: ignore[method-assign]
        self._arm = self._arm  # type: ignore[method-assign]
        self._hurry = self._hurry  # type: ignore[method-assign]

    def use(self, timer: "Timer | None") -> None:
        """Move to a timer, or with None to the program's own loop."""
        in_turn(self._move, None if timer is None else alarm_for(timer, self._tick))

    def prepare(self, timer: "Timer | None") -> None:
        """Make sure that an effect can start: on this timer, or with None in the way that is in use."""
        if timer is not None:
            self.use(timer)
        elif not (self._alarm or self._polled):
            alarm = alarm_for(None, self._tick)
            self._alarm = self._alarm or alarm  # another thread may have been quicker
            if not alarm:
                raise RuntimeError(
                    "there is no timer or thread here: use run(), step() or await, or give a verb wait=True. Or call"
                    " effects.use_timer(None), and then: while True: time.sleep(effects.update() / 1000)"
                )

    def add(self, effect: "Effect") -> "_Effects":
        """Put an effect where verbs find it, and return those that came before. Call it in a turn."""
        self._sweep()
        effect._timing.way = BY_VERB
        earlier, rows.animated = rows.animated, rows.animated + (effect,)
        return earlier

    def arm(self, ms: int) -> None:
        """Call this when an effect has started, whose next frame is due in `ms`."""
        in_turn(self._arm, ms)

    def hurry(self) -> None:
        """Call this when an effect has changed or stopped. It also waits for another thread's drawing."""
        in_turn(self._hurry, FRAME_MS)

    def update(self) -> int:
        """The work of `effects.update`."""
        ms = frame(rows.animated, BY_TIMER)
        if ms < _UPDATE_MS:
            return ms or 1  # to some firmware, a `lightsleep` of 0 is one with no end
        in_turn(self._arm, ms)  # which drops the effects, if they have all ended
        return _UPDATE_MS

    def poll(self) -> int:
        """A call that waits stands in for the program's loop. Return the milliseconds for which it may sleep."""
        return min(self.update(), FRAME_MS) if self._polled else FRAME_MS

    def forget(self) -> None:
        """The effects belong to the process that started them, and not to a child."""
        for effect in rows.animated:
            if effect._timing.way:
                effect._end()  # type: ignore[attr-defined]
        self._rest_ms = 0

    def _tick(self, timer: object) -> None:
        """The alarm's callback. If it lands in a turn, the call that has the turn calls it again, with None."""
        try:
            self._armed_ms = ms = 0
            if postpone(self._tick):
                return
            start = ticks_ms()
            if (start - self._resting_since) & TICKS >= self._rest_ms and (timer is not None or not cannot_wait()):
                try:
                    self._resting_since, self._rest_ms = start, _LONGEST_MS  # so no other tick begins a frame
                    ms = frame(rows.animated, BY_TIMER)
                    self._rest(start)
                except:
                    self._rest(start)
                    raise
            in_turn(self._arm, ms)
        except RuntimeError:  # the stack has no room for this frame
            try:
                if self._alarm:
                    self._alarm.set(FRAME_MS)
            except RuntimeError:  # nor even for that, but the alarm rings again by itself
                pass
        except BaseException as error:
            if timer is None or not isinstance(error, KeyboardInterrupt):
                self.arm(0)
                raise
            # The firmware would drop it, so the next one must land in the program.
            self._resting_since, self._rest_ms, self._armed_ms = ticks_ms(), _PAUSE_MS, 0
            self.arm(0)
            print("ledchips: Ctrl-C came during a background frame: press it again", file=sys.stderr)

    def _rest(self, start: int) -> None:
        """However slow frames are, the program keeps over a third of the time."""
        now = ticks_ms()
        self._resting_since, self._rest_ms = now, (3 * ((now - start) & TICKS) + 4) // 5

    def _move(self, alarm: "Alarm | None") -> None:
        self._disarm()
        self._alarm = alarm
        self._polled = alarm is None
        self._arm(0)

    def _arm(self, ms: int) -> None:
        """Have the alarm ring in `ms`, unless it is to ring sooner. With no effect to run, stop it."""
        armings = -1
        while armings != self._armings:
            armings = self._armings = (self._armings + 1) & 0xFFFF
            now = ticks_ms()
            left = self._armed_ms - ((now - self._armed_at) & TICKS) if self._armed_ms else _LONGEST_MS
            if not _any_by_timer():
                self._disarm()
                self._sweep()
            elif self._alarm and not -FRAME_MS < left <= 1:  # a stream of verbs must not keep putting a ring off
                in_a_frame = self._rest_ms == _LONGEST_MS  # so the rest that follows it is not known yet
                resting = 0 if in_a_frame else self._rest_ms - ((now - self._resting_since) & TICKS)
                ms = max(ms if ms < left else left, resting, 1)
                self._armed, self._armed_at, self._armed_ms = True, now, ms
                self._alarm.set(ms)
            ms = 0  # if a callback has landed in this, and armed too, the next frame will tell when more is due

    def _disarm(self) -> None:
        if self._armed and self._alarm:  # otherwise the program may be using the timer itself
            self._alarm.cancel()
        self._armed, self._armed_ms = False, 0

    def _hurry(self, ms: int) -> None:
        for effect in rows.animated:
            effect._timing.wait = min(effect._timing.wait, ms)
        self._arm(ms)

    def _sweep(self) -> None:
        """Drop the effects that have ended."""
        before = rows.animated
        if before and not cannot_wait():
            kept = tuple(effect for effect in before if effect._timing.way and effect._timing.running)
            # No branch lies between this test and the assignment, where a callback could add an effect.
            rows.animated = (rows.animated, kept)[rows.animated is before]


background = _Background()
in_forked_child(background.forget)
