"""How a model's outputs look on a screen."""

from ..models import Model

RGB = tuple[int, int, int]


def seen(duty: int) -> int:
    """A PWM duty is linear in light, and a screen's values are not."""
    return round(255 * (duty / 255) ** (1 / 2.2))


def pixels(model: Model, light: list[int]) -> list[RGB]:
    """The outputs in threes, as red, green and blue duties."""
    r, g, b = map(model.order.index, "RGB")
    return [(light[at + r], light[at + g], light[at + b]) for at in range(0, len(light) - 2, 3)]


def on_screen(duties: RGB) -> RGB:
    return seen(duties[0]), seen(duties[1]), seen(duties[2])
