"""A picture of each channel's light over time."""

from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from ..models import M13551, Model
from .colours import on_screen, pixels
from .rig import MILLISECOND, Rig

_WIDTH, _MARGIN, _ROW, _HEADING = 720, 70, 14, 26
_MOST_ROWS = 60  # for one chain: a longer one is sampled
_INK = {"R": "#ff5f56", "G": "#4fd66a", "B": "#5c9dff"}
_PAPER, _TEXT = "#16181d", "#d0d4dc"


class Picture:
    """An I2C chip has a graph of duty for each output, and a chain a band of colour for each chip."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._start = self._due = rig.now
        self._interval = MILLISECOND
        self._samples: list[tuple[int, dict[Model, list[int]]]] = []
        rig.on_time.append(self._tick)

    def save(self, path: Path) -> None:
        self._sample()
        columns = self._columns()
        models = self._rig.models()
        last = self._samples[-1][1]
        height = sum(_HEADING + _ROW * len(self._rows(model, last[model])) for model in models.values()) + 34
        image = Image.new("RGB", (_MARGIN + _WIDTH + 20, height), _PAPER)
        draw, font, y = ImageDraw.Draw(image), ImageFont.load_default(11), 0
        for label, model in models.items():
            draw.text((8, y + 9), label.replace(" ", "   "), "white", font)
            y += _HEADING
            lights = [(column.get(model, []) + [0] * len(last[model]))[: len(last[model])] for column in columns]
            colours = [pixels(model, light) for light in lights]
            for row in self._rows(model, last[model]):
                draw.text((16, y), f"chip {row}" if isinstance(model, M13551) else f"OUT{row + 1}", _TEXT, font)
                draw.rectangle((_MARGIN, y, _MARGIN + _WIDTH - 1, y + _ROW - 2), "black")
                for x, light in enumerate(lights):
                    if isinstance(model, M13551):
                        draw.line((_MARGIN + x, y, _MARGIN + x, y + _ROW - 2), on_screen(colours[x][row]))
                    elif light[row]:
                        top = y + _ROW - 2 - light[row] * (_ROW - 2) // 255
                        draw.line((_MARGIN + x, top, _MARGIN + x, y + _ROW - 2), _INK[model.order[row % 3]])
                y += _ROW
        for part in range(5):
            seconds = (self._rig.now - self._start) / 1e9 * part / 4
            draw.text((_MARGIN + _WIDTH * part // 4, y + 10), f"{seconds:.3g} s", _TEXT, font, anchor="ma")
        image.save(path)

    @staticmethod
    def _rows(model: Model, light: list[int]) -> range:
        if isinstance(model, M13551):
            return range(0, len(light) // 3, 1 + len(light) // 3 // (_MOST_ROWS + 1))
        return range(len(light))

    def _tick(self) -> None:
        if self._rig.now >= self._due:
            self._due = self._rig.now + self._interval
            self._sample()
            if len(self._samples) > 4 * _WIDTH:  # a long run takes no more memory than a short one
                del self._samples[1::2]
                self._interval *= 2

    def _sample(self) -> None:
        now = self._rig.now
        self._samples.append((now, {model: model.light(now) for model in self._rig.models().values()}))

    def _columns(self) -> list[dict[Model, list[int]]]:
        columns, at = [], 0
        for x in range(1, _WIDTH + 1):
            moment = self._start + (self._rig.now - self._start) * x // _WIDTH
            while at + 1 < len(self._samples) and self._samples[at + 1][0] <= moment:
                at += 1
            columns.append(self._samples[at][1])
        return columns
