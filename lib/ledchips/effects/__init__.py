"""Effects. Each runs in four ways: `run()`, `step()`, `await`, and `start()` for the background.

A `target` is a chip, a `Group`, `Channels` or `Pixels`, and `channels` picks some of its positions. A `color` is
what a verb takes. Times are in seconds. `count` is the number of cycles, or None for no end.

Importing this loads all the code that any call can need, so that none is loaded in a callback or a thread.
"""

from micropython import const

from .._core import row as _rows
from .._core import stages as _stages  # noqa: F401
from .._motion.basic import Blink, Breathe, Fade, Pattern
from .._motion.effect import Effect
from .._motion.runner import background as _background
from .._ports import bus as _bus  # noqa: F401
from ..channels import Channels as _Channels  # noqa: F401
from ._breathecolors import BreatheColors
from ._composites import Sequence, Timed, Together
from ._strips import Chase, Cycle, Fire, Rainbow, Twinkle

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Timer

__all__ = [
    "Blink", "Breathe", "BreatheColors", "Chase", "Cycle", "Effect", "Fade", "Fire", "Pattern", "Rainbow", "Sequence",
    "Timed", "Together", "Twinkle", "stop", "update", "use_timer",
]  # fmt: skip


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
