"""Runs effects from one timer, with one `show()` a frame for each chip."""

from micropython import const

from .._core import as_owner, background
from .._ports.clock import TICKS, ticks_ms
from .._ports.timer import check_timer, default_timer, start_timer
from ._pacing import FRAME_MS, draw, interval, is_frame_due, show

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.chip import Chip
    from .._types import Timer
    from ._effect import Effect

# `_tick` can run between any two lines of the rest, so it reads only these tuples, which are replaced whole.
_effects: "tuple[Effect, ...]" = ()
_chips: "tuple[Chip, ...]" = ()
_timer: "Timer | None" = None
_period_ms = 0  # the timer's, or 0 while it is stopped
_drawn_at = 0
_idle_since = 0


def start(effect: "Effect", timer: "Timer | None") -> None:
    """Draw the first frame now, where the caller hears of an error, and leave the rest to the timer."""
    if timer is not None:
        check_timer(timer)
    timer = timer or _timer or default_timer()
    if timer is None:
        from ._messages import no_timer

        raise no_timer()
    effect.reset()
    if effect.step():
        as_owner(_use, timer)
        add(effect)


def add(effect: "Effect") -> None:
    """Put an effect in the background. Its `_end()` takes it out."""
    effect._leave = _remove
    background.append(effect)
    as_owner(_publish, None)


def _remove(effect: "Effect") -> None:
    try:
        background.remove(effect)
    except ValueError:  # it has just finished by itself
        pass
    as_owner(_publish, None)  # which also waits for another thread's frame of it


def _use(timer: "Timer") -> None:
    global _timer
    _pace(0)  # so that it is started afresh, in case the program has used it meanwhile
    _timer = timer


def _publish(_: None) -> None:
    global _effects, _chips
    effects = tuple(effect for effect in background if not effect._by_interrupt)
    _effects, _chips = effects, tuple({chip for effect in effects for chip in effect._chips})
    _pace(interval(_chips) if _effects else 0)


def _pace(period_ms: int) -> None:
    global _period_ms
    if _timer and period_ms != _period_ms:
        _period_ms = period_ms
        if period_ms:
            start_timer(_timer, period_ms, _tick)
        else:
            _timer.deinit()


def _tick(timer: object) -> None:
    global _drawn_at, _idle_since
    now = ticks_ms()
    if (now - _idle_since) & TICKS < _period_ms // 4:  # this much is left to the program, however long frames take
        return
    effects, chips = _effects, _chips
    drawn = _period_ms == FRAME_MS or is_frame_due(now, _drawn_at)
    last = False
    if drawn:
        _drawn_at = now
        for effect in effects:
            try:
                if not draw(effect):
                    effect._running = False
                    last = True
            except Exception as error:
                from ._messages import fail

                fail((effect,), error)
    for chip in chips:
        try:
            if chip._live:
                show(chip, False, last, drawn)
        except Exception as error:
            from ._messages import fail_chip

            fail_chip(chip, error)
    for effect in effects:
        if not effect._running:
            effect._end()
    if _effects and interval(_chips) != _period_ms:
        as_owner(_publish, None)
    _idle_since = ticks_ms()
