"""Operations on a whole row of pixels, which are far faster than a loop over them in Python."""

import time

import wiring

from ledchips import M13551, color

strip = M13551(wiring.data, 12).pixels
left, right = strip.segment(0, 6), strip.segment(6, 12, reverse=True)

left.gradient("red", "yellow")
right.gradient("blue", "cyan")  # it runs backwards, so the two meet at their light ends
for _ in range(12):
    time.sleep(0.05)
    strip.rotate()

sea = color.palette("blue", "teal", "white")
strip.paint(sea, bytes(23 * i for i in range(12)))
time.sleep(0.3)

strip[4:8] = color.kelvin(2700)  # one colour for a whole slice
for _ in range(10):
    time.sleep(0.05)
    strip.dim(40)
