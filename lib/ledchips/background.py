"""What drives the verbs and effects that run in the background.

Importing this loads all the code that a verb, a layer or a setting can need, so that none is loaded in a callback or
a thread.
"""

from ._core import row as _rows
from ._core import stages as _stages  # noqa: F401
from ._motion import steps as _steps  # noqa: F401
from ._motion.runner import background as _background
from ._ports import const
from .layer import Layer as _Layer  # noqa: F401

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Timer


def stop() -> None:
    """Stop every effect that runs in the background, or that a verb is waiting for."""
    for effect in _rows.animated:
        if effect._timing.way:
            effect.stop()


def use_timer(timer: "Timer | None") -> None:
    """Choose the timer for background effects. With None there is no timer or thread: call `update()` yourself."""
    _background.use(timer)


def update() -> int:
    """Draw the background effects that are due, and return the milliseconds until more is: 1000 at most."""
    return _background.update()
