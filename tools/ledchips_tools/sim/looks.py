"""How a chip's outputs are laid out for the eye: as one of the library's products, or as a panel."""

import re
from dataclasses import dataclass

from .. import program
from ..models import Model
from .colours import RGB, TINTS, pixels

Lamp = dict[int, str]  # the outputs that shine from one spot, each with its colour


@dataclass(frozen=True)
class Product:
    name: str
    chip: str
    rows: dict[str, list[Lamp]]  # by a caption, which names the row or lists its lamps
    spiral: bool = False  # each row is an arm, from its tip to the middle

    def colours(self, light: list[int]) -> dict[str, list[RGB]]:
        """Each row's lamps, as red, green and blue duties."""
        return {caption: [_mixed(lamp, light) for lamp in lamps] for caption, lamps in self.rows.items()}

    def lamp_name(self, caption: str, index: int) -> str:
        lamps = self.rows[caption]
        if self.spiral:
            return " ".join((caption, *lamps[index].values()))
        if ", " in caption:
            return caption.split(", ")[index]
        return f"{caption} {index}" if len(lamps) > 1 else caption


@dataclass(frozen=True)
class Matrix:
    """A chain in rows, from the top left. In a serpentine one, every second row runs back."""

    width: int
    serpentine: bool = False

    def colours(self, model: Model, light: list[int]) -> list[list[RGB]]:
        """Whole rows: a short last one is filled up with dark pixels."""
        chain = pixels(model, light)
        chain += [(0, 0, 0)] * (-len(chain) % self.width)
        rows = [chain[at : at + self.width] for at in range(0, len(chain), self.width)]
        return [row[::-1] if self.serpentine and number % 2 else row for number, row in enumerate(rows)]


def _mixed(lamp: Lamp, light: list[int]) -> RGB:
    red, green, blue = (sum(light[at] * TINTS[tint][part] for at, tint in lamp.items()) / 255 for part in range(3))
    return round(red), round(green), round(blue)


def _white(*outputs: int) -> list[Lamp]:
    return [{output: "white"} for output in outputs]


def _pixels(order: str, *starts: int) -> list[Lamp]:
    tints = [{"R": "red", "G": "green", "B": "blue"}[letter] for letter in order]
    return [dict(enumerate(tints, start)) for start in starts]


def _leg(*outputs: int) -> list[Lamp]:
    return [{at: tint} for at, tint in zip(outputs, ("red", "orange", "yellow", "green", "blue", "white"), strict=True)]


def _display_o_tron_3000(order: str) -> Product:
    return Product("DisplayOTron3000", "SN3218", {"backlight": _pixels(order, 6, 3, 0), "bar": _white(*range(9, 18))})


_LEGS = {"leg 0": _leg(6, 7, 8, 5, 4, 9), "leg 1": _leg(17, 16, 15, 13, 11, 10), "leg 2": _leg(0, 1, 2, 3, 14, 12)}
_AUTOMATION = {
    "power, comms, warn": _white(17, 16, 15),
    "adc1, adc2, adc3": _white(0, 1, 2),
    "input1, input2, input3": _white(14, 13, 12),
    "output1, output2, output3": _white(3, 4, 5),
    "relay1_no, relay2_no, relay3_no": _white(6, 8, 10),
    "relay1_nc, relay2_nc, relay3_nc": _white(7, 9, 11),
}
_UNDERLIGHTS = {
    "front_left, front_right": _pixels("RGB", 3, 0),
    "middle_left, middle_right": _pixels("RGB", 6, 15),
    "rear_left, rear_right": _pixels("RGB", 9, 12),
}
PRODUCTS = {
    product.name: product
    for product in (
        Product("PiGlow", "SN3218", _LEGS, spiral=True),
        _display_o_tron_3000("RGB"),
        Product("DisplayOTronHAT", "SN3218", {"backlight": _pixels("BGR", *range(0, 18, 3))}),
        Product("GFXHAT", "SN3218", {"backlight": _pixels("BGR", 6, 3, 0, 15, 12, 9)}),
        Product("AutomationHAT", "SN3218", _AUTOMATION),
        Product("Trilobot", "SN3218", _UNDERLIGHTS),
        Product("SpeakerPHAT", "SN3218", {"bar": _white(0, 1, 2, 4, 6, 8, 10, 12, 14, 16)}),
        Product("DFRobotLCD1602", "SN3193", {"backlight": _pixels("BGR", 0)}),
        Product("WaveshareLCD1602", "SN3193", {"backlight": _white(0)}),
    )
}
PRODUCT_ADDRESS = 0x6B  # of those that carry an SN3193
FIRST_BATCH = _display_o_tron_3000("RBG")
_SWAPPED = re.compile(r"\bswap_green_blue\s*=\s*(True|1)\b")


def named_in(sources: list[str]) -> dict[int, Product | None]:
    """The products that some code names, by their chips' addresses. None, where it also names something else there."""
    names = set().union(*map(program.names, sources))
    found: dict[int, Product | None] = {}
    for chip, address, plain in (("SN3218", 0x54, {"SN3218", "IS31FL3218"}), ("SN3193", PRODUCT_ADDRESS, set())):
        fitting = {name for name in names & PRODUCTS.keys() if PRODUCTS[name].chip == chip} | names & plain
        if fitting == {FIRST_BATCH.name} and any(map(_SWAPPED.search, sources)):
            found[address] = FIRST_BATCH
        elif fitting:
            found[address] = PRODUCTS.get(fitting.pop()) if len(fitting) == 1 else None
    return found
