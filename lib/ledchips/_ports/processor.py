"""Which processor this is. `ledchips deploy` asks the same question of a board, so this also runs on the host."""

import sys

_FAMILIES = ("RP2040", "RP2350", "ESP32S2", "ESP32S3", "ESP32C2", "ESP32C3", "ESP32C6")
# The first ESP32 has no letter of its own. Firmware adds its package or variant: D0WD, D2WD, PICO-D4, UNICORE.
_FIRST_ESP32 = ("ESP32D", "ESP32PICO", "ESP32U")


def identify(machine: str) -> str:
    """The family in a `sys.implementation._machine`, or "" if it is none that we know.

    "TinyS3 with ESP32-S3-FN8" gives "ESP32S3".
    """
    name = machine.upper().split(" WITH ")[-1].replace("ESP32-", "ESP32")
    for family in _FAMILIES:
        package = name[len(family) :]
        if name.startswith(family) and not package[:1].isdigit():  # a C61 is not a C6
            return family
    for prefix in _FIRST_ESP32:
        if name.startswith(prefix):
            return "ESP32"
    return "ESP32" if name == "ESP32" else ""


FAMILY = identify(getattr(sys.implementation, "_machine", ""))
