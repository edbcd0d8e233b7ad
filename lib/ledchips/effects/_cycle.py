"""Through several colours, and round again."""

from micropython import const

from .._core.checks import take
from .._core.rgb import mix, value_for
from ._fixed import lacking
from ._periodic import END, Periodic

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .._core.row import Row
    from .._types import Color, Level, Positions


class Cycle(Periodic):
    """Fades through `colors`, and from the last to the first again, once each period."""

    color = lacking("color", "make a new one for other colors")

    def __init__(
        self,
        target: "Row",
        colors: "Iterable[Level | Color]",
        period: float = 5,
        *,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        super().__init__(target, channels, period, count)
        if isinstance(colors, str):
            raise TypeError("colors takes a sequence of colours, not %r" % colors)
        self._values = take("colors", colors, 1, 1024, lambda color: value_for(target, color))

    def _paint(self, phase: int) -> None:
        values = self._values
        along = phase % END * len(values)
        leaving = along // END
        self._layout.fill(mix(values[leaving], values[(leaving + 1) % len(values)], along % END))
