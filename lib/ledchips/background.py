"""What drives the verbs and effects that run in the background.

Importing this loads all the code that a verb, a layer or a setting can need, so that none is loaded in a callback or
a thread.
"""

from ._core import load as _load
from ._core import sequences as _sequences  # noqa: F401
from ._core import showing as _showing  # noqa: F401
from ._core import stages as _stages  # noqa: F401
from ._motion import blocking as _blocking
from ._motion import crossfade as _crossfade  # noqa: F401
from ._motion import fade as _fade  # noqa: F401
from ._motion import laying as _laying  # noqa: F401
from ._motion import steps as _steps  # noqa: F401
from ._motion import verbs as _verbs  # noqa: F401
from ._motion.runner import background as _background
from ._ports import const
from .layer import Layer as _Layer  # noqa: F401

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Coroutine

    from ._types import Timer


def stop() -> None:
    """Stop every effect that runs in the background, or that a verb is waiting for. `keep_alive` goes on."""
    for effect in _background.effects:
        if effect._timing.drawn_by:
            effect.stop()


def use_timer(timer: "Timer | None") -> None:
    """Choose the timer for background effects. With None there is no timer or thread: call `update()` yourself."""
    _background.use(timer)


def update() -> int:
    """Draw the background effects that are due, and return the milliseconds until more is: 1000 at most."""
    return _blocking.update()


def play() -> "Coroutine[object, None, None]":
    """Do `use_timer(None)` now, and return a coroutine that draws the background for ever: make a task of it."""
    draw = _load("ledchips._motion.play", "draw_background")
    use_timer(None)
    return draw()
