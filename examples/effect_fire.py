"""Flames that rise from both ends of a chain, one of them a gas flame. They never end, so this times them."""

import wiring

from ledchips import M13551, color
from ledchips.effects import Fire, Timed, Together

strip = M13551(wiring.data, 20).pixels
gas = color.palette("black", "blue", "cyan")
flames = Together(Fire(strip.segment(0, 10)), Fire(strip.segment(10, 20, reverse=True), gas))
Timed(flames, 1.2).run()
