"""An IS31FL3193 that breathes by itself, and goes on after this program has ended."""

import time

import wiring

from ledchips import IS31FL3193

status = IS31FL3193(wiring.i2c, current=10)
status.pixels.fill(0x2080C8)
print("The chip's nearest times:", status.breathe(rise=1, hold=0.25, fall=1, off=0.5))
time.sleep(1.1)
