"""Drivers for the SN3218, SN3112, SN3193, IS31FL3193 and M13551 LED chips.

Nothing is loaded until it is named, so a program pays RAM only for what it uses.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .channels import Channels as Channels
    from .group import Group as Group
    from .is31fl3193 import IS31FL3193 as IS31FL3193
    from .is31fl3193 import SN3193 as SN3193
    from .m13551 import M13551 as M13551
    from .pixels import Pixels as Pixels
    from .pwmchannel import PWMChannel as PWMChannel
    from .sn3112 import SN3112 as SN3112
    from .sn3218 import IS31FL3218 as IS31FL3218
    from .sn3218 import SN3218 as SN3218
else:

    def __getattr__(name: str) -> object:
        # A class lives in the module of its own name. Submodules resolve here too, because MicroPython
        # gives up on `from ledchips import effects` if this raises. Only known names are tried, because
        # its `dir()` and tab completion ask for every name that it has ever seen.
        module = {"IS31FL3218": "sn3218", "SN3193": "is31fl3193"}.get(name, name.lower())
        known = " sn3218 sn3112 is31fl3193 m13551 pixels group channels pwmchannel gamma color effects products "
        if " " + module + " " in known:
            try:
                found = __import__("ledchips." + module, None, None, (name,))
                return found if name == module else getattr(found, name)
            except ImportError as error:
                if "ledchips." + module not in str(error):
                    raise
        raise AttributeError("ledchips has no %s: check the name, and that it is installed" % name)
