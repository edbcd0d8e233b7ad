"""The IS31FL3193 or SN3193: three channels, which can breathe unattended. This file stands alone.

Make one with `led = IS31FL3193(i2c)`, store levels with `led[:] = 255, 80, 0`, and call `show()` or `breathe()`.
"""

import time

const = int  # a board's compiler folds each `const()` by itself

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any, TypeAlias

    Times: TypeAlias = float | Iterable[float]  # in seconds: one for all channels, or one for each

ADDRESS = const(0x68)  # plus 0 to 3, by the AD pin

# Table 2
_SHUTDOWN = const(0x00)
_BREATHING_CONTROL = const(0x01)
_LED_MODE = const(0x02)
_CURRENT_SETTING = const(0x03)
_PWM = const(0x04)  # to 06h
_DATA_UPDATE = const(0x07)  # makes the PWM and LED control registers live
_T0 = const(0x0A)  # to 0Ch. T1 and T2 are six registers on, and T3 and T4 six more
_TIME_UPDATE = const(0x1C)  # makes the times live, and restarts the breath
_LED_CONTROL = const(0x1D)
_RESET = const(0x2F)

_ASLEEP = const(0x01)  # shutdown, on both parts: the SN3193's datasheet has bit 0 backwards
_AWAKE = const(0x20)
_RM = const(0x20)  # breathing control: ramp, then hold
_HT = const(0x10)  # hold on T4, not T2
_BME = const(0x04)  # drive V_BM, for the channel in the two bits below
_RGB = const(0x20)  # LED mode: one-shot programming, not plain PWM
_CS_SHIFT = const(2)  # current setting: the code is in bits 2 to 4

MILLIAMPS = (42, 10, 5, 30, 17.5)  # by their code in table 6
_RAMP_BITS = {"steady": 0, "breathe": 0, "ramp_up": _RM, "ramp_down": _RM | _HT}

# How far the chip has got with its program, which is a mode and its times
_NOT_BEGUN = const(0)
_PLAYING = const(1)
_OVER = const(2)  # a ramp, which must not be played again

_EIO = const(5)
_EBUSY = const(16)
_LOCK_WAIT_MS = const(500)

# Each level's PWM value, on the curve of the datasheet's 32 steps: a power of 1.8, on which no lit level is dark.
GAMMA = (
    b"\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x02\x02\x02\x02\x02\x03\x03\x03\x03\x04\x04"
    b"\x04\x04\x05\x05\x05\x06\x06\x06\x07\x07\x08\x08\x08\x09\x09\x0a\x0a\x0a\x0b\x0b\x0c\x0c\x0d\x0d\x0e\x0e"
    b"\x0f\x0f\x10\x10\x11\x11\x12\x12\x13\x13\x14\x15\x15\x16\x16\x17\x18\x18\x19\x1a\x1a\x1b\x1c\x1c\x1d\x1e"
    b"\x1e\x1f\x20\x20\x21\x22\x23\x23\x24\x25\x26\x26\x27\x28\x29\x29\x2a\x2b\x2c\x2d\x2e\x2e\x2f\x30\x31\x32"
    b"\x33\x34\x35\x35\x36\x37\x38\x39\x3a\x3b\x3c\x3d\x3e\x3f\x40\x41\x42\x43\x44\x45\x46\x47\x48\x49\x4a\x4b"
    b"\x4c\x4d\x4e\x4f\x50\x51\x52\x53\x54\x56\x57\x58\x59\x5a\x5b\x5c\x5d\x5f\x60\x61\x62\x63\x64\x66\x67\x68"
    b"\x69\x6b\x6c\x6d\x6e\x6f\x71\x72\x73\x74\x76\x77\x78\x7a\x7b\x7c\x7e\x7f\x80\x81\x83\x84\x86\x87\x88\x8a"
    b"\x8b\x8c\x8e\x8f\x91\x92\x93\x95\x96\x98\x99\x9a\x9c\x9d\x9f\xa0\xa2\xa3\xa5\xa6\xa8\xa9\xab\xac\xae\xaf"
    b"\xb1\xb2\xb4\xb5\xb7\xb8\xba\xbc\xbd\xbf\xc0\xc2\xc3\xc5\xc7\xc8\xca\xcc\xcd\xcf\xd0\xd2\xd4\xd5\xd7\xd9"
    b"\xda\xdc\xde\xe0\xe1\xe3\xe5\xe6\xe8\xea\xec\xed\xef\xf1\xf3\xf4\xf6\xf8\xfa\xfb\xfd\xff"
)


