"""What the effects that are made of others share."""

from .._core.joining import chips_once
from .._core.messages import type_name
from ._effect import Effect
from ._fixed import lacking


class Composite(Effect):
    """Its parts draw, and it shows each of their chips once a frame."""

    color = lacking("color", "set that of one of its effects")
    period = lacking("period", "set that of one of its effects")

    def __init__(self, effects: "tuple[Effect, ...]") -> None:
        if not effects or not all(isinstance(effect, Effect) for effect in effects):
            raise TypeError("%s takes 1 effect or more" % type_name(self))
        super().__init__()
        self._parts = effects
        self._endless = any(effect._endless for effect in effects)
        self._chips = chips_once(effect._chips for effect in effects)

    def reset(self) -> None:
        """Go back to the start, with each of its effects."""
        super().reset()
        for effect in self._parts:
            effect.reset()

    def _give_way(self) -> None:
        self.stop()
        for effect in self._parts:
            effect._give_way()

    def _end(self) -> None:
        super()._end()
        for effect in self._parts:
            effect._end()
