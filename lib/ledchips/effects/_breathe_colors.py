"""The 3193 datasheet's recipe for breathing through colours, timed by its V_BM pin."""

from micropython import const

from .._core.checks import take
from .._core.rgb import packed
from .._core.row import load
from .._core.view import chips_of
from .._ports.pins import check, claim, free, is_machine
from ._effect import Effect, background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class BreatheColors(Effect):
    """An IS31FL3193 or SN3193 breathes by itself, in each of `colors` in turn. `pin` is wired to its V_BM.

    The next colour is sent when V_BM falls, and latched when it rises, in the dark between two
    breaths. `start()` uses the pin's interrupt, and the other ways poll it. The times are those of
    `breathe()`. When this is stopped, the chip breathes on in one colour until `steady()`.
    """

    def __init__(
        self,
        chip: "Any",
        colors: "Any",
        pin: "Any",
        *,
        rise: float = 1.04,
        hold: float = 0,
        fall: float = 1.04,
        off: float = 0.13,
    ) -> None:
        super().__init__()
        self._chips = chips_of(chip)
        if not hasattr(chip, "mark"):
            raise TypeError("BreatheColors takes an IS31FL3193 or SN3193, not %r" % (chip,))
        self._colors = take("colors", colors, 1, 1024, packed)
        check("pin", pin)
        self._times = rise, hold, fall, off
        chip._timing(rise, hold, fall, off, 0)
        self._chip, self._pixels, self._given = chip, chip.pixels, pin
        self._pin: Any = None
        self._high, self._shown = True, 0

    def start(self, timer: "Any" = None) -> "BreatheColors":
        if not is_machine(self._given):
            raise RuntimeError("start() needs a machine.Pin: use run(), step() or await")
        self.reset()
        self.step()
        self._interrupts = True
        self._given.irq(handler=self._edge)  # both edges
        background.append(self)
        return self

    def _edge(self, pin: object) -> None:
        try:
            self.step()
        except Exception as error:
            self._end()
            load("effects._background").fail((self,), error)

    def _draw(self, now: int) -> bool:
        chip = self._chip
        chip._check()
        if not self._started:
            self._pin = pin = self._pin or claim(self._given)
            pin.init(pin.IN, pin.PULL_UP)
            self._pixels._put(0, self._colors[0])
            chip.mark = 0
            chip.breathe(*self._times)
            self._started, self._high, self._shown = True, True, 0
        elif bool(self._pin.value()) != self._high:
            self._high = not self._high
            chip._hold(not self._high)
            if self._high:
                self._shown = (self._shown + 1) % len(self._colors)
            else:
                self._pixels._put(0, self._colors[(self._shown + 1) % len(self._colors)])
        return True

    def _end(self) -> None:
        if self._interrupts:
            self._interrupts = False
            self._given.irq(handler=None)
            background.remove(self)
        super()._end()
        if not self._high:  # take back the colour that was waiting
            self._high = True
            self._pixels._put(0, self._colors[self._shown])
            self._chip._hold(False)
        free(self._pin)
        self._pin = None
