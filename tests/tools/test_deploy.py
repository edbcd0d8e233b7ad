"""`ledchips deploy`: its plan on a drive, then through mpremote on stand-in boards and the emulated Pico."""

import errno
import hashlib
import json
import os
import pty
import socket
import subprocess
import time
import types
from pathlib import Path

import pytest
import serial
from mpremote import transport_serial

from ledchips import products
from ledchips_tools import cli, compilers, library, paths
from ledchips_tools.deploy import board, devices, drive, footprint, plan
from ledchips_tools.sim import wiring
from serial_port import flash_used, stand_in, with_port
from support import ROOT, raises


@pytest.fixture
def deploy(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(os, "fsync", int)  # this drive is never unplugged

    def deploy(*arguments):
        status = cli.main(["deploy", "--drive", str(tmp_path), *arguments])
        output = capsys.readouterr()
        assert output.err.count("\n") == status
        return output.err or output.out

    return deploy


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_drive_gets_source_with_no_native_code(deploy, tmp_path):
    assert "KB of flash is used" in deploy()
    files = contents(tmp_path / "lib/ledchips")
    assert {"drivers/m13551/_rp2pio.py", "effects/__init__.py", "sn3112.py"} <= set(files)
    assert not any(
        name.endswith((".mpy", ".pyi")) or b"@micropython." in text or b"from rp2 " in text
        for name, text in files.items()
    )


def test_only_what_changed_is_copied_and_only_ours_is_removed(deploy, tmp_path):
    deploy()
    folder = tmp_path / "lib/ledchips"
    with (folder / ".deployed").open("a") as record:
        record.write("retired.py\n../theirs.py\n")
    paths.lay_out(dict.fromkeys(["retired.py", "mine.py", "../theirs.py", "pixels.mpy", "sn3218.py"], b"?"), folder)
    output = deploy()
    assert "1 copied" in output and "[1/1] lib/ledchips/sn3218.py" in output and "2 removed" in output
    assert [name for name, text in sorted(contents(tmp_path).items()) if text == b"?"] == [
        "lib/ledchips/mine.py",
        "lib/theirs.py",
    ]
    assert "0 copied" in deploy()


DRIVERS = {"sn3218", "sn3112", "is31fl3193", "m13551", "products"}
UNIX = library.Target("linux", 2 << 10)


def is_product(value):
    return isinstance(value, type) and value.__module__ == products.__name__


def on_unix_port(start, name):
    files = library.files_for(UNIX, [name], compiled=False)
    return start("micropython", wiring.AutoRig(), {f"lib/ledchips/{n}": text for n, text in files.items()}, blank=True)


@pytest.mark.parametrize("target", [library.PICO, library.CIRCUITPYTHON], ids=["pico", "circuitpython"])
@pytest.mark.parametrize(
    ("names", "drivers"),
    [
        (["SN3218"], {"sn3218"}),
        (["sn3112-12", "M13551"], {"sn3112", "sn3218", "m13551"}),  # an SN3112's driver is built on an SN3218's
        (["SN3193", "effects"], {"is31fl3193"}),
        (["group"], set()),
        (["products"], {"products", "sn3218", "is31fl3193"}),
        (["piglow", "SN3112"], {"products", "sn3218", "is31fl3193", "sn3112"}),
    ],
)
def test_names_leave_out_only_the_other_drivers(target, names, drivers):
    others = DRIVERS - drivers
    wanted = [name for name in library.modules_for(target) if name.removeprefix("drivers/").split("/")[0] not in others]
    assert library.modules_for(target, names) == wanted


@pytest.mark.parametrize("name", ["SN3218", "IS31FL3218", "SN3112", "SN3193", "M13551"])
def test_a_named_chip_has_all_that_it_needs_and_no_other_chip(start, name):
    s = on_unix_port(start, name)
    arguments = "Pin(2)" if name == "M13551" else "I2C(0), sdb=Pin(3)"
    s.run(f"from machine import I2C, Pin\nfrom ledchips import {name}, Channels, Group, color, effects, gamma")
    s.run(f"c = {name}({arguments}, brightness=0.5)")
    s.run("c.pixels[:1] = ['red']; c.max_milliamps = 1")
    assert 0.9 < sum(model.milliamps(0) for model in s.rig.models().values()) <= 1
    s.run("c.off(); effects.Sequence(effects.Rainbow(Group(c)), effects.Fire(c)).step()")
    assert any(any(model.light(0)) for model in s.rig.models().values())
    with raises("ImportError"):
        s.run("import ledchips." + ("sn3218" if name == "M13551" else "m13551"))


@pytest.mark.parametrize("name", [name for name, value in vars(products).items() if is_product(value)])
def test_a_product_is_deployed_by_its_name(deploy, start, tmp_path, name):
    deploy(name)
    s = start("micropython", wiring.AutoRig(), contents(tmp_path), blank=True)
    s.run(f"from machine import I2C\nfrom ledchips.products import {name}\n{name}(I2C(0)).on()")
    assert [set(model.light(0)) for model in s.rig.models().values()] == [{255}]
    assert not (tmp_path / "lib/ledchips/sn3112.py").exists()


def test_what_is_compiled_is_the_source_as_written(tmp_path):
    compiler = library.compiler_for(library.PICO)
    for module in ("sn3218", "_core/chip"):
        name = "ledchips." + module.replace("/", ".")
        options = "-march=armv6m", "-O3", "-s", name, "-o", tmp_path / "out.mpy"
        subprocess.run([compiler, *options, paths.LIBRARY / f"{module}.py"], check=True)
        assert library.files_for(library.PICO)[f"{module}.mpy"] == (tmp_path / "out.mpy").read_bytes()


def test_an_example_brings_its_modules_and_wiring_and_spares_the_users_files(deploy, tmp_path):
    deploy("SN3218", "--example", "effect_rainbow")
    modules = [module for module in library.MODULES if module.startswith(("effects/", "m13551/__init__"))]
    assert {"code.py", "wiring.py", *(f"lib/ledchips/{module}.py" for module in modules)} <= set(contents(tmp_path))
    (tmp_path / "wiring.py").write_text("mine")
    deploy("--example", "demo.py")
    assert (tmp_path / "code.py").read_bytes() == (paths.EXAMPLES / "demo.py").read_bytes()
    (tmp_path / "code.py").write_text("mine")
    before = contents(tmp_path)
    assert "--force" in deploy("SN3218", "--example", "first_light") and contents(tmp_path) == before
    deploy("--example", "first_light", "--force")
    assert [name for name, text in contents(tmp_path).items() if text == b"mine"] == ["wiring.py"]


@pytest.fixture
def project(tmp_path_factory):
    """Writes a user's files, and returns the path of their show.py."""
    folder = tmp_path_factory.mktemp("project")

    def project(files):
        paths.lay_out(files, folder)
        return str(folder / "show.py")

    return project


def test_a_program_arrives_as_utf8_with_its_modules_and_what_they_import(deploy, project, start, tmp_path):
    show = "from scenes import dusk\nprint('café', dusk.NAME)\n"
    files = {
        "show.py": show.encode("utf-16"),
        "scenes/__init__.py": b"\xef\xbb\xbf",
        "scenes/dusk.py": b"from .names import NAME\nimport ledchips as lc, wiring\nlc.effects.Rainbow, lc.SN3193",
        "scenes/names.py": "NAME = 'Abendröte'".encode("utf-8-sig"),
    }
    deploy("SN3218", "--example", project(files))
    on_drive = contents(tmp_path)
    assert on_drive["code.py"] == show.encode() and "lib/ledchips/sn3112.py" not in on_drive
    session = start("micropython", wiring.AutoRig(), on_drive, blank=True)
    session.run(show)
    assert session.value("dusk.NAME") == "Abendröte"


def test_only_files_that_a_deploy_put_there_are_replaced_without_force(deploy, project, tmp_path):
    deploy("SN3218", "--example", "chip_sn3218")
    show = project({"show.py": b"import helper, wiring", "helper.py": b"v = 1", "wiring.py": b"pins = 1"})
    (tmp_path / "helper.py").write_text("mine")
    before = contents(tmp_path)
    assert "helper.py of your own" in deploy("--example", show) and contents(tmp_path) == before
    deploy("SN3218", "--example", show, "--force")
    deploy("SN3112")
    second = {"show.py": b"import wiring, helper", "helper.py": b"v = 2", "wiring.py": b"pins = 2"}
    assert "3 copied" in deploy("SN3112", "--example", project(second))
    assert [(tmp_path / name).read_bytes() for name in ("code.py", "helper.py", "wiring.py")] == [*second.values()]
    (tmp_path / "wiring.py").write_text("edited on the board")
    assert "wiring.py of your own" in deploy("SN3112", "--example", show)


def test_a_program_cut_off_is_still_ours(deploy, project, tmp_path, monkeypatch):
    deploy("SN3218", "--example", project({"show.py": b"import helper  # 1", "helper.py": b"v = 1"}))
    show, rename = project({"show.py": b"import helper  # 2", "helper.py": b"v = 2"}), drive.Drive.rename
    with monkeypatch.context() as patch:
        patch.setattr(drive.Drive, "rename", lambda d, old, new: rename(d, "gone" if new == "code.py" else old, new))
        assert "cut off" in deploy("SN3218", "--example", show)
    assert "2 copied" in deploy("SN3218", "--example", project({"show.py": b"import helper", "helper.py": b"v = 3"}))


def test_a_folder_that_would_hide_a_module_goes_only_if_a_deploy_put_it_there(deploy, project, tmp_path):
    show = project({"show.py": b"import helper", "helper/__init__.py": b"", "helper.py": b""})
    deploy("SN3218", "--example", show)
    Path(show).with_name("helper").joinpath("__init__.py").unlink()
    (tmp_path / "helper/notes.txt").touch()
    assert "its folder helper instead of helper.py" in deploy("SN3218", "--example", show, "--force")
    (tmp_path / "helper/notes.txt").rename(tmp_path / "helper/.___init__.py")  # as macOS leaves
    deploy("SN3218", "--example", show)
    assert [path.name for path in tmp_path.glob("helper*")] == ["helper.py"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"show.py": b"x = 1\nif x\n"}, "show.py, line 2: SyntaxError"),
        ({"show.py": b"import a", "a.py": b"\n\nmatch 1:\n    case 1: pass"}, "a.py, line 3: SyntaxError"),
        ({"show.py": "print('привет')".encode("cp1251")}, "Cannot tell the encoding"),
        ({"show.py": b"import code", "code.py": b""}, "rename the code.py"),
    ],
)
def test_a_program_that_would_fail_at_boot_is_refused_before_anything_is_written(
    deploy, project, tmp_path, files, message
):
    assert message in deploy("--example", project(files))
    assert os.listdir(tmp_path) == []


