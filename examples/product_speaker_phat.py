"""A Speaker pHAT's ten lights, as a level meter."""

import time

import wiring

from ledchips.products import SpeakerPHAT

phat = SpeakerPHAT(wiring.i2c)
for loudness in (0.2, 0.9, 0.55):
    phat.bar = loudness
    time.sleep(0.2)
