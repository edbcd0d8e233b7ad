"""The five verbs. Each replaces the last. On CircuitPython, give `fade`, `blink` and `pulse` `wait=True`."""

import time

import wiring

from ledchips import SN3218

leds = SN3218(wiring.i2c)
leds.on("orange")
time.sleep(0.3)

leds.pulse("teal", 1)  # in the background
time.sleep(1)

leds.blink("red", 0.2, count=3, wait=True)  # this stops the pulse, and returns after three blinks
leds.fade("warm white", 0.5, wait=True)
leds.off()
