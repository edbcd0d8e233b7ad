"""Several effects in turn."""

from .._core.checks import whole
from ._composite import Composite
from ._effect import Effect


class Sequence(Composite):
    """Effects in turn, `count` times over, or with None for ever. Each starts when the last was due to end."""

    def __init__(self, *effects: Effect, count: "int | None" = 1) -> None:
        super().__init__(effects)
        self._count = None if count is None else whole("count, if not None,", count, 1, 1_000_000)
        self._endless = self._endless or count is None
        self._turn = self._rounds = 0

    def draw(self, ms: int) -> bool:
        """Draw the effect whose turn it is, and finish any whose time has passed."""
        for _ in self._parts:  # at most once round in a frame, since some effects take no time
            effect = self._parts[self._turn]
            self._elapsed = 0
            if effect._running and effect._draw_at(self._drawn_at or 0, ms):
                return True
            ms = effect._overrun if effect._running else 0
            effect._end()
            self._elapsed = self._overrun = ms  # what the next one has missed
            if not self._next_turn():
                return False
        return True

    def _begin(self) -> None:
        self._turn = self._rounds = 0

    def _next_turn(self) -> bool:
        self._turn = (self._turn + 1) % len(self._parts)
        if self._turn == 0 and self._count is not None:
            self._rounds += 1
            if self._rounds == self._count:
                return False
        self._parts[self._turn].reset()
        return True
