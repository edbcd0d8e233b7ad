"""Drivers for the SN3218, SN3112, SN3193, IS31FL3193 and M13551 LED chips.

A class is loaded when it is named, so a program pays RAM only for the chips that it uses. `from ledchips import *`
needs CPython or MicroPython 1.26. At a board's prompt, Tab after `ledchips.` may load every class, which takes seconds.
"""

from ._core import load as _load
from ._ports import const

__version__ = "0.5.0"

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from . import background as background
    from . import color as color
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
        "Chip": "_core.foreign",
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

    def __dir__() -> "list[str]":
        return ["__version__"] + list(_MODULES)

    def __getattr__(name: str) -> object:
        if name in _MODULES.values():  # MicroPython leaves even `from ledchips import sn3218` to this function
            return _load("ledchips." + name, None)
        if name in _MODULES:
            return _load("ledchips." + _MODULES[name], name)
        return _load("ledchips._core.names", "other")(name, _MODULES)
