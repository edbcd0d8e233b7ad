"""A chart of each channel's light over time."""

from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from ..models import M13551, Model
from .colours import INK, RGB, chips_per_cell, on_screen, pixels, shrunk
from .recording import Recording

_WIDTH, _MARGIN, _ROW, _HEADING = 720, 70, 14, 26
_MOST_ROWS = 60  # for one chain: in a longer one, neighbours share a row
_PAPER, _TEXT = "#16181d", "#d0d4dc"

_Rows = dict[str, list[tuple[int, RGB]]]  # by a row's name: for each column, a height from 0 to 255 and a colour


def save(recording: Recording, path: Path) -> None:
    """An I2C chip has a graph of duty for each output, and a chain a band of colour for each chip."""
    charts = {label: _rows(model, recording.lights(model, _WIDTH)) for label, model in recording.rig.models().items()}
    height = sum(_HEADING + _ROW * len(rows) for rows in charts.values()) + 34
    image = Image.new("RGB", (_MARGIN + _WIDTH + 20, height), _PAPER)
    draw, font, y = ImageDraw.Draw(image), ImageFont.load_default(11), 0
    for label, rows in charts.items():
        draw.text((8, y + 9), label.replace(" ", "   "), "white", font)
        y += _HEADING
        for name, columns in rows.items():
            bottom = y + _ROW - 2
            draw.text((16, y), name, _TEXT, font)
            draw.rectangle((_MARGIN, y, _MARGIN + _WIDTH - 1, bottom), "black")
            for x, (duty, colour) in enumerate(columns, _MARGIN):
                if duty:
                    draw.line((x, bottom - duty * (_ROW - 2) // 255, x, bottom), colour)
            y += _ROW
    for part in range(5):
        anchor = "ra" if part == 4 else "ma"
        draw.text((_MARGIN + _WIDTH * part // 4, y + 10), _time(recording.seconds * part / 4), _TEXT, font, anchor)
    image.save(path)


def _rows(model: Model, lights: list[list[int]]) -> _Rows:
    if not isinstance(model, M13551):
        return {
            f"OUT{output + 1}": [(duty, INK[model.order[output % 3]]) for duty in duties]
            for output, duties in enumerate(zip(*lights, strict=True))
        }
    step = chips_per_cell(len(lights[-1]) // 3, _MOST_ROWS)
    bands = zip(*(shrunk(pixels(model, light), step) for light in lights), strict=True)
    return {f"chip {row * step}": [(255, on_screen(duties)) for duties in band] for row, band in enumerate(bands)}


def _time(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds >= 100 else f"{seconds:.3g} s"
