"""CircuitPython's `pwmio`. It keeps its settings, and drives nothing."""

import _claims
import _rules
import microcontroller

__tracebackhide__ = True


class PWMOut(_claims.Owner):  # type: ignore[misc]
    def __init__(
        self, pin: microcontroller.Pin, *, duty_cycle: int = 0, frequency: int = 500, variable_frequency: bool = False
    ) -> None:
        _claims.check_free("pin", pin)
        self._duty, self.frequency = duty_cycle, frequency
        self._claim(pin)

    @property
    def duty_cycle(self) -> int:
        self._check_open()
        return self._duty

    @duty_cycle.setter
    def duty_cycle(self, duty: int) -> None:
        self._check_open()
        if _rules.board and not 0 <= _rules.whole(duty) <= 65535:
            raise ValueError("duty_cycle must be 0-65535")
        self._duty = duty

    def deinit(self) -> None:
        self._duty = 0
        super().deinit()
