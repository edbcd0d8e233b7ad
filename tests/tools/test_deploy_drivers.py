"""`ledchips deploy --driver`, and the drivers that a deployed program needs."""

import hashlib
import os
import re
import zipfile
from pathlib import Path

import pytest
from tests.tools.test_deploy import contents, deploy, on_stand_in, project  # noqa: F401 - fixtures

from ledchips_tools import compilers, library, paths
from ledchips_tools.deploy import drive
from support import ROOT, raises

# ruff: noqa: F811

PROGRAM = b"import board, busio\nfrom sn3218 import SN3218\nSN3218(busio.I2C(board.GP5, board.GP4))\n"
ALL_THREE = "--driver", "SN3218", "--driver", "SN3193", "--driver", "M13551"
MACOS = b"\x00\x05\x16\x07"  # how its ._ files begin

with zipfile.ZipFile(ROOT / "tests/tools/released/drivers-0.4.0.zip") as archive:
    OF_0_4_0 = {name: archive.read(name) for name in archive.namelist() if name.endswith(".py")}


def todays(*drivers):
    return {
        f"lib/{name}": text
        for one in drivers
        for name, text in library.driver_files(library.CIRCUITPYTHON, one).items()
    }


def visible(folder):
    """Without our record, which a deploy keeps of a driver that has changed since the last `make package`."""
    return {name: text for name, text in contents(folder).items() if name != "lib/.ledchips.programs"}


@pytest.fixture
def compiled(tmp_path_factory):
    def compiled(source, name, compiler=None, architecture="armv6m"):
        (path := tmp_path_factory.mktemp("source") / "in.py").write_bytes(source)
        return compilers.compile_file(compiler or compilers.newest(), path, architecture, name)

    return compiled


@pytest.mark.parametrize(
    ("chip", "file"),
    [("SN3218", "sn3218"), ("sn3112-12", "sn3218"), ("IS31FL3218", "sn3218"), ("SN3193", "is31fl3193")],
)
def test_it_copies_just_that_file(deploy, tmp_path, chip, file):
    assert "1 copied" in deploy("--driver", chip)
    assert visible(tmp_path) == {f"lib/{file}.py": library.source(f"drivers/{file}")}
    assert "0 copied" in deploy("--driver", chip)


def test_several_and_a_folder_with_only_what_the_board_can_use(deploy, tmp_path):
    deploy("--driver", "M13551", "--driver", "SN3218")
    files = set(visible(tmp_path))
    assert {"lib/sn3218.py", "lib/m13551/__init__.py", "lib/m13551/_rp2pio.py"} <= files
    assert not [name for name in files if name.endswith(("_viper.py", "/_pio.py")) or "ledchips" in name]


@pytest.mark.parametrize("target", [library.PICO, library.CIRCUITPYTHON, library.Target("samd", 0x306)])
def test_a_new_back_end_goes_to_every_board_however_it_is_imported(monkeypatch, target):
    source = library.source
    monkeypatch.setattr(library, "MODULES", [*library.MODULES, "drivers/m13551/_new"])
    monkeypatch.setattr(library, "source", lambda module: b"" if module.endswith("/_new") else source(module))
    assert "m13551/_new.py" in library.driver_files(target, "m13551", compiled=False)
    assert "drivers/m13551/_new" in library.modules_for(target, ["M13551"])
    assert "drivers/m13551/_new" not in library.modules_for(target, ["SN3218"])


def test_the_library_is_left_alone_and_leaves_a_driver_alone(deploy, tmp_path):
    deploy()
    before = contents(tmp_path)
    deploy("--driver", "SN3218")
    deploy()
    assert contents(tmp_path).items() >= (before | todays("sn3218")).items()


@pytest.mark.parametrize("newline", [b"\n", b"\r\n"], ids=["as it is", "as git gives it on Windows"])
@pytest.mark.parametrize("folder", ["lib", "."])
def test_the_source_of_0_4_0_is_ours_after_the_drivers_have_changed(deploy, tmp_path, monkeypatch, folder, newline):
    source = library.source
    monkeypatch.setattr(library, "source", lambda module: source(module) + b"# a later release")
    paths.lay_out({name: text.replace(b"\n", newline) for name, text in OF_0_4_0.items()}, tmp_path / folder)
    if folder == ".":  # as `mpremote cp -r` brings it
        paths.lay_out({"m13551/__pycache__/_pins.cpython-311.pyc": b""}, tmp_path)
    assert "Warning" not in deploy(*ALL_THREE)
    assert visible(tmp_path) == todays(*library.DRIVERS)


@pytest.mark.parametrize("architecture", [None, "armv6m", "xtensawin", "rv32imc"])
def test_what_0_4_0_compiled_is_ours(deploy, compiled, tmp_path, architecture):
    for compiler in compilers.installed():
        for module in ("sn3218", "m13551/__init__", "m13551/_viper"):
            name = "ledchips.drivers." + module.removesuffix("/__init__").replace("/", ".")
            if binary := compiled(OF_0_4_0[f"{module}.py"], name, compiler.path, architecture):
                paths.lay_out({f"lib/{module}.mpy": binary}, tmp_path)
        deploy(*ALL_THREE)
        assert visible(tmp_path) == todays(*library.DRIVERS)