def test_a_program_among_the_names_is_deployed_with_its_lib(deploy, project, tmp_path):
    files = {"show.py": b"import board, a, b", "lib/a.py": b"", "lib/b.mpy": b"C\x06\xff", "stand_ins/wifi.py": b""}
    assert "Warning" not in deploy("SN3218", project(files))
    ours = {name: text for name, text in contents(tmp_path).items() if not name.startswith("lib/ledchips/")}
    assert ours == {"code.py": files["show.py"], "lib/a.py": b"", "lib/b.mpy": files["lib/b.mpy"]}
    assert not (tmp_path / "lib/ledchips/sn3112.py").exists()


def test_one_program_that_exists_must_be_named(deploy, project, tmp_path):
    assert "Name one program" in deploy(project({"show.py": b""}), "--example", "demo")
    assert "no example or file mian.py" in deploy("mian.py") and os.listdir(tmp_path) == []


def test_a_module_that_moves_into_lib_is_not_hidden_by_its_old_copy(deploy, project, tmp_path):
    show = project({"show.py": b"import a", "a.py": b"old", "lib/a.py": b"new"})
    deploy("SN3218", show)
    Path(show).with_name("a.py").unlink()
    assert "Removed a.py" in deploy("SN3218", show) and (tmp_path / "lib/a.py").read_text() == "new"
    (tmp_path / "a.py").write_text("mine")
    assert "would import its a.py instead of lib/a.py" in deploy("SN3218", show)


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ("from machine import I2C", "show.py needs machine, which CircuitPython lacks"),
        ("import board, smbus2", "show.py needs smbus2, which CircuitPython lacks"),
        ("open('/config.json')", "show.py names config.json, which is not on the board"),
        ("try: import machine\nexcept ImportError: import board", None),
    ],
)
def test_a_program_that_would_not_run_on_a_drive_ends_with_a_warning(deploy, project, source, warning):
    last = deploy("SN3218", project({"show.py": source.encode(), "config.json": b""})).splitlines()[-1]
    assert last.startswith(f"Warning: {warning}") if warning else "Warning" not in last