def _whole(name: str, value: "Any", low: int, high: int) -> int:
    if isinstance(value, int) and low <= value <= high:
        return value
    error = ValueError if isinstance(value, int) else TypeError
    raise error("%s must be an int, %d to %d, not %r" % (name, low, high, value))


def _level(value: "Any") -> int:
    if isinstance(value, bool):
        return 255 if value else 0
    return _whole("a level", value, 0, 255)


def _levels(name: str, values: "Any", count: int) -> "Sequence[int]":
    try:
        if len(values) == count:
            levels = values if isinstance(values, bytes) else list(values)  # an array's items, and not its memory
            bytes(levels)  # which checks them all
            return levels
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError("%s takes %d ints, 0 to 255, not %r" % (name, count, values))


def _with_lock(i2c: "Any") -> "Callable[[int, bytearray], None]":
    """The `writeto` of a `busio.I2C`, whose lock it takes and gives back."""

    def writeto(address: int, message: bytearray) -> None:
        locked = False
        try:
            for _ in range(_LOCK_WAIT_MS):
                if locked := i2c.try_lock():
                    i2c.writeto(address, message)
                    i2c.unlock()
                    return
                time.sleep(0.001)
        except:  # not `finally`, whose test would be one more place for Ctrl-C to land
            if locked:
                i2c.unlock()
            raise
        raise OSError(_EBUSY, "the bus is locked: call i2c.unlock() after try_lock() or scan()")

    return writeto


def _writer(i2c: "Any", address: int) -> "Callable[[bytearray], None]":
    """A function that sends a message to the chip, on any kind of bus, or raises `OSError`."""
    if not hasattr(i2c, "writeto"):
        raise TypeError("i2c must be a bus, such as machine.I2C or busio.I2C, not %r" % (i2c,))
    writeto = _with_lock(i2c) if hasattr(i2c, "try_lock") else i2c.writeto

    def write(message: bytearray) -> None:
        sent = writeto(address, message)
        if sent != len(message) and type(sent) is int:  # SoftI2C and rp2 report a refused byte by a short count alone
            raise OSError(_EIO)

    return write


def _named(error: OSError, name: str, address: int) -> OSError:
    """A bus's error, with the chip's name and what to check."""
    errno = error.args[0] if error.args and type(error.args[0]) is int else _EIO
    cause = "no answer: check its power, SDA, SCL, pull-ups, address and SDB"
    if errno == _EBUSY and len(error.args) > 1:  # the chip is not to blame
        cause = error.args[1]
    return OSError(errno, "%s at 0x%02X: %s" % (name, address, cause))


def _seconds(step: int) -> float:
    """The chip's times: 0, then 0.13 s and its doublings."""
    return (13 << (step - 1)) / 100 if step else 0


def _snap(name: str, given: "Any", first: int, last: int) -> "tuple[list[int], Any]":
    """The nearest step for each channel, and those in seconds, shaped as they were given."""
    low, high = _seconds(first), _seconds(last)
    try:
        times, is_one = [one for _, one in zip(range(4), given)], False
    except TypeError:
        times, is_one = [given] * 3, True
    error: type[Exception] = ValueError
    try:
        if len(times) == 3 and all(low - 0.00005 <= one <= high + 0.00005 for one in times):  # floats round
            steps = [min(range(first, last + 1), key=lambda step: abs(_seconds(step) - one)) for one in times]
            return steps, _seconds(steps[0]) if is_one else tuple(map(_seconds, steps))
    except TypeError:
        error = TypeError
    raise error("%s, in seconds, must be %s to %s, or three such, not %r" % (name, low, high, given))


