"""Effects that run in cycles, the smooth ones behind `fade` and `pulse`, and how a verb starts its effect."""

from .._core import load
from .._core import row as rows
from .._core.checks import whole, within
from .._core.turns import in_turn
from .._core.view import layout_of, positions
from .._ports import NO_NATIVE_CODE, const
from ..gamma import STEPS_32, STEPS_64
from .effect import Effect
from .frame import LONGEST_MS
from .runner import background

try:
    from .._kernels.row_viper import copy, fade, fill
except NO_NATIVE_CODE:
    from .._kernels.row import copy, fade, fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import TypeAlias, TypeVar

    from .._core.row import Row
    from .._core.view import Layout, Plane
    from .._types import Animation, Positions, Value

    Paint: TypeAlias = tuple[Plane, int]  # runs, and the number whose bytes they take
    _Verb = TypeVar("_Verb", bound="Periodic")

END = const(0x10000)  # a phase runs from 0 up to this, which only the last frame has
_FINE_MS = const(0x2000)  # a time under this, times END, is a small int


def not_a_time(value: "Value", advice: str = "for a time, give period=%r") -> "Value":
    """A value, unless it must have been meant as seconds, since as a level it is dark."""
    if isinstance(value, float) and 0 <= value <= 1:
        raise ValueError(("%r is no level or colour: " + advice) % (value, value))
    return value


class Periodic(Effect):
    """An effect in cycles of one length. The clock is wound back at each, so that it stays a small int."""

    _layout: "Layout"
    _stores_only = True
    _gives_back = False  # its channels, if it has a count and is on a layer
    _shortest = 0.001
    _period_name = "period"
    _period_ms = 0
    _ends: "Sequence[int]" = ()  # of its steps, if it has any

    def __init__(self, target: "Row", channels: "Positions", count: "int | None") -> None:
        super().__init__(target)
        self._row = target  # or the part of it that `channels` picks
        if channels is not None:
            numbers = positions("channels", (channels,) if isinstance(channels, int) else channels, len(target))
            if target._holds_colors:
                self._row = self.target.select(numbers)
            else:
                self._row = load("ledchips.channels", "Channels")(target, numbers)
            self._layout = layout_of(self._row)
        self._count = 0 if count is None else whole("count, if not None,", count, 1, 1_000_000)
        self._endless = count is None
        self._paints: list[Paint] = [(self._layout.runs, 0)] * 2  # its colour, and the dark
        self._begin()
        self._cover_layer(self._layout, self._gives_back and count is not None)

    @property
    def period(self) -> float:
        """The seconds that a cycle takes. It can be set while the effect runs, which goes on from the same phase."""
        return self._period_ms / 1000

    @period.setter
    def period(self, seconds: float) -> None:
        period_ms = round(1000 * within(self._period_name, seconds, self._shortest, 86400))
        if self._timing.drawn_at is None:
            self._retime(period_ms)
        else:
            in_turn(self._retime, period_ms)
            self._hurry()

    @property
    def color(self) -> "Value":
        """The colour or level, as it was given. It can be set while the effect runs."""
        return self._color

    @color.setter
    def color(self, color: "Value") -> None:
        self._paints[0] = self._paint_for(color)
        self._color = color
        if self._timing.drawn_at is not None:
            self._hurry()

    def _paint_for(self, value: "Value") -> "Paint":
        row, number = self._row._find(value)
        return layout_of(row).runs, number

    def _retime(self, period_ms: int) -> None:
        timing = self._timing
        elapsed = round(timing.elapsed / self._period_ms * period_ms) if self._period_ms else 0
        timing.elapsed, self._period_ms = elapsed, period_ms

    def _begin(self) -> None:
        self._cycles_left = self._count
        self._lapped = False  # whether the first cycle is over

    def _phase(self, ms: int) -> int:
        """The phase at `ms` after the start of the cycle that the last frame was in."""
        period = self._period_ms
        if ms >= period:
            if not self._endless:
                if not period or ms // period >= self._cycles_left:
                    self._timing.overrun = ms - self._cycles_left * period
                    return END
                self._cycles_left -= ms // period
            self._lapped = True
            self._timing.elapsed = ms = ms % period
        period -= 1
        while period >= _FINE_MS:
            period >>= 1
            ms >>= 1
        return ms * END // (period + 1)

    def _repeats(self, new: "Periodic") -> bool:
        """Whether this is a verb's effect that still runs, and a new one asks for the same."""
        if not (self._from_verb and self._timing.way and self._timing.running and type(self) is type(new)):
            return False
        mine = self._paints, self._period_ms, self._count, self._ends
        return mine == (new._paints, new._period_ms, new._count, new._ends)


