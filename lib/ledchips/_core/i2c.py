"""What the I2C chips share: write-only registers, PWM values that wait for an update, and an SDB pin."""

from micropython import const

from . import background
from .chip import Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .._types import Bus, ColorOrder, Pin
    from .sdb import ShutdownPin

_SHUTDOWN = const(0x00)  # the same register on every part
_MANY = const(-1)  # from `lookup`: too many channels changed to send them one by one
_EIO = const(5)


class I2CChip(Chip):
    """A new I2C chip supplies what is declared below, and its constructor ends in `_start_up`."""

    _count_milliamps: float  # the current of one count of PWM
    _gain: int  # a factor on that, for a chip whose current is a setting; otherwise 1
    _shutdown_values: "tuple[int, int]"  # what the shutdown register takes: asleep, awake
    _update_register: int  # a write to it makes new values live. With 0 here, they are left waiting

    _sdb: "ShutdownPin | None" = None
    _color_order: "ColorOrder" = "RGB"
    _frame_us = 0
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
        self._pair = bytearray(2)
        self._enabled = (1 << self._size) - 1
        self._outputs = 0
        self._reset_register = reset
        if sdb is None and not background and hasattr(i2c, "writeto") and not hasattr(i2c, "try_lock"):
            self._writeto = i2c.writeto
        else:
            from .connect import connect

            connect(self, sdb)
        try:
            self._changed(reset != 0)
        except:
            self._close()
            raise

    def __repr__(self) -> str:
        from .messages import describe

        return describe(self)

    @property
    def enabled(self) -> int:
        """A bit mask of the outputs that are on. Bit 0 is OUT1."""
        return self._enabled

    @enabled.setter
    def enabled(self, value: int) -> None:
        from .checks import whole

        self._check()
        self._enabled = whole("enabled", value, 0, (1 << self._size) - 1)
        self._changed(self.auto_write)

    def _steady_frames(self) -> "Iterator[bool]":
        # A generator, because it keeps its locals from frame to frame, and each attribute costs 1.5 us.
        size, pwm = self._size, self._pwm
        render, gamma = self._render, self._gamma
        writeto, address = self._writeto, self._address
        frame, length = self._frame, len
        whole = len(frame)
        one_write = _MANY if whole > size + 1 else None  # when the frame carries its own update
        try:
            while length(buf := self.buf) == size:
                changed = render(size, buf, pwm, gamma)
                if changed != one_write:
                    if changed:
                        self._send_levels(changed)
                else:
                    sent = writeto(address, frame)
                    if sent != whole and sent is not None:
                        raise OSError(_EIO)
                yield True
        except OSError as error:
            from .messages import unanswered

            raise unanswered(self, error)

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
            self._send_levels(_MANY if everything else changed)

    def _send_levels(self, changed: int) -> None:
        """Send the channels that have a bit in `changed`, and then the update."""
        if changed == _MANY:
            self._send(self._frame)
            if len(self._frame) > self._size + 1:
                return
        else:
            channel = self._size
            while changed:
                channel -= 1
                if changed >> channel:
                    changed -= 1 << channel
                    self._write(self._frame[0] + channel, self._pwm[channel])
        if self._update_register:
            self._write(self._update_register, 0)

    def _write(self, register: int, value: int) -> None:
        self._pair[0] = register
        self._pair[1] = value
        self._send(self._pair)

    def _send(self, message: bytearray) -> None:
        try:
            sent = self._writeto(self._address, message)
            if sent != len(message) and sent is not None:
                raise OSError(_EIO)  # SoftI2C and rp2 report a refused byte by a short count alone
        except OSError as error:
            from .messages import unanswered

            raise unanswered(self, error)
