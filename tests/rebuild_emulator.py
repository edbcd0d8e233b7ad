"""Compiles rp2040py's own C files again, for the Python that runs this. `make` does so in the development environment.

From Python 3.11 its wheel is built for the stable ABI, where each emulated memory access costs a method look-up. The
same code built for one Python runs twice as fast, to the same cycle. With no C compiler the wheel stays as it is.
"""

import importlib.util
import shlex
import subprocess
import sysconfig
import tempfile
from pathlib import Path

_BUSIEST = "_bit", "_cortex_m0_core", "_rp2040", "_simulation_clock", "_simulator"


def rebuild(native: Path) -> None:
    """Replace the modules in that folder, once all of them have compiled. pip still knows them by their names."""
    linker = shlex.split(sysconfig.get_config_var("LDSHARED") or "cc -shared")
    flags = "-O2", "-fPIC", "-DNDEBUG", f"-I{sysconfig.get_path('include')}"
    with tempfile.TemporaryDirectory(dir=native) as folder:
        for name in _BUSIEST:
            if (native / f"{name}.abi3.so").exists():
                output = Path(folder, f"{name}.abi3.so")
                subprocess.run([*linker, *flags, native / f"{name}.c", "-o", output], check=True, capture_output=True)
        for module in list(Path(folder).iterdir()):
            module.replace(native / module.name)


if __name__ == "__main__":
    try:
        rebuild(Path(importlib.util.find_spec("rp2040py").origin).with_name("native"))
    except (OSError, subprocess.CalledProcessError):
        print("The emulator could not be compiled here, so the tests on firmware will take longer.")
