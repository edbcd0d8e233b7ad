"""The benchmark: ours against its peers, on stock MicroPython on the emulated RP2040, in emulated time."""
