"""The nine verbs. For CircuitPython, which has no timer, see own_loop.py."""

import time

import wiring

from ledchips import SN3218

leds = SN3218(wiring.i2c)
leds.on("orange")
time.sleep(0.3)

leds.pulse("teal", 1)  # in the background
time.sleep(0.5)
leds.flash("white", wait=True)  # over the pulse, which then carries on
time.sleep(0.5)
leds.stop()  # the light stays as it is

leds.blink("red", 0.2, count=3, wait=True)  # this returns after three blinks
leds.pattern([("red", 0.3), ("amber", 0.2), ("green", 0.3)], count=1, wait=True)
leds.fade("warm white", 0.5, wait=True)
leds.off()
leds.toggle()  # orange, as at the last on()
