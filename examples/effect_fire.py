"""Flames that rise from both ends of a chain. They never end, so this steps them for a while."""

import time

import wiring

from ledchips import M13551
from ledchips.effects import Fire, Together

strip = M13551(wiring.data, 20).pixels
flames = Together(Fire(strip.segment(0, 10)), Fire(strip.segment(10, 20, reverse=True)))
for _ in range(60):
    flames.step()
    time.sleep(0.02)
