"""Passes a session's time from a thread, while the main one waits for the user."""

import concurrent.futures
from collections.abc import Callable

from ..session import Session

_PATIENCE = 10  # seconds


class Idler:
    """Within `with`, time passes. An error stops it, and is raised as the block ends."""

    def __init__(self, session: Session) -> None:
        self.error: Exception | None = None
        self._session = session

    def __enter__(self) -> None:
        self._idling = True
        self._worker = concurrent.futures.ThreadPoolExecutor(1)
        self._worker.submit(self._idle)

    def __exit__(self, *_: object) -> None:
        self._idling = False
        drained = self._worker.submit(lambda: None)
        while not drained.done():
            try:
                drained.result()
            except KeyboardInterrupt:  # a callback of the program does not return
                self._session.interrupt()
        self._worker.shutdown()
        if self.error:
            raise self.error

    def ask(self, code: str) -> str:
        """`Session.ask`, between two moments of idling. The answer is empty if it is long in coming."""
        try:
            return self._worker.submit(self._attempt, lambda: self._session.ask(code)).result(_PATIENCE) or ""
        except concurrent.futures.TimeoutError:
            return ""

    def _idle(self) -> None:
        if self._idling and not self.error:
            self._attempt(lambda: self._session.idle(0.01))
            self._worker.submit(self._idle)

    def _attempt(self, work: Callable[[], str | None]) -> str | None:
        try:
            return None if self.error else work()
        except Exception as error:
            self.error = error
            return None
