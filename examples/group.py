"""Two chips as one row of pixels."""

import wiring

from ledchips import M13551, SN3218, Group
from ledchips.effects import Chase

both = Group(SN3218(wiring.i2c), M13551(wiring.data, 6))
Chase(both.pixels, "cyan", tail=2, count=1).run()
