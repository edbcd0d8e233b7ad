"""The I2C buses of Linux, and a multiplexer's channels, in the shape of `machine.I2C`."""

from . import CPYTHON, const
from .clock import TICKS, sleep_ms, ticks_ms

if CPYTHON:
    from . import linux

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from .._types import LockingBus, MachineBus, SMBus

_PATIENCE_MS = const(500)
_MOST_MULTIPLEXERS = const(8)  # a TCA9548A has eight addresses
_EBUSY = const(16)


class _SMBus:
    def __init__(self, bus: "SMBus") -> None:
        self._i2c = bus

    def writeto(self, address: int, data: bytearray) -> None:
        if not (CPYTHON and linux.write_at_once(self._i2c, address, data)):
            self._i2c.write_i2c_block_data(address, data[0], list(data[1:]))


class _Busio:
    """It takes the lock itself, since `adafruit_bus_device` waits for ever, and keeps the lock after some errors."""

    def __init__(self, i2c: "LockingBus") -> None:
        self._i2c = self._root = i2c
        for _ in range(_MOST_MULTIPLEXERS):  # a multiplexer's channel would wait for ever for the bus beneath it
            if hasattr(self._root, "tca"):
                self._root = self._root.tca.i2c
        if CPYTHON:
            self.writeto = linux.with_os_errors(self.writeto)  # type: ignore[assignment, method-assign]

    def writeto(self, address: int, data: bytearray) -> None:
        i2c, root = self._i2c, self._root
        start = ticks_ms()
        locked = False
        try:
            while not (locked := root.try_lock()):
                if (ticks_ms() - start) & TICKS > _PATIENCE_MS:
                    raise OSError(_EBUSY, "the bus is locked: call i2c.unlock() after try_lock() or scan()")
                if CPYTHON:
                    linux.wait_for_unlock(root)
                else:
                    sleep_ms(1)  # the thread that has the bus needs the CPU to finish with it
            if i2c is root:
                i2c.writeto(address, data)
                root.unlock()
                return
            root.unlock()
            i2c.try_lock()  # this locks the root again, and a multiplexer that fails leaves it so
            try:
                i2c.writeto(address, data)
            finally:
                i2c.unlock()
                locked = False
        except:  # bare, since a test of the type is a branch, where a second Ctrl-C can land
            if locked:
                root.unlock()
            raise


def adapt(i2c: "Any") -> "MachineBus":
    """A bus with the `writeto` of a `machine.I2C`."""
    if hasattr(i2c, "try_lock"):
        return _Busio(i2c)
    if hasattr(i2c, "writeto"):
        return i2c
    if hasattr(i2c, "write_i2c_block_data"):
        return _SMBus(i2c)
    raise TypeError("i2c must be a bus, such as machine.I2C, busio.I2C or smbus2.SMBus, not %r" % (i2c,))
