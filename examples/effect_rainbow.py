"""A rainbow along a chain."""

import wiring

from ledchips import M13551
from ledchips.effects import Rainbow

Rainbow(M13551(wiring.data, 12), period=1, count=1).run()
