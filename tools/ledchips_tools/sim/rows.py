"""Lays out the LEDs as rows of coloured text, to fit a terminal."""

import math

from ..models import M13551
from .colours import RGB, chips_per_cell, lifted, pixels, seen, shrunk
from .rig import Rig

Row = list[tuple[str, str]]  # each piece is a colour, as "#rrggbb" or "" for plain text, and its text

_BARS = "·▁▂▃▄▅▆▇█"
_GREY = "#707070"
_LABEL, _CURRENT, _SWATCHES = 28, 10, 19  # columns


def rows(rig: Rig, width: int, height: int) -> list[Row]:
    """A row for each chip, and more for a long chain, in about half of a terminal's height."""
    models = rig.models()
    lines_per_chain = 1 + max(0, height // 2 - len(models)) // max(1, len(rig.chains))
    margin = min(_LABEL + _CURRENT, width // 2)
    room = max(1, width - margin - 1)
    found = []
    for label, model in models.items():
        light = model.light(rig.now)
        first, *others = _wrapped(pixels(model, light), margin, room, lines_per_chain)
        if not isinstance(model, M13551) and _SWATCHES + len(light) <= room:
            bars = "".join(_BARS[math.ceil(seen(duty) * 8 / 255)] for duty in light)
            first.append(("", " " * (_SWATCHES - len(light)) + bars))
        heading = f"{label:<{_LABEL}}{model.milliamps(rig.now):5.0f} mA  "
        if len(heading) > margin:
            heading = label[: margin - 1].ljust(margin)
        found += [[("", heading), *first], *others]
    return found[: height - 1]


def _wrapped(colours: list[RGB], margin: int, room: int, lines: int) -> list[Row]:
    """Pixels in `room` columns. Each line after the first has the number of its first pixel in the margin."""
    if 3 * len(colours) <= room:
        return [[_cell(duties, "██ ", "·· ") for duties in colours]]
    if len(colours) > room > 10:
        room -= room % 10  # so that the lines are easy to count along
    step = chips_per_cell(len(colours), room * lines)
    cells = [_cell(duties, "█", "·") for duties in shrunk(colours, step)]
    return [cells[:room]] + [
        [(_GREY, f"{at * step}  ".rjust(margin)), *cells[at : at + room]] for at in range(room, len(cells), room)
    ]


def _cell(duties: RGB, lit: str, dark: str) -> tuple[str, str]:
    return ("#" + bytes(lifted(duties)).hex(), lit) if any(duties) else (_GREY, dark)
