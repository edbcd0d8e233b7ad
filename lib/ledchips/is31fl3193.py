"""The IS31FL3193, also sold as the SN3193: three channels over I2C, which can breathe unattended."""

from ._core.checks import take, whole, within
from ._core.i2c import I2CChip
from ._core.row import HELP
from ._ports import const
from .gamma import DEFAULT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import overload

    from ._types import Bus, Gamma, Pin, Times, TimesUsed

_ADDRESS = const(0x68)  # plus 0 to 3, by the AD pin

# Table 2. Register 00h, shutdown, is in `I2CChip`.
_BREATHING_CONTROL = const(0x01)
_LED_MODE = const(0x02)
_CURRENT_SETTING = const(0x03)
_PWM = const(0x04)  # to 06h
_DATA_UPDATE = const(0x07)
_T0 = const(0x0A)  # to 0Ch
_T1_T2 = const(0x10)  # to 12h
_T3_T4 = const(0x16)  # to 18h
_TIME_UPDATE = const(0x1C)
_LED_CONTROL = const(0x1D)
_RESET = const(0x2F)

_RM = const(0x20)  # breathing control: ramp, then hold
_HT = const(0x10)  # hold on T4, not T2
_BME = const(0x04)  # drive V_BM, for the channel in the two bits below
_RGB = const(0x20)  # LED mode: one-shot programming, not plain PWM
_CS_SHIFT = const(2)  # current setting: the code is in bits 2 to 4

_MILLIAMPS = (42, 10, 5, 30, 17.5)  # by their code in table 6
_HALF_MILLIAMPS = b"\x54\x14\x0a\x3c\x23"  # the same, for arithmetic that must not allocate
_NO_TIMES = bytes(3)  # the time registers as a reset leaves them


def _seconds(step: int) -> float:
    """The chip's times: 0, then 0.13 s and its doublings."""
    return (13 << (step - 1)) / 100 if step else 0


def _snap(name: str, given: "Times", first: int, last: int) -> "tuple[list[int], TimesUsed]":
    """The nearest step for each channel, and those in seconds, shaped as they were given."""
    low, high = _seconds(first), _seconds(last)
    if isinstance(given, str) or hasattr(given, "rgb_bytes"):
        advice = "the chip breathes up to its levels, so call on(%r) first, or use pulse(%r)" % (given, given)
        raise TypeError("%s is a time in seconds, not %r: %s" % (name, given, advice))

    def nearest(time: object) -> int:
        seconds = within(name + ", in seconds,", time, low, high)
        return min(range(first, last + 1), key=lambda step: abs(_seconds(step) - seconds))

    try:
        iter(given)  # type: ignore[arg-type]
    except TypeError:
        step = nearest(given)
        return [step] * 3, _seconds(step)
    steps = take(name, given, 3, 3, nearest)
    return steps, tuple(map(_seconds, steps))


class _Program:
    """A breath or a ramp, as the time registers take it. Each new one restarts the chip's breath."""

    def __init__(self, rise: "Times", hold: "Times", fall: "Times", off: "Times", delay: "Times") -> None:
        t1, rise = _snap("rise", rise, 1, 8)
        t2, hold = _snap("hold", hold, 0, 8)
        t3, fall = _snap("fall", fall, 1, 8)
        t4, off = _snap("off", off, 0, 10)
        t0, delay = _snap("delay", delay, 0, 10)
        self.used = rise, hold, fall, off, delay
        # Tables 8 to 10. T1 and T3 have no zero, so their codes are one less than the step.
        self.t0 = bytes(t0[out] << 4 for out in range(3))
        self.t1_t2 = bytes((t1[out] - 1) << 5 | t2[out] << 1 for out in range(3))
        self.t3_t4 = bytes((t3[out] - 1) << 5 | t4[out] << 1 for out in range(3))


def _check_address(address: object) -> None:
    if type(address) is not int:
        raise TypeError("address must be 0x68 to 0x6B, not %r" % (address,))
    if not _ADDRESS <= address <= _ADDRESS + 3:
        hint = ""
        if _ADDRESS <= address >> 1 <= _ADDRESS + 3:
            hint = ", which includes the R/W bit: use 0x%02X" % (address >> 1)
        raise ValueError("address must be 0x68 to 0x6B, not 0x%02X%s" % (address, hint))


