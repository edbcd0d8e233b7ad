"""What a built-in effect does when it draws on overlays: for a layer, a flash or a crossfade."""

from .._core.layout import OPAQUE, layout_of
from .._core.lock import locked
from .._ports import const
from .effect import Effect
from .frame import BY_TIMER
from .runner import background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._core.chip import Chip
    from .._core.layout import Plane


class Laying:
    """Its `draw` only writes bytes, and this has them show. If it borrows its channels, this gives them back.

    It repeats the loops of the layout's `lay` and `lift`, since calling those would make the deepest frame deeper.
    """

    def __init__(self, effect: Effect) -> None:
        self._effect = effect
        self.is_laid = False  # there are channels to give back

    def lay(self, spans: "Plane", more: bool, opacity: int = OPAQUE) -> None:
        """Call this at the end of each `draw`, with the spans that it has painted, and whether more frames follow."""
        effect = self._effect
        if effect._timing.running:
            self.is_laid = effect._borrows
            for owner, _, _, at, step, count in spans:
                if owner._rank:
                    owner.lay(at, count, step, opacity)
        if effect._borrows and not (more and effect._timing.running):  # asked again: a callback may have stopped it
            self.is_laid = True
            self.end()

    def end(self) -> None:
        """Give the channels back. Only once, since a later verb may have them by now."""
        if self.is_laid:
            for owner, _, _, at, step, count in self._effect._drawn_on[0].spans:
                if owner._rank:
                    owner.lift(at, count, step)
            for display in self._effect._displays:
                display.drawn = True
            self.is_laid = False


class _Resend(Effect):
    """It has one frame, and so runs until the background has shown that, or its patience is over."""

    def __init__(self, chip: "Chip") -> None:
        super().__init__()
        self._set_layouts((), (layout_of(chip),))

    def draw(self, ms: int) -> bool:
        return False


def show_elsewhere(effect: Effect, shown: "tuple[Chip, ...]") -> None:
    """A verb has ended an effect, and shown some chips. Show what the effect has given back on its others.

    One that is known to be failing must not hold the verb up, so it is left to the background.
    """
    for display in effect._displays:
        if display.drawn and display.chip not in shown and display.chip._live:
            if display.failure:
                resend = _Resend(display.chip)
                locked(background.add, resend)
                resend._go_on(BY_TIMER, 0)
            else:
                display.show_quietly()
