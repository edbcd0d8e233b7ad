"""`ledchips deploy`: its plan on a drive, which is quick, and then through mpremote on the emulated Pico."""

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
from serial_port import with_port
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
    s.run(f"from machine import I2C, Pin\nfrom ledchips import {name}, gamma\nc = {name}({arguments}, brightness=0.5)")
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
