"""An SN3112-09, with every other output switched off for a while."""

import time

import wiring

from ledchips import SN3112

leds = SN3112(wiring.i2c)  # channels=12 for the -12
leds.fill(128)
leds.enabled = 0b101010101
time.sleep(0.5)
leds.enabled = 0b111111111
