"""Lays out the LEDs as rows of coloured text, to fit a terminal."""

import math

from ...models import M13551
from ..colours import RGB, chips_per_cell, lifted, pixels, seen, shrunk, shrunk_both_ways
from ..looks import Matrix, Product
from ..rig import Rig

Row = list[tuple[str, str]]  # each piece is a colour, as "#rrggbb", "#rrggbb bg:#rrggbb" or "" for none, and its text

GREY = "#707070"
_BARS = "·▁▂▃▄▅▆▇█"
_LABEL, _CURRENT, _SWATCHES = 28, 10, 19  # columns


def rows(rig: Rig, width: int, height: int) -> list[Row]:
    """A row for each chip, and more for a product or a long chain, in about half of a terminal's height."""
    models = rig.labelled()
    taken = sum(len(look.rows) if isinstance(look, Product) else 1 for look in map(rig.look, models.values()))
    lines_per_chain = 1 + max(0, height // 2 - taken) // max(1, len(rig.chains))
    margin = min(_LABEL + _CURRENT, width // 2)
    room = max(1, width - margin - 1)
    found = []
    for label, model in models.items():
        light, look = model.light(rig.now), rig.look(model)
        if isinstance(look, Product):
            first, *others = _indented(_product(look.colours(light), room), margin)
        elif isinstance(look, Matrix) and light:
            first, *others = _indented(_matrix(look.colours(model, light), room, lines_per_chain), margin)
        else:
            first, *others = _wrapped(pixels(model, light), margin, room, lines_per_chain)
        if not look and not isinstance(model, M13551) and _SWATCHES + len(light) <= room:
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
        [(GREY, f"{at * step}  ".rjust(margin)), *cells[at : at + room]] for at in range(room, len(cells), room)
    ]


def _indented(lines: list[Row], margin: int) -> list[Row]:
    return lines[:1] + [[("", " " * margin), *line] for line in lines[1:]]


def _product(colours: dict[str, list[RGB]], room: int) -> list[Row]:
    """Each row of lamps, and its caption where that fits."""
    longest = max(map(len, colours.values()))
    lit, dark = ("██ ", "·· ") if 3 * longest <= room else ("█", "·")
    lines = []
    for caption, lamps in colours.items():
        caption = " " * (len(lit) * (longest - len(lamps)) + 1) + caption
        fits = len(lit) * len(lamps) + len(caption) <= room
        lines.append([*(_cell(duties, lit, dark) for duties in lamps), (GREY, caption * fits)])
    return lines


def _matrix(colours: list[list[RGB]], room: int, lines: int) -> list[Row]:
    """Square pixels: two columns wide if that fits, or else half a line high."""
    if 2 * len(colours[0]) <= room and len(colours) <= lines:
        return [[_cell(duties, "██", "· ") for duties in row] for row in colours]
    step = max(chips_per_cell(len(colours[0]), room), chips_per_cell(len(colours), 2 * lines))
    colours = shrunk_both_ways(colours, step)
    colours += [[(0, 0, 0)] * len(colours[0])] * (len(colours) % 2)
    return [list(map(_halves, *colours[at : at + 2])) for at in range(0, len(colours), 2)]


def _halves(upper: RGB, lower: RGB) -> tuple[str, str]:
    if any(upper) and any(lower):
        return (_hex(upper), "█") if upper == lower else (f"{_hex(upper)} bg:{_hex(lower)}", "▀")
    return _cell(upper, "▀", "·") if any(upper) else _cell(lower, "▄", "·")


def _cell(duties: RGB, lit: str, dark: str) -> tuple[str, str]:
    return (_hex(duties), lit) if any(duties) else (GREY, dark)


def _hex(duties: RGB) -> str:
    return "#" + bytes(lifted(duties)).hex()
