"""A little of CircuitPython's `microcontroller`, over the simulated `machine`."""

import _rules
import _time
import machine

delay_us = _time.sleep_us
reset = machine.reset


class Pin:
    def __init__(self, number: int) -> None:
        self.pad = machine.Pin(number)
        self._name = "LED" if number == 25 else "GP%d" % number

    def __repr__(self) -> str:
        return "board." + self._name


class _Watchdog:
    """It starts when it is given a mode. In either mode, it ends the run if it is not fed."""

    def __init__(self) -> None:
        self._timeout = 0.0
        self._mode: str | None = None

    @property
    def timeout(self) -> float:
        return self._timeout

    @timeout.setter
    def timeout(self, seconds: float) -> None:
        if _rules.pico and seconds * 1000 > machine._LONGEST_WATCHDOG:
            raise ValueError("timeout must be <= 8")
        self._timeout = seconds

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
