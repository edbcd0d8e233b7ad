"""An animated picture of the lights, as they would look on a desk.

A frame is drawn in few colours. While they fit a GIF's palette, what has not changed stays
exactly the same and is not stored again, which keeps the file small.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from ..models import M13551, Model
from .colours import INK, RGB, chips_per_cell, lifted, pixels, seen, shrunk
from .recording import Recording

_FRAME_MS, _MOST_FRAMES = 60, 200  # a longer run is played faster
_HOLD_MS = 500  # on the last frame, before it starts again
_WIDTH, _GAP, _PADDING, _HEADING, _BARS = 720, 10, 12, 30, 20
_LARGE, _SMALL = 46, 22  # the side of an LED's square
_INSIDE = _WIDTH - 2 * _GAP - 2 * _PADDING
_MOST_LINES = 10  # for one chain: in a longer one, neighbours share an LED
_PAPER, _CARD, _UNLIT, _TEXT = (13, 15, 19), (26, 29, 36), (44, 48, 58), (208, 212, 220)
_FONT = ImageFont.load_default(14)


@dataclass
class _Card:
    """One chip: its name, an LED for each pixel and, for an I2C chip, a bar for each output."""

    name: str
    model: Model
    lights: list[list[int]]
    left: int = 0
    top: int = 0

    def __post_init__(self) -> None:
        count = len(self.lights[-1]) // 3
        self.side = _LARGE if count * _LARGE <= _INSIDE else _SMALL
        self.columns = max(1, min(count, _INSIDE // self.side))
        self.step = chips_per_cell(count, self.columns * _MOST_LINES)
        self.width = max(self.columns * self.side, _lettering(self.name).width) + 2 * _PADDING
        self.bars = not isinstance(self.model, M13551)
        lines = math.ceil(count / self.step / self.columns)
        self.height = _HEADING + lines * self.side + _BARS * self.bars + _PADDING

    def draw(self, image: Image.Image, frame: int) -> None:
        draw, light = ImageDraw.Draw(image), self.lights[frame]
        draw.rounded_rectangle((self.left, self.top, self.left + self.width - 1, self.top + self.height - 1), 8, _CARD)
        name = _lettering(self.name)
        image.paste(_TEXT, (self.left + (self.width - name.width) // 2, self.top + 9), name)
        left, top = self.left + (self.width - self.columns * self.side) // 2, self.top + _HEADING
        for index, duties in enumerate(shrunk(pixels(self.model, light), self.step)):
            line, column = divmod(index, self.columns)
            image.paste(_led(duties, self.side), (left + column * self.side, top + line * self.side))
        if self.bars:
            bottom = top + self.side + _BARS
            for output, duty in enumerate(light):
                x = left + output // 3 * self.side + 10 + output % 3 * 10
                draw.rectangle((x, bottom - 15, x + 5, bottom), _UNLIT)
                if duty:
                    ink = INK[self.model.order[output % 3]]
                    draw.rectangle((x, bottom - seen(duty) * 15 // 255, x + 5, bottom), ink)


def save(recording: Recording, path: Path) -> None:
    count = min(_MOST_FRAMES, max(1, round(recording.seconds * 1000 / _FRAME_MS)))
    models = recording.rig.models()
    names = [label.split()[0] for label in models]
    cards = [
        _Card(name if names.count(name) == 1 else label, model, recording.lights(model, count))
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


def _disc(side: int, diameter: float) -> Image.Image:
    mask, inset = Image.new("L", (side, side)), round(side * (1 - diameter) / 2)
    ImageDraw.Draw(mask).ellipse((inset, inset, side - 1 - inset, side - 1 - inset), 255)
    return mask
