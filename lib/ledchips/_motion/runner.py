"""The background: the effects that run in it, and the alarm that calls `frame` when the first of them is next due."""

import sys

from .._core.lock import locked, postpone
from .._core.row import Row
from .._ports import const, heap_is_locked, in_forked_child
from .._ports.clock import TICKS, ticks_ms
from .._ports.timer import STACK_LIMIT, alarm_for, stack_use
from .display import FRAME_MS
from .frame import BY_TIMER, BY_VERB, LONGEST_MS, frame

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._core.chip import Chip
    from .._ports.ticker import Ticker
    from .._types import Alarm, Animation, Timer
    from .effect import Effect
    from .frame import Effects
    from .keepalive import Keepers

_PAUSE_MS = const(3000)  # after a Ctrl-C, for the next one to reach the program

# Bytes of stack, with the firmware's own calls: for the deepest frame, of 13 calls, and for setting a timer.
_FRAME_ROOM = const(3600)
_ALARM_ROOM = const(1500)


class _Background:
    def __init__(self) -> None:
        # The effects that a verb can replace, the oldest first. Some may have ended. Callbacks and threads walk this,
        # so it is only ever replaced whole.
        self.effects: Effects = ()
        self.keepers: Keepers | None = None  # once a program has called `keep_alive`
        self._alarm: Alarm | None = None
        self._ticker: Ticker | None = None  # the alarm, if its timer runs all the time
        self.polled = False  # the program calls `update`
        self._armed = False
        self._armed_at = 0
        self._armed_ms = 0  # or 0 once it has rung
        self._armings = 0  # counts them, and wraps round
        self._resting_since = 0
        self._rest_ms = 0  # or `LONGEST_MS` during a frame, so that no other tick begins one
        # Bound once, since that allocates.
        self._arm = self._arm  # type: ignore[method-assign]
        self._hurry = self._hurry  # type: ignore[method-assign]

    def use(self, timer: "Timer | None") -> None:
        """Move to a timer, or with None to the program's own loop."""
        if timer is None or not (self._ticker and self._ticker.given is timer):
            locked(self._move, None if timer is None else alarm_for(timer, _tick))
        self._mind_ticker(True)

    def prepare(self, timer: "Timer | None") -> None:
        """Make sure that an effect can start: on this timer, or with None in the way that is in use."""
        if timer is not None:
            self.use(timer)
        elif not (self._alarm or self.polled):
            alarm = alarm_for(None, _tick)
            if not alarm:
                raise RuntimeError(
                    "there is no timer or thread here: give a verb wait=True, or use run(), step() or await. Or call"
                    " background.use_timer(None), and then background.update() in your loop"
                )
            locked(self._move, alarm)

    def add(self, effect: "Effect") -> "Effects":
        """Put an effect where verbs find it, and return those that came before. Call it in the lock."""
        self._sweep()
        effect._timing.drawn_by = BY_VERB
        earlier, self.effects = self.effects, self.effects + (effect,)
        return earlier

    def arm(self, ms: int, has_started: bool = True) -> None:
        """Have the alarm ring within `ms`. Only for work that has just started may that take an ESP32's timer."""
        locked(self._arm, ms)
        if has_started:
            self._mind_ticker(True)

    def hurry(self) -> None:
        """Call this when an effect has changed or stopped. It also waits for another thread's drawing."""
        locked(self._hurry, FRAME_MS)
        self._mind_ticker(False)

    def after_verb(self, ended: "list[Animation]", shown: "tuple[Chip, ...]") -> None:
        """Every verb ends in this, with the effects that it has ended and the chips that it has shown."""
        for effect in ended:
            effect._show_elsewhere(shown)
        if ended:
            locked(self._hurry, FRAME_MS)
        self._mind_ticker(False)

    def stop_on(self, is_meant: "Callable[[Chip], bool]") -> None:
        """End all work on some chips."""
        if self.keepers:
            self.keepers.stop_on(is_meant)
        for effect in self.effects:
            if effect._timing.drawn_by and any(map(is_meant, effect._chips)):
                effect.stop()

    def forget(self) -> None:
        """The effects belong to the process that started them, and not to a child."""
        for effect in self.effects:
            if effect._timing.drawn_by:
                effect._end()
        self._rest_ms = 0

    def _has_work(self) -> bool:
        for effect in self.effects:
            if effect._timing.drawn_by == BY_TIMER and effect._timing.running:
                return True
        return self.keepers is not None and self.keepers.running

    def _sweep(self) -> None:
        """Drop the effects that have ended."""
        before = self.effects
        if before and not heap_is_locked():
            running = tuple([effect for effect in before if effect._timing.is_active()])
            # It is stored only if no callback has added one meanwhile. An `if` would be a branch, where one could land.
            self.effects = (self.effects, running)[self.effects is before]

    def _skip_frame(self) -> None:
        if self._alarm:
            self._alarm.set(FRAME_MS)

    def _rest_after(self, start: int) -> None:
        """However slow frames are, the program keeps over a third of the time."""
        now = ticks_ms()
        self._resting_since, self._rest_ms = now, (3 * ((now - start) & TICKS) + 4) // 5

    def _pause_for_ctrl_c(self) -> None:
        """The firmware drops one that lands in a callback, so the next must land in the program."""
        self._resting_since, self._rest_ms, self._armed_ms = ticks_ms(), _PAUSE_MS, 0
        locked(self._arm, 0)
        print("ledchips: Ctrl-C came during a background frame: press it again", file=sys.stderr)

    def _arm(self, ms: int) -> None:
        """Have the alarm ring within `ms`. With no work left, stop it."""
        while True:
            arming = self._armings = (self._armings + 1) & 0xFFFF
            if self._has_work():
                self._ring_within(ms)
            else:
                self._disarm()
                self._sweep()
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
        for effect in self.effects:
            effect._timing.wait = min(effect._timing.wait, ms)
        self._arm(ms)

    def _move(self, alarm: "Alarm | None") -> None:
        self._disarm()
        if self._ticker:
            self._ticker.close()
        self._alarm = alarm
        self._ticker = alarm if hasattr(alarm, "keep_running") else None  # type: ignore[assignment]
        self.polled = alarm is None
        self._arm(0)

    def _mind_ticker(self, may_take: bool) -> None:
        """Only the program's own calls come here, so a tick never starts a timer."""
        if self._ticker and self._has_work():
            self._ticker.keep_running(self.effects, may_take)


