"""What effects say of themselves, and of what went wrong. The words take no RAM until they are needed."""

import sys

from micropython import const

from .._core import background
from .._core.messages import type_name

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .._core.chip import Chip
    from ._effect import Effect


def describe(effect: "Effect") -> str:
    """Its name, its state, and what to call next."""
    if effect.error:
        state = "stopped by %r: start() or run() begins again" % (effect.error,)
    elif not effect.running:
        state = "stopped: start() or run() begins again"
    elif effect in background:
        state = "running in the background: stop() ends it"
    elif effect._drawn_at is None:
        state = "not started: call start() for the background, or run()"
    else:
        state = "running: stop() ends it"
    return "<%s, %s>" % (type_name(effect), state)


def fail(effects: "Iterable[Effect]", error: Exception) -> None:
    """End those of some effects that are in the background with an error, and report it once."""
    names = []
    for effect in effects:
        if effect in background and not effect.error:
            effect._running, effect.error = False, error
            names.append(type_name(effect))
    if names:
        print("ledchips: %s stopped: %s: %s" % (", ".join(names), type_name(error), error), file=sys.stderr)


def fail_chip(chip: "Chip", error: Exception) -> None:
    """End the timer's effects on a chip that failed."""
    fail([effect for effect in background if chip in effect._chips and not effect._by_interrupt], error)


def no_draw(effect: "Effect") -> NotImplementedError:
    """Why the base class cannot run."""
    return NotImplementedError("%s needs a method draw(self, ms)" % type_name(effect))


def no_timer() -> RuntimeError:
    """Why `start()` cannot work on CircuitPython."""
    return RuntimeError("there is no timer or thread here: use run(), step() or await, or give a verb wait=True")
