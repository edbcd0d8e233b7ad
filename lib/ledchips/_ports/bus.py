"""The buses of CircuitPython and Linux, in the shape of `machine.I2C`."""

from micropython import const

from .clock import TICKS, sleep_ms, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import LockingBus, MachineBus, SMBus

_PATIENCE_MS = const(500)
_EIO = const(5)
_EBUSY = const(16)


def adapt(i2c: object, address: int) -> "MachineBus":
    """Something whose `writeto` reaches one address on a bus that is not a `machine.I2C`."""
    if hasattr(i2c, "try_lock"):
        return _Busio(i2c, address)  # type: ignore[arg-type]
    if hasattr(i2c, "write_i2c_block_data"):
        return _SMBus(i2c)
    raise TypeError("i2c must be a bus, such as machine.I2C, busio.I2C or smbus2.SMBus, not %r" % (i2c,))


class _SMBus:
    def __init__(self, bus: "SMBus") -> None:
        self._bus = bus

    def writeto(self, address: int, data: bytearray) -> None:
        self._bus.write_i2c_block_data(address, data[0], list(data[1:]))


class _Busio:
    def __init__(self, i2c: "LockingBus", address: int) -> None:
        from adafruit_bus_device.i2c_device import I2CDevice

        self._device = I2CDevice(i2c, address, probe=False)  # its probe can read, which these chips must not be
        self._channel = i2c if hasattr(i2c, "tca") else None
        while hasattr(i2c, "tca"):  # a multiplexer's channel would wait forever for the bus beneath it
            i2c = i2c.tca.i2c
        self._root = i2c

    def writeto(self, address: int, data: bytearray) -> None:
        # Not `with self._device`, which also waits forever, and keeps the lock after some errors.
        root = self._root
        start = ticks_ms()
        locked = False
        try:
            while not (locked := root.try_lock()):
                if (ticks_ms() - start) & TICKS > _PATIENCE_MS:
                    raise OSError(_EBUSY, "the bus is locked: call i2c.unlock() after try_lock() or scan()")
                sleep_ms(1)  # the thread that has the bus needs the CPU to finish with it
            self._write(data)
            root.unlock()
        except:  # bare, since a test of the type is a branch, where a second Ctrl-C can land
            if locked:
                root.unlock()
            raise

    def _write(self, data: bytearray) -> None:
        channel = self._channel
        try:
            if channel is None:
                self._device.write(data)
                return
            self._root.unlock()
            channel.try_lock()
            try:
                self._device.write(data)
            finally:
                channel.unlock()
        except RuntimeError as error:  # how some of Blinka's USB bridges report a missing acknowledge
            raise OSError(_EIO, str(error))
