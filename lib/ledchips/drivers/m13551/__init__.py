"""Chains of M13551s, on one three-level wire. This folder stands alone.

Make one with `chain = M13551(Pin(2), 30)`, store levels with `chain[0] = 255`, and send them with `chain.show()`.

The datasheet's figure of the waveform is missing, so this reading of its text is INFERRED:

- A bit is the line driven high or low, and then released to the middle level. Each back end does
  just that, for the bytes that it is given: bit 0 first on a pin, and bit 7 first on an SPI bus.
- The chain is one long shift register, so the farthest chip's word goes first. The word is
  OUT1 << 16 | OUT2 << 8 | OUT3, and its bit 0 leads unless `lsb_first` is false: see `_pack`.
- A rest of 0.4 ms latches it.
"""

from ._board import CIRCUITPYTHON, FAMILY, NO_NATIVE_CODE, RUNS_NATIVE_CODE, const, sleep_us, stamp, us_since
from ._pins import check, is_machine

try:
    if not RUNS_NATIVE_CODE:
        raise ImportError
    from ._pack_viper import pack
except NO_NATIVE_CODE:
    from ._pack import pack

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from ._pins import Pin
    from ._spi import SPI
    from ._wire import Wire

_MAX_CHIPS = const(4096)
_MAX_FREQ = const(660_000)  # an absolute maximum rating
_MIN_FREQ = const(5000)  # keeps the gap after a bit well short of a latch
_MIN_LATCH_US = const(400)

# A chain's states
_AWAKE = const(0)
_DARK_OWED = const(1)  # asleep, but the chips may still be lit
_DARK = const(2)
_CLOSED = const(3)

BACKENDS = "pio", "thumb", "viper", "python"  # for a pin, the best first

# Each level's PWM value: a power of 1.8, on which no lit level is dark.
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

# By pin or bus. MicroPython runs no `__del__`, so it is the next chain there that frees a dropped one.
_chains: "dict[int | str, M13551]" = {}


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


def _whole(name: str, value: "Any", low: int, high: int) -> int:
    if isinstance(value, int) and low <= value <= high:
        return value
    error = ValueError if isinstance(value, int) else TypeError
    raise error("%s must be an int, %d to %d, not %r" % (name, low, high, value))


def _rounded(value: "Any") -> "Any":
    """A number such as 600e3 as an int. Anything else is left for `_whole` to refuse."""
    try:
        return round(value + 0)
    except (TypeError, ValueError, OverflowError):
        return value


def load_backend(name: str) -> "type[Wire] | None":
    """Load a back end, or return None if this board cannot run it.

    Each is asked for only where it could serve, since a board compiles a whole file before its first line can refuse.
    """
    wire: Any = None
    try:
        if name == "pio" and FAMILY.startswith("RP") and CIRCUITPYTHON:
            from ._rp2pio import Wire as wire
        elif name == "pio" and FAMILY.startswith("RP"):
            from ._pio import Wire as wire
        elif name == "thumb" and FAMILY.startswith("RP") and RUNS_NATIVE_CODE:
            from ._thumb import Wire as wire
        elif name == "viper" and FAMILY and RUNS_NATIVE_CODE:
            from ._viper import Wire as wire
        elif name == "python":
            from ._python import Wire as wire
        elif name == "spi":
            from ._spi import Wire as wire
    except NO_NATIVE_CODE:
        if name in ("python", "spi"):  # which run anywhere, so the error is news
            raise
    return wire


