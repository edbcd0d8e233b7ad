"""The effects that are made of others."""

from .._core.checks import type_name, whole, within
from .._core.sequences import one_by_one
from .._motion.effect import Effect, lacking


class _Composite(Effect):
    """Its parts draw, and it shows each of their chips once a frame."""

    color = lacking("color", "set that of one of its effects")
    period = lacking("period", "set that of one of its effects")

    def __init__(self, effects: "tuple[Effect, ...]") -> None:
        if not effects or not all(isinstance(effect, Effect) for effect in effects):
            raise TypeError("%s takes effects, such as Blink(leds), not %r" % (type_name(self), effects))
        super().__init__()
        self._parts = effects
        self._set_layouts(
            sum([effect._layouts for effect in effects], ()), sum([effect._drawn_on for effect in effects], ())
        )
        self._endless = any(effect._endless for effect in effects)
        self._borrows = any(effect._borrows for effect in effects)

    def reset(self) -> None:
        """Go back to the start, with each of its effects."""
        super().reset()
        for effect in self._parts:
            effect.reset()

    def _give_way(self) -> None:
        for effect in self._parts:
            effect._give_way()
        super()._give_way()

    def _store_if_abandoned(self) -> None:
        for effect in self._parts:
            if effect._timing.is_midway():
                effect._store_if_abandoned()

    def _end(self) -> None:
        super()._end()
        for effect in self._parts:
            effect._end()


class Together(_Composite):
    """Several effects as one, with one `show()` a frame for each chip. Where they overlap, the later wins."""

    def __init__(self, *effects: Effect) -> None:
        one_by_one("Together", "effects", effects)
        super().__init__(effects)

    def draw(self, ms: int) -> bool:
        """Draw each effect that still runs. It finishes with the last of them."""
        self._timing.elapsed = 0  # so `ms` is the time since the last frame
        self._timing.overrun = ms
        running = False
        for effect in self._parts:
            if not effect._timing.running:
                continue
            if effect.draw(effect._advance(self._timing.drawn_at, ms)) is not False:
                if not running or effect._timing.wait < self._timing.wait:
                    self._timing.wait = effect._timing.wait
                running = True
            else:
                effect._end()
                self._timing.overrun = min(self._timing.overrun, effect._timing.overrun)
        return running


class Sequence(_Composite):
    """Effects in turn, `count` times over, or with None for ever. Each starts when the last was due to end."""

    def __init__(self, *effects: Effect, count: "int | None" = 1) -> None:
        one_by_one("Sequence", "effects", effects)
        super().__init__(effects)
        self._count = None if count is None else whole("count, if not None,", count, 1, 1_000_000)
        self._endless = self._endless or count is None
        self._turn = self._rounds = 0

    def draw(self, ms: int) -> bool:
        """Draw the effect whose turn it is, and finish any whose time has passed."""
        for _ in self._parts:  # at most once round in a frame, since some effects take no time
            effect = self._parts[self._turn]
            self._timing.elapsed = 0
            if effect._timing.running and effect.draw(effect._advance(self._timing.drawn_at, ms)) is not False:
                self._timing.wait = effect._timing.wait
                return True
            ms = effect._timing.overrun if effect._timing.running else 0
            effect._end()
            self._timing.elapsed = self._timing.overrun = ms  # what the next one has missed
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


class Timed(_Composite):
    """An effect, for at most `seconds`. The light then stays as it was just before."""

    def __init__(self, effect: Effect, seconds: float) -> None:
        super().__init__((effect,))
        self._limit_ms = round(1000 * within("seconds", seconds, 0, 86400))
        self._endless = False

    def draw(self, ms: int) -> bool:
        """Draw the effect, and finish when it does or the time is up."""
        effect = self._parts[0]
        # Not at the limit itself, where a blink that has had its whole periods would light again.
        inside = min(ms, max(self._limit_ms - 1, 0))
        now = (self._timing.drawn_at or 0) - (ms - inside)
        self._timing.overrun = 0
        if not effect._timing.running:
            return False
        if effect.draw(effect._advance(now, inside)) is False:
            self._timing.overrun = effect._timing.overrun + ms - inside
            return False
        self._timing.overrun = ms - self._limit_ms
        self._timing.wait = min(effect._timing.wait, self._limit_ms - ms)
        return ms < self._limit_ms
