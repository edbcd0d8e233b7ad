"""An SN3193 with its AD pin on VDD: it ramps up, waits, and ramps down."""

import time

import wiring

from ledchips import SN3193

lamp = SN3193(wiring.i2c, address=0x6B)
lamp.pixels.fill("amber")
time.sleep(lamp.ramp_up(0.5) + 0.5)
time.sleep(lamp.ramp_down(0.5) + 0.2)
