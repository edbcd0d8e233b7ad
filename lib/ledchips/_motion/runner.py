"""The background: the effects that run in it, and the alarm that calls `frame` when the first of them is next due."""

import sys

from .._core import row as rows
from .._core.turns import in_turn, postpone
from .._ports import const, heap_is_locked
from .._ports.clock import TICKS, ticks_ms
from .._ports.timer import alarm_for, in_forked_child
from .frame import BY_TIMER, BY_VERB, FRAME_MS, LONGEST_MS, frame

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._ports.ticker import Ticker
    from .._types import Alarm, Timer
    from .effect import Effect
    from .frame import Effects

_UPDATE_MS = const(1000)
_PAUSE_MS = const(3000)  # after a Ctrl-C, for the next one to reach the program


def _any_by_timer() -> bool:
    for effect in rows.animated:  # noqa: SIM110 - a generator would allocate
        if effect._timing.way == BY_TIMER and effect._timing.running:
            return True
    return False


def _sweep() -> None:
    """Drop the effects that have ended."""
    before = rows.animated
    if before and not heap_is_locked():
        kept = tuple(effect for effect in before if effect._timing.way and effect._timing.running)
        # No branch lies between this test and the assignment, where a callback could add an effect.
        rows.animated = (rows.animated, kept)[rows.animated is before]


class _Background:
    def __init__(self) -> None:
        self._alarm: Alarm | None = None
        self._ticker: Ticker | None = None  # the alarm, if its timer runs all the time
        self._polled = False  # the program calls `update`
        self._armed = False
        self._armed_at = 0
        self._armed_ms = 0  # or 0 once it has rung
        self._armings = 0  # counts them, and wraps round
        self._resting_since = 0
        self._rest_ms = 0  # or `LONGEST_MS` during a frame, so that no other tick begins one
        # Bound once, since that allocates.
        self._tick = self._tick  # type: ignore[method-assign]
        self._arm = self._arm  # type: ignore[method-assign]
        self._hurry = self._hurry  # type: ignore[method-assign]

    def use(self, timer: "Timer | None") -> None:
        """Move to a timer, or with None to the program's own loop."""
        if timer is None or not (self._ticker and self._ticker.given is timer):
            in_turn(self._move, None if timer is None else alarm_for(timer, self._tick))
        self._mind_ticker(True)

    def prepare(self, timer: "Timer | None") -> None:
        """Make sure that an effect can start: on this timer, or with None in the way that is in use."""
        if timer is not None:
            self.use(timer)
        elif not (self._alarm or self._polled):
            alarm = alarm_for(None, self._tick)
            if not alarm:
                raise RuntimeError(
                    "there is no timer or thread here: give a verb wait=True, or use run(), step() or await. Or call"
                    " background.use_timer(None), and then background.update() in your loop"
                )
            in_turn(self._move, alarm)

    def add(self, effect: "Effect") -> "Effects":
        """Put an effect where verbs find it, and return those that came before. Call it in a turn."""
        _sweep()
        effect._timing.way = BY_VERB
        earlier, rows.animated = rows.animated, rows.animated + (effect,)
        return earlier

    def arm(self, ms: int) -> None:
        """Call this when an effect has started, whose next frame is due in `ms`."""
        in_turn(self._arm, ms)
        self._mind_ticker(True)

    def hurry(self) -> None:
        """Call this when an effect has changed or stopped. It also waits for another thread's drawing."""
        in_turn(self._hurry, FRAME_MS)
        self._mind_ticker(False)

    def update(self) -> int:
        """The work of `background.update`."""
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
                effect._end_shown()
        self._rest_ms = 0

    def _tick(self, timer: object) -> None:
        """The alarm's callback. If it lands in a turn, the call that has the turn calls it again, with None."""
        try:
            if self._ticker and timer is not None and not self._ticker.is_due():
                return
            self._armed_ms = ms = 0
            if postpone(self._tick):
                return
            start = ticks_ms()
            rested = (start - self._resting_since) & TICKS >= self._rest_ms
            if rested and (timer is not None or not heap_is_locked()):
                try:
                    self._resting_since, self._rest_ms = start, LONGEST_MS
                    ms = frame(rows.animated, BY_TIMER)
                finally:
                    self._rest_after(start)
            in_turn(self._arm, ms)
        except RuntimeError:  # the stack has no room for this frame
            try:
                if self._alarm:
                    self._alarm.set(FRAME_MS)
            except RuntimeError:  # nor even for that, but the alarm rings again by itself
                pass
        except BaseException as error:
            if timer is None or not isinstance(error, KeyboardInterrupt):
                in_turn(self._arm, 0)
                raise
            self._pause_for_ctrl_c()

    def _rest_after(self, start: int) -> None:
        """However slow frames are, the program keeps over a third of the time."""
        now = ticks_ms()
        self._resting_since, self._rest_ms = now, (3 * ((now - start) & TICKS) + 4) // 5

    def _pause_for_ctrl_c(self) -> None:
        """The firmware drops one that lands in a callback, so the next must land in the program."""
        self._resting_since, self._rest_ms, self._armed_ms = ticks_ms(), _PAUSE_MS, 0
        in_turn(self._arm, 0)
        print("ledchips: Ctrl-C came during a background frame: press it again", file=sys.stderr)

    def _arm(self, ms: int) -> None:
        """Have the alarm ring within `ms`. With no effect to run, stop it."""
        while True:
            arming = self._armings = (self._armings + 1) & 0xFFFF
            if _any_by_timer():
                self._ring_within(ms)
            else:
                self._disarm()
                _sweep()
            if arming == self._armings:
                return
            ms = 0  # a callback has landed in this, and armed too. The next frame will tell when more is due

    def _ring_within(self, ms: int) -> None:
        now = ticks_ms()
        if self._armed_ms:
            left = self._armed_ms - ((now - self._armed_at) & TICKS)
            if -FRAME_MS < left <= 1:  # it is about to ring, and a stream of verbs must not keep putting that off
                return
            ms = min(ms, left)
        resting = self._rest_ms - ((now - self._resting_since) & TICKS)
        if resting > ms and self._rest_ms != LONGEST_MS:  # the rest after a frame in hand is not known yet
            ms = resting
        if self._alarm:
            self._armed, self._armed_at = True, now
            self._armed_ms = ms = ms if ms > 0 else 1
            self._alarm.set(ms)

    def _disarm(self) -> None:
        if self._armed and self._alarm:  # otherwise the program may be using the timer itself
            self._alarm.cancel()
        self._armed, self._armed_ms = False, 0

    def _hurry(self, ms: int) -> None:
        for effect in rows.animated:
            effect._timing.wait = min(effect._timing.wait, ms)
        self._arm(ms)

    def _move(self, alarm: "Alarm | None") -> None:
        self._disarm()
        if self._ticker:
            self._ticker.close()
        self._alarm = alarm
        self._ticker = alarm if hasattr(alarm, "keep_running") else None  # type: ignore[assignment]
        self._polled = alarm is None
        self._arm(0)

    def _mind_ticker(self, may_take: bool) -> None:
        """Only the program's own calls come here, so a tick never starts a timer."""
        if self._ticker and _any_by_timer():
            self._ticker.keep_running(rows.animated, may_take)


background = _Background()
in_forked_child(background.forget)