def test_a_circuitpython_program_is_warned_of_on_micropython(deploy, project, tmp_path, monkeypatch):
    monkeypatch.setattr(drive.Drive, "target", library.PICO)
    (tmp_path / "board.py").touch()
    output = deploy("--driver", "SN3218", project({"show.py": b"import board, busio"}))
    assert output.split("Warning: ")[1:] == [
        "show.py needs busio, which MicroPython lacks, so it will not run on this board.\n"
    ]


def test_the_warnings_are_of_the_program_as_it_was_deployed(deploy, project, monkeypatch):
    show, write = project({"show.py": b"import machine"}), drive.Drive.write

    def write_during_an_edit(*arguments):
        Path(show).write_text("if")
        write(*arguments)

    monkeypatch.setattr(drive.Drive, "write", write_during_an_edit)
    assert "Warning: show.py needs machine" in deploy("--driver", "SN3218", show)


@pytest.mark.parametrize("theirs", ["wiring.mpy", "lib/wiring.py"])
def test_the_stock_wiring_does_not_hide_the_users(deploy, project, tmp_path, theirs):
    paths.lay_out({theirs: b"mine"}, tmp_path)
    deploy("--driver", "SN3218", project({"show.py": b"import wiring"}))
    assert [name for name in contents(tmp_path) if "wiring" in name] == [theirs]


