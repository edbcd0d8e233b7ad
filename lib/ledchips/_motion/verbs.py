"""How the effect of a verb that takes time is put in the place of those on its row."""

from .._core.lock import locked
from .._ports import const
from .frame import BY_PROGRAM, BY_TIMER, LONGEST_MS, frame
from .periodic import Periodic
from .runner import background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeVar

    from .._core.row import Row
    from .._types import Animation

    _Verb = TypeVar("_Verb", bound=Periodic)


def _same_again(effect: Periodic) -> "Periodic | None":
    """A fade, a flash or an endless verb that is given again, unchanged, carries on. Find the effect that does."""
    if effect._endless or effect._carries_on:
        for other in background.effects:
            if isinstance(other, Periodic) and other._repeats(effect):
                return other
    return None


def _ends(effect: Periodic, other: "Animation", carries_on: bool) -> bool:
    """Whether a verb ends another effect, if that touches its row."""
    if not other._is_flash:
        return not effect._is_flash  # what lies beneath a flash keeps its time
    if carries_on:
        return False  # so that a loop of one verb does not cut every flash short
    if effect._has_arrived():
        return other._endless  # a fade that is given again after its end is such a loop too
    return True


def _take_over(verb: "tuple[Row, Periodic, bool]") -> "tuple[Any, list[Animation]]":
    """Return the effect that now runs for a verb, and those that it has ended."""
    row, effect, wait = verb
    same = None if wait else _same_again(effect)
    # A new effect goes in first, so that the verb of a callback that lands here replaces it in turn.
    earlier = background.effects if same else background.add(effect)
    ended = row._end_effects([other for other in earlier if other is not same and _ends(effect, other, bool(same))])
    row._end_breath(not effect._ends_breath)
    return same or effect, ended


def begin(row: "Row", effect: "_Verb", wait: bool) -> "_Verb":
    """Start a verb's effect in the background, or with `wait` leave it for the verb to run. Return the one that runs.

    Its first frame is drawn from here, and not by `start()`, since one call more would overflow a thread's stack.
    """
    if not wait:
        background.prepare(None)
    effect._from_verb = True
    ended: list[Animation] = []
    shown = effect._chips
    try:
        running, ended = locked(_take_over, (row, effect, wait))
        if running is not effect:
            background.arm(LONGEST_MS)  # in case the program has taken the timer
            row.show()
        elif not wait:
            effect._go_on(BY_TIMER, frame(effect._alone, BY_PROGRAM))
            if effect._timing.replaced:  # by a callback's verb, perhaps before that frame
                shown = ()
    except:
        effect._abandon()
        raise
    finally:
        background.after_verb(ended, shown)
    return running
