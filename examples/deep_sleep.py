"""A 3193 breathes on while the board is in deep sleep, and does not go dark when the board wakes.

For MicroPython. Tie the chip's SDB to VDD, since a board may let go of its pins as it sleeps or wakes.
"""

import time

import machine
import wiring

from ledchips import IS31FL3193

# The board runs this program again each time it wakes. With reset=False, the chip is sent nothing yet.
status = IS31FL3193(wiring.i2c, current=5, reset=False, auto_write=False)

time.sleep(0.5)  # the program's work, such as reading a sensor: the chip breathes on meanwhile
all_is_well = True

status.pixels.fill("green" if all_is_well else "red")
status.breathe(rise=0.5, fall=0.5, off=1)  # this sends the whole state, and begins a new breath

machine.deepsleep(4000)
