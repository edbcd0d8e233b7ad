"""Whether two bus objects are the same wires. Programs often make a new object for each chip."""

import os


def identity(i2c: object) -> object:
    """A value that is equal for objects of one bus."""
    if repr(i2c).startswith("I2C(") or repr(i2c).startswith("SoftI2C("):  # `machine`'s
        return repr(i2c).split(", freq=")[0]  # "I2C(0" or "SoftI2C(scl=5, sda=4"
    try:
        # On Linux, the file that smbus2 or Blinka's `busio.I2C` has open.
        device = os.fstat(i2c.fd if hasattr(i2c, "fd") else i2c._i2c._i2c_bus._device.fileno())  # type: ignore[attr-defined]
    except (AttributeError, OSError, TypeError, ValueError):  # neither, or closed
        return id(i2c)
    return device.st_dev, device.st_ino
