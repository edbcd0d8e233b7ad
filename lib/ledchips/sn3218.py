"""The SN3218, also sold as the IS31FL3218: 18 channels over I2C."""

from ._core.checks import within
from ._core.i2c import I2CChip, guarded
from ._core.row import HELP
from ._ports import const
from .drivers import sn3218 as _drivers
from .gamma import DEFAULT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Bus, Driver, Gamma, MachineBus, Pin

_MIN_REXT = const(2000)  # the lowest that any of the family's datasheets allows
_MAX_REXT = const(1_000_000)


class SN3218(I2CChip):
    """`rext` is the resistor on R_EXT, in ohms.

    The chip starts awake and dark. With `reset=False` nothing is sent until the first `show()`, so one that
    is lit stays lit.
    """

    _help = HELP

    def __init__(
        self,
        i2c: "Bus",
        *,
        sdb: "Pin | None" = None,
        rext: float = 3300,
        reset: bool = True,
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        rext = within("rext", rext, _MIN_REXT, _MAX_REXT)
        self._set_up(self._make_driver(guarded(i2c)), gamma, brightness, auto_write)
        self._count_milliamps = 76050 / (256 * rext)  # formulas 1 and 2: 58.5 x 1.3 V / R_EXT x PWM / 256
        self._connect(i2c, sdb, reset)

    def _make_driver(self, bus: "MachineBus") -> "Driver":
        return _drivers.SN3218(bus, gamma=None, reset=False)


IS31FL3218 = SN3218
