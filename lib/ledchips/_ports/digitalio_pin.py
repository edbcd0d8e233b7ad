"""A pin of CircuitPython's or Blinka's, in the shape of `machine.Pin`."""

from . import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import DigitalInOut, Pin


class DigitalioPin:
    """It wraps a `DigitalInOut`, which it makes if it is given a board's pin.

    `digitalio` is imported only where it is needed, since Blinka's refuses a host that it does not know.
    """

    IN = 0
    OUT = 1
    PULL_UP = 1

    def __init__(self, pin: "Pin") -> None:
        self._made = None
        if hasattr(pin, "switch_to_output"):
            self._io: DigitalInOut = pin  # type: ignore[assignment]
        else:
            import digitalio

            self._io = self._made = digitalio.DigitalInOut(pin)

    def init(self, mode: int, pull: "int | None" = None, *, value: int = 0) -> None:
        if mode == self.OUT:
            self._io.switch_to_output(value=bool(value))
        elif pull is None:
            self._io.switch_to_input(pull=None)
        else:
            import digitalio

            self._io.switch_to_input(pull=digitalio.Pull.UP)

    def value(self, level: "int | None" = None) -> "int | None":
        if level is None:
            return self._io.value
        self._io.value = bool(level)
        return None

    def free(self) -> None:
        """Give the pin back, unless the caller made the `DigitalInOut`."""
        if self._made is not None:
            self._made.deinit()
            self._made = None
