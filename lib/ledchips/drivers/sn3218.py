"""The SN3218 or IS31FL3218, with 18 channels, and the SN3112, with 9 or 12. This file stands alone.

Make one with `leds = SN3218(i2c)`, store levels with `leds[0] = 255`, and send them with `leds.show()`.
"""

import time

const = int  # a board's compiler folds each `const()` by itself

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    Message = bytearray | memoryview

_ADDRESS = const(0x54)  # the datasheet's "1010 1000" includes the R/W bit

# Table 2
_SHUTDOWN = const(0x00)  # 0 is asleep, and 1 awake
_PWM = const(0x01)  # to 12h
_LED_CONTROL = const(0x13)  # to 15h, six outputs each
_UPDATE = const(0x16)  # makes the two above live
_RESET = const(0x17)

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


def _with_lock(i2c: "Any") -> "Callable[[int, Message], None]":
    """The `writeto` of a `busio.I2C`, whose lock it takes and gives back."""

    def writeto(address: int, message: "Message") -> None:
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


def _writer(i2c: "Any", address: int) -> "Callable[[Message], None]":
    """A function that sends a message to the chip, on any kind of bus, or raises `OSError`."""
    if not hasattr(i2c, "writeto"):
        raise TypeError("i2c must be a bus, such as machine.I2C or busio.I2C, not %r" % (i2c,))
    writeto = _with_lock(i2c) if hasattr(i2c, "try_lock") else i2c.writeto

    def write(message: "Message") -> None:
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


class SN3218:
    """`gamma` is a table of 256 values, or None. With `reset=False` nothing is sent until the first `show()`."""

    name = "SN3218"  # for errors
    address = _ADDRESS
    channel_milliamps = 23  # with the datasheet's R_EXT of 3.3 k
    auto_show = True  # whether `enabled`, `sleep`, `wake` and `refresh` end in a `show()`

    _size = 18
    _skipped = 0  # the channels of the register map that come before OUT1

    def __init__(self, i2c: "Any", *, gamma: "Sequence[int] | None" = GAMMA, reset: bool = True) -> None:
        self._gamma = range(256) if gamma is None else bytes(_levels("gamma", gamma, 256))
        self._write = _writer(i2c, _ADDRESS)
        self._frame = bytearray(1 + _UPDATE)  # the registers by number, which is also a message that writes them all
        self._frame[0] = _PWM
        self.pwm = memoryview(self._frame)[_PWM + self._skipped :][: self._size]
        self._in_frame = None if self._skipped else self.pwm  # an SN3112's datasheet leaves some registers unlisted
        scratch = memoryview(bytearray(1 + self._size))
        self._messages = [scratch[: 2 + extra] for extra in range(self._size)]  # of each length: slicing allocates
        self._update = bytearray((_UPDATE, 0))
        self._enabled = self._all = (1 << self._size) - 1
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
            elif channels & self._all == self._all and self.pwm is self._in_frame:
                self._write(self._frame)
            elif channels:
                self._send_pwm(channels & self._all)
        except BaseException as error:
            self._stale = True  # the chip cannot be read, so nobody knows how much arrived
            raise _named(error, self.name, self.address) if isinstance(error, OSError) else error

    @property
    def enabled(self) -> int:
        """A bit mask of the outputs that are on. Bit 0 is OUT1."""
        return self._enabled

    @enabled.setter
    def enabled(self, value: int) -> None:
        self._enabled = _whole("enabled", value, 0, self._all)
        self._changed()

    def sleep(self) -> None:
        """Go dark and shut down, keeping the levels."""
        self._awake = False
        self._changed()

    def wake(self) -> None:
        """Light up again."""
        self._awake = True
        self._changed()

    def refresh(self, reset: bool = False) -> None:
        """Send the whole state again, to a chip that lost power. With `reset`, clear its registers first."""
        self._reset = self._reset or reset
        self._changed()

    def deinit(self) -> None:
        """Shut down for good. If a write fails, it can be called again."""
        if self._live:
            self._awake, self._stale = False, True
            self.show()
            self._live, self._stale = False, True

    def _changed(self) -> None:
        self._stale = True
        if self.auto_show:
            self.show()

    def _send_everything(self) -> None:
        """Shutdown comes first and waking last, so that old and new never show mixed."""
        if not self._live:
            raise ValueError("%s was used after deinit(): make a new one" % self.name)
        if self._reset:  # this shuts the chip down, whatever the last program left in it
            self._put(_RESET, 0)
            self._reset = False
        if not self._awake:
            self._put(_SHUTDOWN, 0)
        outputs = self._enabled << self._skipped
        for i in range((self._skipped + self._size + 5) // 6):
            self._frame[_LED_CONTROL + i] = bits = (outputs >> 6 * i) & 0x3F
            self._put(_LED_CONTROL + i, bits)
        self._send_pwm(self._all)
        if self._awake:
            self._put(_SHUTDOWN, 1)
        self._stale = False

    def _send_pwm(self, channels: int) -> None:
        """Send some channels, neighbours in one write, and then the update."""
        pwm, last = self.pwm, self._size - 1
        if len(pwm) != self._size:
            raise ValueError("pwm must keep its length of %d, not %d" % (self._size, len(pwm)))
        while channels:
            while not channels >> last:
                last -= 1
            first = last
            while channels & (0b111 << first >> 3):  # a new write costs two bytes, so go on across a gap of two
                first -= 1
            message = self._messages[last - first]
            message[0] = _PWM + self._skipped + first
            for i in range(1, len(message)):
                message[i] = pwm[first + i - 1]
            self._write(message)
            channels &= (1 << first) - 1
        self._write(self._update)

    def _put(self, register: int, value: int) -> None:
        message = self._messages[0]
        message[0], message[1] = register, value
        self._write(message)


class SN3112(SN3218):
    """`channels` is 9 for the SN3112-09, and 12 for the -12. They are channels 3 to 14 of the SN3218's map."""

    name = "SN3112"
    _skipped = 3

    def __init__(
        self, i2c: "Any", *, channels: int = 9, gamma: "Sequence[int] | None" = GAMMA, reset: bool = True
    ) -> None:
        if channels not in (9, 12):
            raise ValueError("channels must be 9 or 12, not %r" % (channels,))
        self._size = int(channels)
        super().__init__(i2c, gamma=gamma, reset=reset)


IS31FL3218 = SN3218
