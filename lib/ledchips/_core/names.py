"""What `ledchips` answers for a name that it lacks, or that was not installed."""

import sys

from .._ports import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

# Names that people look for in `ledchips`, and the modules that have them.
_ELSEWHERE = {
    "effects": "Effect Blink Breathe BreatheColors Chase Cycle Fade Fire Pattern Rainbow Sequence Timed Together"
    " Twinkle",
    "background": "play update use_timer",
    "products": "AutomationHAT DFRobotLCD1602 DisplayOTron3000 DisplayOTronHAT GFXHAT PiGlow SpeakerPHAT Trilobot"
    " WaveshareLCD1602",
    "color": "NAMES blend hsv kelvin palette rgb",
}

_listed = ""


def other(name: str, known: "Iterable[str]") -> "list[str]":
    """`__all__`, which has those of the known names that are installed. For any other name, an error."""
    # A board's Tab asks for each of the thousands of names that its firmware knows, so a miss makes few strings.
    global _listed
    if name == "__all__":
        return [one for one in known if hasattr(sys.modules["ledchips"], one)]
    for module, names in _ELSEWHERE.items():
        if name in names and name in names.split():
            raise AttributeError("%s is in %s: from ledchips.%s import %s" % (name, module, module, name))
    _listed = _listed or ", ".join(known)
    raise AttributeError("ledchips has no %s: it has %s" % (name, _listed))


def is_not_found(error: ImportError) -> bool:
    """Whether an error says that there is no such module. Terse and translated builds have their own words for that."""
    try:
        __import__("no_ledchips")
    except ImportError as sample:
        words = str(sample).split("no_ledchips")
    return str(error).startswith(words[0]) and str(error).endswith(words[-1])
