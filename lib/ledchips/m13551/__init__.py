"""Chains of M13551s, on one three-level wire. `drivers.m13551` has the wire format, which is INFERRED."""

from .._core.checks import within
from .._core.chip import Chip
from .._core.row import HELP
from .._ports import const
from ..drivers import m13551 as _drivers
from ..gamma import DEFAULT, _table_for

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Gamma, Pin
    from ..drivers.m13551._spi import SPI

for _name in _drivers.BACKENDS:  # the best one is loaded now, so that making a chain need load nothing
    if _drivers.load_backend(_name):
        break


class M13551(Chip):
    """`n` chips on `pin`. Channel 3k is OUT1, blue, of chip k, and chip 0 is the nearest to the board.

    `oe` is the active-low enable of a tri-state buffer whose input is `pin`. No bit is faster than
    `freq`, and frames are `latch_us` apart. `backend` is "pio", "thumb", "viper" or "python", or
    None for the best there is.

    `pin` can also be an SPI bus, with MOSI on the buffer's input and SCK on its enable. `backend` is then "spi".
    """

    _help = HELP

    def __init__(
        self,
        pin: "Pin | SPI",
        n: int = 1,
        *,
        oe: "Pin | None" = None,
        freq: int = 600_000,
        latch_us: int = 800,
        lsb_first: bool = True,
        backend: "str | None" = None,
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        # Checked first, so that a refusal leaves the chain that has this pin alone.
        within("brightness", brightness, 0.0, 1.0)
        table = None if gamma is None else _table_for(gamma)
        driver = _drivers.M13551(
            pin, n, oe=oe, freq=freq, latch_us=latch_us, lsb_first=lsb_first, backend=backend, gamma=None
        )
        self._color_order, self._count_milliamps = driver.order, driver.channel_milliamps / 255
        self._set_up(driver, table, brightness, auto_write, awake=True)  # the driver has sent a dark frame
        self._where = "x%d on %r by %s" % (len(self) // 3, pin, driver.backend)
        driver.on_replaced = self.deinit

    @property
    def backend(self) -> str:
        """The back end in use."""
        return self._driver.backend

    @backend.setter
    def backend(self, value: object) -> None:
        raise AttributeError("a chain keeps its back end: make a new one with backend=")

    def _send_awake(self, changed: int, waking: bool, everything: bool) -> None:
        if changed or waking or everything:
            self._driver.wake()  # which sends a frame, and a frame is all that there is

    def _send_asleep(self, everything: bool) -> None:
        if self._live:  # otherwise the driver's `deinit` sends the dark
            self._driver.sleep()
            if everything:
                self._driver.refresh()
