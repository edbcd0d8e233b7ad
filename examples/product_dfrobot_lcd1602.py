"""The colour backlight of DFRobot's RGB LCD1602 V1.1."""

import wiring

from ledchips.products import DFRobotLCD1602

lcd = DFRobotLCD1602(wiring.i2c)
lcd.backlight = "green"
lcd.backlight.fade("amber", 0.5, wait=True)
