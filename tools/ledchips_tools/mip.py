"""Writes mip's lists of files, and adds to those that `deploy` knows. `make package` runs this, in a checkout."""

import json
import re
from pathlib import Path

from .library import DRIVERS, MODULES, ONLY_ON_LINUX, RELEASED, driver_modules, released_line, source
from .paths import LIBRARY

_ROOT = LIBRARY.parents[1]
_ON_A_BOARD = [module for module in MODULES if module not in ONLY_ON_LINUX]


def package_json(driver: str | None = None) -> str:
    """For the library, or for a driver alone."""
    if driver:
        places = {module.removeprefix("drivers/"): module for module in driver_modules(None, driver)}
    else:
        places = {f"ledchips/{module}": module for module in _ON_A_BOARD}
    version = re.findall(r'^version = (".*")', (_ROOT / "pyproject.toml").read_text(), re.MULTILINE)[0]
    urls = ",\n".join(f"    {json.dumps([f'{place}.py', f'lib/ledchips/{name}.py'])}" for place, name in places.items())
    return f'{{\n  "version": {version},\n  "urls": [\n{urls}\n  ]\n}}\n'


def generated() -> dict[Path, str]:
    """What each file that `make package` writes should hold."""
    lines = {*RELEASED.read_text().splitlines(), *(released_line(module, source(module)) for module in MODULES)}
    return {
        _ROOT / "package.json": package_json(),
        **{_ROOT / f"package-{driver}.json": package_json(driver) for driver in DRIVERS},
        RELEASED: "".join(f"{line}\n" for line in sorted(lines)),
    }


def installed() -> dict[str, bytes]:
    """What mip leaves of the library on a blank board, by path."""
    return {f"lib/ledchips/{name}.py": source(name) for name in _ON_A_BOARD}


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text)
