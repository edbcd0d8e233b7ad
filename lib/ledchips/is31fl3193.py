"""The IS31FL3193, also sold as the SN3193: three channels over I2C, which can breathe unattended."""

from micropython import const

from ._core.checks import take, whole, within
from ._core.chip import DEFAULT
from ._core.i2c_chip import I2CChip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_ADDRESS = const(0x68)  # plus 0 to 3, by the AD pin
_BREATHING_CONTROL = const(0x01)
_LED_MODE = const(0x02)
_CURRENT_SETTING = const(0x03)
_PWM = const(0x04)
_DATA_UPDATE = const(0x07)
_T0 = const(0x0A)
_T1_T2 = const(0x10)
_T3_T4 = const(0x16)
_TIME_UPDATE = const(0x1C)
_LED_CONTROL = const(0x1D)
_RESET = const(0x2F)

_RM = const(0x20)  # breathing control: ramp, then hold
_HT = const(0x10)  # hold on T4, not T2
_BME = const(0x04)  # drive V_BM, for the channel in the two bits below
_RGB = const(0x20)  # LED mode: one-shot programming, not plain PWM

_MILLIAMPS = (42, 10, 5, 30, 17.5)  # by their code in table 6
_HALF_MILLIAMPS = b"\x54\x14\x0a\x3c\x23"  # the same, for arithmetic that must not allocate

# Where the settings keep each value. From `_AT_ENABLES` on, they are in the order of `_REGISTERS`.
_AT_CURRENT = const(1)
_AT_RESTART = const(2)  # counts the programs, so it differs from the written one until the latest is loaded
_AT_HELD = const(3)  # levels are sent, but not made live
_AT_ENABLES = const(4)
_AT_TIMES = const(5)
_AT_CONTROL = const(14)
_AT_MODE = const(15)
_REGISTERS = bytes(
    [_LED_CONTROL] + [first + i for first in (_T0, _T1_T2, _T3_T4) for i in range(3)] + [_BREATHING_CONTROL, _LED_MODE]
)


def _seconds(step: int) -> float:
    """The chip's times: 0, then 0.13 s and its doublings."""
    return (13 << step >> 1) / 100 if step else 0


def _snap(name: str, given: "Any", first: int, last: int) -> "tuple[list[int], Any]":
    """The nearest step for each channel, and those in seconds, shaped as they were given."""
    low, high = _seconds(first), _seconds(last)

    def nearest(seconds: "Any") -> int:
        seconds = within(name + ", in seconds,", seconds, low, high)
        return min(range(first, last + 1), key=lambda step: abs(_seconds(step) - seconds))

    try:
        iter(given)
    except TypeError:
        step = nearest(given)
        return [step] * 3, _seconds(step)
    steps = take(name, given, 3, 3, nearest)
    return steps, tuple(map(_seconds, steps))


