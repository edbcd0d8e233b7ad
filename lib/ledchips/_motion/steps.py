"""Light in steps: the effects behind `blink`, `flash` and `pattern`, which sleep between them, and a breath's table."""

from .._core import load
from .._core.checks import take, within
from .._core.layout import layout_of
from .._ports import NO_NATIVE_CODE, const
from ..gamma import STEPS_32, STEPS_64
from .display import FRAME_MS
from .effect import lacking
from .periodic import Periodic, not_a_time

try:
    from .._kernels.frame_viper import fill
except NO_NATIVE_CODE:
    from .._kernels.frame import fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .._core.row import Row
    from .._types import Positions, Value
    from .periodic import Paint

_LATE_MS = const(100)  # a step that was missed is shown for this long at most, so that a slow one catches up


class _Stepped(Periodic):
    """Shows each of `_paints` until its time in `_ends`. A step that a late frame missed is shown late."""

    _gives_back = True

    def __init__(self, target: "Row", channels: "Positions", count: "int | None") -> None:
        super().__init__(target, channels, count)
        self._sleeps = type(self).draw is _Stepped.draw  # between steps. A subclass may draw more than those

    def draw(self, ms: int) -> bool:
        """Paint the frame for `ms` after the start."""
        self.target._check()
        more = self._seek(ms)
        spans, value = self._paints[self._step]
        for owner, shift, _, at, step, count in spans:
            fill(at, count, owner.buf, step, (value >> shift) & 0xFF)
        if self._laying:
            self._laying.lay(spans, more)
        return more

    def _begin(self) -> None:
        super()._begin()
        self._step = -1
        self._until = 0  # when the step on show is over

    def _seek(self, ms: int) -> bool:
        """Move to the step that is to be shown now, and say whether the effect goes on."""
        ends = self._ends
        last = len(ends) - 1
        while ms >= self._until:
            if self._step < last:
                self._step += 1
            elif self._cycles_left == 1:
                self._timing.overrun = ms - ends[last]
                return False
            else:  # an endless effect drops the cycles that it missed whole
                self._timing.elapsed = ms = ms % ends[last] if self._endless else ms - ends[last]
                self._cycles_left = max(self._cycles_left - 1, 0)
                self._step = 0
            step = self._step
            self._until = ends[step]
            if ms >= ends[step] and (step < last or self._cycles_left != 1):
                self._until = ms + min(ends[step] - (ends[step - 1] if step else 0), _LATE_MS)
        self._timing.wait = self._until - ms if self._sleeps else min(self._until - ms, FRAME_MS)
        return True


class Blink(_Stepped):
    """`color` for the first `duty` of each period, and dark for the rest."""

    def __init__(
        self,
        target: "Row",
        color: "Value" = None,
        period: float = 1,
        *,
        duty: float = 0.5,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        super().__init__(target, channels, count)
        self._duty = within("duty", duty, 0.0, 1.0)
        self.period = period
        self.color = not_a_time(color)

    def _retime(self, period_ms: int) -> None:
        if self._timing.wait > FRAME_MS and self._timing.drawn_at is not None:
            self._advance(None, 0)  # the time for which it has slept passed at the old period
        super()._retime(period_ms)
        lit_ms = max(round(self._duty * period_ms), 1) if self._duty else 0
        self._ends = lit_ms, period_ms
        self._until = self._ends[self._step] if self._step >= 0 else 0


class Flash(Blink):
    """A blink on the overlays just above its target. It leaves the levels alone, so its end gives the light back."""

    _is_flash = _carries_on = True
    _ends_breath = False

    def __init__(self, target: "Row", color: "Value", period: float, *, duty: float, count: "int | None") -> None:
        self._above = load("ledchips._core.overlays", "above")
        drawn_on = self._above(layout_of(target), "flash")  # first, while a thread's stack has room for making them
        super().__init__(target, color, period, duty=duty, count=count)
        self._set_layouts(self._layouts, (drawn_on,))
        self._set_laying(True)

    def _paint_for(self, value: "Value") -> "Paint":
        row, number = self._row._find(value)
        return self._above(layout_of(row), "flash").spans, number


class Pattern(_Stepped):
    """`steps` are `(value, seconds)` pairs, which are shown in turn. It ends on its last value."""

    color = lacking("color", "make a new one for other steps")
    period = lacking("period", "make a new one for other steps")

    def __init__(self, target: "Row", steps: "Iterable[tuple[Value, float]]", *, count: "int | None" = None) -> None:
        super().__init__(target, None, count)
        found: list[tuple[Row, int]] = []
        ends: list[int] = []
        for step in take("steps", steps, 1, 1024, None):
            value, seconds = take("a step, which is (value, seconds),", step, 2, 2, None)
            found.append(target._find(not_a_time(value, "a step is (value, seconds), as in (255, %r)")))
            ms = round(1000 * within("a step's seconds", seconds, 0, 86400))
            ends.append(ends[-1] + ms if ends else ms)
        within("the sum of the steps' seconds", ends[-1] / 1000, 0.001, 86400)
        self._ends = ends
        lit = [row for row, number in found if number]
        if lit and lit[0]._holds_colors and lit.count(lit[0]) == len(lit):
            # As in a blink of a colour, its dark is that of the pixels alone.
            found = [(lit[0], number) for _, number in found]
            self._set_layouts((layout_of(lit[0]),), (layout_of(lit[0]),))
        self._paints = [(layout_of(row).spans, number) for row, number in found]


def levels_for(steps: int, gamma: "bytes | None") -> bytes:
    """The levels whose PWM values come nearest to the datasheets' steps of a breath."""
    if steps not in (32, 64):
        raise ValueError("steps must be 32, 64 or None, not %r" % (steps,))
    values = STEPS_32 if steps == 32 else STEPS_64
    if gamma is None:
        return values
    levels = bytearray()
    level = 0
    for value in values:
        while level < 255 and gamma[level] != value and abs(gamma[level + 1] - value) <= abs(gamma[level] - value):
            level += 1
        levels.append(level)
    return bytes(levels)
