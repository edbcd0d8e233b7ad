"""Effects. Each runs in four ways: `run()`, `step()`, `await`, and `start()` for the background.

A `target` is a chip, a `Group`, `Channels` or `Pixels`, and `channels` picks some of its positions. A `color` is
what a verb takes. Times are in seconds. `count` is the number of cycles, or None for no end.

Importing this loads all that `background` does, and all that making a chip on a board's own bus can need.
"""

from .._motion.effect import Effect
from .._motion.fade import Fade
from .._motion.periodic import Breathe
from .._motion.steps import Blink, Pattern
from .._ports import CPYTHON as _CPYTHON
from ..background import stop, update, use_timer
from ._breathecolors import BreatheColors
from ._composites import Sequence, Timed, Together
from ._strips import Chase, Cycle, Fire, Rainbow, Twinkle

if _CPYTHON:
    from .._ports import bus as _bus  # noqa: F401

try:
    from .._motion import play as _play  # noqa: F401
except SyntaxError:  # there is no `async` here
    pass

__all__ = [
    "Blink", "Breathe", "BreatheColors", "Chase", "Cycle", "Effect", "Fade", "Fire", "Pattern", "Rainbow", "Sequence",
    "Timed", "Together", "Twinkle", "stop", "update", "use_timer",
]  # fmt: skip
