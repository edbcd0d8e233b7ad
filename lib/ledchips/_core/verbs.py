"""The work behind `on`, `off`, `fade`, `blink` and `pulse`. A new command replaces the last."""

from micropython import const

from . import background
from .checks import COLOR_TYPES
from .rgb import value_for

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import TypeVar

    from .._types import Color, Level
    from ..effects import Blink, Breathe, Effect, Fade
    from .row import Row

    _Value = Level | Color | None
    _Effect = TypeVar("_Effect", bound=Effect)


def on(row: "Row", value: "_Value") -> None:
    target = _target(row, value)
    target._check()
    checked = value_for(target, value)
    _replace_effects(row)
    target._fill(checked)
    target.show()


def fade(row: "Row", value: "_Value", seconds: float, wait: bool) -> "Fade":
    from ..effects import Fade

    return _begin(row, Fade(_target(row, value), value, seconds), wait)


def blink(row: "Row", value: "_Value", period: float, duty: float, count: "int | None", wait: bool) -> "Blink":
    from ..effects import Blink

    return _begin(row, Blink(_target(row, value), value, period, duty=duty, count=count), wait)


def pulse(row: "Row", value: "_Value", period: float, count: "int | None", wait: bool) -> "Breathe":
    from ..effects import Breathe

    return _begin(row, Breathe(_target(row, value), value, period, count=count), wait)


def _target(row: "Row", value: "_Value") -> "Row":
    is_color = isinstance(value, COLOR_TYPES) or hasattr(value, "rgb_bytes")
    return row.pixels if is_color else row


def _begin(row: "Row", effect: "_Effect", wait: bool) -> "_Effect":
    _replace_effects(row)
    if wait:
        effect.run()
    else:
        effect.start()
    return effect


def _replace_effects(row: "Row") -> None:
    if background:
        from .takeover import replace_effects_on

        replace_effects_on(row)
