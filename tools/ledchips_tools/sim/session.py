"""A running interpreter whose buses and pins lead to a rig."""

import ast
import contextlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from .rig import Rig

_MARK = "\x1e"  # ASCII's record separator


class GuestError(Exception):
    """The program raised an exception. The text is the interpreter's own traceback."""

    def __init__(self, traceback: str) -> None:
        super().__init__(traceback.strip())
        name, _, self.message = str(self).splitlines()[-1].partition(": ")
        self.kind = name.rstrip(":")


class Session(ABC):
    """Globals last from one `run` to the next, as at a REPL."""

    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self.on_output: Callable[[str], None] | None = None
        self._output: list[str] = []

    def run(self, code: str, name: str = "<stdin>") -> str:
        """Run code and let chains latch. Return what it printed, unless `on_output` took that."""
        self._output = []
        traceback = self._execute(code, name)
        self.idle(0.001)
        if traceback:
            raise GuestError(traceback)
        return "".join(self._output)

    def value(self, expression: str) -> Any:
        """The value of an expression whose `repr` is a literal."""
        return ast.literal_eval(self.run(f"print(repr(({expression})))").strip())

    def ask(self, code: str) -> str:
        """What a line of code prints, up to any error. `on_output` gets only what callbacks print around it."""
        listener, self.on_output = self.on_output, None
        try:
            with contextlib.suppress(GuestError):
                self.run(f"print({_MARK!r})\ntry: {code}\nfinally: print({_MARK!r})")
        finally:
            self.on_output = listener
        before, _, rest = "".join(self._output).partition(_MARK + "\n")
        answer, _, after = rest.partition(_MARK + "\n")
        if before or after:
            self._print(before + after)
        return answer

    @abstractmethod
    def set_clock(self) -> None:
        """Set `time.time()` to the host's."""

    @abstractmethod
    def timer_running(self) -> bool:
        """Whether a `machine.Timer` or a watchdog is still to fire."""

    @abstractmethod
    def idle(self, seconds: float) -> None:
        """Let virtual time pass at the prompt, with timers and pin interrupts running."""

    @abstractmethod
    def interrupt(self) -> None:
        """Press Ctrl-C. Safe from a signal handler or a rig's listener."""

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def _execute(self, code: str, name: str) -> str:
        """Run code to its end, and return its traceback or nothing."""

    def _print(self, text: str) -> None:
        (self.on_output or self._output.append)(text)
