"""The base of every effect: how it keeps time, and the four ways to run it."""

from .._core import load
from .._core.checks import is_color, type_name
from .._core.turns import in_turn
from .._core.view import layout_of
from .._ports import const
from .._ports.clock import TICKS, sleep_ms, ticks_ms
from .frame import BY_PROGRAM, BY_TIMER, BY_VERB, FRAME_MS, Timing, frame
from .runner import background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Coroutine, Generator
    from types import EllipsisType
    from typing import Any

    from typing_extensions import Never, Self

    from .._core.chip import Chip
    from .._core.row import Row
    from .._core.sheets import Cover
    from .._core.view import Layout
    from .._types import Timer
    from ..pixels import Pixels

_STRAIGHT_BACK_MS = const(500)  # longer than making an effect takes, and shorter than typing one

_interrupted_at: "int | None" = None  # when Ctrl-C ended an endless `run()`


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

    _layout: "Layout | None" = None  # the channels that it draws on
    _layouts: "tuple[Layout | None, ...]" = ()  # or if it is made of others, theirs
    _chips: "tuple[Chip, ...]" = ()
    _endless = True
    _from_verb = _is_flash = False
    _stores_only = False  # its `draw` checks the chips and writes their bytes, and makes no assignment

    def __init__(self, target: "Row | EllipsisType" = ...) -> None:
        if is_color(target) and not hasattr(target, "show"):
            raise TypeError("%s takes a chip or a view first, as in (leds, ...), not %r" % (type_name(self), target))
        if target is not ...:  # one that is made of others has none
            self._layout = layout_of(target)
            self._chips = self._layout.chips
            self.target = target  # type: ignore[assignment]
        self._unchecked = None if self._stores_only or target is ... else target  # which `draw` may not check
        self._alone = (self,)  # as the runner takes it
        self._timing = Timing()
        self._cover: Cover | None = None  # a built-in effect on a layer has one
        self.error = None

    def __repr__(self) -> str:
        if self.error:
            state = "stopped by %r: start() or run() begins again" % (self.error,)
        elif not self._timing.running:
            state = "stopped: start() or run() begins again"
        elif self._timing.started:
            state = "running in the background. To end it: from ledchips import effects; effects.stop()"
        elif self._timing.drawn_at is None:
            state = "not started: call start() for the background, or run()"
        else:
            state = "running: stop() ends it"
        return "<%s, %s>" % (type_name(self), state)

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
        self._block(self._endless)

    def play(self) -> "Coroutine[object, None, None]":
        """A coroutine that runs it from the start, for asyncio, or that waits for its end in the background."""
        if self._timing.started and (self._timing.running or self._from_verb):
            return load("ledchips._motion.play", "wait")(self, self._timing.stops)
        self.reset()
        return load("ledchips._motion.play", "play")(self, self._timing.stops)

    def __await__(self) -> "Generator[object, None, None]":
        if self._timing.started:
            playing = load("ledchips._motion.play", "wait")(self, self._timing.stops)
        else:
            playing = self.play()
        return playing.__await__() if hasattr(playing, "__await__") else playing

    __iter__ = __await__  # what MicroPython's `await` looks for

    def start(self, timer: "Timer | None" = None) -> "Self":
        """Run from the start in the background. All such effects share one `machine.Timer`, or on Linux a thread."""
        background.prepare(timer)
        self.reset()
        in_turn(background.add, self)
        return self._launch()

    def stop(self) -> None:
        """End it, whichever way it runs. The lights stay as they are."""
        self._timing.stops += 1
        self._end()
        if not self._timing.replaced:  # a verb does this once for all that it replaces
            background.hurry()

    def reset(self) -> None:
        """Go back to the start, ready for `step()`."""
        in_background = self._timing.way
        self._end()
        if in_background:
            background.hurry()
        self.error = None
        self._timing.rewind()

    def _launch(self, way: int = BY_TIMER) -> "Self":
        """Draw the first frame now, where the caller hears of an error, and leave the rest to the background."""
        try:
            self._timing.started = True
            ms = frame(self._alone, BY_PROGRAM)
            self._timing.way = way
            background.arm(ms)
        except:
            self._end()
            raise
        return self

    def _block(self, quiet: bool = False) -> "Self":
        """Run to the end in the program's own time. If `quiet`, Ctrl-C is that end."""
        global _interrupted_at
        straight_back = _interrupted_at is not None and (ticks_ms() - _interrupted_at) & TICKS < _STRAIGHT_BACK_MS
        _interrupted_at = None
        try:
            if straight_back and self._endless:
                quiet = False
                raise KeyboardInterrupt
            while self._timing.running:
                most = self._before_frame()
                ms = frame(self._alone, BY_PROGRAM)
                sleep_ms(max(1, min(ms, most)) if self._timing.running else 0)
        except KeyboardInterrupt:
            if self._timing.way == BY_VERB and not (self._cover and self._cover.lent):
                self._darken()
            if not quiet:
                raise
            straight_back = True
        finally:
            self._end()
        if straight_back:  # a finite effect, such as a last fade to black, does not use the Ctrl-C up
            _interrupted_at = ticks_ms()
        return self

    def _before_frame(self) -> int:
        """A call that waits also draws a background that has no timer. Return the most that it may then sleep."""
        self._timing.wait = min(self._timing.wait, FRAME_MS)
        return background.poll()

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
        if self._cover and timing.running:
            self._cover.lay()
        timing.drawn_at = now
        timing.wait = FRAME_MS - now % FRAME_MS  # all effects keep one beat, so that they share their frames
        return timing.elapsed

    def _begin(self) -> None:
        """Called before the first `draw` of each run."""

    def _end(self) -> None:
        self._timing.running = False
        self._timing.way = BY_PROGRAM
        if self._cover:
            self._cover.end(())

    def _end_shown(self) -> None:
        """`_end`, where its chips need no further `show()`."""
        if self._cover:
            self._cover.end(self._chips)
        self._end()

    def _cover_layer(self, layout: "Layout", lent: bool) -> None:
        """For an effect whose `draw` writes bytes, and so covers nothing by itself."""
        if layout.layered:
            self._cover = load("ledchips._core.sheets", "Cover")(layout, lent)

    def _hurry(self) -> None:
        background.hurry()

    def _darken(self) -> None:
        """Ctrl-C has ended the verb that was waiting for this."""
        try:
            self.target.off()
        except OSError:  # the Ctrl-C matters more
            pass

    def _touches(self, row: "Row") -> bool:
        """Whether a verb on this row replaces it."""
        if self._timing.way and self._timing.running:
            layout = layout_of(row)
            for own in self._layouts or (self._layout,):
                if own and own.overlaps(layout):
                    return True
        return False

    def _give_way(self, chips: "tuple[Chip, ...]") -> None:
        """A verb has been given for some of its channels, and will show these chips."""
        self._timing.replaced = True
        if self._cover:
            self._cover.end(chips)
        self.stop()
