"""Shows the LEDs while a program runs: live at the foot of a terminal, or as lines of text."""

import sys
import time

from rich.console import Console
from rich.text import Text

from ..models import M13551, Model
from .colours import on_screen, pixels, seen
from .rig import MILLISECOND, Rig

_BARS = "·▁▂▃▄▅▆▇█"
_SAVE, _RESTORE, _CLEAR_BELOW = "\x1b7", "\x1b8", "\x1b[J"


class Lines:
    """A line for a chip whose light has changed, at most ten times a second, as fast as the host can go."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._due = 0
        self._last: dict[str, str] = {}
        self._mid_line = False
        rig.on_time.append(self._tick)

    def print(self, text: str) -> None:
        if text:
            self._mid_line = not text.endswith("\n")
            print(text, end="", flush=True)

    def draw(self) -> None:
        for label, model in self._rig.models().items():
            light = model.light(self._rig.now)
            values = ["#" + bytes(p).hex() for p in pixels(model, light)] if isinstance(model, M13551) else light
            text = " ".join(map(str, values))
            if text != self._last.get(label, ""):
                self._last[label] = text
                self.print("\n" * self._mid_line + f"{self._rig.now / 1e9:8.3f}s  {label}: {text}\n")

    def close(self) -> None:
        self.draw()

    def _tick(self) -> None:
        if self._rig.now >= self._due and not self._mid_line:
            self._due = self._rig.now + 100 * MILLISECOND
            self.draw()


class Panel:
    """A row for each chip, below a scrolling region that keeps the program's output. It holds time to the wall's."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._console = Console()
        self._height = 0
        self._due = rig.now
        self._offset = time.monotonic() - rig.now / 1e9
        rig.on_time.append(self._tick)

    def print(self, text: str) -> None:
        print(text, end="", flush=True)

    def draw(self) -> None:
        rows, screen = self._rows(), self._console.height
        out = ""
        if len(rows) > self._height:  # scroll to make room, and fence it off
            self._height = len(rows)
            out += f"{_SAVE}\x1b[r{_RESTORE}{_CLEAR_BELOW}" + "\x1bD" * self._height + f"\x1b[{self._height}A"
        if rows:
            top = screen - self._height
            out += f"{_SAVE}\x1b[1;{top}r"
            out += "".join(f"\x1b[{top + 1 + i};1H{row}\x1b[K" for i, row in enumerate(rows)) + _RESTORE
        sys.stdout.write(out)
        sys.stdout.flush()

    def close(self) -> None:
        if self._height:
            sys.stdout.write(f"{_SAVE}\x1b[r{_RESTORE}{_CLEAR_BELOW}")
        print(*self._rows(), sep="\n")

    def _tick(self) -> None:
        if self._rig.now >= self._due:
            self._due = self._rig.now + 25 * MILLISECOND
            early = self._offset + self._rig.now / 1e9 - time.monotonic()
            if early > 0:
                time.sleep(early)
            else:  # never race to catch up
                self._offset -= early
            self.draw()

    def _rows(self) -> list[str]:
        rows = []
        for label, model in list(self._rig.models().items())[: self._console.height // 2]:
            with self._console.capture() as capture:
                self._console.print(self._row(label, model), end="", no_wrap=True, overflow="crop")
            rows.append(capture.get())
        return rows

    def _row(self, label: str, model: Model) -> Text:
        light = model.light(self._rig.now)
        row = Text(f"{label:<28}{model.milliamps(self._rig.now):5.0f} mA  ")
        colours, room = pixels(model, light), max(1, self._console.width - len(row) - 1)
        shape = "██ " if 3 * len(colours) <= room else "█"
        for duties in colours[:: -(-len(colours) // room) or 1]:
            row.append(shape, "#" + bytes(on_screen(duties) if any(duties) else (40, 40, 40)).hex())
        if not isinstance(model, M13551):
            row.pad_right(max(0, 18 - 3 * len(colours)) + 1)
            row.append("".join(_BARS[-(-seen(duty) * 8 // 255)] for duty in light))
        return row
