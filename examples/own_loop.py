"""Background verbs with no timer or thread, as on CircuitPython: the program's own loop draws them."""

import time

import wiring

from ledchips import SN3218, background

background.use_timer(None)
pixels = SN3218(wiring.i2c).pixels
pixels.segment(0, 3).blink("red", 0.4)
pulse = pixels.segment(3, 6).pulse("teal", 1, count=2)
while pulse.running:
    time.sleep(min(background.update(), 20) / 1000)  # the program's other work goes here
pixels.off()