def test_a_program_may_have_native_code(deploy, project, tmp_path):
    deploy("SN3218", "--example", project({"show.py": b"@micropython.viper\ndef f(p: ptr8): p[0] = 1"}))
    assert (tmp_path / "code.py").exists()


def test_a_deploy_cut_off_at_any_step_is_mended_by_the_next(deploy, tmp_path, monkeypatch):
    deploy("SN3218")
    whole, write = contents(tmp_path), drive.Drive.write
    for step in range(len(whole)):
        for path in whole:
            (tmp_path / path).write_text("old")
        left = iter(range(step, -1, -1))

        def cut(self, path, content, left=left):
            if next(left):
                return write(self, path, content)
            write(self, path, content[:9])
            raise KeyboardInterrupt

        with monkeypatch.context() as patch:
            patch.setattr(drive.Drive, "write", cut)
            assert cli.main(["deploy", "SN3218", "--drive", str(tmp_path)]) == 130
        assert all((tmp_path / path).read_bytes() in (b"old", content) for path, content in whole.items())
        deploy("SN3218")
        assert contents(tmp_path) == whole


@pytest.mark.parametrize(
    ("code", "message"), [(errno.ENOSPC, "flash is full"), (errno.EROFS, "read-only"), (errno.EIO, "run it again")]
)
def test_a_drive_that_fails(deploy, monkeypatch, code, message):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(drive.Drive, "write", fail)
    assert message in deploy()


# The modules of each release, by its layout.
RELEASED = {path.stem: path.read_text().split() for path in sorted((ROOT / "tests/tools/released").glob("*.txt"))}
EACH_OLD_INSTALL = pytest.mark.parametrize(
    ("layout", "suffix", "recorded"),
    [(layout, *how) for layout in RELEASED for how in ((".py", True), (".mpy", True), (".py", False))],
)
OLD = b"raise SystemError('a file of an earlier release')"
THEIRS = dict.fromkeys(
    ["lib/ledchips/mine.py", "lib/ledchips/notes/_mark.py", "lib/ledchips/_core/notes.txt", "lib/_chip.py"], b"# theirs"
)


