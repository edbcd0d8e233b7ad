"""Writes `package.json`, mip's list of the library's files. `make package` runs this, in a checkout."""

import json
import re

from .library import MODULES, source
from .paths import LIBRARY

_ROOT = LIBRARY.parents[1]


def package_json() -> str:
    version = re.findall(r'^version = (".*")', (_ROOT / "pyproject.toml").read_text(), re.MULTILINE)[0]
    urls = ",\n".join(f"    {json.dumps([f'ledchips/{name}.py', f'lib/ledchips/{name}.py'])}" for name in MODULES)
    return f'{{\n  "version": {version},\n  "urls": [\n{urls}\n  ]\n}}\n'


def installed() -> dict[str, bytes]:
    """What mip leaves on a blank board, by path."""
    return {f"lib/ledchips/{name}.py": source(name) for name in MODULES}


if __name__ == "__main__":
    (_ROOT / "package.json").write_text(package_json())
