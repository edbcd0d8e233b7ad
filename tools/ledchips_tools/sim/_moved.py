"""Keeps the names that release 0.4.0 gave the modules which are now in folders, such as `ledchips_tools.sim.pico`."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

_FOLDERS = {
    "_emulator": ("flash", "pico", "probes", "soft_i2c", "uf2"),
    "_pictures": ("animation", "picture", "recording", "waveform"),
    "_prompt": ("completion", "console", "editor", "idler", "statements"),
    "_run": ("interrupts", "linux", "runner", "uncaught"),
    "_terminal": ("display", "keys", "rows"),
}
_HOMES = {
    f"{__package__}.{name}": f"{__package__}.{folder}.{name}" for folder, names in _FOLDERS.items() for name in names
}


class OldNames:
    """An importer for `sys.meta_path`. An old name gives the very module that the new one does."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _HOMES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(_HOMES[module.__name__])
