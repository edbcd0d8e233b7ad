"""An effect of your own is a class with a `draw` method. It then runs in all the ways that the others do."""

import wiring

from ledchips import M13551
from ledchips.effects import Effect


class Comet(Effect):
    def draw(self, ms: int) -> bool:
        self.target.dim(40)  # nothing is sent until draw() returns
        self.target[ms // 40 % len(self.target)] = 0xFF8000
        return ms < 1500  # False finishes the effect


Comet(M13551(wiring.data, 12).pixels).run()
