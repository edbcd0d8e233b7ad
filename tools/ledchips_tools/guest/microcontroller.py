"""A little of CircuitPython's `microcontroller`, over the simulated `machine`."""

import _time
import machine

delay_us = _time.sleep_us
reset = machine.reset


class Pin:
    def __init__(self, number: int) -> None:
        self.pad = machine.Pin(number)


class _Watchdog:
    """It starts when it is given a mode. In either mode, it ends the run if it is not fed."""

    def __init__(self) -> None:
        self.timeout = 0.0
        self._mode: str | None = None

    @property
    def mode(self) -> "str | None":
        return self._mode

    @mode.setter
    def mode(self, mode: "str | None") -> None:
        if mode:
            self._timer = machine.WDT(timeout=round(self.timeout * 1000))
        elif self._mode:
            self._timer._stop()
        self._mode = mode

    def feed(self) -> None:
        if self._mode:
            self._timer.feed()

    def deinit(self) -> None:
        self.mode = None


watchdog = _Watchdog()
