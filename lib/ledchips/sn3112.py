"""The SN3112-09 and SN3112-12: 9 or 12 channels over I2C."""

from ._core.row import HELP
from ._ports import const
from .drivers import sn3218 as _drivers
from .gamma import DEFAULT
from .sn3218 import SN3218

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Bus, Driver, Gamma, MachineBus, Pin


class SN3112(SN3218):
    """`channels` is 9 for the -09 and 12 for the -12. The rest is as for the SN3218."""

    _help = HELP

    def __init__(
        self,
        i2c: "Bus",
        *,
        sdb: "Pin | None" = None,
        rext: float = 3300,
        channels: int = 9,
        reset: bool = True,
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        self._size = channels
        super().__init__(
            i2c, sdb=sdb, rext=rext, reset=reset, gamma=gamma, brightness=brightness, auto_write=auto_write
        )

    def _make_driver(self, bus: "MachineBus") -> "Driver":
        return _drivers.SN3112(bus, channels=self._size, gamma=None, reset=False)
