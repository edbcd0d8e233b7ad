"""An Automation HAT's lights, by their labels."""

import wiring

from ledchips.products import AutomationHAT

hat = AutomationHAT(wiring.i2c)
hat.power = 255
hat.relay1_no = 128
hat.warn.flash(count=2, wait=True)
