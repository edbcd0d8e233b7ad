"""One channel, for code that was written for a PWM pin."""

from ._core.checks import rounded
from ._ports import const
from .channels import Channels

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Levels


class PWMChannel:
    """Stands in for `pwmio.PWMOut` and `machine.PWM`. The duty sets the level, so the chip's gamma applies."""

    def __init__(self, chip: "Levels", channel: int) -> None:
        self._channel = Channels(chip, (channel,))
        self._live = True

    def duty_u16(self, value: "int | None" = None) -> "int | None":
        """Set the duty, 0 to 65535, or with no argument return it."""
        if value is None:
            return self.duty_cycle
        self.duty_cycle = value
        return None

    @property
    def duty_cycle(self) -> int:
        """0 to 65535, kept to the chip's 8 bits."""
        return self._channel[0] * 257

    @duty_cycle.setter
    def duty_cycle(self, value: int) -> None:
        if not self._live:
            raise ValueError("PWMChannel was used after deinit(): make a new one")
        self._channel[0] = (rounded("duty", value, 0, 65535) + 128) // 257

    def deinit(self) -> None:
        """Turn this channel off. The chip carries on."""
        if self._live and all(chip._live for chip in self._channel.chips):
            self._channel[0] = 0
        self._live = False
