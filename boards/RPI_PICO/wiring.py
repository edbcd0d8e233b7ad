"""Raspberry Pi Pico: pins that the board itself does not use.

Edit this to suit your own wiring. The examples take their pins from here.
"""

from machine import I2C, Pin

i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
second_i2c = I2C(1, sda=Pin(6), scl=Pin(7), freq=400_000)  # for a second chip at 0x54
data = Pin(2)  # an M13551 chain
vbm = Pin(10)  # a 3193's V_BM