def old_install(layout, suffix, recorded):
    """What a release left on a board, beside a user's files. `deploy` kept a record, and mip did not."""
    names = [name + suffix for name in RELEASED[layout]]
    record = {"lib/ledchips/.deployed": "".join(f"{name}\n" for name in names).encode()} if recorded else {}
    return {f"lib/ledchips/{name}": OLD for name in names} | record | THEIRS


def installed_by_mip():
    urls = json.loads((ROOT / "package.json").read_text())["urls"]
    return {f"lib/{path}": (ROOT / source).read_bytes() for path, source in urls}


def folders(names):
    return {parent.as_posix() for name in names for parent in Path(name).parents} - {"."}


def runs_the_demo(start, files):
    rig = wiring.AutoRig()
    session = start("micropython", rig, files | {"wiring.py": paths.wiring("RPI_PICO").read_bytes()}, blank=True)
    session.run((paths.EXAMPLES / "demo.py").read_text())
    return len(rig.models()) == 5


@EACH_OLD_INSTALL
@pytest.mark.parametrize("names", [[], ["SN3218"]], ids=["all", "SN3218"])
def test_deploy_over_a_release_leaves_only_new_files_and_the_users(deploy, tmp_path, layout, suffix, recorded, names):
    paths.lay_out(old_install(layout, suffix, recorded), tmp_path)
    deploy(*names)
    files = contents(tmp_path)
    assert files == plan.installed(library.CIRCUITPYTHON, names) | THEIRS
    assert {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_dir()} == folders(files)


@pytest.mark.parametrize("layout", RELEASED)
def test_deploy_over_mip_over_a_release(deploy, start, tmp_path, layout):
    paths.lay_out(old_install(layout, ".mpy", recorded=True) | installed_by_mip(), tmp_path)
    deploy()
    assert contents(tmp_path) == plan.installed(library.CIRCUITPYTHON) | THEIRS
    assert runs_the_demo(start, contents(tmp_path))


@EACH_OLD_INSTALL
def test_mip_works_over_a_release(start, layout, suffix, recorded):
    assert runs_the_demo(start, old_install(layout, suffix, recorded) | installed_by_mip())


@pytest.mark.parametrize("layout", RELEASED)
def test_nothing_that_mip_leaves_of_a_release_hides_a_module(layout):
    """A board takes a folder before a module of its name, and runs any `__init__` that it finds in one."""
    old, new = set(RELEASED[layout]), set(library.MODULES)
    assert folders(old) & new == set()
    bare = {folder for folder in folders(new) if f"{folder}/__init__" not in new}
    assert {name for folder in bare for name in (folder, f"{folder}/__init__")} & old == set()


def test_the_records_of_earlier_deploys_are_read(deploy, project, tmp_path):
    program, helper = b"import helper  # 1", b"v = 1"
    lines = f"{hashlib.sha256(program).hexdigest()} code.py\n{hashlib.sha256(helper).hexdigest()} helper.py\n"
    records = {"lib/ledchips/.programs": lines.encode(), "lib/ledchips/.deployed": b"__init__.py\ngone/for_good.py\n"}
    paths.lay_out(records | {"code.py": program, "helper.py": helper, "lib/ledchips/gone/for_good.py": OLD}, tmp_path)
    deploy("--example", project({"show.py": b"import helper  # 2", "helper.py": b"v = 2"}))
    assert [(tmp_path / name).read_bytes() for name in ("code.py", "helper.py")] == [b"import helper  # 2", b"v = 2"]
    assert not (tmp_path / "lib/ledchips/gone").exists()


def test_a_folder_of_ours_goes_with_its_last_file(deploy, tmp_path):
    deploy()
    folder = tmp_path / "lib/ledchips"
    (folder / "empty").mkdir()
    deploy("SN3218")
    assert not (folder / "m13551").exists() and (folder / "empty").exists()
    deploy()
    (folder / "m13551/mine.py").touch()
    deploy("SN3218")
    assert os.listdir(folder / "m13551") == ["mine.py"]


