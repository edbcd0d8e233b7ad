"""An animated picture of the lights, as they would look on a desk.

A frame is drawn in few colours. While they fit a GIF's palette, what has not changed stays
exactly the same and is not stored again, which keeps the file small.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from ...models import M13551, Model
from ..colours import INK, RGB, chips_per_cell, lifted, pixels, seen, shrunk, shrunk_both_ways
from ..looks import Matrix, Product
from .recording import Recording

_FRAME_MS, _MOST_FRAMES = 60, 200  # a longer run is played faster
_HOLD_MS = 500  # on the last frame, before it starts again
_WIDTH, _GAP, _PADDING, _HEADING, _BARS = 720, 10, 12, 30, 20
_LARGE, _SMALL = 46, 22  # the side of an LED's square
_INSIDE = _WIDTH - 2 * _GAP - 2 * _PADDING
_MOST_LINES = 10  # for one chain: in a longer one, neighbours share an LED
_TALLEST = 480  # of a panel
_PAPER, _CARD, _UNLIT, _TEXT = (13, 15, 19), (26, 29, 36), (44, 48, 58), (208, 212, 220)
_FONT = ImageFont.load_default(14)

_Spot = tuple[int, int, RGB]  # an LED's left, top and duties


@dataclass
class _Card:
    """One chip: its name, an LED for each pixel and, for an I2C chip, a bar for each output."""

    name: str
    model: Model
    look: Product | Matrix | None
    lights: list[list[int]]
    left: int = 0
    top: int = 0

    def __post_init__(self) -> None:
        self.side, spots = self._spots(self.lights[-1])
        self.captions = list(self.look.rows) if isinstance(self.look, Product) and not self.look.spiral else []
        self.lamps_width = max((left for left, _, _ in spots), default=0) + self.side
        self.inside = self.lamps_width + max((_GAP + _lettering(text).width for text in self.captions), default=0)
        self.width = max(self.inside, _lettering(self.name).width) + 2 * _PADDING
        self.bars = not self.look and not isinstance(self.model, M13551)
        lamps_height = max((top + self.side for _, top, _ in spots), default=0)
        self.height = _HEADING + lamps_height + _BARS * self.bars + _PADDING

    def _spots(self, light: list[int]) -> tuple[int, list[_Spot]]:
        """The side of an LED's square, and the LEDs."""
        if isinstance(self.look, Product):
            rows = list(self.look.colours(light).values())
            return (_SMALL + 8, _spiral(rows)) if self.look.spiral else (_LARGE, _grid(rows, _LARGE))
        side, rows = _panel(self.look.colours(self.model, light)) if self.look and light else _line(self.model, light)
        return side, _grid(rows, side)

    def draw(self, image: Image.Image, frame: int) -> None:
        draw, light = ImageDraw.Draw(image), self.lights[frame]
        draw.rounded_rectangle((self.left, self.top, self.left + self.width - 1, self.top + self.height - 1), 8, _CARD)
        name = _lettering(self.name)
        image.paste(_TEXT, (self.left + (self.width - name.width) // 2, self.top + 9), name)
        left, top = self.left + (self.width - self.inside) // 2, self.top + _HEADING
        for x, y, duties in self._spots(light)[1]:
            image.paste(_led(duties, self.side), (left + x, top + y), _disc(self.side, 1))
        for line, caption in enumerate(map(_lettering, self.captions)):
            image.paste(_TEXT, (left + self.lamps_width + _GAP, top + line * self.side + 14), caption)
        if self.bars:
            bottom = top + self.side + _BARS
            for output, duty in enumerate(light):
                x = left + output // 3 * self.side + 10 + output % 3 * 10
                draw.rectangle((x, bottom - 15, x + 5, bottom), _UNLIT)
                if duty:
                    ink = INK[self.model.order[output % 3]]
                    draw.rectangle((x, bottom - seen(duty) * 15 // 255, x + 5, bottom), ink)


def _line(model: Model, light: list[int]) -> tuple[int, list[list[RGB]]]:
    """Pixels in a line, which wraps."""
    count = len(light) // 3
    side = _LARGE if count * _LARGE <= _INSIDE else _SMALL
    columns = _INSIDE // side
    colours = shrunk(pixels(model, light), chips_per_cell(count, columns * _MOST_LINES))
    return side, [colours[at : at + columns] for at in range(0, len(colours), columns)]


def _panel(rows: list[list[RGB]]) -> tuple[int, list[list[RGB]]]:
    smallest = _SMALL // 2
    step = max(chips_per_cell(len(rows[0]), _INSIDE // smallest), chips_per_cell(len(rows), _TALLEST // smallest))
    rows = shrunk_both_ways(rows, step)
    return min(_LARGE, _INSIDE // len(rows[0]), _TALLEST // len(rows)), rows


def _grid(rows: list[list[RGB]], side: int) -> list[_Spot]:
    return [(x * side, y * side, duties) for y, row in enumerate(rows) for x, duties in enumerate(row)]


def _spiral(arms: list[list[RGB]]) -> list[_Spot]:
    spots = []
    for number, arm in enumerate(arms):
        for index, duties in enumerate(reversed(arm)):
            radius = 20 + 19 * index
            angle = math.tau * number / len(arms) + 0.85 * index**0.62
            spots.append((round(radius * math.sin(angle)), round(-radius * math.cos(angle)), duties))
    left, top = min(x for x, _, _ in spots), min(y for _, y, _ in spots)
    return [(x - left, y - top, duties) for x, y, duties in spots]


def save(recording: Recording, path: Path) -> None:
    count = min(_MOST_FRAMES, max(1, round(recording.seconds * 1000 / _FRAME_MS)))
    models = recording.rig.labelled()
    names = [label.split()[0] for label in models]
    cards = [
        _Card(
            name if names.count(name) == 1 else label, model, recording.rig.look(model), recording.lights(model, count)
        )
        for name, (label, model) in zip(names, models.items(), strict=True)
    ]
    size = _arrange(cards)
    frames = []
    for frame in range(count):
        image = Image.new("RGB", size, _PAPER)
        for card in cards:
            card.draw(image, frame)
        frames.append(image.quantize(255, dither=Image.Dither.NONE))
    durations = [_FRAME_MS] * (count - 1) + [_HOLD_MS]
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=durations, loop=0, optimize=True)


def _arrange(cards: list[_Card]) -> tuple[int, int]:
    """Set the cards in lines, each stretched to the widest. Return the picture's size."""
    lines: list[list[_Card]] = []
    for card in cards:
        if not lines or _length([*lines[-1], card]) > _WIDTH:
            lines.append([])
        lines[-1].append(card)
    width, top = max(map(_length, lines), default=_GAP), _GAP
    for line in lines:
        left, spare = _GAP, width - _length(line)
        for index, card in enumerate(line):
            card.width += (spare + index) // len(line)
            card.left, card.top = left, top
            left += card.width + _GAP
        top += max(card.height for card in line) + _GAP
    return width, top


def _length(line: list[_Card]) -> int:
    return _GAP + sum(card.width + _GAP for card in line)


@lru_cache
def _lettering(name: str) -> Image.Image:
    """A mask, in few shades."""
    mask = Image.new("L", (math.ceil(_FONT.getlength(name)), _HEADING - 10))
    ImageDraw.Draw(mask).text((0, 0), name, 255, _FONT)
    return mask.point(lambda shade: round(shade / 51) * 51)


@lru_cache(4096)
def _led(duties: RGB, side: int) -> Image.Image:
    """A lens in its glow. Only the lens gets a smooth edge, which saves colours."""
    colour = lifted(duties)

    def lit(ground: RGB, strength: float) -> tuple[int, ...]:
        hidden = strength * max(colour) / 255
        return tuple(round(a * (1 - hidden) + b * strength) for a, b in zip(ground, colour, strict=True))

    image = Image.new("RGB", (side, side), _CARD)
    for diameter, strength in ((0.92, 0.1), (0.76, 0.28)):
        image.paste(lit(_CARD, strength), mask=_disc(side, diameter))
    image.paste(lit(_UNLIT, 1), mask=_disc(2 * side, 0.62).reduce(2))
    return image


@lru_cache
def _disc(side: int, diameter: float) -> Image.Image:
    mask, inset = Image.new("L", (side, side)), round(side * (1 - diameter) / 2)
    ImageDraw.Draw(mask).ellipse((inset, inset, side - 1 - inset, side - 1 - inset), 255)
    return mask
