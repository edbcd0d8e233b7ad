"""Drivers for the SN3218, SN3112, SN3193, IS31FL3193 and M13551 LED chips.

A class is loaded when it is named, so a program pays RAM only for the chips that it uses.
"""

from ._core import load as _load
from ._ports import const

__version__ = "0.4.0"

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from . import background as background
    from . import color as color
    from . import drivers as drivers
    from . import effects as effects
    from . import gamma as gamma
    from . import products as products
    from ._core.chip import Chip as Chip
    from .channels import Channels as Channels
    from .group import Group as Group
    from .is31fl3193 import IS31FL3193 as IS31FL3193
    from .is31fl3193 import SN3193 as SN3193
    from .layer import Layer as Layer
    from .m13551 import M13551 as M13551
    from .pixels import Pixels as Pixels
    from .pwmchannel import PWMChannel as PWMChannel
    from .sn3112 import SN3112 as SN3112
    from .sn3218 import IS31FL3218 as IS31FL3218
    from .sn3218 import SN3218 as SN3218
else:
    _MODULES = {
        "SN3218": "sn3218",
        "IS31FL3218": "sn3218",
        "SN3112": "sn3112",
        "IS31FL3193": "is31fl3193",
        "SN3193": "is31fl3193",
        "M13551": "m13551",
        "Chip": "_core.chip",
        "Pixels": "pixels",
        "Group": "group",
        "Channels": "channels",
        "Layer": "layer",
        "PWMChannel": "pwmchannel",
        "background": "background",
        "color": "color",
        "drivers": "drivers",
        "effects": "effects",
        "gamma": "gamma",
        "products": "products",
    }

    # Names that people look for here, and the modules that have them.
    _ELSEWHERE = {
        "effects": "Effect Blink Breathe BreatheColors Chase Cycle Fade Fire Pattern Rainbow Sequence Timed Together"
        " Twinkle",
        "background": "update use_timer",
        "products": "AutomationHAT DFRobotLCD1602 DisplayOTron3000 DisplayOTronHAT GFXHAT PiGlow SpeakerPHAT Trilobot"
        " WaveshareLCD1602",
        "color": "NAMES blend hsv kelvin palette rgb",
    }
    _LISTED = ", ".join(_MODULES)

    def __dir__() -> "list[str]":
        return ["__version__"] + list(_MODULES)

    def __getattr__(name: str) -> object:
        # A board's Tab asks for each of the thousands of names that its firmware knows, so a miss makes few strings.
        if name in _MODULES.values():  # MicroPython leaves even `from ledchips import sn3218` to this function
            return _load("ledchips." + name, None)
        if name in _MODULES:
            return _load("ledchips." + _MODULES[name], name)
        if name == "__all__":
            return [known for known in _MODULES if _is_installed(known)]
        for module, names in _ELSEWHERE.items():
            if name in names and name in names.split():
                raise AttributeError("%s is in %s: from ledchips.%s import %s" % (name, module, module, name))
        raise AttributeError("ledchips has no %s: it has %s" % (name, _LISTED))

    def _is_installed(name: str) -> bool:
        try:
            __getattr__(name)
        except AttributeError:
            return False
        return True
