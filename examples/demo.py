"""A short show on all five chips."""

import wiring

from ledchips import IS31FL3193, M13551, SN3112, SN3193, SN3218
from ledchips.effects import Chase, Fade, Rainbow, Together

sn3218 = SN3218(wiring.i2c)
sn3112 = SN3112(wiring.second_i2c)
is31fl3193 = IS31FL3193(wiring.i2c)
sn3193 = SN3193(wiring.i2c, address=0x6B)
m13551 = M13551(wiring.data, 8)

rainbows = Together(
    Rainbow(sn3218, period=2, count=1),
    Rainbow(sn3112, period=2, spread=120, count=1),
    Rainbow(m13551, period=1, count=2),
)
chases = Together(
    Chase(sn3218.pixels, "cyan", period=0.6, tail=4, count=2),
    Chase(m13551.pixels, "magenta", period=0.6, tail=6, count=2),
    Fade(sn3112.pixels, "purple", 1.2),
)
fades = Together(Fade(sn3218.pixels, "orange", 0.5), Fade(sn3112.pixels, "cyan", 0.5), Fade(m13551.pixels, "pink", 0.5))

print("IS31FL3193 and SN3193: these two breathe by themselves")
is31fl3193.on((32, 160, 255))
is31fl3193.breathe(rise=0.25, hold=0.5, fall=0.5)
sn3193.on("orange")
sn3193.breathe(rise=0.13, hold=0.25, fall=0.5)

print("SN3218, SN3112 and M13551: rainbows")
rainbows.run()

print("Chases")
chases.run()

print("All fade to a steady colour")
fades.run()
is31fl3193.steady()
sn3193.steady()
