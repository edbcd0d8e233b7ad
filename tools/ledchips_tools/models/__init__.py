"""The chips, modelled from their datasheets. Nothing here imports the drivers.

Every time is in nanoseconds of virtual time. A model raises `ChipError` at anything that its
datasheet does not allow.
"""

from .base import ChipError, I2CModel, Model
from .is31fl3193 import IS31FL3193, SN3193
from .m13551 import M13551, Line
from .sn3218 import SN3112, SN3218

__all__ = [
    "IS31FL3193",
    "M13551",
    "SN3112",
    "SN3193",
    "SN3218",
    "ChipError",
    "I2CModel",
    "Line",
    "Model",
]
