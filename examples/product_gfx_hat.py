"""A GFX HAT's backlight, from left to right."""

import wiring

from ledchips.products import GFXHAT

hat = GFXHAT(wiring.i2c)
hat.backlight[:] = "red", "orange", "yellow", "green", "blue", "purple"
