"""What the I2C chips share: write-only registers, a shutdown register at 00h, and an SDB pin."""

from micropython import const

from .chip import Chip
from .row import load

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_AWAKE = const(0)
_SHUTDOWN = const(0x00)
_EIO = const(5)


class I2CChip(Chip):
    """`_frame` is a ready message: the first PWM register's number, then the values last sent."""

    _power: bytes  # the shutdown register's values: asleep, awake
    _update: int  # the register that makes held values live, or 0 to leave them held
    _reset: int  # the reset register, until it has been written

    if TYPE_CHECKING:

        def _enable(self, value: int) -> None: ...
        def _configure(self, force: bool) -> "Any":
            """Send the settings that changed, or all. May return more to do once the levels are live."""

    def _connect(self, i2c: "Any", address: int, sdb: "Any", data: bytearray) -> None:
        if hasattr(i2c, "try_lock"):
            i2c = load("_ports.busio_bus").Bus(i2c, address)
        elif not hasattr(i2c, "writeto"):
            raise TypeError("i2c must be a bus, such as machine.I2C or busio.I2C, not %r" % (i2c,))
        self._i2c = i2c
        self._address = address
        self._frame = data
        self._pwm = memoryview(data)[1:]
        self._pair = bytearray(2)
        self._enable((1 << self._size) - 1)
        self._sdb = None if sdb is None else load("_ports.pins").Shutdown(sdb, self)
        try:
            self.show()
        except:
            self._close()
            raise

    def __repr__(self) -> str:
        return "<%s at 0x%02X %s>" % (type(self).__name__, self._address, list(self.buf))

    @property
    def enabled(self) -> int:
        """A bit mask of the outputs that are on. Bit 0 is OUT1."""
        return self._mask(self._wanted)

    @enabled.setter
    def enabled(self, value: int) -> None:
        self._check()
        checks = load("_core.checks")
        self._enable(checks.within("enabled", value, 0, (1 << self._size) - 1, checks.whole))
        if self.auto_write:
            self.show()

    def _frames(self) -> "Iterator[None]":
        # The chip is shut down first or woken last, so it never shows a mixture of old and new.
        wanted, written, frame, pwm, size = self._wanted, self._written, self._frame, self._pwm, self._size
        writeto, address, sdb = self._i2c.writeto, self._address, self._sdb
        index, length, whole = bytearray(7), len, len(frame)
        unlatched = whole == size + 1  # the SN3218's frame is longer: it runs on through its update register
        lost = settling = True
        few = -1  # the most changes worth sending one by one
        try:
            while True:
                if settling or wanted != written:
                    settling = True
                    awake = wanted[_AWAKE]
                    switching = lost or awake != written[_AWAKE]
                    if switching and sdb:
                        sdb.on()
                    if self._reset:  # this shuts the chip down, whatever the last program left in it
                        self._set(self._reset, 0)
                        self._reset = 0
                    if not awake:
                        self._set(_SHUTDOWN, self._power[0])
                    finish = self._configure(lost)

                buf = self.buf
                if length(buf) != size:
                    raise load("_core.checks").resized(self)
                render = self._render
                count = render(size, buf, pwm, self._gamma, index)
                if count > few:
                    count = writeto(address, frame)
                    if count != whole and count is not None:
                        raise OSError(_EIO)
                    if unlatched and self._update:
                        self._set(self._update, 0)
                elif count or settling:
                    for i in range(count):
                        self._set(frame[0] + index[i], pwm[index[i]])
                    if self._update:
                        self._set(self._update, 0)

                if settling:
                    if finish:
                        finish(self, lost)
                    if awake and switching:
                        self._set(_SHUTDOWN, self._power[1])
                    written[_AWAKE] = awake
                    lost = settling = False
                    few = size // 3  # a register alone takes three bytes on the bus
                    if not awake:
                        if sdb:
                            sdb.off()
                        while not wanted[_AWAKE]:
                            self._finish()
                            yield
                        continue
                yield
        except OSError as error:
            raise load("_core.checks").unanswered(self, error)

    def _send(self, index: int, data: bytes, force: bool) -> None:
        """Send the settings from `index` on to the registers in `data`: those that changed, or all."""
        for register in data:
            value = self._wanted[index]
            if force or value != self._written[index]:
                self._set(register, value)
                self._written[index] = value
            index += 1

    def _set(self, address: int, value: int) -> None:
        pair = self._pair
        pair[0], pair[1] = address, value
        if self._i2c.writeto(self._address, pair) not in (2, None):
            raise OSError(_EIO)  # SoftI2C and rp2 report a refused byte by a short count alone

    def _close(self) -> None:
        if self._sdb:
            self._sdb.close()
