"""Puts the library on a board."""

from .devices import find
from .plan import deploy

__all__ = ["deploy", "find"]
