"""Whatever differs between runtimes, ports and versions. Here is what every program needs: native code, and a lock."""

import sys

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

CPYTHON = sys.implementation.name == "cpython"
CIRCUITPYTHON = sys.implementation.name == "circuitpython"

# What importing native code raises where it cannot serve: it was left out; the port has no emitter; it is
# another CPU's .mpy; or there is no executable RAM, as on an ESP8266, or an ESP32-S2 with Wi-Fi up.
NO_NATIVE_CODE = ImportError, SyntaxError, ValueError, MemoryError


def require_native() -> None:
    """Raise `ImportError` unless native code runs here. A module of it calls this first.

    Blinka's `micropython.viper` compiles nothing. An ESP32-C2 loads native code, and faults when it runs.
    """
    machine = getattr(sys.implementation, "_machine", "")
    if sys.implementation.name != "micropython" or "32C2" in machine.replace("-", ""):
        raise ImportError


# The one lock. `let_go` is `release` for an exception's handler, which cannot know whether the lock was taken.
acquire: "Callable[..., object]"
release: "Callable[[], object]"
let_go: "Callable[[], object]"
get_ident: "Callable[[], int]"
cannot_wait: "Callable[[], int]"  # whether this is a hard interrupt, or other code that has locked the heap

try:
    from _thread import allocate_lock, get_ident
except ImportError:  # there is nobody to wait for
    acquire = release = let_go = get_ident = cannot_wait = int  # which does nothing, and gives 0
else:
    if CPYTHON:
        import os
        from _thread import RLock  # type: ignore[attr-defined]

        _lock = RLock()  # a signal's handler can run between any two steps
        cannot_wait = int

        def let_go() -> None:
            try:
                _lock.release()
            except RuntimeError:
                pass

        if hasattr(os, "register_at_fork"):  # a child has no other thread, so none may have the lock as it forks
            os.register_at_fork(before=_lock.acquire, after_in_parent=let_go, after_in_child=let_go)
    else:
        from micropython import heap_lock, heap_unlock

        _lock = allocate_lock()
        let_go = _lock.release  # neither taking it nor releasing it can raise here

        def cannot_wait() -> int:
            heap_lock()
            return heap_unlock()

        if get_ident() is not get_ident():  # as on an ESP32-C6, where it is an address too large for a small int

            def get_ident(real: "Callable[[], int]" = get_ident, first: int = get_ident()) -> int:
                try:
                    return real()
                except MemoryError:
                    return first

    acquire = _lock.acquire
    release = _lock.release
