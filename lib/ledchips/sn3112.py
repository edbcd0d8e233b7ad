"""The SN3112-09 and SN3112-12: channels 3 to 14 of the SN3218's register map."""

from micropython import const

from ._core.chip import DEFAULT
from .sn3218 import SN3218

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class SN3112(SN3218):
    """`channels` is 9 for the -09 and 12 for the -12. The rest is as for the SN3218."""

    _first = 3

    def __init__(
        self,
        i2c: "Any",
        *,
        sdb: "Any" = None,
        rext: float = 3300,
        channels: int = 9,
        gamma: "Any" = DEFAULT,
        brightness: float = 1.0,
        auto_write: bool = True,
    ) -> None:
        if channels not in (9, 12):
            raise ValueError("channels must be 9 or 12, not %r" % (channels,))
        self._size = int(channels)
        super().__init__(i2c, sdb=sdb, rext=rext, gamma=gamma, brightness=brightness, auto_write=auto_write)