@pytest.mark.parametrize("they_go_together", [False, True], ids=["elsewhere", "on macOS"])
def test_what_macos_leaves_does_not_keep_a_folder_of_ours(deploy, tmp_path, monkeypatch, they_go_together):
    deploy()
    paths.lay_out(dict.fromkeys(["m13551/.___init__.py", "m13551/.DS_Store", "._mine"], b""), tmp_path / "lib/ledchips")
    remove = drive.Drive.remove

    def remove_both(device, path):
        remove(device, path)
        (tmp_path / path).with_name("._" + Path(path).name).unlink(missing_ok=True)

    monkeypatch.setattr(drive.Drive, "remove", remove_both if they_go_together else remove)
    deploy("SN3218")
    assert contents(tmp_path) == plan.installed(library.CIRCUITPYTHON, ["SN3218"]) | {"lib/ledchips/._mine": b""}


def test_a_users_folder_that_would_hide_a_module_of_the_library_is_named(deploy, tmp_path):
    paths.lay_out({"lib/ledchips/color/mine.txt": b""}, tmp_path)
    assert "its folder lib/ledchips/color instead of lib/ledchips/color.py" in deploy("--force")
    assert list(contents(tmp_path)) == ["lib/ledchips/color/mine.txt"]


@pytest.mark.parametrize("target", [library.PICO, library.CIRCUITPYTHON], ids=["pico", "circuitpython"])
def test_a_board_loses_what_only_linux_needs(deploy, tmp_path, monkeypatch, target):
    monkeypatch.setattr(drive.Drive, "target", target)
    paths.lay_out({"linux.py": OLD, "linux.mpy": OLD}, tmp_path / "lib/ledchips/_ports")
    deploy("--source")
    assert [name for name in contents(tmp_path) | installed_by_mip() if "linux" in name] == []


def test_wrong_names_and_a_shadowing_copy(deploy, tmp_path):
    assert all(words in deploy("WS2812") for words in ("no WS2812", "choose from", "sn3218", "PiGlow"))
    assert "first_light" in deploy("--example", "nothing")
    assert not contents(tmp_path)
    (tmp_path / "ledchips").mkdir()
    assert "Warning: another ledchips is at /ledchips" in deploy()


@pytest.mark.parametrize(
    ("ports", "drives", "message"),
    [
        ([], 0, "No board was found"),
        (["A", "B"], 0, "choose one with --port A or --port B"),
        (["A"], 2, "several boards"),
    ],
)
def test_no_board_and_several(monkeypatch, capsys, tmp_path, ports, drives, message):
    found = [types.SimpleNamespace(device=port, vid=1) for port in ports] + [
        types.SimpleNamespace(device="uart", vid=None)
    ]
    monkeypatch.setattr(devices, "comports", lambda: found)
    monkeypatch.setattr(devices, "_drives", lambda: [tmp_path] * drives)
    assert cli.main(["deploy"]) == 1
    assert message in capsys.readouterr().err


def test_a_busy_port(capsys):
    _, terminal = pty.openpty()
    with serial.Serial(os.ttyname(terminal), exclusive=True):
        assert cli.main(["deploy", "--port", os.ttyname(terminal)]) == 1
    assert "no other program" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("target", "suffix", "header", "back_ends"),
    [
        (("rp2", 4 << 10 | 0x306), ".mpy", b"M\x06\x13", {"thumb", "pio", "viper"}),
        (("rp2", 4 << 10 | 0x206), ".mpy", b"M\x06\x12", {"thumb", "pio", "viper"}),
        (("rp2", 11 << 10 | 0x306), ".mpy", b"M\x06\x2f", {"pio", "viper"}),
        (("rp2", 3 << 16 | 11 << 10 | 0x306), ".mpy", b"M\x06\x2f", {"pio", "viper"}),  # 1.28 adds RISC-V extensions
        (("esp32", 10 << 10 | 0x306), ".mpy", b"M\x06\x2b", {"viper"}),
        (("esp32", 10 << 10 | 0x007), ".py", b'"""', {"viper"}),
        (("esp32", 0x206, "ESP32C3"), ".mpy", None, set()),  # no viper before 1.24
        (("esp32", 11 << 10 | 0x306, "ESP32C2"), ".mpy", None, set()),
        (("esp8266", 9 << 10 | 0x306), ".mpy", b"M\x06\x27", {"viper"}),
        (("samd", 0x306), ".mpy", None, set()),
    ],
)
def test_the_compiler_matches_the_board_or_source_is_used(target, suffix, header, back_ends):
    files = library.files_for(library.Target(*target))
    assert all(name.endswith(suffix) for name in files)
    every = {"thumb", "pio", "rp2pio", "viper", "python"}
    assert {name for name in every if f"drivers/m13551/_{name}{suffix}" in files} == back_ends | {"python"}
    kernels = [name for name in files if name.startswith("_kernels/") and "_viper" in name]
    assert {files[name][:3] for name in kernels} == ({header} if header else set())
    assert all(name.replace("_viper", "") in files for name in kernels)  # native code may fail to load


