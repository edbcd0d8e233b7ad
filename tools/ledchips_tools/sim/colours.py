"""How a model's outputs look on a screen."""

import math

from ..models import Model

RGB = tuple[int, int, int]

TINTS = {  # an LED of one colour at full duty, as red, green and blue duties
    "red": (255, 0, 0),
    "orange": (255, 56, 0),
    "yellow": (255, 220, 0),
    "green": (0, 255, 0),
    "blue": (0, 0, 255),
    "white": (255, 255, 255),
}
INK = {  # for a graph of one output, by its colour's initial
    "R": (255, 95, 86),
    "O": (255, 159, 64),
    "Y": (240, 222, 80),
    "G": (79, 214, 106),
    "B": (92, 157, 255),
    "W": (235, 235, 235),
}
_DIMMEST = 48


def seen(duty: int) -> int:
    """A PWM duty is linear in light, and a screen's values are not."""
    return round(255 * (duty / 255) ** (1 / 2.2))


def pixels(model: Model, light: list[int]) -> list[RGB]:
    """The outputs in threes, as red, green and blue duties."""
    r, g, b = map(model.order.index, "RGB")
    return [(light[at + r], light[at + g], light[at + b]) for at in range(0, len(light) - 2, 3)]


def on_screen(duties: RGB) -> RGB:
    return seen(duties[0]), seen(duties[1]), seen(duties[2])


def lifted(duties: RGB) -> RGB:
    """A colour as on the screen, but with the dimmest light still plain to see on a dark background."""
    colour = on_screen(duties)
    peak = max(colour)
    gain = (_DIMMEST + peak * (255 - _DIMMEST) / 255) / peak if peak else 0
    return round(colour[0] * gain), round(colour[1] * gain), round(colour[2] * gain)


def chips_per_cell(chips: int, cells: int) -> int:
    """How many neighbours must share a cell for a chain to fit."""
    return max(1, math.ceil(chips / cells))


def shrunk_both_ways(rows: list[list[RGB]], step: int) -> list[list[RGB]]:
    """The brightest of every square of `step` pixels a side."""
    columns = zip(*(shrunk(row, step) for row in rows), strict=True)
    return [list(row) for row in zip(*(shrunk(list(column), step) for column in columns), strict=True)]


def shrunk(colours: list[RGB], step: int) -> list[RGB]:
    """The brightest of every `step` pixels, so that a lit one is never lost among dark ones."""
    return [max(colours[at : at + step], key=sum) for at in range(0, len(colours), step)]
