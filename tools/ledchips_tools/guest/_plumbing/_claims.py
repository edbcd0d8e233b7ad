"""CircuitPython's objects own their pins, from when they are made until `deinit()`."""

import _rules
from microcontroller import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__tracebackhide__ = True


def check_free(name: str, pin: "Any") -> None:
    """Raise unless the argument called `name` is a pin that nothing has."""
    if not isinstance(pin, Pin):
        raise TypeError("%s must be of type Pin, not %s" % (name, type(pin).__name__))
    if _rules.board and pin in _rules.in_use:
        raise ValueError("%s in use" % pin._name)


class Owner:
    _closed = False

    def __enter__(self) -> "Any":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def deinit(self) -> None:
        self._closed = True
        for thing in [thing for thing, owner in _rules.in_use.items() if owner is self]:
            del _rules.in_use[thing]

    def _claim(self, *things: object) -> None:
        for thing in things:
            _rules.in_use[thing] = self

    def _check_open(self) -> None:
        if self._closed and _rules.board:
            raise ValueError("Object has been deinitialized and can no longer be used. Create a new object.")
