"""MicroPython's second names for modules that CPython has too."""

ALIASES = {f"u{name}": name for name in ("time", "asyncio", "binascii", "errno", "json", "os", "random", "struct")}
