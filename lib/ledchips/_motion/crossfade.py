"""The effect behind `crossfade`: it holds a row's light on an overlay, and makes that more and more transparent."""

from .._core.layout import OPAQUE, Layout, progressions
from .._core.lock import locked
from .._core.overlays import above
from .._ports import NO_NATIVE_CODE, const
from .._ports.clock import ticks_ms
from .effect import lacking
from .periodic import END, Periodic
from .runner import background

try:
    from .._kernels.row_viper import copy
except NO_NATIVE_CODE:
    from .._kernels.row import copy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.layout import Span
    from .._core.row import Row
    from .laying import Laying


def _without(layout: Layout, other: Layout) -> "tuple[Span, ...]":
    """Spans for the channels of one layout that another lacks."""
    spans: list[Span] = []
    for owner in layout.owners:
        marks = bytearray(len(owner.buf))
        layout.mark(owner, marks, 0, 1)
        other.mark(owner, marks, 0, 0)
        if marks != bytes(len(marks)):
            channels = [channel for channel, mark in enumerate(marks) if mark]
            spans += [(owner, 0, 0, at, step, count) for at, step, count in progressions(channels)]
    return tuple(spans)


class Crossfade(Periodic):
    """It waits, and shows nothing, until something else shows one of its chips. Its time starts then."""

    _laying: "Laying"
    _shortest = 0
    _period_name = "seconds"
    seconds = Periodic.period
    color = lacking("color", "it fades to whatever lies beneath it")

    def __init__(self, target: "Row", seconds: float) -> None:
        super().__init__(target, None, 1)
        self.period = seconds
        self._set_layouts((), (above(self._layout, "crossfade"),))  # no verb ends it
        self._set_laying(True)
        self._all_displays = self._displays

    def draw(self, ms: int) -> bool:
        """Lay the levels that it holds, as opaque as they are `ms` after the start."""
        self.target._check()
        if not self._holding:
            self._hold()
        if not self._displays:
            self._timing.elapsed = 0
            self._laying.lay(self._drawn_on[0].spans, True)
            return True
        phase = self._phase(ms)
        self._laying.lay(self._drawn_on[0].spans, phase < END, (OPAQUE * (END - phase) + END // 2) >> 16)
        return phase < END

    def reset(self) -> None:
        """Go back to the start, and take its channels from earlier crossfades, whose mixture stays until it begins."""
        super().reset()
        locked(Crossfade._take_channels, self)

    def _take_channels(self) -> None:
        for other in background.effects:
            if isinstance(other, Crossfade) and other._timing.is_midway() and other._give_up(self._drawn_on[0]):
                self._laying.is_laid = True

    def _begin(self) -> None:
        super()._begin()
        self._holding = False

    def _hold(self) -> None:
        """What it holds includes the mixture of an earlier crossfade, so the light does not jump."""
        self._holding, self._displays = True, ()
        for overlay, _, _, at, step, count in self._drawn_on[0].spans:
            levels = bytearray(count)
            overlay.read(at, count, step, levels, 0, False)
            copy(at, 0, count, overlay.buf, levels, step, 1, 256)
            overlay.lay(at, count, step, OPAQUE)
        for chip in self._chips:
            chip._get_overlays().at_next_show(self._start_clock)

    def _start_clock(self) -> None:
        if not self._displays and self._timing.drawn_at is not None:
            self._displays = self._all_displays
            self._timing.drawn_at, self._timing.elapsed = ticks_ms(), 0

    def _give_up(self, taken: Layout) -> bool:
        """Leave some channels to a later crossfade, and say whether it had any. It goes on with the rest."""
        if not self._drawn_on[0].overlaps(taken):
            return False
        if left := _without(self._drawn_on[0], taken):
            self._drawn_on = (Layout(0, [left]),)
        else:
            self._laying.is_laid = False  # there is nothing for it to lift
            self._give_way()
        return True
