"""The lock: one call at a time sends, draws or changes what is shared, whatever callbacks, threads and Ctrl-C do.

A thread waits for the lock. A callback cannot wait, since the call that it interrupted holds it. So it leaves its chip
in a queue, and that call shows the chip before it returns or raises.

MicroPython runs callbacks, and raises Ctrl-C, at branches, and a call can overflow the stack. So neither lies between
the lock and `_holder`, and `show` and `locked` each take it themselves. Their `except` is bare, since a test of the
type is a branch.
"""

from .._ports import acquire, const, get_ident, let_go, must_not_wait, release

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from .chip import Chip

    _Argument = TypeVar("_Argument")
    _Result = TypeVar("_Result")

_holder: "int | None" = None  # the thread that has the lock
_queued: "list[Chip]" = []
_postponed: "Callable[[None], None] | None" = None
_claim: "Callable[[Chip], bool] | None" = None


def show(chip: "Chip") -> None:
    """Send what has changed: nothing, if nothing did."""
    # Keep this function small: over 11 words of locals and stack, MicroPython takes them from the heap.
    global _holder
    if (_holder is not None and _holder == get_ident()) or must_not_wait():
        _leave(chip)
        return
    try:
        acquire()
        _holder = get_ident()
        if chip._unsent or chip._keeper or len(chip.buf) != chip._size:
            chip._catch_up()
        elif changed := chip._render(chip._size, chip.buf, chip._pwm, chip._gamma):
            chip._driver.show(changed)
        _holder = None
        release()
    except:
        _holder = None
        let_go()
        chip._doubt()
        _finish(False)
        raise
    if _queued or _postponed:
        _finish(True)


def locked(work: "Callable[[_Argument], _Result]", argument: "_Argument") -> "_Result":
    """Return `work(argument)`, called while no other thread can. Callbacks may still land in it."""
    global _holder
    if _holder == get_ident() or must_not_wait():
        return work(argument)
    try:
        acquire()
        _holder = get_ident()
        result = work(argument)
        _holder = None
        release()
    except:
        _holder = None
        let_go()
        _finish(False)
        raise
    if (_queued or _postponed) and work is not _send_queued:
        _finish(True)
    return result


def is_ours() -> bool:
    """Whether this thread has the lock. It may not in `locked`, if that came from a callback that could not wait."""
    return _holder == get_ident()


def offer_shows_to(claim: "Callable[[Chip], bool]") -> None:
    """Before a chip is queued, `claim` is asked whether it will see to that `show()` itself."""
    global _claim
    _claim = claim


def postpone(callback: "Callable[[None], None]") -> bool:
    """If the call that this is in has the lock, have a function called once that has let go, and say so."""
    global _postponed
    if _holder is None or (_holder != get_ident() and not must_not_wait()):
        return False
    _postponed = callback
    return True


def _leave(chip: "Chip") -> None:
    """Leave a chip's `show()` to the call that has the lock."""
    if not (_claim and _claim(chip)) and chip not in _queued:
        _queued.append(chip)


def _finish(may_raise: bool) -> None:
    """Do what callbacks have left. A call that is raising already keeps its own exception."""
    global _postponed
    try:
        while _queued:
            locked(_send_queued, None)
    except (OSError, ValueError):  # `locked` has seen to the rest
        if may_raise:
            raise
    callback, _postponed = _postponed, None
    if callback:
        callback(None)


def _send_queued(_: None) -> None:
    if _queued:  # unless another thread got there first
        chip = _queued.pop(0)
        if not chip._is_closed():  # a callback's `deinit()` can land in a `sleep()`, which then does its work
            chip._catch_up()
