"""Blink from the program's own loop."""

import time

import wiring

from ledchips import SN3218
from ledchips.effects import Blink

blink = Blink(SN3218(wiring.i2c).pixels, "red", period=0.4, count=3)
while blink.step():
    time.sleep(0.01)  # the program's other work goes here
