"""How often an effect draws and shows, and how its drawing keeps clear of every `show()`."""

from micropython import const

from .. import _core
from .._ports import acquire, cannot_wait, get_ident, locked, release
from .._ports.clock import TICKS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from .._core.chip import Chip

    _Argument = TypeVar("_Argument")
    _Result = TypeVar("_Result")

FRAME_MS = const(20)
_DITHER_MS = const(4)  # between frames, a dithering chip is shown again this often


def interval(chips: "tuple[Chip, ...]") -> int:
    """The milliseconds from one show of these chips to the next."""
    for chip in chips:
        if chip._stages and chip._stages.dithers_effects():
            return _DITHER_MS
    return FRAME_MS


def is_frame_due(now: int, drawn_at: int) -> bool:
    """Whether this is the show that comes nearest to a frame's time after the last drawing."""
    return (now - drawn_at) & TICKS >= FRAME_MS - _DITHER_MS // 2


def show(chip: "Chip", first: bool, last: bool, drawn: bool) -> None:
    """Show a chip for an effect. Unless a frame has just been `drawn`, only if it dithers."""
    if chip._stages:
        chip._stages.show_for_effect(first, last, drawn)
    elif drawn:
        chip.show()


def alone(work: "Callable[[_Argument], _Result]", argument: "_Argument", drawing: "tuple[Chip, ...]") -> "_Result":
    """Call `work` in a turn of its own, as if it were a `show()`, so that nothing is sent until it re_core.

    The caller shows the chips in `drawing`. Any other that was asked to show meanwhile is shown here.
    """
    if locked() and (_core.holder == get_ident() or cannot_wait()):
        return work(argument)
    try:
        acquire()
        _core.holder = get_ident()
        _core.drawing = drawing
        result = work(argument)
        _core.drawing, _core.holder = (), None
        release()
    except:  # as in `_core.show`
        _core.drawing, _core.holder = (), None
        release()
        raise
    if _core.queued:
        try:
            chip = _core.queued.pop(0)
        except IndexError:  # a callback got there first
            return result
        chip.show()  # which shows the rest too
    return result
