"""Effects that run in cycles, and the one behind `pulse`."""

from .._core import load
from .._core.checks import whole, within
from .._core.layout import layout_of, positions
from .._core.lock import locked
from .._ports import NO_NATIVE_CODE, const
from .effect import Effect
from .runner import background

try:
    from .._kernels.frame_viper import fill
except NO_NATIVE_CODE:
    from .._kernels.frame import fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    from .._core.layout import Plane
    from .._core.row import Row
    from .._types import Positions, Value

    Paint: TypeAlias = tuple[Plane, int]  # spans, and the number whose bytes they take

END = const(0x10000)  # a phase runs from 0 up to this, which only the last frame has
_FINE_MS = const(0x2000)  # a time under this, times END, is a small int


def not_a_time(value: "Value", advice: str = "for a time, give period=%r") -> "Value":
    """A value, unless it must have been meant as seconds, since as a level it is dark."""
    if isinstance(value, float) and 0 <= value <= 1:
        raise ValueError(("%r is no level or colour: " + advice) % (value, value))
    return value


class Periodic(Effect):
    """An effect in cycles of one length. The clock is wound back at each, so that it stays a small int."""

    _stores_only = True
    _gives_back = False  # it goes dark between its lights, and on a layer it borrows its channels if it has a count
    _ends_breath = True  # its verb does, on a chip that breathes by itself
    _carries_on = False  # when its verb is given again unchanged, even if it is not endless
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
            self._set_layouts((self._layout,), (self._layout,))
        self._count = 0 if count is None else whole("count, if not None,", count, 1, 1_000_000)
        self._endless = count is None
        self._set_laying(self._gives_back and count is not None)
        self._paints: list[Paint] = []
        self._begin()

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
            locked(self._retime, period_ms)
            background.hurry()

    @property
    def color(self) -> "Value":
        """The colour or level, as it was given. It can be set while the effect runs."""
        return self._color

    @color.setter
    def color(self, color: "Value") -> None:
        spans, value = self._paint_for(color)
        self._paints = [(spans, value), (spans, 0)]  # and the dark
        self._color = color
        if self._timing.drawn_at is not None:
            background.hurry()

    def _paint_for(self, value: "Value") -> "Paint":
        row, number = self._row._find(value)
        return layout_of(row).spans, number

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
        if not (self._from_verb and type(self) is type(new) and self._timing.is_active()):
            return False
        mine = self._paints, self._period_ms, self._count, self._ends
        return mine == (new._paints, new._period_ms, new._count, new._ends)

    def _has_arrived(self) -> bool:
        """Whether it has nothing to do."""
        return False

    def _store_if_abandoned(self) -> None:
        self.target._check()
        if self._gives_back:
            for spans, _ in self._paints:
                for owner, _, _, at, step, count in spans:
                    fill(at, count, owner.buf, step, 0)
        super()._store_if_abandoned()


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
        self._steps = b""
        if steps is not None:
            self._steps = load("ledchips._motion.steps", "levels_for")(steps, self._chips[0].gamma)

    def draw(self, ms: int) -> bool:
        """Paint the frame for `ms` after the start."""
        self.target._check()
        phase = self._phase(ms)
        part = 2 * (phase if phase < END // 2 else END - phase)
        if self._steps:
            level = self._steps[min(part, END - 1) * len(self._steps) // END]
            part = level * 257 + (level >> 7)  # 255 is END
        spans, value = self._paints[0]
        for owner, shift, _, at, step, count in spans:
            fill(at, count, owner.buf, step, (((value >> shift) & 0xFF) * part + END // 2) >> 16)
        if self._laying:
            self._laying.lay(spans, phase < END)
        return phase < END
