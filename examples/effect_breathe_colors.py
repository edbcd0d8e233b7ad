"""A 3193 breathes through a list of colours, changing them in the dark. Wire its V_BM pin to the board."""

import wiring

from ledchips import IS31FL3193
from ledchips.effects import BreatheColors, Timed

colors = BreatheColors(IS31FL3193(wiring.i2c), ("red", "green", "blue"), wiring.vbm, rise=0.25, fall=0.25)
Timed(colors, 2).run()  # this polls the pin. On MicroPython, colors.start() uses its interrupt
