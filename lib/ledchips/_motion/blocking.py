"""Effects in the program's own time: `update()`, `run()`, and verbs that wait."""

from .._ports import const
from .._ports.clock import TICKS, sleep_ms, ticks_ms
from .display import FRAME_MS
from .frame import BY_PROGRAM, BY_TIMER, BY_VERB, frame
from .runner import background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import TypeVar

    from .effect import Effect

    _Effect = TypeVar("_Effect", bound=Effect)

_UPDATE_MS = const(1000)
_STRAIGHT_BACK_MS = const(500)  # longer than making an effect takes, and shorter than typing one

_interrupted_at: "int | None" = None  # when Ctrl-C ended an endless `run()`


def update() -> int:
    """The work of `background.update`."""
    ms = frame(background.effects, BY_TIMER)
    if background.keepers:
        ms = background.keepers.tend(ms)
    if ms < _UPDATE_MS:
        return ms or 1  # to some firmware, a `lightsleep` of 0 is one with no end
    background.arm(ms, False)  # which drops the effects, if they have all ended
    return _UPDATE_MS


def poll() -> int:
    """A call that waits stands in for the program's loop. Return the milliseconds for which it may sleep."""
    return min(update(), FRAME_MS) if background.polled else FRAME_MS


def before_frame(effect: "Effect") -> int:
    """`poll`, for a call that runs an effect itself, and so looks at that at least once a frame."""
    effect._timing.wait = min(effect._timing.wait, FRAME_MS)
    return poll()


def _darken(effect: "Effect") -> None:
    """Ctrl-C has ended the verb that was waiting for it."""
    try:
        effect.target.off()
    except OSError:  # the Ctrl-C matters more
        pass


def block(effect: "_Effect", quiet: bool = False) -> "_Effect":
    """Run an effect to its end, and return it. If `quiet`, Ctrl-C is that end."""
    global _interrupted_at
    timing = effect._timing
    straight_back = _interrupted_at is not None and (ticks_ms() - _interrupted_at) & TICKS < _STRAIGHT_BACK_MS
    _interrupted_at = None
    try:
        if straight_back and effect._endless:
            quiet = False
            raise KeyboardInterrupt
        while timing.running:
            most = before_frame(effect)
            ms = frame(effect._alone, BY_PROGRAM)
            sleep_ms(max(1, min(ms, most)) if timing.running else 0)
    except KeyboardInterrupt:
        if timing.drawn_by == BY_VERB and not effect._borrows:
            _darken(effect)
        if not quiet:
            raise
        straight_back = True
    except OSError:
        effect._abandon()
        raise
    finally:
        effect._end_and_show()
    if straight_back:  # a finite effect, such as a last fade to black, does not use the Ctrl-C up
        _interrupted_at = ticks_ms()
    return effect