def encode_times(
    rise: "Times" = 0.13, hold: "Times" = 0, fall: "Times" = 0.13, off: "Times" = 0, delay: "Times" = 0
) -> "tuple[bytes, tuple[Any, ...]]":
    """The nine time registers for a breath, and the five times that they stand for."""
    t1, rise = _snap("rise", rise, 1, 8)
    t2, hold = _snap("hold", hold, 0, 8)
    t3, fall = _snap("fall", fall, 1, 8)
    t4, off = _snap("off", off, 0, 10)
    t0, delay = _snap("delay", delay, 0, 10)
    values = bytearray(9)
    for out in range(3):  # tables 8 to 10. T1 and T3 have no zero, so their codes are one less than the step
        values[out] = t0[out] << 4
        values[3 + out] = (t1[out] - 1) << 5 | t2[out] << 1
        values[6 + out] = (t3[out] - 1) << 5 | t4[out] << 1
    return bytes(values), (rise, hold, fall, off, delay)


def encode_current(milliamps: float) -> int:
    """The code for one of the chip's currents."""
    if milliamps not in MILLIAMPS:
        raise ValueError("current must be 5, 10, 17.5, 30 or 42 (mA), not %r" % (milliamps,))
    return MILLIAMPS.index(milliamps)


def _check_address(address: int) -> int:
    if type(address) is not int:
        raise TypeError("address must be 0x68 to 0x6B, not %r" % (address,))
    if not ADDRESS <= address <= ADDRESS + 3:
        doubled = ADDRESS <= address >> 1 <= ADDRESS + 3
        hint = ", which includes the R/W bit: use 0x%02X" % (address >> 1) if doubled else ""
        raise ValueError("address must be 0x68 to 0x6B, not 0x%02X%s" % (address, hint))
    return address


