"""Makes CPython look like one port's firmware to the library's hardware side."""

import builtins
import importlib
import sys
import types

import ledchips.drivers.m13551._pack
import ledchips.effects  # noqa: F401 - loaded for CPython, before a test pretends to be another runtime

# These ask which board this is as they are imported, or import one that does.
_PER_BOARD = {
    "ledchips._ports": ["pins", "timer"],
    "ledchips.drivers.m13551": [
        "_board",
        "_pins",
        "_pads",
        "_wire",
        "_python",
        "_bitbang",
        "_viper",
        "_thumb",
        "_pio",
        "_rp2pio",
    ],
    "ledchips.drivers": ["m13551"],
    "ledchips": ["m13551"],
}
_PACKAGES = {name: importlib.import_module(name) for name in _PER_BOARD}


def pretend(monkeypatch, mcu, runtime="micropython", **modules):
    """Until the test ends, this is `runtime` on `mcu`, with `modules` built in."""
    monkeypatch.setattr(sys.implementation, "_machine", f"Some board with {mcu}", raising=False)
    monkeypatch.setattr(sys.implementation, "name", runtime)
    if runtime == "circuitpython":  # its clock
        modules["supervisor"] = types.SimpleNamespace(ticks_ms=int)
        modules["microcontroller"].delay_us = int
    for name, module in (modules | {"ledchips.drivers.m13551._pack_viper": None}).items():  # CPython cannot run that
        monkeypatch.setitem(sys.modules, name, module)
    for name in ("ptr8", "ptr32"):  # viper's own
        monkeypatch.setattr(builtins, name, None, raising=False)
    ports = _PACKAGES["ledchips._ports"]
    monkeypatch.setattr(ports, "CIRCUITPYTHON", runtime == "circuitpython")
    for package, names in _PER_BOARD.items():
        for name in names:
            for holder, key in ((vars(_PACKAGES[package]), name), (sys.modules, f"{package}.{name}")):
                monkeypatch.setitem(holder, key, None)  # so that the test's own import is undone as well
                del holder[key]