class IS31FL3193(I2CChip):
    """`address` follows the AD pin: GND 0x68, SCL 0x69, SDA 0x6A, VDD 0x6B. The chip starts awake and dark."""

    _power = b"\x01\x20"  # on both parts: the SN3193's datasheet has bit 0 backwards
    _reset = _RESET
    _unit = 0.5 / 256

    def __init__(
        self,
        i2c: "Any",
        *,
        address: int = _ADDRESS,
        current: float = 17.5,
        sdb: "Any" = None,
        gamma: "Any" = DEFAULT,
        brightness: float = 1.0,
        auto_write: bool = True,
    ) -> None:
        if type(address) is not int or address >> 2 != _ADDRESS >> 2:
            shown = repr(address)
            if type(address) is int:
                shown = "0x%02X" % address
                if address >> 3 == _ADDRESS >> 2:
                    shown += ", which includes the R/W bit: use 0x%02X" % (address >> 1)
            raise (ValueError if type(address) is int else TypeError)("address must be 0x68 to 0x6B, not " + shown)
        super().__init__(3, _AT_MODE + 1, gamma, brightness, False)
        self.current = current
        self.auto_write = auto_write
        self._written[_AT_CURRENT] = self._wanted[_AT_CURRENT]
        self._connect(i2c, address, sdb, bytearray((_PWM, 0, 0, 0)))

    @property
    def current(self) -> float:
        """Each output's full current in mA: 5, 10, 17.5, 30 or 42."""
        return _MILLIAMPS[self._wanted[_AT_CURRENT]]

    @current.setter
    def current(self, value: float) -> None:
        self._check()
        if value not in _MILLIAMPS:
            raise ValueError("current must be 5, 10, 17.5, 30 or 42 (mA), not %r" % (value,))
        self._wanted[_AT_CURRENT] = _MILLIAMPS.index(value)
        if self.auto_write:
            self.show()

    @property
    def mark(self) -> "int | None":
        """None, or the channel whose breath the V_BM pin marks: low from the end of its rise to the end of its fall."""
        control = self._wanted[_AT_CONTROL]
        return control & 3 if control & _BME else None

    @mark.setter
    def mark(self, channel: "int | None") -> None:
        self._check()
        bits = 0 if channel is None else _BME | within("mark, if not None,", channel, 0, 2, whole)
        self._wanted[_AT_CONTROL] = self._wanted[_AT_CONTROL] & (_RM | _HT) | bits
        if self.auto_write:
            self.show()

    def breathe(
        self, rise: "Any" = 1.04, hold: "Any" = 0, fall: "Any" = 1.04, off: "Any" = 0, delay: "Any" = 0
    ) -> "tuple[Any, ...]":
        """Let the chip breathe by itself, up to the levels as they are set.

        Each time is in seconds: one number, or three, one for each channel. It snaps to the nearest
        that the chip has. Returns the five that were used, in the order of the arguments.
        """
        return self._program(0, rise, hold, fall, off, delay)

    def ramp_up(self, rise: "Any" = 1.04) -> "Any":
        """Rise to the levels and stay lit. Returns the time used."""
        return self._program(_RM, rise, 0, 0.13, 0, 0)[0]

    def ramp_down(self, fall: "Any" = 1.04) -> "Any":
        """Fall from the levels and stay dark. Returns the time used.

        The chip runs one whole breath for this, so its shortest rise, 0.13 s, comes first.
        """
        return self._program(_RM | _HT, 0.13, 0, fall, 0, 0)[2]

    def steady(self) -> None:
        """Go back to plain PWM."""
        self._check()
        wanted = self._wanted
        wanted[_AT_CONTROL], wanted[_AT_MODE] = wanted[_AT_CONTROL] & ~(_RM | _HT), 0
        self.show()

    def _timing(self, rise: "Any", hold: "Any", fall: "Any", off: "Any", delay: "Any") -> "tuple[list[int], Any]":
        """The nine time registers, and the five times that they stand for."""
        # Tables 8 to 10. T1 and T3 have no zero, so their codes are one less than the step.
        (t1, t2, t3, t4, t0), used = zip(
            _snap("rise", rise, 1, 8),
            _snap("hold", hold, 0, 8),
            _snap("fall", fall, 1, 8),
            _snap("off", off, 0, 10),
            _snap("delay", delay, 0, 10),
        )
        return [step << 4 for step in t0] + [(a - 1) << 5 | b << 1 for a, b in zip(t1 + t3, t2 + t4)], used

    def _program(self, ramp: int, *times: "Any") -> "Any":
        self._check()
        registers, used = self._timing(*times)
        wanted = self._wanted
        program = bytes(registers + [wanted[_AT_CONTROL] & ~(_RM | _HT) | ramp, _RGB])
        wanted[_AT_TIMES:], wanted[_AT_RESTART] = program, wanted[_AT_RESTART] + 1 & 0xFF
        self.show()
        return used

    def _hold(self, held: bool) -> None:
        """While held, `show()` sends levels and leaves them waiting. The first one after makes them live."""
        self._wanted[_AT_HELD] = held

    def _gain(self, data: bytearray) -> int:
        return _HALF_MILLIAMPS[data[_AT_CURRENT]]

    def _mask(self, data: bytearray) -> int:
        return data[_AT_ENABLES]

    def _enable(self, value: int) -> None:
        self._wanted[_AT_ENABLES] = value

    def _configure(self, force: bool) -> "Any":
        wanted, written = self._wanted, self._written
        self._restart = wanted[_AT_RESTART]  # as it is before the times go: a callback may change them meanwhile
        held = written[_AT_HELD] = wanted[_AT_HELD]
        self._update = 0 if held and not force else _DATA_UPDATE
        # The lower of the old and new currents holds while the levels change, so no mixture exceeds a budget.
        if self._gain(wanted) < self._gain(written):
            self._set_current(wanted[_AT_CURRENT])
        elif force:
            self._set_current(written[_AT_CURRENT])
        self._send(_AT_ENABLES, _REGISTERS, force)
        return IS31FL3193._complete

    def _complete(self, force: bool) -> None:
        wanted, written = self._wanted, self._written
        if self._gain(wanted) > self._gain(written):
            self._set_current(wanted[_AT_CURRENT])
        if force or self._restart != written[_AT_RESTART]:
            written[_AT_RESTART] = self._restart
            self._set(_TIME_UPDATE, 0)  # once for all three channels, which keeps them in phase

    def _set_current(self, code: int) -> None:
        self._set(_CURRENT_SETTING, code << 2)
        self._written[_AT_CURRENT] = code


class SN3193(IS31FL3193):
    """The same part as the IS31FL3193, under its first maker's name."""
