"""What the I2C chips' classes add to their drivers: guards for any bus, an SDB pin, and sending only what changed."""

from .._ports import const
from . import load
from . import row as rows
from .checks import type_name, whole
from .chip import Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._ports.pins import ShutdownPin
    from .._types import Bus, MachineBus, Pin


def guarded(i2c: "Bus") -> "MachineBus":
    """A bus as a driver takes it, whose lock is never waited for for ever."""
    if hasattr(i2c, "writeto") and not hasattr(i2c, "try_lock"):
        return i2c  # type: ignore[return-value]
    return load("ledchips._ports.bus", "adapt")(i2c)


class I2CChip(Chip):
    """Its driver is made with `reset=False`, and sends only in `show()`, which is called in a turn.

    A subclass's constructor calls `_set_up` and then `_connect`.
    """

    _sdb: "ShutdownPin | None" = None

    @property
    def enabled(self) -> int:
        """A bit mask of the outputs that are on. Bit 0 is OUT1."""
        return self._enabled

    @enabled.setter
    def enabled(self, value: int) -> None:
        self._check()
        self._enabled = whole("enabled", value, 0, (1 << self._size) - 1)
        self._changed(self.auto_write)

    def _connect(self, i2c: "Bus", sdb: "Pin | None", reset: bool) -> None:
        """Take the chip from any earlier driver, and with `reset`, bring it to a known state."""
        driver = self._driver
        driver.name, driver.auto_show = type_name(self), False
        self._send_levels = driver.show
        self._where = "at 0x%02X" % driver.address
        self._i2c = i2c
        self._enabled = self._outputs = driver.enabled
        if sdb is not None:
            self._sdb = load("ledchips._ports.pins", "ShutdownPin")(sdb)
        try:
            if rows.animated:
                load("ledchips._ports.bus", "stop_effects_at")(rows.animated, i2c, self._where)
            if reset and self._sdb:  # if the board was reset under a lit chip, raising SDB has brought its frame back
                try:
                    driver.refresh(reset=True)
                    driver.show()
                except OSError:  # it may not be listening yet, so the reset that counts comes after the wait
                    pass
            driver.refresh(reset=reset)
            self._changed(reset)
        except:
            self._close()
            raise

    def _send_state(self, awake: bool, everything: bool) -> None:
        driver, sdb = self._driver, self._sdb
        try:
            if sdb and (everything or not self._lit):  # it may be low, and the chip deaf
                sdb.on()
            if everything:
                driver.refresh()
            if awake:
                driver.wake()
            else:
                driver.sleep()
            driver.enabled = self._outputs = self._enabled
            self._hand_over()
            driver.show(self._render(self._size, self.buf, self._pwm, self._gamma))
        finally:
            if sdb and not awake:  # which darkens even a chip whose bus is stuck
                sdb.off()

    def _hand_over(self) -> None:
        """Give the driver any further settings. Only now, so that the current limit counts with those that are sent."""

    def _close(self) -> None:
        if self._sdb:
            self._sdb.close()
