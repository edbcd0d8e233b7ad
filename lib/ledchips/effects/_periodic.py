"""What the effects that run in cycles of one length share."""

from micropython import const

from .._core.checks import positions, whole, within
from .._core.rgb import value_for
from ._effect import Effect

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.layout import Layout
    from .._core.row import Row
    from .._types import Color, Level, Positions

END = const(0x10000)  # a phase runs from 0 up to this, which only the last frame has
_FINE_MS = const(0x2000)  # a time under this, times END, is a small int


class Periodic(Effect):
    """A subclass has `_paint(phase)`. The clock is wound back at each cycle, so that it stays a small int."""

    _layout: "Layout"
    _shortest = 0.001
    _period_name = "period"
    _color: "Level | Color | None"
    _period_ms: int
    _value: int  # the colour or level, as it is stored

    if TYPE_CHECKING:

        def _paint(self, phase: int) -> None: ...

    def __init__(self, target: "Row", channels: "Positions", period: float, count: "int | None") -> None:
        super().__init__(target)
        self._cycles_left = 0
        self._lapped = False  # whether the first cycle is over
        if channels is not None:
            numbers = positions("channels", (channels,) if isinstance(channels, int) else channels, len(target))
            self._layout = self._layout.select(numbers)
        self._count = 0 if count is None else whole("count, if not None,", count, 1, 1_000_000)
        self._endless = count is None
        self.period = period

    @property
    def period(self) -> float:
        """The seconds that a cycle takes. It can be set while the effect runs, which goes on from the same phase."""
        return self._period_ms / 1000

    @period.setter
    def period(self, seconds: float) -> None:
        period_ms = round(1000 * within(self._period_name, seconds, self._shortest, 86400))
        elapsed = round(self._elapsed / self._period_ms * period_ms) if self._elapsed and self._period_ms else 0
        self._elapsed, self._period_ms = elapsed, period_ms

    @property
    def color(self) -> "Level | Color | None":
        """The colour or level, as it was given. It can be set while the effect runs."""
        return self._color

    @color.setter
    def color(self, color: "Level | Color | None") -> None:
        self._value = value_for(self.target, color)
        self._color = color

    def draw(self, ms: int) -> bool:
        """Paint the frame for `ms` after the start of the cycle that the last frame was in."""
        self.target._check()  # a subclass may call this by itself
        period = self._period_ms
        if ms >= period:
            if not self._endless:
                if not period or ms // period >= self._cycles_left:
                    self._overrun = ms - self._cycles_left * period
                    self._paint(END)
                    return False
                self._cycles_left -= ms // period
            self._lapped = True
            self._elapsed = ms = ms % period
        period -= 1
        while period >= _FINE_MS:
            period >>= 1
            ms >>= 1
        self._paint(ms * END // (period + 1))
        return True

    def _begin(self) -> None:
        self._cycles_left = self._count
        self._lapped = False
