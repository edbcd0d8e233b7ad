"""Drivers for the SN3218, SN3112, SN3193, IS31FL3193 and M13551 LED chips.

Nothing is loaded until it is named, so a program pays RAM only for what it uses.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from . import color as color
    from . import effects as effects
    from . import gamma as gamma
    from . import products as products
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
    # A list, since MicroPython interns the strings of one, and its prompt completes only interned strings.
    _NAMES = [
        "SN3218", "IS31FL3218", "SN3112", "IS31FL3193", "SN3193", "M13551",
        "Pixels", "Group", "Channels", "PWMChannel", "color", "effects", "gamma", "products",
    ]  # fmt: skip
    __dir__ = _NAMES.copy
    _look_up = None

    def __getattr__(name: str) -> object:
        global _look_up
        if name in _NAMES and not _look_up:
            try:
                return _load(name)
            except ImportError:
                pass  # the directory says why
        if not _look_up:
            from ._ports.directory import _look_up
        return _look_up(name, _NAMES, _load)

    def _load(name: str) -> object:
        """A submodule, or a class from the module of its own name."""
        module = {"IS31FL3218": "sn3218", "SN3193": "is31fl3193"}.get(name, name.lower())
        found = __import__("ledchips." + module, None, None, (name,))
        return found if name == module else getattr(found, name)
