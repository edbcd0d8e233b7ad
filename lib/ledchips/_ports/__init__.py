"""Whatever differs between runtimes, ports and versions: clock, timer, threads, bus, pins and processor.

Every module costs a board 300 bytes, so the two things that every program needs are here: native code, and a lock.
"""

import sys

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._types import Lock

# Where RAM is short, some classes get their members only when those are needed.
SHORT_OF_RAM = sys.implementation.name != "cpython"

# What importing native code raises where it cannot serve: it was left out; the port has no emitter; it is
# another CPU's .mpy; or there is no executable RAM, as on an ESP8266, or an ESP32-S2 with Wi-Fi up.
NO_NATIVE_CODE = ImportError, SyntaxError, ValueError, MemoryError

# A module of native code calls `require_native()` first, which raises `ImportError` unless such code runs here.
# Blinka's `micropython.viper` compiles nothing. An ESP32-C2 loads native code, and faults when it runs.
require_native: "Callable[[], object]" = int  # `int()` is the smallest way to do nothing
if sys.implementation.name != "micropython" or "32C2" in getattr(sys.implementation, "_machine", "").replace("-", ""):

    def require_native() -> None:
        raise ImportError


# One lock, on runtimes with two kinds of thread. Where there are none, every caller is thread 0, and never uses it.
lock: "Lock"
get_ident: "Callable[[], int]" = int
cannot_wait: "Callable[[], int]" = int
try:
    import _thread
except ImportError:
    lock = None  # type: ignore[assignment]
else:
    get_ident = _thread.get_ident
    if not SHORT_OF_RAM:
        lock = _thread.RLock()  # type: ignore[attr-defined]  # a signal's handler can run between any two steps
    else:
        import micropython

        lock = _thread.allocate_lock()

        def cannot_wait() -> int:
            """Whether the heap is locked, as it is in a hard interrupt."""
            micropython.heap_lock()
            return micropython.heap_unlock()

        if get_ident() is not get_ident():  # as on an ESP32-C6, where it is an address too large for a small int

            def get_ident(first: int = _thread.get_ident()) -> int:
                return first if cannot_wait() else _thread.get_ident()
