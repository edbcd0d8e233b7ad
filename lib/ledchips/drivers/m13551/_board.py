"""Which runtime and processor this is, and its clock. `ledchips deploy` also uses `identify`, on the host."""

import sys
import time

const = int  # a board's compiler folds each `const()` by itself

CPYTHON = sys.implementation.name == "cpython"
CIRCUITPYTHON = sys.implementation.name == "circuitpython"

# What importing native code raises where it cannot serve: it was left out; the port has no emitter; it is
# another CPU's .mpy; or there is no executable RAM, as on an ESP8266, or an ESP32-S2 with Wi-Fi up.
NO_NATIVE_CODE = ImportError, SyntaxError, ValueError, MemoryError

TICKS = const(0x1FFFFFFF)  # a difference of ticks under this mask is right across a wrap on every runtime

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

# Blinka's `micropython.viper` compiles nothing. An ESP32-C2 loads native code, and faults when it runs.
RUNS_NATIVE_CODE = sys.implementation.name == "micropython" and FAMILY != "ESP32C2"

# `stamp()` is the finest clock that allocates nothing, and `us_since` never overstates the time since one.
if all(hasattr(time, name) for name in ("ticks_us", "sleep_us")):
    stamp = time.ticks_us
    sleep_us = time.sleep_us

    def us_since(start: int) -> int:
        return max(0, ((stamp() - start) & TICKS) - 1)

elif CIRCUITPYTHON:
    from microcontroller import delay_us as sleep_us  # type: ignore[no-redef]
    from supervisor import ticks_ms as stamp  # type: ignore[no-redef]

    def us_since(start: int) -> int:
        ms = min((stamp() - start) & TICKS, 1_000_000)  # so that the microseconds fit a small int
        return max(0, ms - 2) * 1000  # a tick is 1/1024 s, so the count can step by two

else:
    stamp = time.monotonic_ns  # type: ignore[attr-defined]

    def us_since(start: int) -> int:
        return (stamp() - start) // 1000

    def sleep_us(us: int) -> None:
        if us >= 400:
            time.sleep(us / 1e6)
            return
        start = stamp()  # `sleep` would overshoot by enough to latch the chips
        while us_since(start) < us:
            pass
