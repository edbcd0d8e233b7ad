"""The I2C buses of CircuitPython and Linux, in the shape of `machine.I2C`, and how to tell one bus from another."""

import os
import sys

from . import CPYTHON, const
from .clock import TICKS, sleep_ms, ticks_ms

if CPYTHON:
    from .blinka import wait_for_unlock

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from .._types import LockingBus, MachineBus, SMBus

_PATIENCE_MS = const(500)
_MOST_MULTIPLEXERS = const(8)  # a TCA9548A has eight addresses
_EIO = const(5)
_EBUSY = const(16)
_EOPNOTSUPP = const(95)


class _SMBus:
    def __init__(self, bus: "SMBus") -> None:
        self._bus: Any = bus
        self._message = getattr(sys.modules.get("smbus2"), "i2c_msg", None) if hasattr(bus, "i2c_rdwr") else None

    def writeto(self, address: int, data: bytearray) -> None:
        # The other calls set the bus's address first, which could misdirect another thread's transfer.
        if self._message:
            try:
                self._bus.i2c_rdwr(self._message.write(address, bytes(data)))
                return
            except OSError as error:
                if error.errno != _EOPNOTSUPP:
                    raise
                self._message = None  # the adapter speaks only SMBus
        self._bus.write_i2c_block_data(address, data[0], list(data[1:]))


class _Busio:
    """It takes the lock itself, since `adafruit_bus_device` waits for ever, and keeps the lock after some errors."""

    def __init__(self, i2c: "LockingBus") -> None:
        self._i2c = self._root = i2c
        for _ in range(_MOST_MULTIPLEXERS):  # a multiplexer's channel would wait for ever for the bus beneath it
            if hasattr(self._root, "tca"):
                self._root = self._root.tca.i2c

    def writeto(self, address: int, data: bytearray) -> None:
        try:
            self._write(address, data)
        except RuntimeError as error:  # how some of Blinka's USB bridges report a missing acknowledge
            if CPYTHON and not isinstance(error, RecursionError):
                raise OSError(_EIO, str(error))
            raise  # the stack is full

    def _write(self, address: int, data: bytearray) -> None:
        i2c, root = self._i2c, self._root
        start = ticks_ms()
        locked = False
        try:
            while not (locked := root.try_lock()):
                if (ticks_ms() - start) & TICKS > _PATIENCE_MS:
                    raise OSError(_EBUSY, "the bus is locked: call i2c.unlock() after try_lock() or scan()")
                if CPYTHON:
                    wait_for_unlock(root)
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
    """A bus that is not a `machine.I2C`, with that one's `writeto`."""
    if hasattr(i2c, "try_lock"):
        return _Busio(i2c)
    if hasattr(i2c, "write_i2c_block_data"):
        return _SMBus(i2c)
    raise TypeError("i2c must be a bus, such as machine.I2C, busio.I2C or smbus2.SMBus, not %r" % (i2c,))


def identity(i2c: "Any") -> object:
    """A value that is equal for objects of the same wires. Programs often make a new object for each chip."""
    if repr(i2c).startswith("I2C(") or repr(i2c).startswith("SoftI2C("):  # `machine`'s
        return repr(i2c).split(", freq=")[0]  # "I2C(0" or "SoftI2C(scl=5, sda=4"
    try:
        # On Linux, the file that smbus2 or Blinka's `busio.I2C` has open.
        device = os.fstat(i2c.fd if hasattr(i2c, "fd") else i2c._i2c._i2c_bus._device.fileno())
    except (AttributeError, OSError, TypeError, ValueError):  # neither, or closed
        return id(i2c)
    return device.st_dev, device.st_ino
