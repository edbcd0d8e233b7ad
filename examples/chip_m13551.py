"""A chain of M13551s, kept within what a USB port can give."""

import wiring

from ledchips import M13551

chain = M13551(wiring.data, 30)
chain.max_milliamps = 400
chain.pixels.fill("white")
chain.pixels[0] = 0xFF0000  # the chip nearest the board
print("Back end:", chain.backend, "- current:", round(chain.milliamps), "mA")
