"""Rigs for the `ledchips` command: wired as `--chip` says, or to suit whatever a program drives."""

from .. import ToolError
from ..models import IS31FL3193, M13551, SN3112, SN3193, SN3218, ChipError, I2CModel, Line, Model
from .looks import FIRST_BATCH, PRODUCT_ADDRESS, PRODUCTS, Matrix, Product
from .rig import Rig

MODELS: dict[str, type[I2CModel] | type[M13551]] = {
    "SN3218": SN3218,
    "IS31FL3218": SN3218,
    "SN3112": SN3112,
    "IS31FL3193": IS31FL3193,
    "SN3193": SN3193,
    "M13551": M13551,
}
MODELS |= {name: MODELS[product.chip] for name, product in PRODUCTS.items()}
_I2C = ("bus", "sdb")
_KEYS = {
    SN3218: (*_I2C, "rext"),
    SN3112: (*_I2C, "rext", "channels"),
    IS31FL3193: (*_I2C, "address", "vbm"),
    SN3193: (*_I2C, "address", "vbm"),
    M13551: ("pin", "oe", "n", "lsb_first", "width", "serpentine"),
}
_ALLOWED = {"bus": (0, 1), "channels": (9, 12), "address": range(0x68, 0x6C)}
_ALLOWED |= dict.fromkeys(("lsb_first", "serpentine", "swap_green_blue"), (0, 1))
_CHAIN_PIN, _VBM_PIN = 2, 10  # as in the Pico's wiring file

FIVE_CHIPS = ["SN3218", "SN3112:bus=1", f"IS31FL3193:vbm={_VBM_PIN}", "SN3193:address=0x6B", "M13551"]


def wired(specs: list[str]) -> Rig:
    """A rig with just these chips, each written as NAME or NAME:KEY=NUMBER,KEY=NUMBER."""
    rig = Rig()
    for spec in specs:
        name, _, rest = spec.partition(":")
        if not (known := spelled(name)):
            raise ToolError(f"There is no chip called {name}: choose from {', '.join(MODELS)}.")
        model = MODELS[known]
        keys = _KEYS[model] + ("swap_green_blue",) * (known == FIRST_BATCH.name)
        options = dict(_option(name, item, keys) for item in rest.split(",") if item)
        if issubclass(model, M13551):
            _add_chain(rig, options)
        else:
            _add_chip(rig, model, FIRST_BATCH if options.pop("swap_green_blue", 0) else PRODUCTS.get(known), options)
    return rig


def spelled(name: str) -> str | None:
    """The key of `MODELS` for a name in any case."""
    return next((known for known in MODELS if known.upper() == name.upper()), None)


def _add_chain(rig: Rig, options: dict[str, int]) -> None:
    chain = M13551(options.get("n"), bool(options.get("lsb_first", 1)))
    rig.add_chain(chain, options.get("pin", _CHAIN_PIN), options.get("oe"))
    if "width" in options:
        rig.looks[chain] = Matrix(options["width"], bool(options.get("serpentine")))
    elif options.get("serpentine"):
        raise ToolError("A serpentine panel needs its width, as in M13551:width=8,serpentine=1.")


def _add_chip(rig: Rig, model: type[I2CModel], product: Product | None, options: dict[str, int]) -> None:
    bus, sdb, vbm = options.pop("bus", 0), options.pop("sdb", None), options.pop("vbm", None)
    if product and model is SN3193:
        options.setdefault("address", PRODUCT_ADDRESS)
    chip = model(**options)  # type: ignore[arg-type]
    if chip.address in rig.buses[bus].chips:
        raise ToolError(f"Two chips are at {chip.address:#04x} on bus {bus}: move one with bus= or address=.")
    rig.add(chip, bus, sdb, vbm)
    if product:
        rig.looks[chip] = product


def _option(name: str, item: str, keys: tuple[str, ...]) -> tuple[str, int]:
    key, _, text = item.partition("=")
    try:
        value = int(text, 0)
    except ValueError:
        value = -1
    if key not in keys or value < (key in ("n", "rext", "width")):
        raise ToolError(f"{name} cannot take {item}: it takes KEY=NUMBER, for {', '.join(keys)}.")
    if value not in _ALLOWED.get(key, (value,)):
        choices = map(hex if key == "address" else str, _ALLOWED[key])
        raise ToolError(f"{name} cannot take {item}: {key} is one of {', '.join(choices)}.")
    return key, value


class _At54(SN3218):
    """An SN3218, which shows itself as an SN3112 while it has been sent just that chip's PWM registers."""

    def power_cycle(self) -> None:
        super().power_cycle()
        self._outputs: set[int] = set()

    def _store(self, register: int, value: int, now: int) -> None:
        super()._store(register, value, now)
        if 0x01 <= register <= 0x12 and register - 1 not in self._outputs:
            self._outputs.add(register - 1)
            self.name, self.outputs = "SN3218", range(18)
            for channels in (9, 12):
                if self._outputs == set(range(3, 3 + channels)):
                    self.name, self.outputs = f"SN3112-{channels:02}", range(3, 3 + channels)


class _At68(IS31FL3193):
    name = "IS31FL3193/SN3193"


class AutoRig(Rig):
    """Every address has its chip, shown once it has been woken. Any pin that carries a frame has a chain.

    An SPI bus that carries one has a buffer too.
    """

    def __init__(self) -> None:
        super().__init__()
        for bus in (0, 1):
            self.add(_At54(), bus)
            for address in range(0x68, 0x6C):
                self.add(_At68(address), bus, vbm=_VBM_PIN if (bus, address) == (0, 0x68) else None)
        self._woken: set[Model] = set()
        self._suspects: dict[int, M13551] = {}

    def models(self) -> dict[str, Model]:
        everything = super().models()
        self._woken |= {model for model in everything.values() if getattr(model, "awake", True)}
        return {label: model for label, model in everything.items() if model in self._woken}

    def drive(self, pin: int, line: Line, now: int) -> None:
        data = next((data for data, oe in self.buffers.items() if oe == pin), pin)
        self._watch(data, now)
        super().drive(pin, line, now)
        if data not in self.chains:
            try:
                self._suspects.setdefault(data, M13551()).drive(self._line(data), now, self.jitter)
            except ChipError:  # the pin is doing something else
                self._suspects.pop(data, None)

    def expect_buffer(self, pin: int, oe: int) -> None:
        if self.buffers.get(pin) != oe:
            for each in (pin, oe):
                self._suspects.pop(each, None)
            self._add_buffer(pin, oe)

    def advance(self, now: int) -> None:
        for pin in list(self._suspects):
            self._watch(pin, now)
        super().advance(now)

    def latching(self) -> bool:
        return super().latching() or any(suspect.arriving for suspect in self._suspects.values())

    def _watch(self, pin: int, now: int) -> None:
        try:
            if pin in self._suspects and self._suspects[pin].settle(now):
                self.add_chain(self._suspects.pop(pin), pin)
        except ChipError:
            del self._suspects[pin]
