"""The same dim fade twice: first in the chip's own coarse steps, and then dithered.

Dither has been checked only against the chips' models. Nobody has seen it on a real LED.
"""

import wiring

from ledchips import SN3218

leds = SN3218(wiring.i2c, brightness=0.1)  # a full level is now only 4 counts of PWM
for dither in (False, True):
    leds.dither = dither
    leds.off()
    leds.fade((255, 140, 40), 1, wait=True)
