"""CircuitPython on a Raspberry Pi Pico or Pico 2. On the board it is called wiring.py.

Edit this to suit your own board and wiring. The examples take their pins from here.
"""

import board
import busio

i2c = busio.I2C(board.GP5, board.GP4, frequency=400_000)
data = board.GP2  # an M13551 chain
vbm = board.GP10  # a 3193's V_BM

try:
    second_i2c = busio.I2C(board.GP7, board.GP6, frequency=400_000)  # for a second chip at 0x54
except RuntimeError:  # CircuitPython refuses a bus that has no pull-ups, as when nothing is on it
    second_i2c = None
