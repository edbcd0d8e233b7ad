"""Finds and stops the background effects that a new command, or a new driver, takes over from."""

from micropython import const

from . import background
from .layout import layout_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..effects import Effect
    from .chip import Chip
    from .layout import Layout, Run
    from .row import Row


def replace_effects_on(row: "Row") -> None:
    """Stop the effects that touch any of a row's channels."""
    layout = layout_of(row)
    for effect in tuple(background):
        if _touches(effect, layout):
            effect._give_way()


def stop_effects_on(chip: "Chip") -> None:
    """Stop the effects that use a chip."""
    for effect in tuple(background):
        if chip in effect._chips:
            effect.stop()


def stop_effects_at(i2c: object, address: int) -> None:
    """Stop the effects of every driver of one address on one bus."""
    from .._ports.bus_identity import identity

    bus = identity(i2c)
    for effect in tuple(background):
        for chip in effect._chips:
            if getattr(chip, "_address", None) == address and identity(chip._i2c) == bus:  # type: ignore[attr-defined]
                effect.stop()


def _touches(effect: "Effect", layout: "Layout") -> bool:
    if effect._layout and any(_overlap(one, other) for one in effect._layout.runs for other in layout.runs):
        return True
    return any(_touches(part, layout) for part in effect._parts)


def _overlap(one: "Run", other: "Run") -> bool:
    chip, _, _, at, step, count = one
    other_chip, _, _, other_at, other_step, other_count = other
    if chip is not other_chip:
        return False
    for channel in range(at, at + step * count, step):
        steps, rest = divmod(channel - other_at, other_step)
        if not rest and 0 <= steps < other_count:
            return True
    return False
