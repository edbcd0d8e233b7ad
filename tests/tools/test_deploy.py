"""`ledchips deploy`: its plan on a drive, then through mpremote on stand-in boards and the emulated Pico."""

import errno
import json
import os
import pty
import types
from pathlib import Path

import pytest
import serial

from ledchips_tools import cli, compilers, library, paths
from ledchips_tools.deploy import board, devices, drive
from ledchips_tools.sim import wiring
from serial_port import stand_in, with_port
from support import ROOT


@pytest.fixture
def deploy(tmp_path, capsys):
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
    assert {"m13551/_rp2pio.py", "effects/__init__.py", "sn3112.py"} <= set(files)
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


@pytest.mark.parametrize("name", ["SN3218", "IS31FL3218", "SN3112", "SN3193", "M13551"])
def test_a_named_chip_has_all_that_it_needs_and_no_other_chip(start, name):
    files = library.files_for(library.Target("linux", 2 << 10), [name], compiled=False)
    assert ("m13551/__init__.py" in files) == (name == "M13551")
    assert any(module.startswith("effects/") and f"{module}.py" not in files for module in library.MODULES)
    s = start("micropython", wiring.AutoRig(), {f"lib/ledchips/{n}": text for n, text in files.items()}, blank=True)
    arguments = "Pin(2)" if name == "M13551" else "I2C(0), sdb=Pin(3)"
    s.run(f"from machine import I2C, Pin\nfrom ledchips import {name}, color, gamma")
    s.run(f"c = {name}({arguments}, brightness=0.5)")
    s.run("c.pixels[:1] = ['red']; c.max_milliamps = 1")
    assert 0.9 < sum(model.milliamps(0) for model in s.rig.models().values()) <= 1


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
    (tmp_path / "helper/notes.txt").unlink()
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


RELEASED = """
    __init__ _background _bitbang _busio _checks _chip _clock _digitalio _effect _frame _frame_viper _i2c _lookup
    _lookup_viper _mark _mcu _pins _pio _rgb _row _shade _shade_viper _stages _view _wire_pio _wire_python _wire_rp2pio
    _wire_thumb _wire_viper channels color effects gamma group is31fl3193 m13551 pixels products pwmchannel
    sn3112 sn3218
""".split()  # noqa: SIM905
OLD = b"raise SystemError('a file of the flat layout')"
THEIRS = dict.fromkeys(["lib/ledchips/mine.py", "lib/ledchips/notes/_mark.py", "lib/_chip.py"], b"# theirs")


def flat_layout(suffix, recorded):
    """What version 0.1.0 left on a board, beside a user's files. Only its `deploy` kept a record."""
    names = [name + suffix for name in RELEASED]
    record = {"lib/ledchips/.deployed": "".join(f"{name}\n" for name in names).encode()} if recorded else {}
    return {f"lib/ledchips/{name}": OLD for name in names} | record | THEIRS


def runs_the_demo(start, files):
    rig = wiring.AutoRig()
    session = start("micropython", rig, files | {"wiring.py": paths.wiring("RPI_PICO").read_bytes()}, blank=True)
    session.run((paths.EXAMPLES / "demo.py").read_text())
    return len(rig.models()) == 5


@pytest.mark.parametrize(("suffix", "recorded"), [(".py", True), (".mpy", True), (".py", False)])
def test_deploy_replaces_the_released_flat_layout(deploy, start, tmp_path, suffix, recorded):
    paths.lay_out(flat_layout(suffix, recorded), tmp_path)
    deploy()
    files = contents(tmp_path)
    assert OLD not in files.values() and THEIRS.items() <= files.items()
    assert runs_the_demo(start, files)


@pytest.mark.parametrize("suffix", [".py", ".mpy"])
def test_mip_works_over_the_released_flat_layout(start, suffix):
    urls = json.loads((ROOT / "package.json").read_text())["urls"]
    installed = {f"lib/{path}": (ROOT / source).read_bytes() for path, source in urls}
    assert runs_the_demo(start, flat_layout(suffix, recorded=True) | installed)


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


def test_wrong_names_and_a_shadowing_copy(deploy, tmp_path):
    assert "choose from" in deploy("WS2812")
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
    assert {name for name in every if f"m13551/_{name}{suffix}" in files} == back_ends | {"python"}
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
def on_stand_in(tmp_path, capsys):
    def on_stand_in(*arguments, **differences):
        with stand_in(tmp_path, **differences) as port:
            assert cli.main(["deploy", "--port", port, *arguments]) == 0
        return capsys.readouterr().out

    return on_stand_in


def test_a_board_loses_its_flat_layout_and_is_not_silent_while_it_hashes(on_stand_in, project, tmp_path):
    paths.lay_out(flat_layout(".py", recorded=False) | {"lib/ledchips/m13551/_pio.mpy": OLD}, tmp_path)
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


def test_a_pico_is_cut_off_mended_and_then_left_alone(start):
    rig = wiring.AutoRig()
    files = {"lib/ledchips/sn3218.py": b"raise ImportError('stale')", "lib/ledchips/mine.py": b"", "notes.txt": b""}
    pico = start("pico", rig, files, blank=True)
    arguments = "SN3218", "--example", "chip_sn3218"
    status, output = on_pico(pico, *arguments, cut_after=9000)
    assert status == 1 and output.splitlines()[-1].endswith("run it again to finish.") and "Traceback" not in output
    status, output = on_pico(pico, *arguments)
    assert status == 0 and "Compiled for armv6m, .mpy version 6.3" in output and "Warning" not in output
    assert "0 copied" in on_pico(pico, *arguments)[1]
    pico.run("import os")
    assert sorted(pico.value("os.listdir()")) == ["lib", "main.py", "notes.txt", "wiring.py"]
    assert [name for name in pico.value("os.listdir('lib/ledchips')") if name.endswith(".py")] == ["mine.py"]
    pico.send(b"\x02\x04")
    pico.expect(b"draws about")
    assert rig.buses[0].chips[0x54].light(0)[-1] == 255


def test_a_pico_whose_flash_is_full(start):
    pico = start("pico", files={"big": bytes(338 * 4096)}, blank=True)
    status, output = on_pico(pico)
    assert status == 1 and output.endswith(
        "The board's flash is full: remove some files, or name only the chips you need.\n"
    )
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
