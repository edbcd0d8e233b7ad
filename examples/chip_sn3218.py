"""An SN3218: single channels, a colour, and a whole frame sent at once."""

import time

import wiring

from ledchips import SN3218

leds = SN3218(wiring.i2c)
leds[0] = 255
leds.pixels[1] = (255, 40, 0)  # channels 3, 4 and 5
time.sleep(0.5)

for channel in range(len(leds)):
    leds.buf[channel] = 15 * channel
leds.show()
print(leds, "draws about", round(leds.milliamps), "mA")
