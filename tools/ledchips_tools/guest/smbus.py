"""The older `smbus`, whose interface `smbus2` keeps."""

from smbus2 import SMBus as SMBus