@pytest.mark.parametrize(("release", "used"), [((1, 24, 1), False), ((1, 25, 0), False), ((1, 26, 1), True)])
def test_a_compiler_whose_riscv_code_is_broken_is_passed_over(monkeypatch, release, used):
    found = [compilers.Compiler(release, "6.3", Path("main")), compilers.Compiler((1, 23, 0), "6.3", Path("archived"))]
    monkeypatch.setattr(compilers, "installed", lambda: found)
    assert library.compiler_for(library.Target("esp32", 11 << 10 | 0x306)) == (Path("main") if used else None)
    assert library.compiler_for(library.PICO) == Path("main")


@pytest.fixture
def on_stand_in(tmp_path, capsys, monkeypatch):
    def connect(*arguments, connect=socket.create_connection, **options):
        cable = connect(*arguments, **options)
        cable.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)  # or each command waits 40 ms to be sent
        return cable

    monkeypatch.setattr(socket, "create_connection", connect)
    # mpremote sleeps 10 ms for each piece that it sends and each answer. A socket has no buffer to overrun.
    brisk = types.SimpleNamespace(monotonic=time.monotonic, sleep=lambda seconds: time.sleep(seconds / 50))
    monkeypatch.setattr(transport_serial, "time", brisk)

    def on_stand_in(*arguments, **differences):
        with stand_in(tmp_path, **differences) as port:
            assert cli.main(["deploy", "--port", port, *arguments]) == 0
        return capsys.readouterr().out

    return on_stand_in


@pytest.mark.parametrize("layout", RELEASED)
def test_a_board_loses_a_release_and_is_not_silent_while_it_hashes(on_stand_in, project, tmp_path, layout):
    paths.lay_out(old_install(layout, ".py", recorded=False) | {"lib/ledchips/m13551/_pio.mpy": OLD}, tmp_path)
    (tmp_path / "main.py").write_bytes(b"#" * 20_000)
    on_stand_in("SN3218", "--example", project({"show.py": b"#" * 20_000}))
    wanted = {f"lib/ledchips/{name}": text for name, text in library.files_for(library.PICO, ["SN3218"]).items()}
    assert {name: text for name, text in contents(tmp_path).items() if "/." not in name and "/" in name} == (
        wanted | THEIRS
    )
    assert not (tmp_path / "lib/ledchips/m13551").exists()


def test_a_small_board_with_no_hashlib(on_stand_in, tmp_path):
    files = library.files_for(library.Target("samd", 0x306), ["SN3218"])
    paths.lay_out(files | {"sn3218.mpy": OLD}, tmp_path / "lib/ledchips")
    samd21 = {"machine": "Seeed Xiao with SAMD21G18A", "platform": "samd", "mpy": 0x306}
    assert "1 copied" in on_stand_in("SN3218", **samd21, hashlib=False, heap=16_000)
    assert (tmp_path / "lib/ledchips/sn3218.mpy").read_bytes() == files["sn3218.mpy"]


