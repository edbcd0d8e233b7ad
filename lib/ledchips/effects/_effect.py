"""The base of every effect: how it keeps time, and the four ways to run it."""

from micropython import const

from .._core import background
from .._core.layout import layout_of
from .._ports.clock import TICKS, ticks_ms
from ._pacing import draw, show

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Coroutine, Generator
    from types import EllipsisType

    from typing_extensions import Self

    from .._core.chip import Chip
    from .._core.layout import Layout
    from .._core.row import Row
    from .._types import Timer
    from ..pixels import Pixels


class Effect:
    """Light that follows the clock. For one of your own, subclass this and write `draw`."""

    target: "Pixels"
    """The row that it was made for. Type checkers take it for `Pixels`, unless a subclass says otherwise."""

    error: "Exception | None" = None
    """What stopped it in the background."""

    _layout: "Layout | None" = None  # the channels that it draws on
    _chips: "tuple[Chip, ...]" = ()
    _parts: "tuple[Effect, ...]" = ()  # the effects that it is made of
    _endless = True
    _by_interrupt = False  # in the background, a pin's interrupt steps it and the timer does not
    _leave: "Callable[[Effect], None]"  # takes it out of the background. Whatever puts it there sets this

    def __init__(self, target: "Row | EllipsisType" = ...) -> None:
        if target is not ...:  # one that is made of others has none
            self._layout = layout_of(target)
            self._chips = self._layout.chips
            self.target = target  # type: ignore[assignment]
        self.error = None
        self._running = True
        self._stops = 0  # counts the calls of `stop()`, by which a task knows of one
        self._drawn_at: int | None = None  # the clock at the last frame, or None before the first
        self._elapsed = 0  # what `draw` gets
        self._overrun = 0  # how long before its last frame it was due to finish, where that is known

    def __repr__(self) -> str:
        from ._messages import describe

        return describe(self)

    def draw(self, ms: int) -> "bool | None":
        """Set the target's lights for `ms` after the start. Return False to finish.

        Nothing is sent until this returns. It is called about every 20 ms.
        """
        from ._messages import no_draw

        raise no_draw(self)

    @property
    def running(self) -> bool:
        """False once it has finished or been stopped."""
        return self._running

    def step(self) -> bool:
        """Draw and show the frame that is due now, and say whether more follow. The first step starts the clock."""
        if self._running:
            first = self._drawn_at is None
            more = draw(self)
            self._show(0, first, not more, True)
            if not more:  # only now, so that a last frame that failed to show is tried again
                self._end()
        return self._running

    def run(self) -> None:
        """Run from the start until it finishes.

        Ctrl-C is how an endless effect finishes, so then this just returns. If the program goes straight
        into an endless effect again, that one passes the Ctrl-C on, or nothing could ever stop it.
        A finite effect always passes it on.
        """
        from ._foreground import run

        run(self)

    def play(self) -> "Coroutine[object, None, None]":
        """A coroutine that runs it from the start, for asyncio. `await effect` does the same."""
        from ._play import play  # in its own file, since small CircuitPython builds cannot compile `async`

        self.reset()
        return play(self, self._stops)

    def __await__(self) -> "Generator[object, None, None]":
        playing = self.play()
        return playing.__await__() if hasattr(playing, "__await__") else playing  # type: ignore[return-value]

    __iter__ = __await__  # what MicroPython's `await` looks for

    def start(self, timer: "Timer | None" = None) -> "Self":
        """Run from the start in the background. All such effects share one `machine.Timer`, or on Linux a thread."""
        from ._background import start

        start(self, timer)
        return self

    def stop(self) -> None:
        """End it, whichever way it runs. The lights stay as they are."""
        self._stops += 1
        self._end()

    def reset(self) -> None:
        """Go back to the start, ready for `step()`."""
        self._end()
        self._drawn_at = self.error = None
        self._running = True

    def _begin(self) -> None:
        """Called before the first `draw` of each run."""

    def _give_way(self) -> None:
        """A verb has been given for some of its channels."""
        self.stop()

    def _draw_now(self) -> bool:
        return self._running and self._draw_at(ticks_ms())  # another thread may just have stopped it

    def _draw_at(self, now: int, head_start: int = 0) -> bool:
        """Draw one frame, and say whether more follow."""
        if self._layout:
            for chip in self._chips:
                chip._check()
        if self._drawn_at is None:
            self._elapsed = head_start
            self._begin()
        else:
            self._elapsed += (now - self._drawn_at) & TICKS
        self._drawn_at = now
        return self.draw(self._elapsed) is not False

    def _show(self, start: int, first: bool, last: bool, drawn: bool) -> None:
        """Show each chip from `start` on, even if one fails. Unless a frame was `drawn`, only those that dither."""
        for i in range(start, len(self._chips)):
            try:
                show(self._chips[i], first, last, drawn)
            except OSError:
                self._show(i + 1, first, last, drawn)
                raise

    def _end(self) -> None:
        self._running = False
        if self in background:
            self._leave(self)
