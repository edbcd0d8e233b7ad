"""A program's own driver, of which only `pwm` and `show()` are sure. Naming `ledchips.Chip` loads this."""

from .._ports import NO_NATIVE_CODE, const
from .chip import Chip as Chip
from .colors import color_order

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


def _order_for(driver: "Any", order: "ColorOrder | None") -> "ColorOrder":
    bytes_a_pixel = getattr(driver, "bpp", 3)  # as `neopixel` names it
    if bytes_a_pixel != 3 and (order is None or isinstance(order, str)):
        raise ValueError(
            "a colour order is for 3 bytes a pixel, and this driver has bpp=%r: give order= a list of each pixel's"
            " (r, g, b) channels" % (bytes_a_pixel,)
        )
    if order is None:
        own = getattr(driver, "order", None)
        order = own if isinstance(own, str) else "RGB"
    return color_order("order", order) if isinstance(order, str) else order


class Adapter:
    """It calls what the driver has, and makes up for the rest."""

    def __init__(self, driver: "Any", order: "ColorOrder | None") -> None:
        if not _is_driver(driver):
            raise TypeError("a driver has show(), and pwm, a bytearray with a byte a channel: not %r" % (driver,))
        self.driver = driver
        self.pwm = driver.pwm
        self.order = _order_for(driver, order)
        self.channel_milliamps = getattr(driver, "channel_milliamps", _GUESSED_MILLIAMPS)
        self.frame_us = getattr(driver, "frame_us", 0)

    def show(self, channels: int) -> None:
        """Send new levels."""
        self.driver.show()

    def send(self, changed: int, waking: bool, everything: bool) -> None:
        """Send a frame that may be more than levels."""
        driver = self.driver
        if everything and hasattr(driver, "refresh"):
            driver.refresh()
        elif everything or waking or changed:
            driver.show()
        if waking and hasattr(driver, "wake"):
            driver.wake()  # only now, or the old levels would show
            driver.show()  # again, in case that has switched on the power

    def darken(self, dark: int, everything: bool, closing: bool) -> None:
        """Put the driver to sleep, or else send it the PWM value `dark` in every channel."""
        driver = self.driver
        if closing and hasattr(driver, "deinit"):  # which is about to be called
            return
        if hasattr(driver, "sleep"):
            driver.sleep()
        else:
            fill(0, len(self.pwm), self.pwm, 1, dark)
        if everything and hasattr(driver, "refresh"):
            driver.refresh()
        elif everything or not hasattr(driver, "sleep"):
            driver.show()

    def deinit(self) -> None:
        """Let the driver give back what it has taken."""
        if hasattr(self.driver, "deinit"):
            self.driver.deinit()
