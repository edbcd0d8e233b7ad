"""Answers for the names that `ledchips` does not simply load: mistakes, `*`, and the prompt's tab completion.

MicroPython lists a module, for `dir()` or TAB, by asking it for every string that it has ever interned. To
answer each with the real thing would load the whole library, so during such a listing a name gets a stand-in.
"""

import os

import micropython
from micropython import const

from .clock import TICKS, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_FIRST_OF_A_LISTING = "\n"  # the first interned string, which no program asks for
_LISTING_PAUSE_MS = const(100)
_EFFECTS = " Effect Blink Breathe BreatheColors Chase Cycle Fade Fire Rainbow Sequence Together Twinkle "
_PRODUCTS = (
    " AutomationHAT DFRobotLCD1602 DisplayOTron3000 DisplayOTronHAT GFXHAT PiGlow SpeakerPHAT Trilobot"
    " WaveshareLCD1602 "
)
_COLOR = " NAMES blend hsv kelvin palette rgb "
_SECOND_NAMES = {"IS31FL3218": "sn3218", "SN3193": "is31fl3193"}

_stack_use: "Callable[[], int] | None" = getattr(micropython, "stack_use", None)
_listing_depth: "int | None" = None
_asked_at = 0


def _look_up(name: str, names: "list[str]", load: "Callable[[str], object]") -> object:
    """What `ledchips.<name>` is, or an `AttributeError` that says where to find it.

    `names` are the package's classes and modules, and `load` imports one.
    """
    if _is_listing(name):
        if name in names and _is_installed(name):
            return True
        raise AttributeError
    if name == "__all__":
        return [known for known in names if _is_installed(known)]
    # MicroPython gives up on `from ledchips import sn3218` if the package does not resolve it.
    if name in names or name in map(_module_of, names):
        if not _is_installed(name):
            raise AttributeError("ledchips.%s is not installed: deploy it, or the whole library" % name)
        return load(name)
    for module, members in (("effects", _EFFECTS), ("products", _PRODUCTS), ("color", _COLOR)):
        if " " + name + " " in members:
            raise AttributeError("%s is in %s: from ledchips.%s import %s" % (name, module, module, name))
    raise AttributeError("ledchips has no %s: it has %s" % (name, ", ".join(names)))


def _is_listing(name: str) -> bool:
    """A listing asks without a pause, and always from the same depth of the C stack. A program's is another."""
    global _listing_depth, _asked_at
    now = ticks_ms()
    paused = (now - _asked_at) & TICKS > _LISTING_PAUSE_MS
    _asked_at = now
    depth = _stack_use() if _stack_use else 0
    # With no depth to go by, only TAB is safe, since a program runs on after `dir()`. TAB skips "_".
    unsafe = name == "_" and not _stack_use
    if name == _FIRST_OF_A_LISTING:
        _listing_depth = depth
    elif paused or unsafe or depth != _listing_depth:
        _listing_depth = None
    return _listing_depth is not None


def _module_of(name: str) -> str:
    return _SECOND_NAMES.get(name, name.lower())


def _is_installed(name: str) -> bool:
    try:
        files = os.listdir(__file__[: __file__.rindex("_ports") - 1])
    except OSError:  # it is frozen
        return True
    module = _module_of(name)
    return module in files or module + ".mpy" in files or module + ".py" in files
