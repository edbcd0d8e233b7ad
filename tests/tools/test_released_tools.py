"""What a release's tools offered keeps working. `released_tools.txt` lists it; add to that list at each release."""

import importlib
import subprocess
import sys
from pathlib import Path

import pytest

from ledchips_tools import ToolError, library, paths
from ledchips_tools.deploy import drivers, startup
from ledchips_tools.deploy.drive import Drive

LINES = Path(__file__).with_name("released_tools.txt").read_text().splitlines()[1:]


def test_every_module_and_name_is_kept():
    for module, *names in map(str.split, LINES):
        assert [name for name in names if not hasattr(importlib.import_module(module), name)] == [], module


def test_a_moved_module_is_one_module_however_it_is_first_imported():
    code = """
import ledchips_tools.sim.keys
from ledchips_tools.sim import statements
from ledchips_tools.sim.recording import Recording
from ledchips_tools.sim import _pictures, _prompt, _terminal
print(ledchips_tools.sim.keys is _terminal.keys, statements is _prompt.statements)
print(Recording is _pictures.recording.Recording)
"""
    assert subprocess.check_output([sys.executable, "-W", "error", "-c", code], text=True).split() == ["True"] * 3


def test_a_programs_plan_can_be_made_alone(tmp_path):
    paths.lay_out({"show.py": b"import machine", "drive/code.py": b"mine"}, tmp_path)
    device, file = Drive(tmp_path / "drive"), str(tmp_path / "show.py")
    with pytest.raises(ToolError, match="code.py of your own"):
        startup.plan(device, startup.find(file), force=False)
    changes = startup.plan(device, startup.find(file), force=True)
    assert isinstance(changes, startup.Changes) and changes.record.endswith(b" code.py\n")
    assert (changes.copies, changes.removals) == ({"code.py": b"import machine"}, [])
    assert "needs machine" in startup.warnings(device, file)[0]


def test_and_so_can_a_drivers(tmp_path):
    paths.lay_out({"lib/sn3218.mpy": b"mine"}, tmp_path)
    device = Drive(tmp_path)
    assert drivers.present(device, "sn3218") == ["lib/sn3218.mpy"]
    with pytest.raises(ToolError, match="sn3218.mpy of your own"):
        drivers.plan(device, ["sn3218"], force=False, compiled=False)
    changes = drivers.plan(device, ["sn3218", "is31fl3193"], force=True, compiled=False)
    assert changes.copies == {f"lib/{name}.py": library.source(f"drivers/{name}") for name in ("sn3218", "is31fl3193")}
    assert changes.removals == ["lib/sn3218.mpy"]
