"""Find the I2C chips on the bus, and light their channels one by one.

It never reads, since a read can hang these chips: a chip is there if it takes a write. Other parts
use these addresses too (an EEPROM 0x54, a clock or a motion sensor 0x68), so unplug any of those.
"""

import time

import wiring

from ledchips import IS31FL3193, SN3112, SN3218

PART_AT_0X54 = "SN3218"  # or "SN3112-09" or "SN3112-12": nothing on the bus tells them apart


def chip_at(address: int) -> SN3218 | IS31FL3193:
    if address != 0x54:
        return IS31FL3193(wiring.i2c, address=address, current=5)
    if PART_AT_0X54 == "SN3218":
        return SN3218(wiring.i2c)
    return SN3112(wiring.i2c, channels=int(PART_AT_0X54[-2:]))


found = 0
for address in (0x54, 0x68, 0x69, 0x6A, 0x6B):
    try:
        chip = chip_at(address)
    except OSError:
        continue
    found += 1
    print("Found", PART_AT_0X54 if address == 0x54 else "IS31FL3193 or SN3193", "at", hex(address))
    with chip:
        for channel in range(len(chip)):
            print("  channel %d, OUT%d" % (channel, channel + 1))
            chip[channel] = 160
            time.sleep(0.3)
            chip[channel] = 0

if not found:
    print("No chip answered. Check its power, SDA and SCL, their pull-ups, and that SDB is high.")
