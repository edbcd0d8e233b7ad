"""Whatever differs between runtimes, ports and versions. Here is what every program needs: native code, and a lock."""

import sys

CPYTHON = sys.implementation.name == "cpython"
CIRCUITPYTHON = sys.implementation.name == "circuitpython"

if CPYTHON:
    import os

# A board's compiler folds each `const()` by itself. On CPython, `micropython` may be missing, or be a test's mock.
const = int

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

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


def in_forked_child(function: "Callable[[], object]") -> None:
    """Have a function called in the child of each `os.fork()`, where there is such a thing."""
    if CPYTHON and hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=function)


heap_is_locked: "Callable[[], int]" = int  # as it is in a hard interrupt. `int` does nothing, and gives 0

if not (CPYTHON or CIRCUITPYTHON):
    from micropython import heap_lock, heap_unlock

    def heap_is_locked() -> int:
        heap_lock()
        return heap_unlock()


# The one lock. `let_go` is `release` for an exception's handler, which cannot know whether the lock was taken.
acquire: "Callable[..., object]"
release: "Callable[[], object]"
let_go: "Callable[[], object]"
get_ident: "Callable[[], int]"
must_not_wait: "Callable[[], int]"  # whether the lock is taken, and waiting for it here could hang the board

try:
    from _thread import allocate_lock, get_ident
except ImportError:  # there is nobody to wait for
    acquire = release = let_go = get_ident = must_not_wait = int
else:
    if not CPYTHON and get_ident() is not get_ident():  # as on an ESP32-C6, where it is too large for a small int

        def get_ident(real: "Callable[[], int]" = get_ident, first: int = get_ident()) -> int:
            try:
                return real()
            except MemoryError:
                return first

    if CPYTHON:
        from _thread import RLock  # type: ignore[attr-defined]

        _lock = RLock()  # a signal's handler can run between any two steps
        acquire, release = _lock.acquire, _lock.release
        must_not_wait = int

        def let_go() -> None:
            try:
                _lock.release()
            except RuntimeError:
                pass

        if hasattr(os, "register_at_fork"):  # a child has no other thread, so none may have the lock as it forks
            os.register_at_fork(before=acquire, after_in_parent=let_go, after_in_child=let_go)
    elif sys.platform in ("esp32", "pyboard", "renesas-ra", "zephyr"):
        from .gil import Lock

        _lock = Lock(get_ident, heap_is_locked)
        acquire, must_not_wait = _lock.acquire, _lock.must_not_wait
        release = let_go = _lock.release
    else:
        _lock = allocate_lock()
        acquire = _lock.acquire
        release = let_go = _lock.release  # neither taking it nor releasing it can raise here
        _undo = int, release  # a try that failed, and one that took the lock

        def must_not_wait() -> int:
            heap_lock()
            if not heap_unlock():
                return False
            was_free = acquire(0)  # `locked()` can lag behind the truth
            _undo[was_free]()  # type: ignore[call-overload]  # an `if` is a branch, where Ctrl-C would leave it taken
            return not was_free
