"""The 3193 datasheet's recipe for breathing through colours, timed by its V_BM pin."""

from .._core.checks import take
from .._core.layout import layout_of
from .._motion.effect import Effect, lacking
from .._motion.frame import BY_INTERRUPT, frame
from .._ports import const, pins
from ..color import rgb

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from typing_extensions import Self

    from .._types import Color, InterruptPin, MachinePin, Pin, Timer
    from ..is31fl3193 import IS31FL3193


class BreatheColors(Effect):
    """An IS31FL3193 or SN3193 breathes by itself, in each of `colors` in turn. `pin` is wired to its V_BM.

    The next colour is sent when V_BM falls, and latched when it rises, in the dark between two
    breaths. `start()` uses the pin's interrupt, and the other ways poll it. The times are those of
    `breathe()`. When this is stopped, the chip breathes on in one colour until `steady()`.
    """

    color = lacking("color", "make a new one for other colors")
    period = lacking("period", "make a new one for other times")

    def __init__(
        self,
        chip: "IS31FL3193",
        colors: "Iterable[Color]",
        pin: "Pin",
        *,
        rise: float = 1.04,
        hold: float = 0,
        fall: float = 1.04,
        off: float = 0.13,
    ) -> None:
        layout_of(chip)  # refuses what is no row
        if not hasattr(chip, "breathe"):
            raise TypeError("BreatheColors takes an IS31FL3193 or SN3193, not %r" % (chip,))
        super().__init__(chip.pixels)
        self._colors = take("colors", colors, 1, 1024, rgb)
        pins.check("pin", pin)
        self._registers, _ = chip._encode(rise=rise, hold=hold, fall=fall, off=off)
        self._chip = chip
        self._pin = pin
        self._input: MachinePin | None = None  # the pin, while it is claimed
        self._watched: InterruptPin | None = None
        self._high = True
        self._shown = 0

    def start(self, timer: "Timer | None" = None) -> "Self":
        """Run in the background: from the interrupt of a `machine.Pin`, or else by polling from the timer."""
        if not pins.is_machine(self._pin):
            return super().start(timer)
        self.reset()
        self._launch(BY_INTERRUPT)
        self._watched = self._pin
        pins.watch(self._watched, self._edge)
        return self

    def draw(self, ms: int) -> None:
        """Send the next colour if V_BM has fallen, and make it live if V_BM has risen."""
        self._timing.elapsed = 0  # the chip keeps the time
        if self._input and bool(self._input.value()) != self._high:
            self._high = not self._high
            self._chip._hold(not self._high)
            following = (self._shown + 1) % len(self._colors)
            if self._high:
                self._shown = following
            else:
                self.target._fill(self._colors[following])

    def _begin(self) -> None:
        self._input = self._input or pins.claim(self._pin)
        self._input.init(self._input.IN, self._input.PULL_UP)  # V_BM is an open drain
        self._high = True
        self._shown = 0
        self.target._fill(self._colors[0])
        self._chip.mark = 0
        self._chip._play("breathe", self._registers)  # the chip's own `breathe` would replace this effect

    def _edge(self, pin: object) -> None:
        self._timing.wait = 0
        frame(self._alone, BY_INTERRUPT)

    def _give_way(self) -> None:
        super()._give_way()
        self._chip.steady()

    def _end(self) -> None:
        if self._watched:
            pins.watch(self._watched, None)
        super()._end()
        self._watched = None
        if not self._high:  # take back the colour that was waiting
            self._high = True
            if len(self._chip.buf) == len(self._chip):  # `_fill` checks no bounds
                self.target._fill(self._colors[self._shown])
            self._chip._hold(False)
        pins.free(self._input, self._pin)
        self._input = None
