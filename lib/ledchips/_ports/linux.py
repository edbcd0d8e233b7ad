"""What Blinka's buses and `smbus2`'s need beyond a board's."""

import errno
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from . import get_ident

_NAP = 0.001  # seconds
_PAUSE = 0.003  # longer, so that the napping thread wakes while the bus is free


def wait_for_unlock(i2c: Any) -> None:
    """Nap for a moment. Another thread that unlocks this bus meanwhile pauses afterwards.

    The bus's lock is a flag with no queue. A thread that polls a sensor gives up the GIL only while it holds that
    flag, so we would otherwise never see it free.
    """
    unlock, waiting = i2c.unlock, get_ident()

    def unlock_and_pause() -> object:
        result = unlock()
        if get_ident() != waiting:
            time.sleep(_PAUSE)
        return result

    if "unlock" in getattr(i2c, "__dict__", ["unlock"]):  # it takes no attribute, or the program has set its own
        time.sleep(_NAP)
        return
    try:
        i2c.unlock = unlock_and_pause
        time.sleep(_NAP)
    finally:
        with suppress(AttributeError):
            del i2c.unlock


def with_os_errors(write: Callable[[int, Any], None]) -> Callable[[int, Any], None]:
    """Some of Blinka's USB bridges report a missing acknowledge by a `RuntimeError`."""

    def writeto(address: int, data: Any) -> None:
        try:
            write(address, data)
        except RecursionError:
            raise
        except RuntimeError as error:
            raise OSError(errno.EIO, str(error))

    return writeto


def write_at_once(bus: Any, address: int, data: Any) -> bool:
    """Write to an `smbus2` bus, and say whether it could be done this way.

    Its other calls set the bus's address first, which could misdirect another thread's transfer.
    """
    message = getattr(sys.modules.get("smbus2"), "i2c_msg", None)
    if not (message and hasattr(bus, "i2c_rdwr")):
        return False
    try:
        bus.i2c_rdwr(message.write(address, bytes(data)))
    except OSError as error:
        if error.errno != errno.EOPNOTSUPP:  # an adapter that speaks only SMBus
            raise
        return False
    return True


def device_of(i2c: Any) -> object:
    """The file that `smbus2` or Blinka's `busio.I2C` has open, or else the object's identity."""
    try:
        device = os.fstat(i2c.fd if hasattr(i2c, "fd") else i2c._i2c._i2c_bus._device.fileno())
    except (AttributeError, OSError, TypeError, ValueError):  # neither, or closed
        return id(i2c)
    return device.st_dev, device.st_ino
