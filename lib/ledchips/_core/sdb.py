"""An I2C chip's SDB pin. The chip is taken to be deaf while it is low."""

from micropython import const

from .._ports import pins
from .._ports.clock import sleep_us

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Pin
    from .i2c import I2CChip

_WAKE_US = const(10_000)  # no datasheet gives a time; working drivers wait from 0 to 100 ms


class ShutdownPin:
    """It starts high, so that a chip that is lit stays lit."""

    def __init__(self, pin: "Pin", chip: "I2CChip") -> None:
        pins.check("sdb", pin)
        self._pin = pins.claim(pin)
        pins.output(self._pin, 1)
        if chip._reset_register:
            # If the board was reset under a lit chip, the old frame has just come back: cut it short.
            # The chip may not be listening yet, so the reset that counts comes after the wait.
            try:
                chip._write(chip._reset_register, 0)
            except OSError:
                pass

    def on(self) -> None:
        """Raise the pin, and wait until the chip listens."""
        self._pin.value(1)
        sleep_us(_WAKE_US)

    def off(self) -> None:
        """Lower the pin."""
        self._pin.value(0)

    def close(self) -> None:
        """Lower the pin, and give it back."""
        self.off()
        pins.free(self._pin)
