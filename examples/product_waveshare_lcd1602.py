"""Fade in the backlight of Waveshare's LCD1602 I2C module."""

import wiring

from ledchips.effects import Fade
from ledchips.products import WaveshareLCD1602

Fade(WaveshareLCD1602(wiring.i2c).backlight, 255, 0.5).run()
