"""How a model's outputs look on a screen."""

import math

from ..models import Model

RGB = tuple[int, int, int]

INK = {"R": (255, 95, 86), "G": (79, 214, 106), "B": (92, 157, 255)}  # for a graph of one output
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


def shrunk(colours: list[RGB], step: int) -> list[RGB]:
    """The brightest of every `step` pixels, so that a lit one is never lost among dark ones."""
    return [max(colours[at : at + step], key=sum) for at in range(0, len(colours), step)]
