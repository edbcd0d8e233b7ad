"""A 3193 breathes through a list of colours, changing them in the dark. Wire its V_BM pin to the board."""

import time

import wiring

from ledchips import IS31FL3193
from ledchips.effects import BreatheColors

colors = BreatheColors(IS31FL3193(wiring.i2c), ("red", "green", "blue"), wiring.vbm, rise=0.25, fall=0.25)
for _ in range(100):  # on MicroPython, colors.start() does this by interrupt
    colors.step()
    time.sleep(0.02)
colors.stop()