class M13551:
    """`n` chips on `pin`, which start dark. Channel 3k is OUT1, blue, of chip k, and chip 0 is nearest to the board.

    `oe` is the active-low enable of a tri-state buffer whose input is `pin`. No bit is faster than `freq`, and frames
    are `latch_us` apart. `backend` is one of `BACKENDS`, or None for the best. `gamma` is 256 values, or None.

    `pin` can also be an SPI bus, with MOSI on the buffer's input and SCK on its enable. `backend` is then "spi".
    """

    channel_milliamps = 18
    order = "BGR"

    def __init__(
        self,
        pin: "Pin | SPI",
        n: int = 1,
        *,
        oe: "Pin | None" = None,
        freq: int = 600_000,
        latch_us: int = 800,
        lsb_first: bool = True,
        backend: "str | None" = None,
        gamma: "Sequence[int] | None" = GAMMA,
    ) -> None:
        self._size = size = 3 * _whole("n", n if isinstance(n, float) else _rounded(n), 1, _MAX_CHIPS)
        self._freq = _whole("freq, in Hz,", _rounded(freq), _MIN_FREQ, _MAX_FREQ)
        self._latch_us = _whole("latch_us", _rounded(latch_us), _MIN_LATCH_US, 1_000_000)
        self._lsb_first = bool(lsb_first)
        self._gamma = range(256) if gamma is None else bytes(_levels("gamma", gamma, 256))
        self._pin, self._oe = pin, oe
        if hasattr(pin, "write_readinto") and not is_machine(pin):  # a test's `Mock` has both, and is a pin
            from ._spi import check_bus, identity, translate

            check_bus(pin, oe, backend, size, self._freq)
            self._key = identity(pin)
            self._pack = translate
            backends: Sequence[str] = ("spi",)
        else:
            check("pin", pin)
            if oe is not None:
                check("oe", oe)
                if oe is pin:
                    raise ValueError("oe must be another pin than the data's")
            self._key = id(pin)
            self._pack = pack
            backends = BACKENDS
        self.pwm = bytearray(size)
        self._data = bytearray(size)  # in the wire's order. Only this is read in the background
        self._state = _AWAKE
        self.on_replaced: Callable[[], None] = self.deinit  # what the next chain on this pin or bus calls
        self.backend, self._wire = self._open(backends, backend)
        _chains[self._key] = self
        self._sent_at = stamp()  # for all we know, a frame has just ended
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
        """Send `pwm`. A chain takes only whole frames, whatever `channels` is."""
        if self._state == _CLOSED:
            raise ValueError("M13551 was used after deinit(): make a new one")
        if len(self.pwm) != self._size:  # native code checks no bounds
            raise ValueError("pwm must keep its length of %d, not %d" % (self._size, len(self.pwm)))
        if self._state != _DARK:
            self._send()

    @property
    def frame_us(self) -> int:
        """About how long a frame holds the wire, with its latch."""
        return self._wire.frame_us + self._latch_us

    def sleep(self) -> None:
        """Go dark, keeping the levels. The chip has no shutdown."""
        if self._state == _AWAKE:
            self._state = _DARK_OWED
        self.show()

    def wake(self) -> None:
        """Light up again."""
        if self._state != _CLOSED:
            self._state = _AWAKE
        self.show()

    def refresh(self) -> None:
        """Send a frame again, to chips that lost power."""
        if self._state == _DARK:
            self._state = _DARK_OWED
        self.show()

    def deinit(self) -> None:
        """Go dark, and give back the pins and the hardware, even if the frame fails. Then it can be called again."""
        if _chains.get(self._key) is not self:
            return
        state = self._state
        if state == _CLOSED:
            self._wire = type(self._wire)(self._pin, self._oe, self._freq, self._data)
        try:
            self._state = _CLOSED
            if state != _DARK:
                self._send()
            sleep_us(self._wire.background_us + self._latch_us)
        finally:
            self._wire.close()
        del _chains[self._key]

    def _send(self) -> None:
        """The last frame, and its latch, have been running down while the program worked."""
        left = self._wire.background_us + self._latch_us - us_since(self._sent_at)
        if left > 0:
            sleep_us(left + 1)
        state = self._state
        if state == _AWAKE:
            self._pack(self._size, self.pwm, self._data, self._lsb_first)
        else:
            self._clear()
        try:
            self._wire.send()
        except:  # a frame that was cut short must latch too, before the next begins
            self._sent_at = stamp()
            raise
        self._sent_at = stamp()
        if state == self._state == _DARK_OWED:  # unless a callback has changed it meanwhile
            self._state = _DARK

    def _clear(self) -> None:
        for i in range(self._size):
            self._data[i] = 0

    def _open(self, backends: "Sequence[str]", backend: "str | None") -> "tuple[str, Wire]":
        """The best back end that can take the pin or bus, and its name."""
        failure = None
        for name in backends:
            if backend in (None, name) and (wire_class := load_backend(name)):
                wire_class.check(8 * self._size, self._freq)
                if self._key in _chains:
                    _chains[self._key].on_replaced()
                try:
                    return name, wire_class(self._pin, self._oe, self._freq, self._data)
                except OSError as error:  # its hardware is all taken, or cannot reach the pin
                    failure = error
        if failure:
            raise failure
        names = [name for name in BACKENDS if load_backend(name)]
        raise ValueError("backend must be one of %r on this board, not %r" % (names, backend))
