"""How often an effect draws and shows, and how its drawing keeps clear of every `show()`."""

from micropython import const

from .. import _core
from .._core import as_owner, queued
from .._ports import get_ident
from .._ports.clock import TICKS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.chip import Chip
    from ._effect import Effect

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


def draw(effect: "Effect") -> bool:
    """Draw a frame in a turn of its own, so that nothing is sent until it is whole. Say whether more follow.

    The caller shows the effect's chips. Any other that was asked to show meanwhile is shown here.
    """
    return bool(as_owner(_draw, effect))


def _draw(effect: "Effect") -> bool:
    if _core.busy is not None:  # this is a callback, and the call that it interrupted has the turn
        return effect._draw_now()
    try:
        _core.busy, _core.drawing = get_ident(), effect._chips
        more = effect._draw_now()
        _core.busy, _core.drawing = None, ()
    except:  # bare, as in `show`
        _core.busy, _core.drawing = None, ()
        _show_queued()  # such as a `deinit()`, which may be why it failed
        raise
    _show_queued()
    return more


def _show_queued() -> None:
    if queued:
        try:
            chip = queued.pop(0)
        except IndexError:  # a callback got there first
            return
        chip.show()  # which shows the rest too
