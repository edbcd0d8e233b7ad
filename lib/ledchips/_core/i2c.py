"""What the I2C chips share: write-only registers, PWM values that wait for an update, and an SDB pin."""

from .._ports import NO_NATIVE_CODE, const
from . import load
from . import row as rows
from .checks import type_name, whole
from .chip import Chip

try:
    from .._kernels.frame_viper import gather
except NO_NATIVE_CODE:
    from .._kernels.frame import gather

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._ports.pins import ShutdownPin
    from .._types import Bus, ColorOrder, Pin

_SHUTDOWN = const(0x00)  # the same register on every part
_EIO = const(5)
_EBUSY = const(16)

_len = len  # found 7 us sooner than a built-in is


class I2CChip(Chip):
    """A new I2C chip supplies what is declared below, and its constructor ends in `_start_up`."""

    _count_milliamps: float  # the current of one count of PWM
    _gain: int  # a factor on that, for a chip whose current is a setting; otherwise 1
    _shutdown_values: "tuple[int, int]"  # what the shutdown register takes: asleep, awake
    _update_register: int  # a write to it makes new values live

    _sdb: "ShutdownPin | None" = None
    _color_order: "ColorOrder" = "RGB"
    _writeto: "Callable[[int, bytearray], int | None]"

    if TYPE_CHECKING:

        def _send_state(self, everything: bool) -> None:
            """Set `_outputs` from `_enabled`, `_write` the settings that changed, or all, and call `_send_frame`."""

    def _start_up(self, i2c: "Bus", address: int, frame: bytearray, sdb: "Pin | None", reset: int) -> None:
        """Connect, and bring the chip to a known state. `reset` is that register's number, or 0 to send nothing.

        `frame` is the message for a whole frame: the first PWM register's number, a byte for each channel,
        and, if the chip can take the update in the same write, the registers up to and with that one.
        """
        self._i2c = i2c
        self._address = address
        self._frame = frame
        self._pwm = memoryview(frame)[1:]
        self._messages = [bytearray(2 + extra) for extra in range(self._size)]  # one of each length, for `gather`
        self._frame_updates = len(frame) > self._size + 1
        self._update = bytearray((self._update_register, 0))  # with 0 for its register, new values are left waiting
        self._send = self._send  # type: ignore[method-assign]  # as `Chip` does for `show`
        self._enabled = self._all = (1 << self._size) - 1
        self._outputs = 0
        self._reset_register = reset
        if hasattr(i2c, "writeto") and not hasattr(i2c, "try_lock"):
            self._writeto = i2c.writeto
        else:
            self._writeto = load("ledchips._ports.bus", "adapt")(i2c).writeto
        if sdb is not None:
            self._sdb = load("ledchips._ports.pins", "ShutdownPin")(sdb)
        try:
            self._stop_old_effects()
            if reset and self._sdb:
                self._cut_old_frame_short()
            self._changed(reset != 0)
        except:
            self._close()
            raise

    def __repr__(self) -> str:
        return "<%s at 0x%02X %s>" % (type_name(self), self._address, list(self.buf))

    @property
    def enabled(self) -> int:
        """A bit mask of the outputs that are on. Bit 0 is OUT1."""
        return self._enabled

    @enabled.setter
    def enabled(self, value: int) -> None:
        self._check()
        self._enabled = whole("enabled", value, 0, self._all)
        self._changed(self.auto_write)

    def _stop_old_effects(self) -> None:
        """Those of every earlier driver of this address on this bus."""
        for effect in rows.animated:
            for chip in effect._chips:
                if effect._timing.way and isinstance(chip, I2CChip) and chip._address == self._address:
                    identity = load("ledchips._ports.bus", "identity")
                    if identity(chip._i2c) == identity(self._i2c):
                        effect.stop()

    def _cut_old_frame_short(self) -> None:
        """If the board was reset under a lit chip, raising SDB has just brought its frame back."""
        try:
            self._write(self._reset_register, 0)
        except OSError:  # it may not be listening yet, so the reset that counts comes after the wait
            pass

    def _wake_up(self, everything: bool) -> None:
        # The chip is woken last, so that it never shows a mixture of old and new.
        if self._sdb:
            self._sdb.on()
        if self._reset_register:  # this shuts the chip down, whatever the last program left in it
            self._write(self._reset_register, 0)
            self._reset_register = 0
        self._send_state(everything)
        self._write(_SHUTDOWN, self._shutdown_values[1])

    def _shut_down(self, everything: bool) -> None:
        if self._sdb and everything:  # it may be low already, and the chip deaf
            self._sdb.on()
        self._write(_SHUTDOWN, self._shutdown_values[0])
        self._send_state(everything)
        if self._sdb:
            self._sdb.off()

    def _fill(self, value: int) -> None:
        buf = self.buf
        for i in range(self._size):
            buf[i] = value

    def _close(self) -> None:
        if self._sdb:
            self._sdb.close()

    def _send_frame(self, everything: bool, update: bool) -> None:
        """Send the levels that changed, or all. `update` asks for the update even if none did."""
        changed = self._render(self._size, self.buf, self._pwm, self._gamma)
        if everything or changed or update:
            self._send_levels(self._all if everything else changed)

    def _send_levels(self, changed: int) -> None:
        """Send the channels that have a bit in `changed`, neighbours in one write, and then the update."""
        if changed == self._all and self._frame_updates:
            self._send(self._frame)
            return
        while changed:
            message = gather(changed, self._frame, self._messages)
            self._send(message)
            changed &= (1 << (message[0] - self._frame[0])) - 1
        if self._update[0]:
            self._send(self._update)

    def _write(self, register: int, value: int) -> None:
        pair = self._messages[0]
        pair[0] = register
        pair[1] = value
        self._send(pair)

    def _send(self, message: bytearray) -> None:
        try:
            sent = self._writeto(self._address, message)
        except OSError as error:
            raise self._explain(error)
        if sent != _len(message) and type(sent) is int:  # SoftI2C and rp2 report a refused byte by a short count alone
            raise self._explain(OSError(_EIO))

    def _explain(self, error: OSError) -> OSError:
        """A bus error, with the chip's name and address and what to check."""
        args = error.args
        errno = args[0] if args and type(args[0]) is int else _EIO
        cause = "no answer: check its power, SDA, SCL, pull-ups, address and SDB"
        if errno == _EBUSY and len(args) > 1:
            cause = args[1]
        return OSError(errno, "%s at 0x%02X: %s" % (type_name(self), self._address, cause))
