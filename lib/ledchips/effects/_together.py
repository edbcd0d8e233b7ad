"""Several effects at once."""

from ._composite import Composite
from ._effect import Effect


class Together(Composite):
    """Several effects as one, with one `show()` a frame for each chip. Where they overlap, the later wins."""

    def __init__(self, *effects: Effect) -> None:
        super().__init__(effects)

    def draw(self, ms: int) -> bool:
        """Draw each effect that still runs. It finishes with the last of them."""
        self._elapsed = 0  # so `ms` is the time since the last frame
        self._overrun = ms
        running = False
        for effect in self._parts:
            if not effect._running:
                continue
            if effect._draw_at(self._drawn_at or 0, ms):
                running = True
            else:
                effect._running = False
                self._overrun = min(self._overrun, effect._overrun)
        return running
