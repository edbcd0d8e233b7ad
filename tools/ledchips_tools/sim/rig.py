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
        self.buffers: dict[int, int] = {}  # for a pin that leads to a tri-state buffer, the pin of its enable
        self.levels: dict[int, float] = {}  # what buttons and sensors put on pins, as a part of the supply
        self.watched: dict[int, Input] = {}  # the pins that the program reads
        self.measured: set[int] = set()  # the pins that it reads with an ADC
        self.looks: dict[Model, Product | Matrix] = {}
        self.products: dict[int, Product | None] = {}  # by address, for a chip that has no look of its own
        self.on_change: list[Callable[[], None]] = []  # after each byte, latch and SDB edge
        self.on_time: list[Callable[[], None]] = []  # whenever `advance` has moved the clock
        self.on_pin: list[Callable[[int, Line], None]] = []
        self.on_warning: list[Callable[[str], None]] = []
        self._warned: set[int] = set()  # of these pins
        self._floating: set[int] = set()  # the inputs of buffers that are enabled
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
        if oe is not None:
            self._add_buffer(pin, oe)
        self._connect(partial(self._follow_data, pin), pin)
        return chain

    def expect_buffer(self, pin: int, oe: int) -> None:
        """An SPI bus is about to use these pins as it would for a chain. A rig that is wired by hand stays as it is."""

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

    def read_without_pull(self, pin: int) -> None:
        """Warn, once, if nothing drives the pin either."""
        if pin not in self._warned and pin not in self.inputs():
            self._warned.add(pin)
            for listener in self.on_warning:
                listener(
                    f"pin {pin} is read while it has no pull and nothing drives it. It reads 1 here, but on a board "
                    "it floats: give it a pull, unless your circuit has a resistor."
                )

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

    def _connect(self, follow: Callable[[], None], pin: int) -> None:
        self._wires.setdefault(pin, []).append(follow)
        follow()

    def _add_buffer(self, pin: int, oe: int) -> None:
        self.buffers[pin] = oe
        self._connect(partial(self._follow_data, pin), oe)

    def _follow_sdb(self, chip: I2CModel, sdb: int) -> None:
        chip.sdb = self.pins.get(sdb) is Line.HIGH
        self._changed()

    def _line(self, pin: int) -> Line:
        """What reaches a chain from a pin, through any buffer."""
        line = self.pins.get(pin, Line.RELEASED)
        if pin not in self.buffers:
            return line
        enabled = self.pins.get(self.buffers[pin]) is Line.LOW
        # Firmware that makes an SPI bus drives SCK just before MOSI, so only a whole pulse like this is a fault.
        floated = pin in self._floating
        self._floating.discard(pin)
        if floated and not enabled:
            raise ChipError("M13551: the buffer was enabled while its input floated")
        if enabled and line not in (Line.LOW, Line.HIGH):
            self._floating.add(pin)
            return Line.RELEASED
        return line if enabled else Line.RELEASED

    def _follow_data(self, pin: int) -> None:
        if not (chain := self.chains.get(pin)):
            return
        chain.buffered = pin in self.buffers
        if chain.settle(self.now):
            self._changed()
        chain.drive(self._line(pin), self.now, self.jitter)
