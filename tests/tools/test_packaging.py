"""mip, freezing and pip: the file lists are true, and a wheel works outside the checkout."""

import importlib.metadata
import json
import os
import re
import subprocess
import sys
import sysconfig

import pytest

from ledchips_tools import library, paths
from ledchips_tools.sim import wiring
from support import ROOT

# Each board's architecture, and its pins that neither boot, flash, PSRAM, USB nor the REPL uses.
BOARDS = {
    "RPI_PICO": ("armv6m", {*range(23), 26, 27, 28}),
    "RPI_PICO2": ("armv7m", {*range(23), 26, 27, 28}),
    "ESP32_GENERIC": ("xtensawin", {4, 13, 14, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33}),
    "ESP32_GENERIC_S3": ("xtensawin", {1, 2, *range(4, 19), 21}),
    "ESP32_GENERIC_C3": ("rv32imc", {0, 1, 3, 4, 5, 6, 7, 10}),
}


def frozen(manifest):
    """The files that a manifest freezes, and first what it includes from the port."""
    found, here = [], manifest.parent
    functions = {
        "metadata": lambda **_: None,
        "include": lambda path: found.extend([path] if path.startswith("$") else frozen(here / path)),
        "module": lambda name: found.append((here / name).resolve()),
        "package": lambda name, files, base_path: found.extend((here / base_path / name / f).resolve() for f in files),
    }
    exec(manifest.read_text(), functions)
    return found


def test_package_json_lists_the_whole_library():
    package = json.loads((ROOT / "package.json").read_text())
    assert package["urls"] == [[f"ledchips/{name}.py", f"lib/ledchips/{name}.py"] for name in library.MODULES]
    assert package["version"] == importlib.metadata.version("ledchips")
    assert f'version="{package["version"]}"' in (ROOT / "manifest.py").read_text()


def test_every_board_is_tested():
    assert {path.parent.name for path in paths.BOARDS.glob("*/manifest.py")} == set(BOARDS)


@pytest.mark.parametrize("board", BOARDS)
def test_a_manifest_holds_all_that_compiles_for_its_board(board):
    architecture = BOARDS[board][0]
    port, *files = frozen(paths.BOARDS / board / "manifest.py")
    assert port == "$(PORT_DIR)/boards/manifest.py"
    left_out = {"_wire_rp2pio"} | (set() if architecture.startswith("arm") else {"_wire_thumb"})
    assert sorted(file.stem for file in files) == sorted({*library.MODULES, "wiring"} - left_out)
    compiler = library.compiler_for(library.PICO)
    assert [file for file in files if not library.compile_file(compiler, file, architecture)] == []


@pytest.mark.parametrize("board", BOARDS)
def test_a_wiring_file_has_safe_pins_and_serves_the_examples(start, board):
    text = paths.wiring(board).read_text()
    pins = [int(pin) for pin in re.findall(r"Pin\((\d+)\)", text)]
    assert len(set(pins)) == 6 and set(pins) <= BOARDS[board][1]
    rig = wiring.AutoRig()
    start("micropython", rig, {"wiring.py": text.encode()}).run((paths.EXAMPLES / "demo.py").read_text())
    assert len(rig.models()) == 5


def test_a_wheel_works_outside_the_checkout(tmp_path):
    def run(*command, **options):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True, **options).stdout

    pip = sys.executable, "-m", "pip", "--quiet"
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", str(ROOT))
    run(*pip, "install", "--no-deps", "--target", "site", *map(str, tmp_path.glob("*.whl")))
    assert (tmp_path / "site/ledchips/py.typed").exists()

    # Its dependencies come from this environment, whose link to the checkout `-S` leaves out.
    path = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    installed = {"env": os.environ | {"PYTHONPATH": path}}
    ledchips = sys.executable, "-S", "site/bin/ledchips"
    assert str(tmp_path) in run(sys.executable, "-S", "-c", "import ledchips; print(ledchips.__file__)", **installed)
    assert "M13551 pin 2: #ff" in run(*ledchips, "demo", **installed)
    (tmp_path / "drive").mkdir()
    run(*ledchips, "deploy", "--drive", "drive", "--example", "first_light", **installed)
    assert {"code.py", "wiring.py", "sn3218.py"} <= {file.name for file in (tmp_path / "drive").rglob("*")}

    (tmp_path / "typed.py").write_text("from ledchips import SN3218\nreveal_type(SN3218(None).pixels.brightness)")
    assert '"float"' in run(sys.executable, "-m", "mypy", "typed.py", **installed).replace("builtins.", "")
