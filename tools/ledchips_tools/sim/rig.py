"""The models, wired to a controller's buses and pins, on one virtual clock."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from ..models import IS31FL3193, M13551, ChipError, I2CModel, Line, Model
from .bus import Bus
from .looks import Matrix, Product

_Chip = TypeVar("_Chip", bound=I2CModel)

MILLISECOND = 1_000_000


class Input(NamedTuple):
    resting: int  # its level while nothing drives it
    has_handler: bool


class Rig:
    def __init__(self) -> None:
        self.now = 0
        self.jitter = 0  # how far out the time of a pin's edge may be
        self.buses = [Bus(self._changed), Bus(self._changed)]
        self.pins: dict[int, Line] = {}
        self.chains: dict[int, M13551] = {}
        self.levels: dict[int, float] = {}  # what buttons and sensors put on pins, as a part of the supply
        self.watched: dict[int, Input] = {}  # the pins that the program reads
        self.measured: set[int] = set()  # the pins that it reads with an ADC
        self.looks: dict[Model, Product | Matrix] = {}
        self.products: dict[int, Product | None] = {}  # by address, for a chip that has no look of its own
        self.on_change: list[Callable[[], None]] = []  # after each byte, latch and SDB edge
        self.on_time: list[Callable[[], None]] = []  # whenever `advance` has moved the clock
        self.on_pin: list[Callable[[int, Line], None]] = []
        self._wires: dict[int, list[Callable[[], None]]] = {}
        self._marks: dict[int, IS31FL3193] = {}

    def add(self, chip: _Chip, bus: int = 0, sdb: int | None = None, vbm: int | None = None) -> _Chip:
        """Put a chip on a bus. An SDB pin that is not driven high reads low."""
        self.buses[bus].chips[chip.address] = chip
        if sdb is not None:
            self._connect(partial(self._follow_sdb, chip, sdb), sdb)
        if vbm is not None and isinstance(chip, IS31FL3193):
            self._marks[vbm] = chip
        return chip

    def add_chain(self, chain: M13551, pin: int, oe: int | None = None) -> M13551:
        """Put a chain on a pin, or behind a tri-state buffer whose active-low enable is `oe`."""
        self.chains[pin] = chain
        self._connect(partial(self._follow_data, chain, pin, oe), pin, oe)
        return chain

    def models(self) -> dict[str, Model]:
        """The chips worth showing, by a label that says where each is."""
        found: dict[str, Model] = {
            f"{chip.name} i2c{number} {address:#04x}": chip
            for number, bus in enumerate(self.buses)
            for address, chip in bus.chips.items()
        }
        return found | {f"M13551 pin {pin}": chain for pin, chain in self.chains.items()}

    def look(self, model: Model) -> Product | Matrix | None:
        """How to draw a chip, if not as a plain row of pixels."""
        if model in self.looks or not isinstance(model, I2CModel) or model.name.startswith("SN3112"):
            return self.looks.get(model)
        return self.products.get(model.address)

    def labelled(self) -> dict[str, Model]:
        """`models`, with a product's name in place of its chip's."""
        return {
            label.replace(model.name, look.name, 1) if isinstance(look := self.look(model), Product) else label: model
            for label, model in self.models().items()
        }

    def drive(self, pin: int, line: Line, now: int) -> None:
        """The controller changed a pin."""
        self.now = now
        self.pins[pin] = line
        for follow in self._wires.get(pin, ()):
            follow()
        for listener in self.on_pin:
            listener(pin, line)

    def inputs(self) -> dict[int, bool]:
        """The levels that chips, buttons and sensors put on the controller's pins."""
        inputs = {pin: level >= 0.5 for pin, level in self.levels.items()}
        for pin, chip in self._marks.items():
            inputs[pin] = chip.vbm(self.now) and inputs.get(pin, True)
        return inputs

    def analog(self, pin: int) -> float:
        """What an ADC reads on a pin. Until something drives it, that is half of the supply."""
        self.measured.add(pin)
        return self.levels.get(pin, 0.5)

    def marking(self) -> list[int]:
        """The pins on which a 3193 now gives its breathing mark."""
        return [pin for pin, chip in self._marks.items() if chip.mark is not None and chip.awake]

    def latching(self) -> bool:
        """Whether a chain has bits that it has yet to show."""
        return any(chain.arriving for chain in self.chains.values())

    def eventful(self) -> bool:
        """Whether time must pass in small steps, since something can happen or be seen in the meantime."""
        return bool(self.on_time or self.latching() or self.marking())

    def advance(self, now: int) -> None:
        self.now = now
        for chain in self.chains.values():
            if chain.settle(now):
                self._changed()
        for listener in self.on_time:
            listener()

    def _changed(self) -> None:
        for listener in self.on_change:
            listener()

    def _connect(self, follow: Callable[[], None], *pins: int | None) -> None:
        for pin in pins:
            if pin is not None:
                self._wires.setdefault(pin, []).append(follow)
        follow()

    def _follow_sdb(self, chip: I2CModel, sdb: int) -> None:
        chip.sdb = self.pins.get(sdb) is Line.HIGH
        self._changed()

    def _follow_data(self, chain: M13551, pin: int, oe: int | None) -> None:
        line = self.pins.get(pin, Line.RELEASED)
        if oe is not None:
            if self.pins.get(oe) is not Line.LOW:
                line = Line.RELEASED
            elif line not in (Line.LOW, Line.HIGH):
                raise ChipError("M13551: the buffer is enabled while its input floats")
        if chain.settle(self.now):
            self._changed()
        chain.drive(line, self.now, self.jitter)
