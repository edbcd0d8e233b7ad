"""Reads from an emulated Pico's registers what the stand-ins of the other runtimes report by themselves."""

from ..controller import WatchdogError
from ..rig import MILLISECOND, Input
from .pico import Pico

_SIO = 5  # a pad's function while it is a plain pin
_REASON, _TIMER = 0x08, 1  # the watchdog's register, and its bit for a timeout
_SCRATCH4, _ENABLED_BY_THE_PROGRAM = 0x1C, 0x6AB73121  # how the Pico SDK tells a timeout from a reboot


class Probes:
    """Notes the pins that are inputs with a pull resistor, and ends the run if the watchdog was not fed."""

    def __init__(self, board: Pico) -> None:
        self._rig, self._mcu = board.rig, board.mcu
        self._due = 0
        self._starved = False
        self._reset, self._mcu.watchdog.on_watchdog_trigger = self._mcu.watchdog.on_watchdog_trigger, self._on_reset
        self._rig.on_time.append(self._tick)

    def _note_inputs(self) -> None:
        for pin, pad in enumerate(self._mcu.gpio):
            if pad.function_select == _SIO and not pad.output_enable and pad.pullup_enabled != pad.pulldown_enabled:
                self._rig.watched[pin] = Input(int(pad.pullup_enabled), bool(pad.irq_enable_mask))

    def _on_reset(self) -> None:
        read = self._mcu.watchdog.read_uint32
        self._starved = read(_REASON) == _TIMER and read(_SCRATCH4) == _ENABLED_BY_THE_PROGRAM
        self._reset()

    def _tick(self) -> None:
        if self._starved:
            self._starved = False
            raise WatchdogError(f"At {self._rig.now / 1e9:.3f} s the watchdog reset the board: it was not fed.")
        if self._rig.now >= self._due:
            self._due = self._rig.now + MILLISECOND
            self._note_inputs()
