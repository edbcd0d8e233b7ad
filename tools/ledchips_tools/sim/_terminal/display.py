"""Shows the LEDs while a program runs: live on a terminal, or as lines of text."""

import contextlib
import os
import sys
import time
from collections.abc import Callable, Iterator

from rich.color import ColorSystem
from rich.console import Console
from rich.style import Style

from ...models import M13551
from ..colours import pixels
from ..rig import MILLISECOND, Rig
from .rows import Row, rows

_SAVE, _RESTORE = "\x1b7", "\x1b8"
_CLEAR_RIGHT, _CLEAR_BELOW = "\x1b[K", "\x1b[J"
_UP, _DOWN, _DOWN_OR_SCROLL = "\x1b[A", "\x1b[B", "\x1bD"
_WRAP_OFF, _WRAP_ON = "\x1b[?7l", "\x1b[?7h"
_COLOUR_SYSTEMS = {"truecolor": ColorSystem.TRUECOLOR, "256": ColorSystem.EIGHT_BIT, "standard": ColorSystem.STANDARD}


class Lines:
    """A line for a chip whose light has changed, at most ten times a second, as fast as the host can go."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._due = 0
        self._last: dict[str, str] = {}
        self._mid_line = False
        rig.on_time.append(self._tick)
        rig.on_warning.append(lambda text: self.warn(f"ledchips: {text}"))

    def print(self, text: str) -> None:
        if text:
            self._mid_line = not text.endswith("\n")
            print(text, end="", flush=True)

    def warn(self, text: str) -> None:
        self.draw()
        print(text, file=sys.stderr)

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
    """The LEDs in colour, just below the cursor. It holds virtual time to the wall's.

    It draws relative to the cursor, and clears all that is below. So wherever a resize has moved
    the old rows, the next frame replaces them.
    """

    def __init__(self, rig: Rig) -> None:
        console = Console()
        self.colours = None if console.no_color else _COLOUR_SYSTEMS.get(console.color_system or "")
        self._rig = rig
        self._last_printed = "\n"
        self._footer: Callable[[], list[Row]] = list
        self._draw_elsewhere: Callable[[], None] | None = None
        self._due = rig.now
        self._offset = time.monotonic() - rig.now / 1e9
        rig.on_time.append(self._tick)
        rig.on_warning.append(lambda text: self.warn(f"ledchips: {text}"))

    def rows(self) -> list[Row]:
        width, height = os.get_terminal_size(sys.stdout.fileno())
        footer = self._footer()
        return rows(self._rig, width or 80, (height or 24) - len(footer)) + footer

    def print(self, text: str) -> None:
        if text:
            self._last_printed = text[-1]
            self._write(_CLEAR_BELOW + text + self._frame())

    def warn(self, text: str) -> None:
        self._clear()
        print(text, file=sys.stderr)

    def draw(self) -> None:
        if self._draw_elsewhere:
            self._draw_elsewhere()
        else:
            self._write(self._frame())

    def close(self) -> None:
        self._clear()
        self._write("".join(self._coloured(row) + "\n" for row in self.rows()))

    @contextlib.contextmanager
    def footed_by(self, footer: Callable[[], list[Row]]) -> Iterator[None]:
        """Show further rows below the LEDs."""
        self._footer = footer
        try:
            yield
        finally:
            self._footer = list

    @contextlib.contextmanager
    def drawn_by(self, draw: Callable[[], None]) -> Iterator[None]:
        """Leave the screen to another, which is called for each frame."""
        self._clear()
        self._draw_elsewhere = draw
        try:
            yield
        finally:
            self._draw_elsewhere = None

    def _tick(self) -> None:
        if self._rig.now >= self._due:
            self._due = self._rig.now + 25 * MILLISECOND
            early = self._offset + self._rig.now / 1e9 - time.monotonic()
            if early > 0:
                time.sleep(early)
            else:  # never race to catch up
                self._offset -= early
            self.draw()

    def _frame(self) -> str:
        lines = [f"\r{_DOWN}{self._coloured(row)}{_CLEAR_RIGHT}" for row in self.rows()]
        if not lines:
            return ""
        # The echo of an Enter moves the cursor onto an old row. After a "\r" it stands on the program's own text.
        tidy = "" if self._last_printed == "\r" else _CLEAR_RIGHT
        make_room = _DOWN_OR_SCROLL * len(lines) + _UP * len(lines)
        return tidy + make_room + _SAVE + _WRAP_OFF + "".join(lines) + _CLEAR_BELOW + _RESTORE + _WRAP_ON

    def _clear(self) -> None:
        self._write(("\r" if self._last_printed == "\n" else "\n") + _CLEAR_BELOW)
        self._last_printed = "\n"

    def _coloured(self, row: Row) -> str:
        styles = (Style.parse(colour.replace("bg:", "on ")) for colour, _ in row)
        return "".join(
            style.render(text, color_system=self.colours) for style, (_, text) in zip(styles, row, strict=True)
        )

    @staticmethod
    def _write(text: str) -> None:
        print(text, end="", flush=True)


Display = Lines | Panel
