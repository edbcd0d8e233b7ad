"""An effect on a timer, while the program does something else. Not for CircuitPython: see own_loop.py."""

import time

import wiring

from ledchips import SN3218
from ledchips.effects import Breathe

breath = Breathe(SN3218(wiring.i2c), period=1).start()
for second in range(3):
    print("Still here at", second / 2)
    time.sleep(0.5)
breath.stop()
