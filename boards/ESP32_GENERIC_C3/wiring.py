"""ESP32-C3: no strapping, flash, UART or USB pins. It has one I2C block, so the second bus is soft.

Edit this to suit your own wiring. The examples take their pins from here.
A LOLIN C3 Mini has its LED on pin 7: there, move `second_i2c` if you use it.
"""

from machine import I2C, Pin, SoftI2C

i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
second_i2c = SoftI2C(sda=Pin(6), scl=Pin(7), freq=400_000)  # for a second chip at 0x54
data = Pin(3)  # an M13551 chain
vbm = Pin(10)  # a 3193's V_BM
