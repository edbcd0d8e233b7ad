"""Effects. Each runs in four ways: `run()`, `step()`, `await`, and `start()` for the background.

A `target` is a chip, a `Group`, `Channels` or `Pixels`, and `channels` picks some of its positions.
A `color` is a colour on `Pixels`, and a level on the rest; None is the brightest. Times are in
seconds. `count` is the number of cycles, or None for no end.
"""

from array import array

from micropython import const

from .._core.checks import whole, within
from .._core.row import load
from .._core.view import chips_of, chips_under
from ..color import _mix, _wheel
from ._breathe_colors import BreatheColors as BreatheColors
from ._effect import Effect as Effect
from ._effect import Timed, background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_END = const(0x10000)


def stop() -> None:
    """Stop every effect that runs in the background."""
    for effect in tuple(background):
        effect.stop()


class Fade(Timed):
    """From the light as it is at the first step, to `color`. It ends exactly there."""

    def __init__(self, target: "Any", color: "Any", seconds: float = 1, *, channels: "Any" = None) -> None:
        super().__init__(target, channels, "seconds", seconds, 1)
        self._color = self._value(color)
        self._from = array("I", (0 for _ in self._at))

    def _begin(self) -> None:
        for k in range(len(self._at)):
            self._from[k] = self._get(self._at[k])

    def _paint(self, phase: int) -> None:
        start = value = -1
        for k in range(len(self._at)):
            if self._from[k] != start:  # neighbours are often alike
                start = self._from[k]
                value = _mix(start, self._color, phase)
            self._put(self._at[k], value)


class Breathe(Timed):
    """From dark to `color` and back. With `steps` of 32 or 64, the rise is the datasheets' table of that many."""

    def __init__(
        self,
        target: "Any",
        color: "Any" = None,
        period: float = 2,
        *,
        steps: "int | None" = None,
        count: "int | None" = None,
        channels: "Any" = None,
    ) -> None:
        super().__init__(target, channels, "period", period, count)
        self._color = self._value(color)
        if steps not in (None, 32, 64):
            raise ValueError("steps must be 32, 64 or None, not %r" % (steps,))
        self._steps = steps and _levels_for(getattr(load("gamma"), "STEPS_%d" % steps), self._chips[0].gamma)

    def _paint(self, phase: int) -> None:
        part = 2 * min(phase, _END - phase)
        if self._steps:
            step = self._steps[min(part, _END - 1) * len(self._steps) >> 16]
            part = step * 257 + (step >> 7)
        self._fill(_mix(0, self._color, part))


def _levels_for(pwm: bytes, gamma: "bytes | None") -> bytes:
    """The levels that come nearest to these PWM values, which are corrected already, once `gamma` has been applied."""
    if gamma is None:
        return pwm
    levels, level = bytearray(), 0
    for value in pwm:
        while level < 255 and gamma[level] != value and abs(gamma[level + 1] - value) <= abs(gamma[level] - value):
            level += 1
        levels.append(level)
    return bytes(levels)


class Blink(Timed):
    """`color` for the first `duty` of each period, and dark for the rest."""

    def __init__(
        self,
        target: "Any",
        color: "Any" = None,
        period: float = 1,
        *,
        duty: float = 0.5,
        count: "int | None" = None,
        channels: "Any" = None,
    ) -> None:
        super().__init__(target, channels, "period", period, count)
        self._color = self._value(color)
        self._duty = int(within("duty", duty, 0.0, 1.0) * _END)

    def _paint(self, phase: int) -> None:
        self._fill(self._color if phase < self._duty else 0)


class Chase(Timed):
    """One light that passes along the row each period, with a fading `tail` of that many behind it."""

    def __init__(
        self,
        target: "Any",
        color: "Any" = None,
        period: float = 1,
        *,
        tail: int = 0,
        count: "int | None" = None,
        channels: "Any" = None,
    ) -> None:
        super().__init__(target, channels, "period", period, count)
        self._color = self._value(color)
        self._lit = 1 + within("tail", tail, 0, len(self._at) - 1, whole)

    def _paint(self, phase: int) -> None:
        self._fill(0)
        if phase < _END:
            head = phase * len(self._at) >> 16
            for behind in range(self._lit):
                self._put(self._at[head - behind], _mix(self._color, 0, behind * _END // self._lit))


class Rainbow(Timed):
    """Every hue in turn, with `spread` degrees of them along the row. A target of channels is taken as its `pixels`."""

    def __init__(
        self,
        target: "Any",
        period: float = 5,
        *,
        spread: float = 360,
        count: "int | None" = None,
        channels: "Any" = None,
    ) -> None:
        chips_of(target)
        super().__init__(target.pixels, channels, "period", period, count)
        self._spread = within("spread", spread, -36000, 36000, round)

    def _paint(self, phase: int) -> None:
        at, pixels = self._at, self._target
        size, hue = len(at), phase * 360 >> 16
        for k in range(size):
            pixels._put(at[k], _wheel((hue + k * self._spread // size) % 360, 255))


class Together(Effect):
    """Several effects as one, with one `show()` a frame for each chip. Where they overlap, the later wins."""

    def __init__(self, *effects: Effect) -> None:
        super().__init__()
        if not effects or not all(isinstance(effect, Effect) for effect in effects):
            raise TypeError("Together takes 1 effect or more")
        self._effects = effects
        self._endless = any(effect._endless for effect in effects)
        self._chips = chips_under(chip for effect in effects for chip in effect._chips)

    def reset(self) -> None:
        super().reset()
        for effect in self._effects:
            effect.reset()

    def _draw(self, now: int) -> bool:
        running = False
        for effect in self._effects:
            if effect._running and effect._draw(now):
                running = True
            else:
                effect._running = False
        return running

    def _end(self) -> None:
        super()._end()
        for effect in self._effects:
            effect._end()
