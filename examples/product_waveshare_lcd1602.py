"""Fade in the backlight of Waveshare's LCD1602 I2C module."""

import wiring

from ledchips.products import WaveshareLCD1602

WaveshareLCD1602(wiring.i2c).backlight.fade(255, 0.5, wait=True)
