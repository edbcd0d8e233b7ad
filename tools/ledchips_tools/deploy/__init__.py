"""Puts the library on a board."""

from .devices import find
from .plan import deploy, deploy_drivers

__all__ = ["deploy", "deploy_drivers", "find"]
