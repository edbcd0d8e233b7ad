"""The prompt on a terminal: editing, indentation, history and completion, with the LEDs live below it."""

import asyncio
import os
import sys
import textwrap
from collections import deque

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app, in_terminal
from prompt_toolkit.filters import Condition, is_done, is_searching
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent, merge_key_bindings
from prompt_toolkit.layout import ConditionalContainer, FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output
from rich.color import ColorSystem

from ... import paths
from .._terminal.display import Panel
from ..session import Session
from . import statements
from .completion import complete
from .idler import Idler

_INDENT = "    "
_DEPTHS = {
    ColorSystem.TRUECOLOR: ColorDepth.DEPTH_24_BIT,
    ColorSystem.EIGHT_BIT: ColorDepth.DEPTH_8_BIT,
    ColorSystem.STANDARD: ColorDepth.DEPTH_4_BIT,
    None: ColorDepth.DEPTH_1_BIT,
}


class Editor:
    """While it waits, the session runs in the idler's thread, which touches only `_rows` and `_printed`."""

    def __init__(self, session: Session, panel: Panel) -> None:
        self._session, self._panel = session, panel
        self._idler = Idler(session)
        self._rows = panel.rows()
        self._printed: deque[str] = deque()
        output = Vt100_Output.from_pty(sys.stdout, os.getenv("TERM"))
        output.enable_cpr = False  # if it learnt where the cursor is, it would put the lights at the screen's foot
        completing = KeyBindings()
        completing.add("tab", filter=~_only_spaces_before & ~is_searching)(self._complete)
        self._prompt: PromptSession[str] = PromptSession(
            ">>> ",
            multiline=True,
            prompt_continuation=lambda _width, _line, wrapped: "" if wrapped else "... ",
            history=_history(),
            key_bindings=merge_key_bindings([_keys, completing]),
            output=output,
            color_depth=_DEPTHS[panel.colours],
        )
        app = self._prompt.app
        lights = Window(FormattedTextControl(self._lights), dont_extend_height=True)
        app.layout = Layout(HSplit([app.layout.container, ConditionalContainer(lights, ~is_done)]))

    def read(self) -> str:
        """The next statement. Ctrl-C and Ctrl-D raise what they raise in `input`."""
        listener, self._session.on_output = self._session.on_output, self._printed.append
        self._take_rows()
        try:
            with self._panel.drawn_by(self._take_rows), self._idler:
                return self._prompt.prompt(pre_run=self._start_following) + "\n"
        finally:
            self._session.on_output = listener
            self._panel.print(self._take_printed())

    def _complete(self, event: KeyPressEvent) -> None:
        certain, names = complete(event.current_buffer.document.current_line_before_cursor, self._idler.ask)
        event.current_buffer.insert_text(certain)
        if len(names) > 1 and not certain:
            column = max(map(len, names)) + 2
            width = max(1, (event.app.output.get_size().columns - 1) // column) * column
            self._printed.append(textwrap.fill("".join(name.ljust(column) for name in names), width) + "\n")

    def _start_following(self) -> None:
        self._prompt.app.create_background_task(self._follow())

    async def _follow(self) -> None:
        app, shown = self._prompt.app, self._rows
        while not self._idler.error:
            await asyncio.sleep(0.025)
            if self._printed:
                async with in_terminal():
                    print(self._take_printed().removesuffix("\n"), flush=True)
            if shown != self._rows:
                shown = self._rows
                app.invalidate()
        if not app.is_done:
            app.exit(result="")

    def _take_rows(self) -> None:
        self._rows = self._panel.rows()

    def _take_printed(self) -> str:
        return "".join(self._printed.popleft() for _ in range(len(self._printed)))

    def _lights(self) -> StyleAndTextTuples:
        return [piece for row in self._rows for piece in [("", "\n"), *row]]


def _history() -> History:
    file = paths.FIRMWARE.parent / "history"
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.open("a").close()
    except OSError:
        return InMemoryHistory()
    return FileHistory(file)


_keys = KeyBindings()


@Condition
def _only_spaces_before() -> bool:
    return not get_app().current_buffer.document.current_line_before_cursor.strip(" ")


@_keys.add("enter", filter=~is_searching)
def _run_or_add_a_line(event: KeyPressEvent) -> None:
    buffer = event.current_buffer
    if buffer.document.on_last_line and statements.is_complete(buffer.text.rstrip(" ")):
        buffer.text = buffer.text.rstrip()
        buffer.validate_and_handle()
    else:
        opens_block = buffer.document.current_line_before_cursor.rstrip().endswith(":")
        buffer.newline(copy_margin=True)
        buffer.insert_text(_INDENT * opens_block)


@_keys.add("tab", filter=_only_spaces_before & ~is_searching)
def _indent(event: KeyPressEvent) -> None:
    event.current_buffer.insert_text(_INDENT)


@_keys.add("backspace", filter=_only_spaces_before & ~is_searching)
def _dedent(event: KeyPressEvent) -> None:
    column = event.current_buffer.document.cursor_position_col
    event.current_buffer.delete_before_cursor((column - 1) % len(_INDENT) + 1 if column else 1)
