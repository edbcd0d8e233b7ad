"""Three effects in turn, twice over."""

import wiring

from ledchips import SN3218
from ledchips.effects import Blink, Chase, Fade, Sequence

pixels = SN3218(wiring.i2c).pixels
Sequence(
    Chase(pixels, "blue", 0.4, tail=2, count=1),
    Blink(pixels, "white", 0.2, count=2),
    Fade(pixels, "purple", 0.3),
    count=2,
).run()
