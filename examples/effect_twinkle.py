"""Sparks along a chain, in one colour and then another."""

import wiring

from ledchips import M13551
from ledchips.effects import Timed, Twinkle

twinkle = Twinkle(M13551(wiring.data, 30))
for color in ("warm white", "cyan"):
    twinkle.color = color
    Timed(twinkle, 0.8).run()
