"""Whatever differs between runtimes, ports and versions: clock, timer, threads, bus, pins and processor."""

import sys

# What importing native code raises where it cannot serve: it was left out; the port has no emitter; it is
# another CPU's .mpy; or there is no executable RAM, as on an ESP8266, or an ESP32-S2 with Wi-Fi up.
NO_NATIVE_CODE = ImportError, SyntaxError, ValueError, MemoryError


def require_native() -> None:
    """Raise `ImportError` unless native code runs here. A module of native code calls this first."""
    runtime = sys.implementation
    # Blinka's `micropython.viper` compiles nothing. An ESP32-C2 loads native code, and faults when it runs.
    if runtime.name != "micropython" or "32C2" in getattr(runtime, "_machine", "").replace("-", ""):
        raise ImportError
