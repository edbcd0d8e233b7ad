"""The `micropython` module, for CPython. MicroPython takes its own, which is built in."""

from collections.abc import Callable
from typing import Any, TypeVar

import machine

_T = TypeVar("_T")


def const(value: _T) -> _T:
    return value


def native(function: _T) -> _T:
    return function


def viper(function: object) -> None:
    raise SyntaxError("invalid micropython decorator")  # as on a port that lacks it


asm_thumb = viper


def schedule(function: Callable[[Any], object], argument: object) -> None:
    machine.Timer(mode=machine.Timer.ONE_SHOT, period=0, callback=lambda _: function(argument))


def alloc_emergency_exception_buf(size: int) -> None:
    pass
