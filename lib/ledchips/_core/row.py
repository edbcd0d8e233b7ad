"""The five verbs, which chips and views share."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Color, Level
    from ..effects import Blink, Breathe, Fade
    from ..pixels import Pixels


class Row:
    """A row of lights.

    A verb's `value` is a level, or on `Pixels` a colour. A name or a tuple given to a row of levels goes to its
    `pixels`, and None is the brightest. Each verb first stops the background effects on any of the row's channels.
    """

    _size: int

    if TYPE_CHECKING:

        @property
        def pixels(self) -> Pixels: ...
        def __len__(self) -> int: ...
        def show(self) -> None: ...
        def _check(self) -> None:
            """Raise `ValueError` unless the row can be written."""

        def _fill(self, value: int) -> None:
            """Store one value, which has been checked, in the whole row."""

    def on(self, value: "Level | Color | None" = None) -> None:
        """Light the whole row, and show it."""
        from .verbs import on

        on(self, value)

    def off(self) -> None:
        """Darken the whole row, and show it."""
        self.on(0)

    def fade(self, value: "Level | Color | None", seconds: float = 1, *, wait: bool = False) -> "Fade":
        """Fade to `value`: in the background, or with `wait`, before returning."""
        from .verbs import fade

        return fade(self, value, seconds, wait)

    def blink(
        self,
        value: "Level | Color | None" = None,
        period: float = 1,
        *,
        duty: float = 0.5,
        count: "int | None" = None,
        wait: bool = False,
    ) -> "Blink":
        """Blink `count` times, or for ever: in the background, or with `wait`, before returning."""
        from .verbs import blink

        return blink(self, value, period, duty, count, wait)

    def pulse(
        self, value: "Level | Color | None" = None, period: float = 2, *, count: "int | None" = None, wait: bool = False
    ) -> "Breathe":
        """Breathe `count` times, or for ever: in the background, or with `wait`, before returning."""
        from .verbs import pulse

        return pulse(self, value, period, count, wait)
