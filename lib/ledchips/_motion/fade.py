"""The effect behind `fade`."""

from .._ports import NO_NATIVE_CODE, const
from .periodic import END, Periodic

try:
    from .._kernels.row_viper import copy, fade
except NO_NATIVE_CODE:
    from .._kernels.row import copy, fade

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.layout import Plane
    from .._core.row import Row
    from .._types import Positions, Value


class Fade(Periodic):
    """From the light as it is at the first step, to `color`. It ends exactly there."""

    _ends_breath = False  # it changes its colour
    _carries_on = True
    _shortest = 0  # a fade may take no time at all; a cycle that repeats may not
    _period_name = "seconds"
    _started_spans: "Plane"  # those whose levels are in `_start`
    seconds = Periodic.period

    def __init__(self, target: "Row", color: "Value", seconds: float = 1, *, channels: "Positions" = None) -> None:
        super().__init__(target, channels, 1)
        self.period = seconds
        self.color = color
        self._start = bytearray(self._layout.size * len(self._layout.planes))  # the levels of each span in turn

    def draw(self, ms: int) -> bool:
        """Paint the frame for `ms` after the start."""
        self.target._check()  # kernels check no bounds
        phase = self._phase(ms)
        spans, value = self._paints[0]
        if spans != self._started_spans:  # at the first frame, or if a colour has taken the place of a level
            self._note_start(spans)
        position = 0
        for owner, shift, _, at, step, count in spans:
            fade(at, count, owner.buf, step, self._start, position, (value >> shift) & 0xFF, phase)
            position += count
        if self._laying:
            self._laying.lay(spans, True)
        return phase < END

    def _begin(self) -> None:
        super()._begin()
        self._started_spans = ()

    def _note_start(self, spans: "Plane") -> None:
        """Where a layer covers nothing yet, the fade starts from the light beneath it."""
        position = 0
        for owner, _, _, at, step, count in spans:
            if owner._rank:
                owner.read(at, count, step, self._start, position, True)
            else:
                copy(position, at, count, self._start, owner.buf, 1, step, 256)
            position += count
        self._started_spans = spans

    def _store_if_abandoned(self) -> None:
        Fade.draw(self, self._period_ms)  # it leaves the colour that was asked for

    def _has_arrived(self) -> bool:
        """Whether the levels are its colour already, as when it is given again in a loop after its end."""
        spans, value = self._paints[0]
        for owner, shift, _, at, step, count in spans:
            for i in range(count):
                if owner.buf[at + i * step] != (value >> shift) & 0xFF:
                    return False
        return True
