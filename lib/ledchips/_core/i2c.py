"""What the I2C chips' classes add to their drivers: guards for any bus, an SDB pin, and sending only what changed."""

from .._ports import CPYTHON, const
from . import load
from .checks import type_name
from .chip import Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._ports.pins import ShutdownPin
    from .._types import Bus, MachineBus, Pin


def guarded(i2c: "Bus") -> "MachineBus":
    """A bus as a driver takes it. Linux's buses, and a multiplexer's channels, need more care than that gives."""
    if CPYTHON or hasattr(i2c, "tca") or hasattr(i2c, "write_i2c_block_data"):
        return load("ledchips._ports.bus", "adapt")(i2c)
    return i2c


class I2CChip(Chip):
    """Its driver is made with `reset=False`, and sends only in `show()`, which is called in the lock.

    A subclass's constructor calls `_set_up` and then `_connect`.
    """

    _sdb: "ShutdownPin | None" = None

    def _connect(self, i2c: "Bus", sdb: "Pin | None", reset: bool) -> None:
        """Take the chip from any earlier driver, and with `reset`, bring it to a known state."""
        driver = self._driver
        driver.name, driver.auto_show = type_name(self), False
        self._where = "at 0x%02X" % driver.address
        self._i2c = i2c
        self._enabled = self._outputs = driver.enabled
        if sdb is not None:
            self._sdb = load("ledchips._ports.pins", "ShutdownPin")(sdb)
        try:
            self._stop_work(self._is_same_chip)
            if reset and self._sdb:  # if the board was reset under a lit chip, raising SDB has brought its frame back
                try:
                    driver.refresh(reset=True)
                    driver.show()
                except OSError:  # it may not be listening yet, so the reset that counts comes after the wait
                    pass
            driver.refresh(reset=reset)
            self._doubt()
            self._changed(reset)
        except:
            self._close()
            raise

    def _is_same_chip(self, other: Chip) -> bool:
        if not (isinstance(other, I2CChip) and other._where == self._where):
            return False
        return other._i2c is self._i2c or load("ledchips._ports.pins", "same_wires")(other._i2c, self._i2c)

    def _prepare(self) -> int:
        if self._outputs != self._enabled:  # only now, so that the current limit counts the outputs that are sent
            enabled = self._driver.enabled = self._enabled
            self._outputs = enabled
        self._hand_over()
        return self._render(self._size, self.buf, self._pwm, self._gamma)

    def _hand_over(self) -> None:
        """Give the driver any further settings that have changed."""

    def _send_awake(self, changed: int, waking: bool, everything: bool) -> None:
        if self._sdb and (waking or everything):
            self._sdb.on()
        if everything:
            self._driver.refresh()
        if waking:
            self._driver.wake()
        self._driver.show(changed)

    def _send_asleep(self, everything: bool) -> None:
        try:
            if self._sdb:  # while it is low, the chip is deaf
                self._sdb.on()
            self._driver.sleep()
            self._driver.show()
        finally:
            if self._sdb:  # which darkens even a chip whose bus is stuck
                self._sdb.off()

    def _close(self) -> None:
        if self._sdb:
            self._sdb.close()
