"""Turns: one call at a time sends, draws or changes what is shared, whatever callbacks, threads and Ctrl-C do.

A thread waits for its turn, on the one lock. A callback cannot wait, since the call that it interrupted has the
turn. So it leaves its chip in a queue, and that call shows the chip before it returns or raises.

MicroPython runs callbacks, and raises Ctrl-C, at branches, and a call can overflow the stack. So neither lies between
the lock and `_holder`, and each of the three functions that take a turn does so itself. Their `except` is bare, since
a test of the type is a branch.
"""

from .._ports import acquire, const, get_ident, let_go, must_not_wait, release

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from .._motion.failures import Failure
    from .._types import Animation
    from .chip import Chip
    from .view import Owner

    _Argument = TypeVar("_Argument")
    _Result = TypeVar("_Result")

_holder: "int | None" = None  # the thread whose turn it is
_queued: "list[Chip]" = []
_postponed: "Callable[[None], None] | None" = None
_drawing: "Animation | None" = None
_asked = False  # whether one of its chips has been asked to show
_kept: "dict[Owner, bytes]" = {}  # the levels that a callback's verb set, in mid-frame of the effect that it replaced

_len = len  # found 7 us sooner than a built-in is


class Notes:
    """What is noted of a chip at each frame. It is kept apart, since a class with properties is slow to store to."""

    def __init__(self) -> None:
        self.unshown = False  # an effect has drawn on it
        self.failure: Failure | None = None  # its writes have been failing in the background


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
        if chip._settled and _len(chip.buf) == chip._size:
            changed = chip._render(chip._size, chip.buf, chip._pwm, chip._gamma)
            if changed:
                chip._send_levels(changed)
        else:
            chip._catch_up()
        _holder = None
        release()
    except:
        chip._known = chip._settled = False
        _holder = None
        let_go()
        _finish(False)
        raise
    if _queued or _postponed:
        _finish(True)


def in_turn(work: "Callable[[_Argument], _Result]", argument: "_Argument") -> "_Result":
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


def draw(effect: "Animation") -> None:
    """Draw a frame in a turn of its own, so that nothing is sent until it is whole, and note if it is the last.

    The caller shows the effect's chips. Any other that was asked to show meanwhile is shown here.
    """
    global _holder, _drawing, _asked
    timing = effect._timing
    if _holder == get_ident():
        if timing.running and not timing.finished:
            timing.finished = effect.draw(effect._advance(None, 0)) is False
        return
    if must_not_wait():
        return
    try:
        acquire()
        _holder = get_ident()
        _kept.clear()
        _drawing, _asked = effect, False
        if timing.running and not timing.finished:
            timing.finished = effect.draw(effect._advance(None, 0)) is False
        while _kept:
            _restore()
        _holder = _drawing = None
        release()
    except:
        _holder = _drawing = None
        let_go()
        if _asked:  # the caller will not get to them
            _queued.extend(effect._chips)
        _finish(False)
        raise
    if _queued or _postponed:
        _finish(True)


def postpone(callback: "Callable[[None], None]") -> bool:
    """If a callback has landed in a turn, have it called again after that, and say so."""
    global _postponed
    if _holder is None or (_holder != get_ident() and not must_not_wait()):
        return False
    _postponed = callback
    return True


def _leave(chip: "Chip") -> None:
    """Leave a chip's `show()` to the call that has the turn."""
    global _asked
    effect = _drawing
    if effect and chip in effect._chips and chip._live:
        _asked = True
        # The rest of the frame is still to be drawn, over what the verb did. An effect that assigns gets here too.
        if effect._timing.replaced and (effect._stores_only or chip not in _kept):
            _kept[chip] = bytes(chip.buf)
            for sheet in chip._sheets:
                _kept[sheet] = bytes(sheet.buf)
    elif chip not in _queued:
        _queued.append(chip)


def _restore() -> None:
    owner, levels = _kept.popitem()
    owner.buf[:] = levels


def _finish(may_raise: bool) -> None:
    """Do what callbacks have left. A call that is raising already keeps its own exception."""
    global _postponed
    try:
        while _queued:
            in_turn(_send_queued, None)
    except (OSError, ValueError):  # `in_turn` has seen to the rest
        if may_raise:
            raise
    callback, _postponed = _postponed, None
    if callback:
        callback(None)


def _send_queued(_: None) -> None:
    if _queued:  # unless another thread got there first
        chip = _queued.pop(0)
        if chip._open:  # a callback's `deinit()` can land in a `sleep()`, which then does its work
            chip._catch_up()