def test_what_a_deploy_wrote_from_an_edited_clone_is_ours(deploy, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(library, "source", lambda module: b"# an edited driver")
        deploy("--driver", "SN3218")
    assert "1 copied" in deploy("--driver", "SN3218") and visible(tmp_path) == todays("sn3218")


@pytest.mark.parametrize("kind", ["another's", "edited", "imports ours", "edited and compiled", "cut short"])
def test_a_users_file_of_that_name_is_replaced_only_by_force(deploy, compiled, tmp_path, kind):
    edited = OF_0_4_0["sn3218.py"] + b"ADDRESS = 1\n"
    name, content = {
        "another's": ("lib/sn3218.py", b"# theirs"),
        "edited": ("lib/sn3218.py", edited),
        "imports ours": ("lib/sn3218.mpy", compiled(b"from ledchips.drivers.sn3218 import SN3218", "sn3218.py")),
        "edited and compiled": ("lib/sn3218.mpy", compiled(edited, "lib/ledchips/drivers/sn3218.py")),
        "cut short": ("lib/sn3218.mpy", b"M\x06"),
    }[kind]
    paths.lay_out({name: content}, tmp_path)
    assert f"has a {name} of your own" in deploy("--driver", "SN3218") and contents(tmp_path) == {name: content}
    assert "1 copied" in deploy("--driver", "SN3218", "--force") and visible(tmp_path) == todays("sn3218")


BESIDE_A_DRIVER = {
    "lib/m13551/notes.txt": b"mine",
    "lib/m13551/settings.py": b"mine = 1",
    "lib/m13551/old/__init__.py": OF_0_4_0["m13551/__init__.py"],
    "lib/m13551/_thumb.py": b"# mine, which this board does not load",
    "lib/m13551/.___init__.py": MACOS,
    "lib/m13551/.DS_Store": MACOS,
}


@pytest.mark.parametrize("options", [[], ["--force"]])
def test_other_files_in_a_drivers_folder_stay_and_block_nothing(deploy, tmp_path, options):
    paths.lay_out(BESIDE_A_DRIVER, tmp_path)
    deploy("--driver", "M13551", *options)
    assert visible(tmp_path) == todays("m13551") | BESIDE_A_DRIVER


def test_the_refusal_names_each_file_that_force_replaces(deploy, project, tmp_path):
    lost = ["code.py", "helper.py", "lib/m13551.py", "lib/m13551/__init__.py", "lib/m13551/_pins.mpy", "lib/sn3218.py"]
    before = dict.fromkeys(lost, b"mine") | BESIDE_A_DRIVER
    paths.lay_out(before, tmp_path)
    command = *ALL_THREE, project({"show.py": b"import helper", "helper.py": b""})
    assert sorted(re.findall(r"[\w/]+\.m?py", deploy(*command))) == lost and contents(tmp_path) == before
    deploy(*command, "--force")
    assert sorted(dict(before.items() - contents(tmp_path).items())) == lost


@pytest.mark.parametrize("options", [[], ["--force"]])
@pytest.mark.parametrize("inside", ["notes.txt", "__init__.py"])
def test_a_users_folder_that_would_hide_the_driver_is_named_and_kept(deploy, tmp_path, inside, options):
    paths.lay_out({f"lib/sn3218/{inside}": b"mine"}, tmp_path)
    assert "would import its folder lib/sn3218 instead of lib/sn3218.py" in deploy("--driver", "SN3218", *options)
    assert contents(tmp_path) == {f"lib/sn3218/{inside}": b"mine"}


@pytest.mark.parametrize("inside", [[], ["._gone.py", ".DS_Store"]])
def test_an_empty_folder_makes_way(deploy, tmp_path, inside):
    (tmp_path / "lib/sn3218").mkdir(parents=True)
    paths.lay_out(dict.fromkeys(inside, MACOS), tmp_path / "lib/sn3218")
    assert "Removed lib/sn3218/\n" in deploy("--driver", "SN3218")
    assert not (tmp_path / "lib/sn3218").exists() and visible(tmp_path) == todays("sn3218")


@pytest.mark.parametrize(
    ("theirs", "said"), [("lib/m13551", "a file lib/m13551,"), ("lib/sn3218.py/notes", "a folder lib/sn3218.py,")]
)
def test_a_file_in_a_folders_place_and_the_reverse(deploy, tmp_path, theirs, said):
    paths.lay_out({theirs: b"mine"}, tmp_path)
    assert said in deploy(*ALL_THREE, "--force") and contents(tmp_path) == {theirs: b"mine"}


def test_the_users_at_the_root_is_kept_and_warned_of(deploy, tmp_path):
    theirs = {"sn3218.py": b"# theirs", "m13551/__init__.py": OF_0_4_0["m13551/__init__.py"], "m13551/notes": b""}
    paths.lay_out(theirs, tmp_path)
    output = deploy(*ALL_THREE, "--force")
    assert "Warning: another sn3218 is at /sn3218.py" in output and "another m13551 is at /m13551" in output
    assert visible(tmp_path) == todays(*library.DRIVERS) | theirs


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--driver", "PiGlow"], "no driver PiGlow"),
        (["--driver", "SN3218", "M13551"], "--driver M13551"),
        (["--driver", "SN3218", "--example", "verbs"], "imports ledchips"),
    ],
)
def test_mistakes(deploy, tmp_path, arguments, said):
    assert said in deploy(*arguments) and not contents(tmp_path)


