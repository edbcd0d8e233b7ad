"""Every hue in turn."""

from array import array

from micropython import const

from .._core.checks import rounded
from .._core.layout import layout_of
from .._ports import NO_NATIVE_CODE
from ._fixed import lacking
from ._periodic import END, Periodic

try:
    from .._kernels.rainbow_viper import rainbow
except NO_NATIVE_CODE:
    from .._kernels.rainbow import rainbow

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.row import Row
    from .._types import Positions


def _red_wheel() -> bytes:
    """How much red each degree of hue has, twice round. Green is the same 120 degrees later, and blue 240."""
    rising = bytes((255 * degrees + 30) // 60 for degrees in range(60))
    falling = bytes((255 * degrees + 30) // 60 for degrees in range(60, 0, -1))
    full = b"\xff" * 60
    return (full + falling + bytes(120) + rising + full) * 2


_WHEEL = _red_wheel()


class Rainbow(Periodic):
    """Every hue in turn, with `spread` degrees of them along the row. A target of channels is taken as its `pixels`."""

    color = lacking("color", "it shows them all")

    def __init__(
        self,
        target: "Row",
        period: float = 5,
        *,
        spread: float = 360,
        count: "int | None" = None,
        channels: "Positions" = None,
    ) -> None:
        layout_of(target)  # refuses what is no row
        super().__init__(target.pixels, channels, period, count)
        degrees = rounded("spread", spread, -36000, 36000)
        size = self._layout.size
        self._hues = array("H", (i * degrees // size % 360 for i in range(size)))

    def _paint(self, phase: int) -> None:
        hue = phase * 360 // END
        for chip, shift, position, at, step, count in self._layout.runs:
            lag = 240 - 120 * shift // 8
            rainbow(at, count, chip.buf, step, self._hues, position, _WHEEL, (hue - lag) % 360)