class IS31FL3193:
    """`address` follows the AD pin: GND 0x68, SCL 0x69, SDA 0x6A, VDD 0x6B. `gamma` is a table of 256 values, or None.

    With `reset=False` nothing is sent until the first `show()`, so a chip that is lit or breathing carries on.
    """

    name = "IS31FL3193"  # for errors
    auto_show = True  # whether a setting, a breath, `sleep`, `wake` and `refresh` end in a `show()`

    def __init__(
        self,
        i2c: "Any",
        *,
        address: int = ADDRESS,
        current: float = 17.5,
        gamma: "Sequence[int] | None" = GAMMA,
        reset: bool = True,
    ) -> None:
        self.address = _check_address(address)
        self._current = self._current_sent = encode_current(current)
        self._gamma = range(256) if gamma is None else bytes(_levels("gamma", gamma, 256))
        self._write = _writer(i2c, address)
        self.pwm = bytearray(3)
        self._messages = bytearray(2), bytearray(3), bytearray(4)  # of each length: slicing allocates
        self._update = bytearray((_DATA_UPDATE, 0))
        self._enabled = 0b111
        self._mark_bits = 0
        self._mode, self._times, self._progress = "steady", bytes(9), _NOT_BEGUN
        self._no_breath = self._no_update = False  # see `suspend`
        self._live = self._awake = True
        self._stale = True  # the chip may differ in more than its PWM values, so the next `show()` sends everything
        self._reset = reset
        if reset:
            self.show()

    def __len__(self) -> int:
        return len(self.pwm)

    def __setitem__(self, index: "int | slice", value: "int | Sequence[int]") -> None:
        """Store a level from 0 to 255, or a slice of them. True is 255."""
        pwm, gamma = self.pwm, self._gamma
        if isinstance(index, slice):
            channels = range(len(pwm))[index]
            channel, step = channels.start, channels.step
            for level in _levels("this slice", value, len(channels)):
                pwm[channel] = gamma[255 if level is True else level]
                channel += step
        elif -len(pwm) <= index < len(pwm):
            pwm[index] = gamma[_level(value)]
        else:
            raise IndexError("a channel must be 0 to %d, not %r" % (len(pwm) - 1, index))

    def fill(self, level: int) -> None:
        """Store one level in every channel."""
        pwm, value = self.pwm, self._gamma[_level(level)]
        for channel in range(len(pwm)):
            pwm[channel] = value

    def show(self, channels: int = -1) -> None:
        """Send `pwm`, or those of its channels that have a bit in `channels`, and make it live."""
        try:
            if self._stale:
                self._send_everything()
            elif channels:
                self._send_pwm(channels)
        except BaseException as error:
            raise self._failed(error)

    def ping(self) -> None:
        """Raise `OSError` unless the chip answers. Unlike `refresh()`, this does not restart a breath."""
        try:
            self._put(_CURRENT_SETTING, self._current_sent << _CS_SHIFT)
        except BaseException as error:
            raise self._failed(error)

    @property
    def enabled(self) -> int:
        """A bit mask of the outputs that are on. Bit 0 is OUT1."""
        return self._enabled

    @enabled.setter
    def enabled(self, value: int) -> None:
        self._enabled = _whole("enabled", value, 0, 0b111)
        self._changed()

    @property
    def current(self) -> float:
        """Each output's full current in mA: 5, 10, 17.5, 30 or 42."""
        return MILLIAMPS[self._current]

    @current.setter
    def current(self, milliamps: float) -> None:
        self._current = encode_current(milliamps)
        self._changed()

    channel_milliamps = current

    @property
    def mark(self) -> "int | None":
        """None, or the channel whose breath the V_BM pin marks: low from the end of its rise to the end of its fall."""
        return self._mark_bits - _BME if self._mark_bits else None

    @mark.setter
    def mark(self, channel: "int | None") -> None:
        self._mark_bits = 0 if channel is None else _BME | _whole("mark, if not None,", channel, 0, 2)
        self._changed()

    @property
    def mode(self) -> str:
        """Which was called last: "steady", "breathe", "ramp_up" or "ramp_down"."""
        return self._mode

    @property
    def playing(self) -> bool:
        """Whether the chip has begun a breath or a ramp, and nothing has cut that short."""
        return self._mode != "steady" and self._progress == _PLAYING and not self._no_breath

    def breathe(
        self, rise: "Times" = 1.04, hold: "Times" = 0, fall: "Times" = 1.04, off: "Times" = 0, delay: "Times" = 0
    ) -> "tuple[Any, ...]":
        """Breathe up to the levels. Each time snaps to the nearest that the chip has. Returns the five used."""
        times, used = encode_times(rise, hold, fall, off, delay)
        self.play("breathe", times)
        return used

    def ramp_up(self, rise: "Times" = 1.04) -> "Any":
        """Rise to the levels and stay lit. Returns the time used."""
        times, used = encode_times(rise=rise)
        self.play("ramp_up", times)
        return used[0]

    def ramp_down(self, fall: "Times" = 1.04) -> "Any":
        """Fall from the levels and stay dark, after the chip's shortest rise, 0.13 s. Returns the time used."""
        times, used = encode_times(fall=fall)
        self.play("ramp_down", times)
        return used[2]

    def steady(self) -> None:
        """Go back to plain PWM."""
        self.play("steady", self._times)

    def play(self, mode: str, times: bytes) -> None:
        """Begin a `mode`, with the registers from `encode_times`. A breath that is given again carries on."""
        if _RAMP_BITS[mode] or mode != self._mode or times != self._times:
            self._mode, self._times, self._progress = mode, times, _NOT_BEGUN
        self._changed()

    def suspend(self, *, breath: bool = False, update: bool = False) -> None:
        """Until the next call, do without the breath, or without the update, which leaves new levels waiting."""
        if breath != self._no_breath:
            self._interrupt()
        elif update != self._no_update:
            self._stale = True
        self._no_breath, self._no_update = breath, update
        if self.auto_show:
            self.show()

    def sleep(self) -> None:
        """Go dark and shut down, keeping the levels."""
        self._interrupt()
        self._awake = False
        self._changed()

    def wake(self) -> None:
        """Light up again."""
        self._awake = True
        self._changed()

    def refresh(self, reset: bool = False) -> None:
        """Send the whole state again, to a chip that lost power. With `reset`, clear its registers first."""
        self._interrupt()
        self._reset = self._reset or reset
        self._changed()

    def deinit(self) -> None:
        """Shut down for good. If a write fails, it can be called again."""
        if self._live:
            self._interrupt()
            self._awake = False
            self.show()
            self._live, self._stale = False, True

    def _changed(self) -> None:
        self._stale = True
        if self.auto_show:
            self.show()

    def _interrupt(self) -> None:
        """The chip will begin its program anew. That suits a breath, but a ramp gets the light in which it ends."""
        self._stale = True
        if self._progress == _PLAYING:
            self._progress = _OVER if _RAMP_BITS[self._mode] else _NOT_BEGUN

    def _failed(self, error: BaseException) -> BaseException:
        self._interrupt()  # the chip cannot be read, so nobody knows what it holds
        return _named(error, self.name, self.address) if isinstance(error, OSError) else error

    def _send_everything(self) -> None:
        """Shutdown comes first and waking last, so that old and new never show mixed.

        A program that is playing is left alone, since its times, its mode or waking could each restart it.
        """
        if not self._live:
            raise ValueError("%s was used after deinit(): make a new one" % self.name)
        if self._no_breath and _RAMP_BITS[self._mode]:
            self._progress = _OVER
        over = self._progress == _OVER
        plain = over or self._no_breath or self._mode == "steady"
        if self._reset:  # this shuts the chip down, whatever the last program left in it
            self._put(_RESET, 0)
            self._reset = False
        if not self._awake:
            self._put(_SHUTDOWN, _ASLEEP)
        # The lower of the old and new currents holds while the levels change, so that no mixture is too bright.
        if MILLIAMPS[self._current] < MILLIAMPS[self._current_sent]:
            self._current_sent = self._current
        self._put(_CURRENT_SETTING, self._current_sent << _CS_SHIFT)
        self._put(_LED_CONTROL, 0 if over and self._mode == "ramp_down" and not self._no_breath else self._enabled)
        if plain:  # the levels go before the mode, or those of a breath would show in full
            self._send_pwm(0b111)
        self._put(_BREATHING_CONTROL, _RAMP_BITS[self._mode] | self._mark_bits)
        if self._progress != _PLAYING:
            for i in range(9):
                self._put(_T0 + i // 3 * 6 + i % 3, self._times[i])
            self._put(_LED_MODE, 0 if plain else _RGB)
        if not plain:  # they go after it, or they would show in full themselves
            self._send_pwm(0b111)
        if self._current_sent != self._current:
            self._put(_CURRENT_SETTING, self._current << _CS_SHIFT)
            self._current_sent = self._current
        if self._progress != _PLAYING:
            self._put(_TIME_UPDATE, 0)  # once for all three channels, which keeps them in phase
            if self._awake:
                self._put(_SHUTDOWN, _AWAKE)
                self._progress = _OVER if over else _PLAYING
        self._stale = False

    def _send_pwm(self, channels: int) -> None:
        """One write goes from the first of these channels to the last, and then comes the update."""
        if len(self.pwm) != 3:
            raise ValueError("pwm must keep its length of 3, not %d" % len(self.pwm))
        if channels & 0b111:
            first = 0 if channels & 0b001 else 1 if channels & 0b010 else 2
            last = 2 if channels & 0b100 else 1 if channels & 0b010 else 0
            message = self._messages[last - first]
            message[0] = _PWM + first
            for i in range(1, len(message)):
                message[i] = self.pwm[first + i - 1]
            self._write(message)
        if not self._no_update or self._progress == _NOT_BEGUN:
            self._write(self._update)

    def _put(self, register: int, value: int) -> None:
        message = self._messages[0]
        message[0], message[1] = register, value
        self._write(message)


class SN3193(IS31FL3193):
    """The same part, under its first maker's name."""

    name = "SN3193"
