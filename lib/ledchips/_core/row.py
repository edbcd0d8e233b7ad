"""The verbs, which chips and views share. A new command replaces the last."""

from .._ports import const
from . import load
from .checks import is_color, level
from .turns import in_turn

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from .._motion.basic import Breathe, Fade
    from .._motion.steps import Blink, Pattern
    from .._types import Animation, Color, Level, Value
    from ..layer import Layer
    from ..pixels import Pixels
    from .chip import Chip
    from .view import Layout

# A board's `help()` lists only what an object's own class defines, so each class that people use has this.
HELP = "verbs: on(value) off() toggle() fade(value, seconds) blink() pulse() flash() pattern(steps) stop() layer(n)"

_TRIES = const(3)

# The effects that a verb can replace, oldest first, and some that have ended. The runner replaces the tuple whole.
animated: "tuple[Animation, ...]" = ()

_commands = 0  # counts the verbs, and wraps round


class Row:
    """A row of lights.

    A verb's `value` is a level, or on `Pixels` a colour. A name or a tuple given to a row of levels goes to its
    `pixels`, and None or True is the brightest. Each verb but `flash` ends the effects of earlier verbs, and the
    background effects, on any of the row's channels. With `wait`, a verb returns only when its effect has ended.
    """

    _size: int
    _chips: "tuple[Chip, ...]"
    _layout: "Layout | None" = None  # a view has one
    _holds_colors = False
    _last_on: "Value" = None
    _layers: "dict[int, Row] | None" = None  # by their priority

    if TYPE_CHECKING:

        @property
        def auto_write(self) -> bool: ...
        @property
        def pixels(self) -> Pixels: ...
        def show(self) -> None: ...
        def _check(self) -> None:
            """Raise `ValueError` unless the row can be written."""

        def _fill(self, value: int) -> None:
            """Store one value, which has been checked, in the whole row."""

        def _is_lit(self) -> bool: ...

    def __len__(self) -> int:
        return self._size

    def fill(self, value: "Level | Color") -> None:
        """Set every channel to one level, or every pixel to one colour. Unlike `on`, this is an assignment."""
        self._check()
        if type(value) is not int and is_color(value):
            row, number = self._find(value)
            row._fill(number)
        else:
            self._fill(level(value))
        if self.auto_write:
            self.show()

    def on(self, value: "Value" = None) -> None:
        """Light the whole row, and show it."""
        self._check()
        row, number = self._find(value)
        replaced = in_turn(self._replace, (row._fill, number))
        if replaced:
            replaced._hurry()
        if number:
            self._last_on = value
        self.show()

    def off(self) -> None:
        """Darken the whole row, and show it."""
        self.on(0)

    def toggle(self) -> None:
        """Turn a lit or animated row off. Give a dark one the value of its last `on`, or else the brightest."""
        self._check()
        self._take_over((), True)  # which ends a ramp, and so tells whether the light is on
        lit = self._is_lit() or any(effect._touches(self) for effect in animated)
        self.on(0 if lit else self._last_on)

    def stop(self) -> None:
        """End the effects on this row's channels, and leave the light as it is."""
        self._check()
        replaced = in_turn(self._take_over, None)
        if replaced:
            replaced._hurry()
        self.show()

    def fade(self, value: "Value", seconds: float = 1, *, wait: bool = False) -> "Fade":
        """Fade to `value`, in the background."""
        fade, give = load("ledchips._motion.basic", "Fade"), load("ledchips._motion.basic", "give")
        return give(self, fade(self._target(value), value, seconds), wait)()

    def blink(
        self,
        value: "Value" = None,
        period: float = 1,
        *,
        duty: float = 0.5,
        count: "int | None" = None,
        wait: bool = False,
    ) -> "Blink":
        """Blink `count` times, or for ever, in the background."""
        blink, give = load("ledchips._motion.steps", "Blink"), load("ledchips._motion.basic", "give")
        return give(self, blink(self._target(value), value, period, duty=duty, count=count), wait)()

    def pulse(
        self, value: "Value" = None, period: float = 2, *, count: "int | None" = None, wait: bool = False
    ) -> "Breathe":
        """Breathe `count` times, or for ever, in the background."""
        breathe, give = load("ledchips._motion.basic", "Breathe"), load("ledchips._motion.basic", "give")
        return give(self, breathe(self._target(value), value, period, count=count), wait)()

    def flash(
        self,
        value: "Value" = None,
        period: float = 0.4,
        *,
        duty: float = 0.5,
        count: "int | None" = 1,
        wait: bool = False,
    ) -> "Blink":
        """Blink over the light, in the background, and then give it back. An effect beneath carries on."""
        flash, give = load("ledchips._motion.steps", "Flash"), load("ledchips._motion.basic", "give")
        return give(self, flash(self._target(value), value, period, duty=duty, count=count), wait)()

    def pattern(
        self, steps: "Iterable[tuple[Value, float]]", *, count: "int | None" = None, wait: bool = False
    ) -> "Pattern":
        """Show `(value, seconds)` pairs in turn, `count` times or for ever, in the background."""
        pattern, give = load("ledchips._motion.steps", "Pattern"), load("ledchips._motion.basic", "give")
        return give(self, pattern(self, steps, count=count), wait)()

    def layer(self, priority: int) -> "Layer":
        """A row of the same lights that lies over them. Of the layers that cover a channel, the highest shows."""
        return load("ledchips.layer", "_layer_of")(self, priority)

    def _find(self, value: "Value") -> "tuple[Row, int]":
        """What a verb's value means: a row with this one's lights, and the number to fill it with."""
        if value is None or value is True:
            return self, 255
        if not is_color(value):
            return self, level(value)
        for chip in self._chips:
            if chip._led_colors:
                return chip._find_leds(self, value)  # type: ignore[arg-type]
        if self._size < 3 and not load("ledchips.color", "rgb")(value):  # "off" suits any row
            return self, 0
        return self.pixels._find(value)

    def _target(self, value: "Value") -> "Row":
        """A verb that is given a colour makes its effect for the pixels, whose `color` then takes an int as one."""
        found = self._find(value)[0] if is_color(value) else self
        return found if found._holds_colors else self

    def _replace(self, work: "tuple[Callable[[Any], None], object]") -> "Animation | None":
        """Take over, and then call a function that stores something, with its argument."""
        store, argument = work
        replaced = None
        for _ in range(_TRIES):  # if a callback's verb lands in this one, the two would leave a mixture
            command = (_commands + 1) & 0xFFFF
            replaced = self._take_over(None, True) or replaced
            store(argument)
            if command == _commands:
                break
        return replaced

    def _take_over(self, effects: "Iterable[Animation] | None", keep_breath: bool = False) -> "Animation | None":
        """End the effects on this row, or those among `effects`, and what its chips do by themselves.

        Return one that ended, if any did. Its `_hurry()` tells the runner, which from here would overflow a thread.
        """
        replaced = self._end_effects(effects)
        for owner in self._layout.owners if self._layout else self._chips:
            if not owner._rank:  # a verb on a layer leaves what the chip does by itself alone
                owner._obey(keep_breath)
        return replaced

    def _end_effects(self, effects: "Iterable[Animation] | None") -> "Animation | None":
        global _commands
        _commands = (_commands + 1) & 0xFFFF
        replaced = None
        for effect in animated if effects is None else effects:
            if effect._touches(self):
                effect._give_way(self._chips)
                replaced = effect
        return replaced
