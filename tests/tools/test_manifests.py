"""The freeze manifests, and the manual's, in a stand-in for MicroPython's build."""

import os
import re
import types
from functools import cache
from pathlib import Path

import pytest

from ledchips_tools import library, paths
from support import ROOT


class Build:
    """What a manifest can call, by MicroPython's manual. `frozen` gets each file, by its path on the board."""

    def __init__(self, tree, version, board_has_manifest=False):
        self.frozen = {}
        self._variables = {"MPY_DIR": tree, "PORT_DIR": tree / "port", "BOARD_DIR": tree / "port/boards/BOARD"}
        header = f"#define MICROPY_VERSION_MAJOR 1\n#define MICROPY_VERSION_MINOR {version}\n"
        files = {"py/mpconfig.h": header, "port/boards/manifest.py": "module('_boot.py')"}
        if board_has_manifest:
            files["port/boards/BOARD/manifest.py"] = "include('$(PORT_DIR)/boards/manifest.py')\nmodule('mip.py')"
        paths.lay_out({name: text.encode() for name, text in files.items()}, tree)

    def _resolve_path(self, path):
        return os.path.abspath(re.sub(r"\$\((\w+)\)", lambda match: str(self._variables[match[1]]), str(path)))

    def include(self, path, **given):
        path, before = Path(self._resolve_path(path)), os.getcwd()
        options = types.SimpleNamespace(defaults=lambda **defaults: vars(options).update(defaults | given))
        calls = {"include": self.include, "module": self.module, "package": self.package, "metadata": dict}
        os.chdir(path.parent)
        try:
            exec(path.read_text(), calls | {"options": options})
        finally:
            os.chdir(before)

    def module(self, name, base_path="."):
        assert name not in self.frozen
        self.frozen[name] = Path(base_path, name).resolve()

    def package(self, name, files, base_path):
        for file in files:
            self.module(f"{name}/{file}", base_path)


@cache
def compiles(file, architecture):
    return bool(library.compile_file(library.compiler_for(library.PICO), file, architecture))


def library_without(*marks):
    """The library's files, but for CircuitPython's and Linux's own, and those that hold one of `marks`."""
    marks = b"from rp2pio ", *marks
    modules = set(library.MODULES) - {"_ports/linux"}
    return {f"ledchips/{name}.py" for name in modules if not any(m in library.source(name) for m in marks)}


THUMB, VIPER = b"@micropython.asm_thumb", b"@micropython.viper"
ALL = library_without()
NO_THUMB = library_without(THUMB)
PLAIN = library_without(THUMB, VIPER) - {"ledchips/drivers/m13551/_bitbang.py"}
# A manifest, MicroPython's minor version, the -march that its build gives mpy-cross, and what should be frozen.
BUILDS = [
    ("RPI_PICO/manifest.py", 22, "armv6m", ALL),
    ("RPI_PICO2/manifest.py", 24, "armv6m", ALL),
    ("RPI_PICO2/manifest.py", 28, "armv7m", ALL),
    ("RPI_PICO2/manifest_riscv.py", 27, None, PLAIN),  # armv6m, which these cores cannot run
    ("RPI_PICO2/manifest_riscv.py", 28, "rv32imc", NO_THUMB),
    ("ESP32_GENERIC/manifest.py", 22, "xtensawin", NO_THUMB),
    ("ESP32_GENERIC_S3/manifest.py", 22, "xtensawin", NO_THUMB),
    ("ESP32_GENERIC_C3/manifest.py", 22, None, PLAIN),
    ("ESP32_GENERIC_C3/manifest.py", 24, None, PLAIN),
    ("ESP32_GENERIC_C3/manifest.py", 25, "rv32imc", NO_THUMB),
]


def test_every_manifest_is_tested():
    assert set(paths.BOARDS.glob("*/manifest*.py")) == {paths.BOARDS / build[0] for build in BUILDS}


@pytest.mark.parametrize(("manifest", "version", "architecture", "modules"), BUILDS)
def test_a_manifest_holds_all_that_its_build_can_run(tmp_path, manifest, version, architecture, modules):
    build = Build(tmp_path, version)
    build.include(paths.BOARDS / manifest)
    assert set(build.frozen) == modules | {"_boot.py", "wiring.py"}
    assert [name for name in [*modules, "wiring.py"] if not compiles(build.frozen[name], architecture)] == []


def test_a_board_keeps_what_its_own_manifest_freezes(tmp_path):
    build = Build(tmp_path, 25, board_has_manifest=True)
    build.include(paths.BOARDS / "RPI_PICO/manifest.py")
    assert set(build.frozen) == ALL | {"_boot.py", "mip.py", "wiring.py"}


@pytest.mark.parametrize(
    ("options", "frozen"),
    [
        ({"drivers": ["sn3218"]}, {"sn3218.py"}),
        ({"drivers": "is31fl3193"}, {"is31fl3193.py"}),
        ({"drivers": ["m13551"], "viper": False}, {name[17:] for name in PLAIN if "drivers/m13551/" in name}),
    ],
)
def test_a_driver_can_be_frozen_alone(tmp_path, options, frozen):
    build = Build(tmp_path, 25)
    build.include(ROOT / "manifest.py", **options)
    assert set(build.frozen) == frozen and all(compiles(file, None) for file in build.frozen.values())


def test_the_manuals_manifests(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/deployment.md").read_text(), re.DOTALL)
    found = []
    for block in (block for block in blocks if "include(" in block):
        (tmp_path / "manifest.py").write_text(block.replace("/path/to/ledchips", ROOT.as_posix()))
        build = Build(tmp_path, 25, board_has_manifest=True)
        build.include(tmp_path / "manifest.py")
        found.append(set(build.frozen))
    assert found == [NO_THUMB | {"_boot.py", "mip.py"}]


def test_the_manual_builds_mpy_cross_before_it_names_a_manifest():
    """Left to the port's build, mpy-cross inherits FROZEN_MANIFEST, and fails to link."""
    commands = re.findall(r"^make -C .*", (ROOT / "docs/deployment.md").read_text(), re.MULTILINE)
    assert commands[0] == "make -C mpy-cross" and "FROZEN_MANIFEST=" in commands[-1]
