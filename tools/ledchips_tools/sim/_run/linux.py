"""Runs a program as a Linux service: it gets signals, its exit handlers run, and nothing outlives it."""

import signal

from ..hosted import Ended, Hosted
from ..rig import MILLISECOND

_GRACE = 5000 * MILLISECOND


class Service:
    def __init__(self, session: Hosted) -> None:
        self._session = session
        self._deadline: int | None = None

    def run(self, code: str, path: str, name: str) -> None:
        """Run a program until its process is gone. `Ended` if a signal did that, other than the one from `stop`."""
        try:
            self._session.run(f"__file__ = {path!r}")
            self._session.run(code, name)
        except Ended as error:
            self._check(error)

    def finish(self) -> None:
        """Let the interpreter end as it does after a program's last line."""
        try:
            self._session.exit()
        except Ended as error:
            self._check(error)
        self._session.idle(0.001)  # for a chain to latch

    def send(self, number: int) -> None:
        self._session.controller.signal = number

    def stop(self) -> None:
        """Ask it to end, as systemd does. Only the first call counts."""
        if self._deadline is None:
            self._deadline = self._session.rig.now + _GRACE
            self.send(signal.SIGTERM)

    @property
    def gone(self) -> bool:
        return self._session.ended

    @property
    def overdue(self) -> bool:
        """Whether it has gone on for long after `stop`."""
        return self._deadline is not None and self._session.rig.now >= self._deadline and not self.gone

    def _check(self, error: Ended) -> None:
        if error.status and not (self._deadline is not None and error.status == -signal.SIGTERM):
            raise error
