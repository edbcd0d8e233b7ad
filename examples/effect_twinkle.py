"""Sparks along a chain, whose colour changes while they run."""

import time

import wiring

from ledchips import M13551
from ledchips.effects import Twinkle

twinkle = Twinkle(M13551(wiring.data, 30))
for color in ("warm white", "cyan"):
    twinkle.color = color
    for _ in range(40):
        twinkle.step()
        time.sleep(0.02)