@pytest.mark.parametrize("options", [[], ["--driver", "SN3218"]])
def test_a_program_gets_the_driver_that_it_imports(deploy, project, tmp_path, options):
    deploy(*options, project({"show.py": PROGRAM}))
    files = set(contents(tmp_path))
    assert {"code.py", "lib/sn3218.py"} <= files and ("lib/ledchips/__init__.py" in files) == (not options)


@pytest.mark.parametrize(
    "before", [{"lib/m13551/notes.txt": b""}, {"lib/m13551/_pins.py": OF_0_4_0["m13551/_pins.py"]}]
)
def test_a_program_gets_the_rest_of_a_driver(deploy, project, tmp_path, before):
    paths.lay_out(before, tmp_path)
    deploy("SN3218", project({"show.py": b"import m13551"}))
    assert contents(tmp_path).items() >= todays("m13551").items()


@pytest.mark.parametrize("theirs", ["lib/sn3218.py", "lib/sn3218.mpy", "lib/sn3218/core.py", "sn3218.py"])
def test_a_program_keeps_anothers_driver_even_with_force(deploy, project, tmp_path, theirs):
    paths.lay_out({theirs: b"mine"}, tmp_path)
    deploy("SN3193", project({"show.py": PROGRAM}), "--force")
    assert {name: text for name, text in contents(tmp_path).items() if "sn3218" in name and "chips" not in name} == {
        theirs: b"mine"
    }


def test_a_program_and_a_driver_leave_no_ledchips_to_import(deploy, project, start, tmp_path):
    deploy("--driver", "SN3218", project({"show.py": PROGRAM}))
    with raises("ImportError", "no module named 'ledchips'"):
        start("micropython", files=contents(tmp_path), blank=True).run("import ledchips")
    assert "1 copied" in deploy("--driver", "SN3218", project({"show.py": PROGRAM + b"# 2"}))
    deploy(project({"show.py": PROGRAM + b"# 3"}))
    assert sorted(os.listdir(tmp_path / "lib")) == ["ledchips", "sn3218.py"]
    assert "1 copied" in deploy("--driver", "SN3218", project({"show.py": PROGRAM + b"# 4"}))


@pytest.mark.parametrize("cut_off", [False, True])
def test_the_record_that_0_4_0_left_in_an_empty_ledchips_moves_out(deploy, project, tmp_path, monkeypatch, cut_off):
    line = f"{hashlib.sha256(PROGRAM).hexdigest()} code.py\n".encode()
    files = {"lib/ledchips/.programs": line, "lib/ledchips/._.programs": MACOS, "code.py": PROGRAM}
    paths.lay_out(files | {"lib/sn3218.py": OF_0_4_0["sn3218.py"]}, tmp_path)
    if cut_off:
        with monkeypatch.context() as patch:
            patch.setattr(drive.Drive, "write", lambda *_: os.stat(tmp_path / "unplugged"))
            assert "cut off" in deploy("--driver", "SN3218")
    deploy("--driver", "SN3218")
    assert not (tmp_path / "lib/ledchips").exists()
    assert "1 copied" in deploy("--driver", "SN3218", project({"show.py": PROGRAM + b"# 2"}))


@pytest.mark.parametrize("place", ["sn3218.py", "lib/sn3218.py"])
def test_a_programs_own_copy_of_the_driver_is_the_one_deployed_again_and_again(deploy, project, tmp_path, place):
    paths.lay_out({place: OF_0_4_0["sn3218.py"]}, tmp_path)
    for edit in (b"# 1", b"# 1", b"# 2"):
        edited = OF_0_4_0["sn3218.py"] + edit
        assert "has its own sn3218" in deploy("--driver", "SN3218", project({"show.py": PROGRAM, place: edited}))
        assert visible(tmp_path) == {"code.py": PROGRAM, place: edited}
    (Path(project({})).parent / place).unlink()
    deploy("SN3218", project({"show.py": PROGRAM}))
    assert (tmp_path / place).read_bytes() == edited  # only --driver asks for ours instead


def test_a_board_gets_it_compiled_in_the_place_of_our_source_and_back(on_stand_in, tmp_path):
    paths.lay_out({"lib/sn3218.py": OF_0_4_0["sn3218.py"]}, tmp_path)
    for options, name in [([], "lib/sn3218.mpy"), (["--source"], "lib/sn3218.py")]:
        on_stand_in("--driver", "SN3218", *options)
        assert list(visible(tmp_path)) == [name]
