"""An Automation HAT's lights, by their labels."""

import wiring

from ledchips.effects import Blink
from ledchips.products import AutomationHAT

hat = AutomationHAT(wiring.i2c)
hat.power = 255
hat.relay1_no = 128
Blink(hat.warn, period=0.4, count=2).run()
