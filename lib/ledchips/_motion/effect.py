"""The base of every effect: how it keeps time, and the four ways to run it."""

from .._core import load
from .._core.checks import is_color, type_name
from .._core.layout import layout_of
from .._core.lock import locked
from .._ports import const
from .._ports.clock import TICKS, ticks_ms
from .display import FRAME_MS, display_of
from .frame import BY_PROGRAM, BY_TIMER, Timing, frame
from .runner import background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Coroutine, Generator
    from types import EllipsisType
    from typing import Any

    from typing_extensions import Never, Self

    from .._core.chip import Chip
    from .._core.layout import Layout
    from .._core.row import Row
    from .._types import Timer
    from ..pixels import Pixels
    from .laying import Laying


def lacking(name: str, advice: str) -> "Any":
    """A property for an effect that has no one `color` or `period`, so that setting one is not ignored."""

    def refuse(effect: object, value: object = None) -> "Never":
        """This effect has no such setting."""
        raise AttributeError("this effect has no %s: %s" % (name, advice))

    return property(refuse, refuse)


class Effect:
    """Light that follows the clock. For one of your own, subclass this and write `draw`."""

    target: "Pixels"
    """The row that it was made for. Type checkers take it for `Pixels`, unless a subclass says otherwise."""

    error: "Exception | None" = None
    """What stopped it in the background."""

    _endless = True
    _from_verb = _is_flash = False
    _stores_only = False  # its `draw` checks the chips and writes their bytes, and makes no assignment
    _borrows = False  # it lifts its channels from their overlay at its end

    def __init__(self, target: "Row | EllipsisType" = ...) -> None:
        if is_color(target) and not hasattr(target, "show"):
            raise TypeError("%s takes a chip or a view first, as in (leds, ...), not %r" % (type_name(self), target))
        if target is ...:  # one that is made of others has none
            self._set_layouts((), ())
        else:
            self._layout = layout_of(target)
            self._set_layouts((self._layout,), (self._layout,))
            self.target = target  # type: ignore[assignment]
        self._unchecked = None if self._stores_only or target is ... else target  # which `draw` may not check
        self._alone = (self,)  # as `frame` takes it
        self._timing = Timing()
        self._laying: Laying | None = None  # a built-in effect on overlays has one
        self.error = None

    def __repr__(self) -> str:
        return load("ledchips._core.showing", "describe_effect")(self)

    def draw(self, ms: int) -> "bool | None":
        """Set the target's lights for `ms` after the start. Return False to finish.

        Nothing is sent until this returns. It is called about every 20 ms.
        """
        raise NotImplementedError("%s needs a method draw(self, ms)" % type_name(self))

    @property
    def running(self) -> bool:
        """False once it has finished or been stopped."""
        return self._timing.running

    def step(self) -> bool:
        """Draw and show the frame that is due now, and say whether more follow. The first step starts the clock."""
        self._timing.wait = 0
        frame(self._alone, BY_PROGRAM)
        return self._timing.running

    def run(self) -> None:
        """Run from the start until it finishes.

        Ctrl-C is how an endless effect finishes, so then this just returns. If the program goes straight
        into an endless effect again, that one passes the Ctrl-C on, or nothing could ever stop it.
        A finite effect always passes it on.
        """
        self.reset()
        load("ledchips._motion.blocking", "block")(self, self._endless)

    def play(self) -> "Coroutine[object, None, None]":
        """A coroutine that runs it from the start, for asyncio, or that waits for its end in the background."""
        return load("ledchips._motion.play", "playing")(self)

    def __await__(self) -> "Generator[object, None, None]":
        return load("ledchips._motion.play", "awaiting")(self)

    __iter__ = __await__  # what MicroPython's `await` looks for

    def start(self, timer: "Timer | None" = None) -> "Self":
        """Run from the start in the background. All such effects share one `machine.Timer`, or on Linux a thread."""
        background.prepare(timer)
        self.reset()
        return self._launch(BY_TIMER)

    def stop(self) -> None:
        """End it, whichever way it runs. The lights stay as they are."""
        self._timing.stops += 1
        if self._timing.replaced:  # the verb sees to the rest, once for all that it replaces
            self._end()
        else:
            self._end_and_show()
            background.hurry()

    def reset(self) -> None:
        """Go back to the start, ready for `step()`."""
        in_background = self._timing.drawn_by
        self._end_and_show()
        if in_background:
            background.hurry()
        self.error = None
        self._timing.rewind()

    def _set_layouts(self, layouts: "tuple[Layout, ...]", drawn_on: "tuple[Layout, ...]") -> None:
        """Say where a verb replaces it, and where it stores its levels. For a flash or a crossfade, those differ."""
        self._layouts, self._drawn_on = layouts, drawn_on
        self._chips: tuple[Chip, ...] = ()
        for layout in drawn_on:
            self._chips += tuple([chip for chip in layout.chips if chip not in self._chips])
        self._displays = tuple(map(display_of, self._chips))

    def _set_laying(self, borrows: bool) -> None:
        """For an effect whose `draw` writes bytes, which on an overlay do not show by themselves."""
        if self._drawn_on[0].layered:
            self._borrows = borrows
            self._laying = load("ledchips._motion.laying", "Laying")(self)

    def _launch(self, drawn_by: int) -> "Self":
        """Draw the first frame now, where the caller hears of an error, and leave the rest to the background."""
        try:
            locked(background.add, self)
            self._go_on(drawn_by, frame(self._alone, BY_PROGRAM))
        except:
            self._abandon()
            raise
        return self

    def _go_on(self, drawn_by: int, ms: int) -> None:
        """Leave it to the background, whose first frame of it is due in `ms`."""
        self._timing.started = True
        self._timing.drawn_by = drawn_by
        background.arm(ms)

    def _advance(self, now: "int | None", head_start: int) -> int:
        """Move the clock on for a frame, and return what `draw` is to get. The frame of a part has its whole's time."""
        if self._unchecked is not None:
            self._unchecked._check()
        timing = self._timing
        if now is None:
            now = ticks_ms()
        if timing.drawn_at is None:
            timing.elapsed = head_start
            self._begin()
        else:
            timing.elapsed += (now - timing.drawn_at) & TICKS
        timing.drawn_at = now
        timing.wait = FRAME_MS - now % FRAME_MS  # all effects keep one beat, so that they share their frames
        return timing.elapsed

    def _begin(self) -> None:
        """Called before the first `draw` of each run."""

    def _end(self) -> None:
        self._timing.running = False
        self._timing.drawn_by = BY_PROGRAM
        if self._laying:
            self._laying.end()

    def _end_and_show(self) -> None:
        """End, and show what that leaves. A chip that is failing is tried only if it has borrowed light on show."""
        self._end()
        for display in self._displays:
            if self._borrows or not display.failure:
                display.show_quietly()

    def _abandon(self) -> None:
        """End where a failed write or Ctrl-C has cut it short, and leave no steady light that nobody asked for."""
        try:
            if self._timing.is_midway():
                self._store_if_abandoned()
                for display in self._displays:
                    display.drawn = True
        except ValueError:  # its chip can no longer be written
            pass
        finally:
            self._end()
        for display in self._displays:
            if not display.failure:
                display.show_quietly()

    def _store_if_abandoned(self) -> None:
        """Store what it leaves if it is abandoned."""
        for layout in self._drawn_on:
            layout.lift()

    def _touches(self, row: "Row") -> bool:
        """Whether a verb on this row replaces it."""
        if self._timing.is_active():
            layout = row._layout or layout_of(row)
            for own in self._layouts:
                if own.overlaps(layout):
                    return True
        return False

    def _give_way(self) -> None:
        """A verb has been given for some of its channels. Nothing is shown until the verb has stored its own."""
        self._timing.replaced = True
        if self._laying:  # here, since from `stop()` it would overflow a thread's stack
            self._laying.end()
        self.stop()

    def _show_elsewhere(self, shown: "tuple[Chip, ...]") -> None:
        """After `_give_way`, show what it has given back on chips that the verb has not shown."""
        if self._borrows:
            load("ledchips._motion.laying", "show_elsewhere")(self, shown)
