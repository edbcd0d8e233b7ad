"""Runs effects from one timer, with one `show()` a frame for each chip."""

import sys

from micropython import const

from .._ports.clock import TICKS, ticks_ms
from ._effect import FRAME_MS, Effect, background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_REST_MS = const(5)  # left to the program after each frame, however long frames take

# `_tick` can run between any two lines of the rest, so it reads only these tuples, which are replaced whole.
_effects: "tuple[Effect, ...]" = ()
_chips: "tuple[Any, ...]" = ()
_timer: "Any" = None
_drawn = 0


def start(effect: Effect, timer: "Any") -> None:
    global _timer
    if timer is not None and not (hasattr(timer, "init") and hasattr(timer, "PERIODIC")):
        raise TypeError("timer must be a machine.Timer, not %r" % (timer,))
    timer = timer or _timer or _any_timer()
    effect.reset()
    if effect.step():  # the first frame now, where the caller hears of an error
        if _timer not in (None, timer):
            _timer.deinit()
        _timer = timer
        background.append(effect)
        _publish()
        timer.init(mode=timer.PERIODIC, period=FRAME_MS, callback=_tick)


def remove(effect: Effect) -> None:
    try:
        background.remove(effect)
    except ValueError:  # it has just finished by itself
        pass
    _publish()
    if not _effects:
        _timer.deinit()


def _any_timer() -> "Any":
    try:
        from machine import Timer
    except ImportError:
        raise RuntimeError("start() needs MicroPython's machine.Timer: use run(), step() or await")
    try:
        return Timer(-1)
    except ValueError:  # the ESP32 has only numbered ones
        return Timer(0)


def _publish() -> None:
    global _effects, _chips
    effects = tuple(effect for effect in background if not effect._interrupts)
    _effects, _chips = effects, tuple({chip for effect in effects for chip in effect._chips})


def _tick(timer: object) -> None:
    global _drawn
    now = ticks_ms()
    if now - _drawn & TICKS < _REST_MS:
        return
    effects, chips = _effects, _chips
    for effect in effects:
        try:
            effect._running = effect._running and effect._draw(now)
        except Exception as error:
            fail((effect,), error)
    for chip in chips:
        try:
            if chip._live:
                chip.show()
        except Exception as error:
            fail(_using(chip, effects), error)
    for effect in effects:
        if not effect._running:
            effect._end()
    _drawn = ticks_ms()


def _using(chip: "Any", effects: "tuple[Effect, ...]") -> "list[Effect]":
    return [effect for effect in effects if chip in effect._chips and not effect.error]


def fail(effects: "Any", error: Exception) -> None:
    for effect in effects:
        effect._running, effect.error = False, error
    if effects:
        names = ", ".join([type(effect).__name__ for effect in effects])
        print("ledchips: %s stopped: %s: %s" % (names, type(error).__name__, error), file=sys.stderr)
