"""A CircuitPython or Blinka bus, in the shape of `machine.I2C`."""

from adafruit_bus_device.i2c_device import I2CDevice
from micropython import const

from .clock import TICKS, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_PATIENCE_MS = const(500)
_EIO = const(5)
_EBUSY = const(16)


class Bus:
    def __init__(self, i2c: "Any", address: int) -> None:
        self._device = I2CDevice(i2c, address, probe=False)  # its probe can read, which these chips must not be
        self._channel = i2c if hasattr(i2c, "tca") else None
        while hasattr(i2c, "tca"):  # a multiplexer's channel would wait forever for the bus beneath it
            i2c = i2c.tca.i2c
        self._root = i2c

    def writeto(self, address: int, data: "Any") -> None:
        # Not `with self._device`, which also waits forever, and keeps the lock after some errors.
        root, start = self._root, ticks_ms()
        locked = False
        try:
            while not (locked := root.try_lock()):
                if ticks_ms() - start & TICKS > _PATIENCE_MS:
                    raise OSError(_EBUSY, "the bus is locked: call i2c.unlock() after try_lock() or scan()")
            self._write(data)
            root.unlock()
        except:  # bare, since a test of the type is a branch, where a second Ctrl-C can land
            if locked:
                root.unlock()
            raise

    def _write(self, data: "Any") -> None:
        channel = self._channel
        try:
            if channel is None:
                return self._device.write(data)
            self._root.unlock()
            channel.try_lock()
            try:
                self._device.write(data)
            finally:
                channel.unlock()
        except RuntimeError as error:  # how some of Blinka's USB bridges report a missing acknowledge
            raise OSError(_EIO, str(error))