class Fade(Periodic):
    """From the light as it is at the first step, to `color`. It ends exactly there."""

    _shortest = 0  # a fade may take no time at all; a cycle that repeats may not
    _period_name = "seconds"
    _started_runs: "Plane"  # those whose levels are in `_start`
    seconds = Periodic.period

    def __init__(self, target: "Row", color: "Value", seconds: float = 1, *, channels: "Positions" = None) -> None:
        super().__init__(target, channels, 1)
        self.period = seconds
        self.color = color
        self._start = bytearray(self._layout.size * len(self._layout.planes))  # the levels of each run in turn
        self._seen = bytearray(max(map(len, self._chips)) if self._cover else 0)  # a chip's, beneath a layer

    def draw(self, ms: int) -> bool:
        """Paint the frame for `ms` after the start."""
        self.target._check()  # kernels check no bounds
        phase = self._phase(ms)
        runs, value = self._paints[0]
        if runs != self._started_runs:  # at the first frame, or if a colour has taken the place of a level
            position = 0
            for chip, _, _, at, step, count in runs:
                copy(position, at, count, self._start, chip.buf, 1, step, 256)
                position += count
            self._started_runs = runs
        position = 0
        for chip, shift, _, at, step, count in runs:
            fade(at, count, chip.buf, step, self._start, position, (value >> shift) & 0xFF, phase)
            position += count
        return phase < END

    def _begin(self) -> None:
        super()._begin()
        self._started_runs = ()
        if self._cover:
            self._cover.seed(self._seen)

    def _has_arrived(self) -> bool:
        """Whether the levels are its colour already, as when it is given again in a loop after its end."""
        runs, value = self._paints[0]
        for chip, shift, _, at, step, count in runs:
            for i in range(count):
                if chip.buf[at + i * step] != (value >> shift) & 0xFF:
                    return False
        return True


class Breathe(Periodic):
    """From dark to `color` and back. With `steps` of 32 or 64, the rise is the datasheets' table of that many."""

    _gives_back = True

    def __init__(
        self,
        target: "Row",
        color: "Value" = None,
        period: float = 2,
        *,
        steps: "int | None" = None,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        super().__init__(target, channels, count)
        self.period = period
        self.color = not_a_time(color)
        self._steps = b"" if steps is None else self._levels_for(steps)

    def draw(self, ms: int) -> bool:
        """Paint the frame for `ms` after the start."""
        self.target._check()
        phase = self._phase(ms)
        part = 2 * (phase if phase < END // 2 else END - phase)
        if self._steps:
            level = self._steps[min(part, END - 1) * len(self._steps) // END]
            part = level * 257 + (level >> 7)  # 255 is END
        runs, value = self._paints[0]
        for chip, shift, _, at, step, count in runs:
            fill(at, count, chip.buf, step, (((value >> shift) & 0xFF) * part + END // 2) >> 16)
        if self._cover and not (phase < END and self._timing.running):
            self._cover.lift()
        return phase < END

    def _levels_for(self, steps: int) -> bytes:
        """The levels that come nearest to the steps, which are corrected already, once gamma has been applied."""
        if steps not in (32, 64):
            raise ValueError("steps must be 32, 64 or None, not %r" % (steps,))
        values = STEPS_32 if steps == 32 else STEPS_64
        gamma = self._chips[0].gamma
        if gamma is None:
            return values
        levels = bytearray()
        level = 0
        for value in values:
            while level < 255 and gamma[level] != value and abs(gamma[level + 1] - value) <= abs(gamma[level] - value):
                level += 1
            levels.append(level)
        return bytes(levels)


def give(row: "Row", effect: "_Verb", wait: bool) -> "Callable[[], _Verb]":
    """Put a verb's effect in the place of those on its row, unless a like one is running.

    Return a function that runs it and returns it. The verb calls that, since from here it would overflow a thread.
    """
    if not wait:
        background.prepare(None)
    effect._from_verb = True
    running = effect

    def replace(flashing: bool) -> "Animation | None":
        nonlocal running
        if not wait and (effect._endless or flashing or isinstance(effect, Fade)):
            for other in rows.animated:
                if isinstance(other, Periodic) and other._repeats(effect):
                    running = other  # type: ignore[assignment]
        # The new one goes in first, so that the verb of a callback that lands here replaces it in turn.
        earlier = background.add(effect) if running is effect else rows.animated
        # A flash ends only other flashes. A verb that carries on leaves them alone, and a fade with nothing to do
        # leaves those that will end by themselves.
        idle = isinstance(effect, Fade) and effect._has_arrived()
        others = []
        for other in earlier:
            ends = running is effect and (other._endless or not idle) if other._is_flash else not flashing
            if ends and other is not running:
                others.append(other)
        return row._take_over(others, flashing or isinstance(effect, Fade))

    try:
        replaced = in_turn(replace, effect._is_flash)
        if replaced:
            replaced._hurry()
    except:
        effect._end()
        raise
    if running is effect:
        return effect._block if wait else effect._launch
    background.arm(LONGEST_MS)  # in case the program has taken the timer
    row.show()
    return lambda: running
