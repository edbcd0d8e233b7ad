"""The keyboard while a program runs: buttons and knobs on its input pins, or an emulated board's serial port."""

import os
import select
import termios
import tty
from collections.abc import Callable
from typing import Any

from ..rig import MILLISECOND, Rig
from .rows import GREY, Row

_KEYS = "1234567890abcdefghijklmnopqrstuvwxyz"
_TURNS = {"-": -0.05, "+": 0.05, "=": 0.05}
_PRESS = 200 * MILLISECOND  # a terminal does not say when a key is let go


def has_terminal() -> bool:
    """Whether the standard input is a terminal that is ours to set, which a background job's is not."""
    try:
        return os.tcgetpgrp(0) == os.getpgrp()
    except OSError:
        return False


def _typed() -> bytes | None:
    return os.read(0, 64) if select.select([0], [], [], 0)[0] else None


class Buttons:
    """A key for each input, in the order in which the program first used them. Until then it leaves the terminal be."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._pins: dict[str, int] = {}  # by key
        self._held: dict[int, int] = {}  # when each is let go
        self._settings: list[Any] | None = None
        self._due = 0
        rig.on_time.append(self._tick)

    def awaited(self) -> bool:
        """Whether a key would run a handler."""
        self._assign()
        return any(self._rig.watched[pin].has_handler for pin in self._pins.values())

    def legend(self) -> list[Row]:
        rig, row = self._rig, []
        for key, pin in self._pins.items():
            row += [("", f"[{key}] "), ("", f"PIN {pin}  ") if pin in self._held else (GREY, f"pin {pin}  ")]
        if rig.measured:
            levels = ", ".join(f"pin {pin} at {rig.analog(pin):.0%}" for pin in sorted(rig.measured))
            row += [("", "[-] [+] "), (GREY, levels)]
        return [[(GREY, "Keys: "), *row]] if row else []

    def close(self) -> None:
        if self._settings:
            termios.tcsetattr(0, termios.TCSAFLUSH, self._settings)

    def _tick(self) -> None:
        rig = self._rig
        if rig.now < self._due:
            return
        self._due = rig.now + 10 * MILLISECOND
        self._assign()
        for pin, until in list(self._held.items()):
            if rig.now >= until:
                del self._held[pin]
                rig.levels[pin] = rig.watched[pin].resting
        if self._pins or rig.measured:
            if not self._settings:
                self._settings = termios.tcgetattr(0)
                tty.setcbreak(0)
            for key in (_typed() or b"").decode("latin-1").lower():
                self._press(key)

    def _assign(self) -> None:
        taken = {*self._pins.values(), *self._rig.chains, *self._rig.marking()}
        new = [pin for pin in self._rig.watched if pin not in taken]
        for key, pin in zip(_KEYS[len(self._pins) :], new, strict=False):
            self._pins[key] = pin
            if not self._rig.watched[pin].resting:  # the emulator holds every pad high until it is told otherwise
                self._rig.levels[pin] = 0

    def _press(self, key: str) -> None:
        rig = self._rig
        if (pin := self._pins.get(key)) is not None:
            rig.levels[pin] = 1 - rig.watched[pin].resting
            self._held[pin] = rig.now + _PRESS
        elif key in _TURNS:
            for pin in sorted(rig.measured):
                rig.levels[pin] = min(1, max(0, round(rig.analog(pin) + _TURNS[key], 2)))


class Serial:
    """A listener for time, which passes what is typed to an emulated board."""

    def __init__(self, send: Callable[[bytes], None]) -> None:
        self._send = send
        self._open = True

    def __call__(self) -> None:
        if self._open and (typed := _typed()) is not None:
            self._open = bool(typed)
            self._send(typed.replace(b"\n", b"\r"))
