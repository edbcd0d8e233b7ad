"""CircuitPython's `pwmio`. It keeps its settings, and drives nothing."""

import microcontroller


class PWMOut:
    def __init__(
        self, pin: microcontroller.Pin, *, duty_cycle: int = 0, frequency: int = 500, variable_frequency: bool = False
    ) -> None:
        self.duty_cycle, self.frequency = duty_cycle, frequency

    def deinit(self) -> None:
        self.duty_cycle = 0
