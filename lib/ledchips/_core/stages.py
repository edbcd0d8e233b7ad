"""Brightness, trim and the current limit. A chip that uses none of them never loads this."""

from micropython import const

from .checks import take, within
from .chip import Chip, kernels, lookup

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_AWAKE = const(0)
_SMALL_INT = const(0x3FFFFFFF)

_kernels = kernels("_kernels.shade")
_LINEAR = bytes(range(256))


class Stages:
    """Each setting is kept twice: as it was given, and as the integers that the kernels take."""

    def __init__(self, chip: Chip) -> None:
        self.brightness, self.scale = 1.0, 0x10000
        self.trim: Any = None
        self.factors: Any = 0
        self.max_milliamps: float | None = None
        self.budget = -1
        self._chip = chip
        self._pwm = bytearray(len(chip))

    def render(self, size: int, buf: bytearray, data: bytearray, gamma: bytes, index: bytearray) -> int:
        """`lookup`, with the three stages in it."""
        chip, pwm = self._chip, self._pwm
        _kernels.shade(size, buf, pwm, self.scale, gamma, self.factors)
        if self.budget >= 0:
            mask, budget = chip._mask(chip._written), self.budget // chip._gain(chip._wanted)
            counts = _kernels.total(size, pwm, mask)
            if counts > budget:
                _kernels.limit(size, pwm, mask, budget, counts)
        return lookup(size, pwm, data, _LINEAR, index)


def tune(chip: Chip, name: str, value: "Any") -> None:
    """Check one of the three settings, and store it."""
    size = len(chip)
    if not chip._stages:
        stages = Stages(chip)
        chip._stages, chip._render = stages, stages.render
    stages = chip._stages
    if name == "brightness":
        value = within(name, value, 0.0, 1.0)
        stages.brightness, stages.scale = value, int(value * 0x10000)
    elif name == "trim":
        value = None if value is None else tuple(take(name, value, 1, size))
        stages.trim, stages.factors = value, bytes(value) * (size // len(value) + 1) if value else 0
    elif value is None:
        stages.max_milliamps, stages.budget = None, -1
    else:
        value = within(name, value, 0, 1_000_000)
        stages.max_milliamps, stages.budget = value, min(int(value / chip._unit), _SMALL_INT)


def milliamps(chip: Chip) -> float:
    shown = chip._written
    counts: int = _kernels.total(len(chip), chip._pwm, chip._mask(shown))
    return counts * chip._gain(shown) * shown[_AWAKE] * chip._unit
