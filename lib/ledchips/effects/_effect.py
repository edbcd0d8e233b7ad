"""How an effect keeps time, and the four ways to run one."""

import time

from micropython import const

from .._core import background
from .._core.checks import level, take, whole, within
from .._core.rgb import packed
from .._core.row import load
from .._core.view import chips_of, on_all
from .._ports.clock import TICKS, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeVar

    _Self = TypeVar("_Self", bound="Effect")

FRAME_MS = const(20)
_PHASE_BITS = const(16)


class Effect:
    """Light that follows the clock. A subclass has `_draw`, which sets levels and never shows."""

    error: "Exception | None" = None  # what stopped it in the background
    _endless = True
    _interrupts = False  # in the background, a pin's interrupt steps it and the timer does not
    _chips: "tuple[Any, ...]"

    if TYPE_CHECKING:

        def _draw(self, now: int) -> bool: ...

    def __init__(self) -> None:
        self._running = True
        self._started = False

    @property
    def running(self) -> bool:
        """False once it has finished or been stopped."""
        return self._running

    def step(self) -> bool:
        """Draw and show the frame that is due now, and say whether more follow. The first step starts the clock."""
        if self._running:
            running = self._draw(ticks_ms())
            on_all(self._chips, "show")
            if not running:  # only now, so that a last frame that failed to show is tried again
                self._end()
        return self._running

    def run(self) -> None:
        """Run from the start until it finishes.

        Ctrl-C is how an endless effect finishes, so then this just returns. Any other passes it on,
        or a program that loops over effects could never be stopped.
        """
        self.reset()
        try:
            while self.step():
                time.sleep(FRAME_MS / 1000)
        except KeyboardInterrupt:
            if not self._endless:
                raise
        finally:
            self._end()

    async def play(self) -> None:
        """Run from the start under asyncio. `await effect` does the same."""
        import asyncio

        self.reset()
        try:
            while self.step():
                await asyncio.sleep(FRAME_MS / 1000)
        finally:
            self._end()

    def __await__(self) -> "Any":
        playing: Any = self.play()
        return playing.__await__() if hasattr(playing, "__await__") else playing

    __iter__ = __await__  # what MicroPython's `await` looks for

    def start(self: "_Self", timer: "Any" = None) -> "_Self":
        """Run from the start in the background, on MicroPython. All such effects share one `machine.Timer`."""
        load("effects._background").start(self, timer)
        return self

    def stop(self) -> None:
        """End it, whichever way it runs. The lights stay as they are."""
        self._end()

    def reset(self) -> None:
        """Go back to the start, ready for `step()`."""
        self._end()
        self._running, self._started, self.error = True, False, None

    def _end(self) -> None:
        self._running = False
        if self in background:
            load("effects._background").remove(self)


class Timed(Effect):
    """An effect on a row, in cycles of one length. A subclass has `_paint(phase)`: 0 to 65535, or 65536 at the end."""

    if TYPE_CHECKING:

        def _paint(self, phase: int) -> None: ...

    def __init__(self, target: "Any", channels: "Any", name: str, seconds: float, count: "int | None") -> None:
        super().__init__()
        self._chips = chips_of(target)
        self._target = target
        self._is_pixels = not hasattr(target, "buf")
        size = len(target)
        self._whole = channels is None
        if isinstance(channels, int):
            channels = (channels,)
        self._at: Any = range(size)
        if channels is not None:
            self._at = take("channels", channels, 1, size, lambda i: within("a channel", i, 0, size - 1, whole))
        self._count = -1 if count is None else within("count, if not None,", count, 1, 1_000_000, whole)
        self._endless = count is None
        # A fade may take no time at all; a cycle that repeats may not.
        self._period = round(1000 * within(name, seconds, 0 if name == "seconds" else 0.001, 86400))
        self._coarse = 0  # low bits of the time to drop, so that the phase is worked out in small ints
        while self._period >> self._coarse >> 29 - _PHASE_BITS:
            self._coarse += 1
        self._last = self._elapsed = self._left = 0

    def _value(self, value: "Any") -> int:
        """A level, or on `Pixels` a colour. None is the brightest."""
        if self._is_pixels:
            return 0xFFFFFF if value is None else packed(value)
        return 255 if value is None else level(value)

    def _get(self, i: int) -> int:
        return self._target._get(i) if self._is_pixels else self._target.buf[i]

    def _put(self, i: int, value: int) -> None:
        if self._is_pixels:
            self._target._put(i, value)
        else:
            self._target.buf[i] = value

    def _fill(self, value: int) -> None:
        if self._whole:
            self._target._fill(value)
        else:
            for i in self._at:
                self._put(i, value)

    def _begin(self) -> None:
        pass

    def _draw(self, now: int) -> bool:
        self._target._check()
        if not self._started:
            self._last, self._elapsed = now, 0
            self._left = self._count
            self._begin()
            self._started = True
        period, elapsed = self._period, self._elapsed + (now - self._last & TICKS)
        if self._left >= 0:
            self._left = max(0, self._left - elapsed // period) if period else 0
        if not self._left:
            self._paint(1 << _PHASE_BITS)
            return False
        elapsed %= period
        self._last, self._elapsed = now, elapsed
        self._paint((elapsed >> self._coarse << _PHASE_BITS) // ((period - 1 >> self._coarse) + 1))
        return True
