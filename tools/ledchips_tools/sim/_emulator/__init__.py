"""Stock firmware on an emulated Pico. Only `uf2` and `soft_i2c` work without the `emulator` extra."""
