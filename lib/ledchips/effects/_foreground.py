"""Runs an effect in the program's own time."""

from micropython import const

from .._ports.clock import TICKS, sleep_ms, ticks_ms
from ._pacing import FRAME_MS, interval, is_frame_due

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._effect import Effect

_STRAIGHT_BACK_MS = const(500)  # longer than making an effect takes, and shorter than typing one

_interrupted_at: "int | None" = None  # when Ctrl-C ended an endless `run()`


def run(effect: "Effect") -> None:
    """The work of `Effect.run`."""
    global _interrupted_at
    straight_back = _interrupted_at is not None and (ticks_ms() - _interrupted_at) & TICKS < _STRAIGHT_BACK_MS
    _interrupted_at = None
    if straight_back and effect._endless:
        raise KeyboardInterrupt
    effect.reset()
    try:
        while effect.running:
            sleep_ms(beat(effect))
    except KeyboardInterrupt:
        if not effect._endless:
            raise
        straight_back = True
    finally:
        effect._end()
    if straight_back:  # a finite effect, such as a last fade to black, does not use the Ctrl-C up
        _interrupted_at = ticks_ms()


def beat(effect: "Effect") -> int:
    """Draw a frame, or between frames show the chips that dither. Return the milliseconds to wait."""
    now = ticks_ms()
    if effect._drawn_at is None or interval(effect._chips) == FRAME_MS or is_frame_due(now, effect._drawn_at):
        if not effect.step():
            return 0
    else:
        effect._show(0, False, False, False)
    return max(1, interval(effect._chips) - ((ticks_ms() - now) & TICKS))
