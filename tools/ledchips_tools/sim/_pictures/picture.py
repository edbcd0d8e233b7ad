"""A chart of each channel's light over time."""

from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from ...models import M13551, Model
from ..colours import INK, RGB, chips_per_cell, on_screen, pixels, shrunk, shrunk_both_ways
from ..looks import Matrix, Product
from .recording import Recording

_WIDTH, _MARGIN, _ROW, _HEADING = 720, 88, 14, 26
_MOST_ROWS = 60  # for one chain: in a longer one, neighbours share a row
_SNAPSHOT, _SPACE = 170, 10  # a panel's longer side at most, and the room between two
_PAPER, _TEXT = "#16181d", "#d0d4dc"

_Rows = dict[str, list[tuple[int, RGB]]]  # by a row's name: for each column, a height from 0 to 255 and a colour


def save(recording: Recording, path: Path) -> None:
    """An I2C chip has a graph of duty for each output, a chain a band of colour for each chip, a panel snapshots."""
    charts: dict[str, _Rows | Image.Image] = {}
    for label, model in recording.rig.labelled().items():
        look, lights = recording.rig.look(model), recording.lights(model, _WIDTH)
        if isinstance(look, Matrix) and lights[-1]:
            charts[label] = _snapshots(model, look, lights)
        else:
            charts[label] = _product_rows(look, lights) if isinstance(look, Product) else _rows(model, lights)
    heights = [_ROW * len(chart) if isinstance(chart, dict) else chart.height for chart in charts.values()]
    height = _HEADING * len(charts) + sum(heights) + 34
    image = Image.new("RGB", (_MARGIN + _WIDTH + 20, height), _PAPER)
    draw, font, y = ImageDraw.Draw(image), ImageFont.load_default(11), 0
    for label, rows in charts.items():
        draw.text((8, y + 9), label.replace(" ", "   "), "white", font)
        y += _HEADING
        if not isinstance(rows, dict):
            image.paste(rows, (_MARGIN, y))
            y += rows.height
            continue
        for name, columns in rows.items():
            bottom = y + _ROW - 2
            draw.text((10, y), name, _TEXT, font)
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


def _product_rows(product: Product, lights: list[list[int]]) -> _Rows:
    """A graph for a lamp of one colour, and a band for one of three."""
    rows: _Rows = {}
    for caption, lamps in product.rows.items():
        for index, lamp in enumerate(lamps):
            if len(lamp) == 1:
                ((output, tint),) = lamp.items()
                columns = [(light[output], INK[tint[0].upper()]) for light in lights]
            else:
                columns = [(255, on_screen(product.colours(light)[caption][index])) for light in lights]
            rows[product.lamp_name(caption, index)] = columns
    return rows


def _snapshots(model: Model, matrix: Matrix, lights: list[list[int]]) -> Image.Image:
    """The panel as it was at each snapshot's right edge on the time axis, so the last is how the run ended."""
    longer = max(matrix.width, len(matrix.colours(model, lights[-1])))
    step = chips_per_cell(longer, _SNAPSHOT)
    side = max(1, min(10, _SNAPSHOT // longer))
    whole = shrunk_both_ways(matrix.colours(model, lights[-1]), step)
    width, height = side * len(whole[0]), side * len(whole)
    count = _WIDTH // (width + _SPACE)
    image = Image.new("RGB", (_WIDTH, height), _PAPER)
    draw, dot = ImageDraw.Draw(image), side - 1 - (side > 2)
    for index in range(count):
        right = _WIDTH * (index + 1) // count
        for y, row in enumerate(shrunk_both_ways(matrix.colours(model, lights[right - 1]), step)):
            for x, duties in enumerate(row):
                left, top = right - width + x * side, y * side
                draw.rectangle((left, top, left + dot, top + dot), on_screen(duties))
    return image


def _time(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds >= 100 else f"{seconds:.3g} s"
