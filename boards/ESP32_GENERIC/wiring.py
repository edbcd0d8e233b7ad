"""ESP32: no strapping, flash, PSRAM, UART or input-only pins.

Edit this to suit your own wiring. The examples take their pins from here.
"""

from machine import I2C, Pin

i2c = I2C(0, sda=Pin(21), scl=Pin(22), freq=400_000)
second_i2c = I2C(1, sda=Pin(25), scl=Pin(26), freq=400_000)  # for a second chip at 0x54
data = Pin(27)  # an M13551 chain
vbm = Pin(32)  # a 3193's V_BM
