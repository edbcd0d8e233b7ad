"""A frame: draw the effects that are due, and show their chips. Every way of running an effect calls it."""

from .._core.chip import Chip
from .._core.lock import is_ours, locked, offer_shows_to
from .._ports import const
from .._ports.clock import TICKS, ticks_ms
from .display import is_overflow, stop_with

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    Effects: TypeAlias = tuple[Any, ...]  # of `Effect`, which the core knows by fewer of its members

LONGEST_MS = const(3_600_000)  # every port's timer can count this far

# Who draws an effect. In all but the first case it is in the background's `effects`, where a verb finds it.
BY_PROGRAM = const(0)
BY_VERB = const(1)
BY_TIMER = const(2)
BY_INTERRUPT = const(3)

_HALF = const(0x10000000)  # of the clock's range

_drawing: "Any" = None  # the effect whose `draw` is running
_kept: "dict[Chip, list[tuple[bytearray, bytes]]]" = {}  # what a callback's verb has stored meanwhile


class Timing:
    """How far an effect has got. It is kept apart, since a class with properties is slow to store to."""

    def __init__(self) -> None:
        self.drawn_by = BY_PROGRAM
        self.stops = 0  # counts the calls of `stop()`, by which a task knows of one
        self.elapsed = 0  # what `draw` gets
        self.overrun = 0  # how long before its last frame it was due to finish, where that is known
        self.wait = 0  # from its last frame until its light next changes
        self.rewind()

    def rewind(self) -> None:
        self.drawn_at: int | None = None  # the clock at the last frame, or None before the first
        self.finished = False  # its last frame has been drawn. It runs until that has been shown
        self.started = False  # this run is in the background, or was
        self.replaced = False  # by a verb
        self.running = True

    def is_active(self) -> bool:
        """Whether it is running, and not in the program's own hands."""
        return self.running and self.drawn_by != BY_PROGRAM

    def is_midway(self) -> bool:
        """Whether its first frame has been drawn, and its last is yet to come."""
        return self.running and self.drawn_at is not None and not self.finished


def frame(effects: "Effects", drawn_by: int) -> int:
    """Do what is due, and return the milliseconds until more is.

    With `BY_PROGRAM` it takes all these effects, and raises errors. Otherwise it takes those that are drawn in that
    way, and leaves errors to each chip's `Display`.
    """
    now = ticks_ms()
    _draw_due(effects, drawn_by, now)
    unheard = None
    for effect in effects:
        if effect._timing.running and (not drawn_by or effect._timing.drawn_by == drawn_by):
            for display in effect._displays:
                try:
                    display.show(now, drawn_by)
                except Exception as error:  # a chip that fails holds up no other
                    if not (drawn_by and display.try_later(error, effects, drawn_by)):
                        unheard = unheard or error
    ms = _end_finished(effects, drawn_by, now) - ((ticks_ms() - now) & TICKS)
    if unheard:
        raise unheard
    return ms if ms > 0 else 0


def _draw_due(effects: "Effects", drawn_by: int, now: int) -> None:
    for effect in effects:
        timing = effect._timing
        if not timing.running or (drawn_by and timing.drawn_by != drawn_by):
            continue
        first = timing.drawn_at is None
        due = first or (now - timing.drawn_at) & TICKS >= timing.wait
        for display in effect._displays:
            due = due or display.drawn  # an earlier effect has drawn there, and the later one wins
        if due:
            try:
                locked(_draw, effect)
            except Exception as error:
                if not (drawn_by and timing.running) or is_overflow(error):
                    raise
                # A callback may have left a `show()` of its own chip to the lock. This frame tries that write again.
                if not (isinstance(error, OSError) and any(map(Chip._is_in_doubt, effect._chips))):
                    stop_with(error, (effect,))
            if timing.running:
                for display in effect._displays:
                    display.note_frame(now, first, timing.finished)


def _end_finished(effects: "Effects", drawn_by: int, now: int) -> int:
    """End the effects whose last frame has been shown. Return how long after `now` the first of the others is due."""
    soonest = LONGEST_MS
    for effect in effects:
        timing = effect._timing
        if not timing.running or (drawn_by and timing.drawn_by != drawn_by):
            continue
        ms, shown = LONGEST_MS, True
        if not timing.finished:  # it was drawn a little after `now`, or long before
            ms = timing.wait + (((timing.drawn_at or 0) - now + _HALF) & TICKS) - _HALF
        for display in effect._displays:
            ms = display.next_show(now, ms)
            shown = shown and not display.drawn
        if timing.finished and shown:
            effect._end_and_show()
        elif ms < soonest:
            soonest = ms
    return soonest


def _draw(effect: "Any") -> None:
    """Draw one frame in the lock, so that nothing is sent until it is whole, and note if it is the last."""
    global _drawing
    if not is_ours():
        return
    outer = _drawing  # a `draw` may give a verb, whose first frame comes here too
    try:
        _drawing = outer or effect
        if effect._timing.running and not effect._timing.finished:
            effect._timing.finished = effect.draw(effect._advance(None, 0)) is False
        while _kept and not outer:
            _restore()
        _drawing = outer
    except:
        _drawing = outer
        _kept.clear()
        _show_now(effect, False)
        raise
    if not effect._timing.running:
        _show_now(effect, True)


def _show_now(effect: "Any", all_chips: bool) -> None:
    """The frame will not get to an effect's chips, so leave them, or those that were asked to show, to the lock."""
    for display in effect._displays:
        if (all_chips or display.drawn) and display.chip._live:
            display.drawn = False
            display.chip.show()


def _claim(chip: "Chip") -> bool:
    """A `show()` in the middle of a `draw` on that chip is left to the frame."""
    effect, display = _drawing, chip._effects_display
    if not (effect and display and display in effect._displays and chip._live):
        return False
    display.drawn = True
    # If a verb has replaced the effect, the rest of this frame is still to be drawn over what the verb stored. So that
    # is kept. An effect that assigns asks to show too, and then what it stored must not be.
    if effect._timing.replaced and (effect._stores_only or chip not in _kept):
        _kept[chip] = [(buffer, bytes(buffer)) for buffer in _buffers(effect, chip)]
    return True


def _buffers(effect: "Any", chip: "Chip") -> "list[bytearray]":
    """Those of a chip's that an effect writes."""
    buffers = []
    for layout in effect._drawn_on:
        for owner in layout.owners:
            if chip in owner._chips:
                buffers += [owner.buf, owner.mask] if owner._rank else [owner.buf]
    return buffers


def _restore() -> None:
    for buffer, content in _kept.popitem()[1]:
        buffer[:] = content


offer_shows_to(_claim)