def _tick(timer: object) -> None:
    """The alarm's callback. If it lands in a call that has the lock, that calls it again, with None.

    It is no method, so that it takes as little stack as a callback can, until it knows that there is more.
    """
    try:
        if background._ticker and timer is not None and not background._ticker.is_due():
            return
        background._armed_ms = ms = 0
        room = STACK_LIMIT - stack_use()
        if room < _ALARM_ROOM or postpone(_tick):  # with no room even to set it, the alarm rings again by itself
            return
        if room < _FRAME_ROOM:
            background._skip_frame()
            return
        start = ticks_ms()
        rested = (start - background._resting_since) & TICKS >= background._rest_ms
        if rested and (timer is not None or not heap_is_locked()):
            try:
                background._resting_since, background._rest_ms = start, LONGEST_MS
                ms = frame(background.effects, BY_TIMER)
                if background.keepers:
                    ms = background.keepers.tend(ms)
            finally:
                background._rest_after(start)
        locked(background._arm, ms)
    except RuntimeError:  # the stack had no room after all
        try:
            background._skip_frame()
        except RuntimeError:
            pass
    except BaseException as error:
        if timer is None or not isinstance(error, KeyboardInterrupt):
            locked(background._arm, 0)
            raise
        background._pause_for_ctrl_c()


background = Row._runner = _Background()
in_forked_child(background.forget)