class IS31FL3193(I2CChip):
    """`address` follows the AD pin: GND 0x68, SCL 0x69, SDA 0x6A, VDD 0x6B.

    The chip starts awake and dark. With `reset=False` nothing is sent until the first `show()`, so one that
    is lit or breathing carries on.
    """

    _help = HELP
    _shutdown_values = 0x01, 0x20  # on both parts: the SN3193's datasheet has bit 0 backwards
    _update_register = _DATA_UPDATE
    _count_milliamps = 0.5 / 256  # `_gain` is the current, in halves of a milliamp

    def __init__(
        self,
        i2c: "Bus",
        *,
        address: int = _ADDRESS,
        current: float = 17.5,
        sdb: "Pin | None" = None,
        reset: bool = True,
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        _check_address(address)
        super().__init__(3, gamma, brightness, False)
        self.current = current
        self.auto_write = auto_write
        self._registers = bytearray(_LED_CONTROL + 1)  # each setting as it was last sent
        self._sent_current = self._current
        self._gain = _HALF_MILLIAMPS[self._current]
        self._mode = self._ramp = self._mark_bits = 0
        self._program: _Program | None = None
        self._loaded_program: _Program | None = None
        self._holding = False
        self._start_up(i2c, address, bytearray((_PWM, 0, 0, 0)), sdb, _RESET if reset else 0)

    @property
    def current(self) -> float:
        """Each output's full current in mA: 5, 10, 17.5, 30 or 42."""
        return _MILLIAMPS[self._current]

    @current.setter
    def current(self, value: float) -> None:
        self._check()
        if value not in _MILLIAMPS:
            raise ValueError("current must be 5, 10, 17.5, 30 or 42 (mA), not %r" % (value,))
        self._current: int = _MILLIAMPS.index(value)
        self._changed(self.auto_write)

    @property
    def mark(self) -> "int | None":
        """None, or the channel whose breath the V_BM pin marks: low from the end of its rise to the end of its fall."""
        return self._mark_bits - _BME if self._mark_bits else None

    @mark.setter
    def mark(self, channel: "int | None") -> None:
        self._check()
        self._mark_bits = 0 if channel is None else _BME | whole("mark, if not None,", channel, 0, 2)
        self._changed(self.auto_write)

    def breathe(
        self, rise: "Times" = 1.04, hold: "Times" = 0, fall: "Times" = 1.04, off: "Times" = 0, delay: "Times" = 0
    ) -> "tuple[TimesUsed, ...]":
        """Let the chip breathe by itself, up to the levels as they are set.

        Each time is in seconds: one number, or three, one for each channel. It snaps to the nearest
        that the chip has. Returns the five that were used, in the order of the arguments.
        """
        return self._run(_Program(rise, hold, fall, off, delay), 0)

    if TYPE_CHECKING:

        @overload
        def ramp_up(self, rise: float = ...) -> float: ...
        @overload
        def ramp_up(self, rise: Iterable[float]) -> tuple[float, ...]: ...

    def ramp_up(self, rise: "Times" = 1.04) -> "TimesUsed":
        """Rise to the levels and stay lit. Returns the time used."""
        return self._run(_Program(rise, 0, 0.13, 0, 0), _RM)[0]

    if TYPE_CHECKING:

        @overload
        def ramp_down(self, fall: float = ...) -> float: ...
        @overload
        def ramp_down(self, fall: Iterable[float]) -> tuple[float, ...]: ...

    def ramp_down(self, fall: "Times" = 1.04) -> "TimesUsed":
        """Fall from the levels and stay dark. Returns the time used.

        The chip runs one whole breath for this, so its shortest rise, 0.13 s, comes first.
        """
        return self._run(_Program(0.13, 0, fall, 0, 0), _RM | _HT)[2]

    def steady(self) -> None:
        """Go back to plain PWM."""
        self._check()
        self._mode = self._ramp = 0
        self._changed(True)

    def _run(self, program: _Program, ramp: int) -> "tuple[TimesUsed, ...]":
        self._check()
        self._program, self._ramp, self._mode = program, ramp, _RGB
        self._changed(True)
        return program.used

    def _obey(self, keep_breath: bool) -> None:
        if self._ramp & _HT:  # the verb starts from the dark in which a ramp down ends
            self._fill(0)
        if self._mode and (self._ramp or not keep_breath):
            self._mode = self._ramp = 0
            self._changed(False)

    def _check_times(self, rise: float, hold: float, fall: float, off: float) -> None:
        """Raise what `breathe` would for these times."""
        _Program(rise, hold, fall, off, 0)

    def _hold(self, holding: bool) -> None:
        """While holding, `show()` sends levels and leaves them waiting. The first one after makes them live."""
        self._holding = holding
        self._changed(False)

    def _send_state(self, everything: bool) -> None:
        # Each setting is read once, since a callback may change it between two writes.
        current, program = self._current, self._program
        flashing = self._stages and self._stages.covers
        mode = 0 if flashing else self._mode
        self._outputs = self._enabled
        self._gain = _HALF_MILLIAMPS[current]
        was_holding = not self._update[0]
        self._update[0] = 0 if self._holding and not (everything or flashing) else _DATA_UPDATE

        # The lower of the old and new currents holds while the levels change, so no mixture exceeds a budget.
        lower = current if self._gain < _HALF_MILLIAMPS[self._sent_current] else self._sent_current
        self._put_current(lower, everything)
        changed = self._put(_LED_CONTROL, self._outputs, everything)
        restart = everything or program is not self._loaded_program or mode > self._registers[_LED_MODE]
        if mode < self._registers[_LED_MODE]:  # the new levels go first, or the old ones would show in full
            self._send_frame(everything, False)
            changed |= self._put(_LED_MODE, mode, False)
        self._put_times(_T0, program.t0 if program else _NO_TIMES, everything)
        self._put_times(_T1_T2, program.t1_t2 if program else _NO_TIMES, everything)
        self._put_times(_T3_T4, program.t3_t4 if program else _NO_TIMES, everything)
        changed |= self._put(_BREATHING_CONTROL, self._ramp | self._mark_bits, everything)
        changed |= self._put(_LED_MODE, mode, everything)
        self._send_frame(everything, changed or restart or was_holding)
        self._put_current(current, False)
        if restart:
            self._loaded_program = program
            self._write(_TIME_UPDATE, 0)  # once for all three channels, which keeps them in phase

    def _put(self, register: int, value: int, always: bool) -> bool:
        """Write a setting, unless the chip has it already. Say whether it was written."""
        if not always and self._registers[register] == value:
            return False
        self._write(register, value)
        self._registers[register] = value
        return True

    def _put_times(self, first_register: int, values: bytes, always: bool) -> None:
        for out in range(3):
            self._put(first_register + out, values[out], always)

    def _put_current(self, code: int, always: bool) -> None:
        self._put(_CURRENT_SETTING, code << _CS_SHIFT, always)
        self._sent_current = code


class SN3193(IS31FL3193):
    """The same part as the IS31FL3193, under its first maker's name."""

    _help = HELP
