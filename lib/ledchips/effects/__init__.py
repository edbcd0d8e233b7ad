"""Effects. Each runs in four ways: `run()`, `step()`, `await`, and `start()` for the background.

A `target` is a chip, a `Group`, `Channels` or `Pixels`, and `channels` picks some of its positions.
A `color` is a colour on `Pixels`, and a level on the rest; None is the brightest. Times are in
seconds. `count` is the number of cycles, or None for no end.

An effect's code is loaded when it is needed, so a program pays RAM only for those that it uses.
"""

from micropython import const

from .._core import background as _background_effects
from .._ports import SHORT_OF_RAM as _SHORT_OF_RAM
from ._effect import Effect as Effect

_NAMES = [
    "Blink",
    "Breathe",
    "BreatheColors",
    "Chase",
    "Cycle",
    "Fade",
    "Fire",
    "Rainbow",
    "Sequence",
    "Together",
    "Twinkle",
]


def stop() -> None:
    """Stop every effect that runs in the background."""
    for effect in tuple(_background_effects):
        effect.stop()


def _load(name: str) -> type:
    """An effect, from the module of its own name."""
    try:
        effect: type = getattr(__import__("ledchips.effects._" + name.lower(), None, None, (name,)), name)
    except ImportError as error:
        raise ImportError("%s: deploy effects too" % error)
    return effect


TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._blink import Blink as Blink
    from ._breathe import Breathe as Breathe
    from ._breathecolors import BreatheColors as BreatheColors
    from ._chase import Chase as Chase
    from ._cycle import Cycle as Cycle
    from ._fade import Fade as Fade
    from ._fire import Fire as Fire
    from ._rainbow import Rainbow as Rainbow
    from ._sequence import Sequence as Sequence
    from ._together import Together as Together
    from ._twinkle import Twinkle as Twinkle
elif _SHORT_OF_RAM:
    # Before MicroPython 1.26, `import *` copies what a module holds and asks it nothing. So each name
    # holds an empty class, which is filled from the real one when its first instance is made.

    class _Unfilled(Effect):
        def __init__(self, *args: object, **options: object) -> None:
            for name in _NAMES:
                empty = globals()[name]
                if isinstance(self, empty):
                    real = _load(name)
                    for member in dir(real):
                        if not member.startswith("__") and getattr(real, member) is not getattr(Effect, member, None):
                            setattr(empty, member, getattr(real, member))
                    empty.__init__ = real.__init__
                    real.__init__(self, *args, **options)

    for name in _NAMES:
        globals()[name] = type(name, (_Unfilled,), {})
    del name
else:
    __all__ = _NAMES + ["Effect", "stop"]
    __dir__ = __all__.copy

    def __getattr__(name: str) -> type:
        if name not in _NAMES:
            raise AttributeError("ledchips.effects has no " + name)
        return _load(name)