@pytest.mark.parametrize("program", [{"main_interrupts": 3}, {"main_interrupts": 1, "boot_interrupts": 2}])
def test_a_board_whose_program_swallows_ctrl_c(tmp_path, monkeypatch, program):
    monkeypatch.setattr(board.SerialTransport.enter_raw_repl, "__defaults__", (True, 2))  # not ten seconds' wait
    with stand_in(tmp_path, **program) as port, devices.find(port, None) as device:
        assert device.target.architecture == "armv6m"


def test_a_board_whose_program_swallows_every_ctrl_c(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(board, "_INTERRUPTS", 1)
    with stand_in(tmp_path, main_interrupts=99) as port:
        assert cli.main(["deploy", "--port", port]) == 1
    assert "lets Ctrl-C stop it" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("machine", "folder"),
    [
        ("TinyS3 with ESP32-S3-FN8", "ESP32_GENERIC_S3"),
        ("TinyPICO with ESP32-PICO-D4", "ESP32_GENERIC"),
        ("LOLIN_C3_MINI with ESP32-C3FH4", "ESP32_GENERIC_C3"),
        ("Generic ESP32 module with ESP32-UNICORE", "ESP32_GENERIC"),
        ("Raspberry Pi Pico2 with RP2350-RISCV", "RPI_PICO2"),
        ("ESP32C2 module with ESP32C2", None),
    ],
)
def test_a_board_gets_its_processors_wiring(tmp_path, machine, folder):
    with stand_in(tmp_path, machine=machine) as port, devices.find(port, None) as device:
        assert device.board == folder
        assert device.target.runs_native_code == ("C2" not in machine)


def on_pico(pico, *arguments, **options):
    return with_port(pico, "ledchips_tools", "deploy", "--port", "PORT", *arguments, **options)


def test_a_pico_is_cut_off_and_mended_and_keeps_what_is_unchanged(start):
    rig = wiring.AutoRig()
    files = {"lib/ledchips/sn3218.py": b"raise ImportError('stale')", "lib/ledchips/mine.py": b"", "notes.txt": b""}
    # The emulator copies slowly, so the Pico begins with the folders that have no native code.
    had = {
        path: content
        for path, content in plan.installed(library.PICO, ["SN3218"]).items()
        if path.count("/") > 2 and not path.startswith("lib/ledchips/_kernels/")
    }
    pico = start("pico", rig, files | had, blank=True)
    arguments = "SN3218", "--example", "chip_sn3218"
    status, output = on_pico(pico, *arguments, cut_after=9000)
    assert status == 1 and output.splitlines()[-1].endswith("run it again to finish.") and "Traceback" not in output
    assert "[1/" in output
    status, output = on_pico(pico, *arguments)
    assert status == 0 and "Compiled for armv6m, .mpy version 6.3" in output and "Warning" not in output
    assert [path for path in had if path in output] == []
    pico.run("import os")
    assert sorted(pico.value("os.listdir()")) == ["lib", "main.py", "notes.txt", "wiring.py"]
    assert [name for name in pico.value("os.listdir('lib/ledchips')") if name.endswith(".py")] == ["mine.py"]
    # A folder takes two blocks more each time that it splits, and when it does depends on its history.
    assert flash_used(pico) == pytest.approx(footprint.of_deploy("SN3218"), abs=2 * 4096)
    pico.send(b"\x02\x04")
    pico.expect(b"draws about")
    assert rig.buses[0].chips[0x54].light(0)[-1] == 255


def test_a_pico_whose_flash_is_full(start):
    pico = start("pico", files={"big": bytes(338 * 4096)}, blank=True)
    status, output = on_pico(pico)
    assert status == 1 and "Traceback" not in output  # the two streams arrive in either order
    assert "The board's flash is full: remove some files, or name only the chips you need.\n" in output
    assert sorted(pico.value("__import__('os').listdir()")) == ["big", "lib"]


def test_a_frozen_copy_is_noticed(start):
    pico = start("pico")
    pico.run(board._HELPERS)
    # Stock firmware has no ledchips frozen, but it has neopixel.
    assert pico.value("shadow('neopixel'), shadow('ledchips'), sys.path") == (
        "frozen in the firmware",
        None,
        ["", ".frozen", "/lib"],
    )
