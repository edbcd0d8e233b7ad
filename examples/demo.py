"""A short show on all five chips."""

import wiring

from ledchips import IS31FL3193, M13551, SN3112, SN3193, SN3218
from ledchips.effects import Breathe, Chase, Fade, Rainbow, Together

sn3218 = SN3218(wiring.i2c)
sn3112 = SN3112(wiring.second_i2c)
is31fl3193 = IS31FL3193(wiring.i2c)
sn3193 = SN3193(wiring.i2c, address=0x6B)
m13551 = M13551(wiring.data, 8)

print("SN3218: a light runs along 18 channels")
Chase(sn3218, tail=4, period=1, count=1).run()

print("SN3112: nine channels breathe")
Breathe(sn3112, period=1, steps=32, count=1).run()

print("IS31FL3193: the chip breathes by itself")
is31fl3193.pixels.fill(0x2080C8)
is31fl3193.breathe(rise=0.5, fall=0.5)

print("SN3193: the chip ramps up and stays lit")
sn3193.pixels.fill("orange")
sn3193.ramp_up(1)

print("M13551: a rainbow on a chain of eight")
Rainbow(m13551, period=1.5, count=1).run()

print("All together")
Together(
    Rainbow(sn3218, period=1.5, count=1),
    Fade(sn3112.pixels, "teal", 1.5),
    Rainbow(m13551, period=0.75, count=2),
).run()
is31fl3193.steady()
