"""How to get a turn on one of Blinka's buses."""

import threading
import time
from contextlib import suppress
from typing import Any

_NAP = 0.001  # seconds
_PAUSE = 0.003  # longer, so that the napping thread wakes while the bus is free


def wait_for_unlock(i2c: Any) -> None:
    """Nap for a moment. Another thread that unlocks this bus meanwhile pauses afterwards.

    The bus's lock is a flag with no queue. A thread that polls a sensor gives up the GIL only while it holds that
    flag, so we would otherwise never see it free.
    """
    unlock, waiting = i2c.unlock, threading.get_ident()

    def unlock_and_pause() -> object:
        result = unlock()
        if threading.get_ident() != waiting:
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
