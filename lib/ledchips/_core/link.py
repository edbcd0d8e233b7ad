"""How a `Chip` works a driver of which it knows only `pwm` and `show()`. Naming `ledchips.Chip` loads this."""

from .._ports import NO_NATIVE_CODE, const
from .checks import type_name
from .chip import Chip as Chip
from .turns import in_turn

try:
    from .._kernels.frame_viper import fill
except NO_NATIVE_CODE:
    from .._kernels.frame import fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from .._types import ColorOrder

_GUESSED_MILLIAMPS = const(20)  # of a channel at full PWM, if its driver does not say


def _is_driver(driver: "Any") -> bool:
    """Kernels would write past the end of a `pwm` that is anything but bytes."""
    try:
        pwm = driver.pwm
        pwm[0] = pwm[0]
        return callable(driver.show) and len(bytes(memoryview(pwm))) == len(pwm)
    except (AttributeError, IndexError, TypeError):
        return False


class Link:
    """Its methods become the chip's `_send_levels`, `_send_state` and `_close`."""

    def __init__(self, chip: Chip, driver: "Any", order: "ColorOrder") -> None:
        if not _is_driver(driver):
            raise TypeError("a driver has show(), and pwm, a bytearray with a byte a channel: not %r" % (driver,))
        if isinstance(order, str) and sorted(order.upper()) != ["B", "G", "R"]:
            raise ValueError('order must be "R", "G" and "B" in any order, not %r' % order)
        chip._color_order = order.upper() if isinstance(order, str) else order
        self._chip, self._driver = chip, driver
        chip._send_levels, chip._send_state, chip._close = self._send_levels, self._send_state, self._close
        chip._count_milliamps = getattr(driver, "channel_milliamps", _GUESSED_MILLIAMPS) / 255
        chip._where = "of " + type_name(driver)

    def start(self, is_dark: bool) -> None:
        """Send a dark frame, unless the driver has just done that."""
        chip = self._chip
        chip._known = chip._settled = chip._lit = True
        if not is_dark:
            fill(0, chip._size, chip._pwm, 1, 0)
            in_turn(self._send_levels, -1)

    def _send_levels(self, changed: int) -> None:
        self._driver.show()

    def _send_state(self, awake: bool, everything: bool) -> None:
        """The chip is woken last, so that it never shows its old levels."""
        chip, driver = self._chip, self._driver
        if not (awake or chip._live) and hasattr(driver, "deinit"):  # which `_close` is about to call
            return
        if awake:
            stale = chip._render(chip._size, chip.buf, chip._pwm, chip._gamma) or not chip._lit
        else:
            chip._lit = False  # even if this fails, the driver will need waking
            stale = not hasattr(driver, "sleep")
            if stale:
                fill(0, chip._size, chip._pwm, 1, 0)
            else:
                driver.sleep()
        if everything and hasattr(driver, "refresh"):
            driver.refresh()
        elif everything or stale:
            driver.show()
        if awake and not chip._lit and hasattr(driver, "wake"):
            driver.wake()

    def _close(self) -> None:
        if hasattr(self._driver, "deinit"):
            self._driver.deinit()
