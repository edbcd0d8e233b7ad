"""SOS in Morse code. A pattern is a list of values, each with its seconds."""

import wiring

from ledchips import IS31FL3193
from ledchips.effects import Pattern

dot = [("red", 0.1), ("off", 0.1)]
dash = [("red", 0.3), ("off", 0.1)]
Pattern(IS31FL3193(wiring.i2c), 3 * dot + 3 * dash + 3 * dot, count=1).run()
