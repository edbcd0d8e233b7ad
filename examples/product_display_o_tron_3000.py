"""A Display-o-Tron 3000's backlight and bar graph."""

import wiring

from ledchips.products import DisplayOTron3000

display = DisplayOTron3000(wiring.i2c)
display.backlight = "teal"
display.backlight[0] = "red"  # the left
display.bar = 0.6
