"""The verbs, which chips and views share. A new command replaces the last."""

from .._ports import const
from . import load
from .checks import BYTE_STRINGS, is_color, level
from .lock import locked

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from .._motion.crossfade import Crossfade
    from .._motion.fade import Fade
    from .._motion.periodic import Breathe
    from .._motion.steps import Blink, Pattern
    from .._types import Animation, Color, Level, Runner, Value
    from ..layer import Layer
    from ..pixels import Pixels
    from .chip import Chip
    from .layout import Layout

# A board's `help()` lists only what an object's own class defines, so each class that people use has this.
HELP = (
    "verbs: on(value) off() toggle() fade(value, seconds) blink() pulse() flash() pattern(steps) stop()"
    " crossfade(seconds) layer(n) release() showing()"
)

_TRIES = const(3)

_commands = 0  # counts the verbs, and wraps round


class Row:
    """A row of lights.

    A verb's `value` is a level, or on `Pixels` a colour. A name or a tuple given to a row of levels goes to its
    `pixels`, and None or True is the brightest. Each verb but `flash` ends the effects of earlier verbs, and the
    background effects, on any of the row's channels. With `wait`, a verb returns only when its effect has ended.
    """

    _size: int
    _chips: "tuple[Chip, ...]"
    _layout: "Layout | None" = None  # see `layout_of`
    _runner: "Runner | None" = None  # the background, once a program has needed it. All rows share it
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
        if number:
            self._last_on = value
        self._set_now(row._fill, number)

    def off(self) -> None:
        """Darken the whole row, and show it."""
        self.on(0)

    def toggle(self) -> None:
        """Turn a lit or animated row off. Give a dark one the value of its last `on`, or else the brightest."""
        self._check()
        self._end_breath(True)  # which ends a ramp, and so tells whether the light is on
        lit = self._is_lit() or any(effect._touches(self) for effect in self._all_effects())
        self.on(0 if lit else self._last_on)

    def stop(self) -> None:
        """End the effects on this row's channels, and leave the light as it is."""
        self._check()
        self._set_now(self._end_breath, False)

    def fade(self, value: "Value", seconds: float = 1, *, wait: bool = False) -> "Fade":
        """Fade to `value`, in the background."""
        fade = load("ledchips._motion.fade", "Fade")(self._target(value), value, seconds)
        fade = load("ledchips._motion.verbs", "begin")(self, fade, wait)
        return load("ledchips._motion.blocking", "block")(fade) if wait else fade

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
        blink = load("ledchips._motion.steps", "Blink")(self._target(value), value, period, duty=duty, count=count)
        blink = load("ledchips._motion.verbs", "begin")(self, blink, wait)
        return load("ledchips._motion.blocking", "block")(blink) if wait else blink

    def pulse(
        self, value: "Value" = None, period: float = 2, *, count: "int | None" = None, wait: bool = False
    ) -> "Breathe":
        """Breathe `count` times, or for ever, in the background."""
        breathe = load("ledchips._motion.periodic", "Breathe")(self._target(value), value, period, count=count)
        breathe = load("ledchips._motion.verbs", "begin")(self, breathe, wait)
        return load("ledchips._motion.blocking", "block")(breathe) if wait else breathe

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
        flash = load("ledchips._motion.steps", "Flash")(self._target(value), value, period, duty=duty, count=count)
        flash = load("ledchips._motion.verbs", "begin")(self, flash, wait)
        return load("ledchips._motion.blocking", "block")(flash) if wait else flash

    def pattern(
        self, steps: "Iterable[tuple[Value, float]]", *, count: "int | None" = None, wait: bool = False
    ) -> "Pattern":
        """Show `(value, seconds)` pairs in turn, `count` times or for ever, in the background."""
        pattern = load("ledchips._motion.steps", "Pattern")(self, steps, count=count)
        pattern = load("ledchips._motion.verbs", "begin")(self, pattern, wait)
        return load("ledchips._motion.blocking", "block")(pattern) if wait else pattern

    def crossfade(self, seconds: float = 1) -> "Crossfade":
        """Hold the light as it is, and from the next `show()` on, let whatever is then beneath it melt in."""
        return load("ledchips._motion.crossfade", "Crossfade")(self, seconds).start()

    def layer(self, priority: int) -> "Layer":
        """A row of the same lights that lies over them. Of the layers that cover a channel, the highest shows."""
        return load("ledchips.layer", "_layer_of")(self, priority)

    def release(self) -> None:
        """End a layer's effects, and let what lies beneath it show. On another row, do that to all that is over it."""
        load("ledchips.layer", "_release")(self)

    def showing(self) -> "list[Any]":
        """The levels, or on `Pixels` the colours, as seen through all layers, flashes and crossfades."""
        self._check()
        return load("ledchips._core.showing", "values")(self, self._size)

    def _find(self, value: "Value") -> "tuple[Row, int]":
        """What a verb's value means: a row with this one's lights, and the number to fill it with."""
        if value is None:
            return self, 255
        if isinstance(value, BYTE_STRINGS):
            value = load("ledchips._core.colors", "from_bytes")(value)
        if not is_color(value):
            return self, level(value)
        for chip in self._chips:
            if chip._led_colors:
                return chip._find_leds(self, value)  # type: ignore[arg-type]
        if self._size < 3 and not load("ledchips._core.colors", "rgb")(value):  # "off" suits any row
            return self, 0
        return self.pixels._find(value)

    def _target(self, value: "Value") -> "Row":
        """A verb that is given a colour makes its effect for the pixels, whose `color` then takes an int as one."""
        found = self._find(value)[0] if is_color(value) or isinstance(value, BYTE_STRINGS) else self
        return found if found._holds_colors else self

    def _set_now(self, store: "Callable[[Any], None]", argument: object) -> None:
        """The work of a verb that takes no time: end the effects on this row, call `store(argument)`, and show."""
        ended = locked(self._replace, (store, argument))
        try:
            self.show()
        finally:
            if self._runner:
                self._runner.after_verb(ended, self._chips)

    def _replace(self, work: "tuple[Callable[[Any], None], object]") -> "list[Animation]":
        store, argument = work
        ended = []
        for _ in range(_TRIES):  # if a callback's verb lands in this one, the two would leave a mixture
            command = (_commands + 1) & 0xFFFF
            ended += self._end_effects(self._all_effects())
            self._end_breath(True)
            store(argument)
            if command == _commands:
                break
        return ended

    def _all_effects(self) -> "tuple[Animation, ...]":
        """All that a verb could replace."""
        return self._runner.effects if self._runner else ()

    def _end_effects(self, effects: "Iterable[Animation]") -> "list[Animation]":
        """End those that touch this row. Call it in the lock, and give the result to the runner's `after_verb`."""
        global _commands
        _commands = (_commands + 1) & 0xFFFF
        ended = []
        for effect in effects:
            if effect._touches(self):
                effect._give_way()
                ended.append(effect)
        return ended

    def _end_breath(self, only_ramps: bool) -> None:
        """End what this row's chips play by themselves. A verb on a layer leaves that alone."""
        for owner in self._layout.owners if self._layout else self._chips:
            if not owner._rank:
                owner._stop_playing(only_ramps)
