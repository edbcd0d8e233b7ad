"""`ledchips deploy`: its plan on a drive, which is quick, and then through mpremote on the emulated Pico."""

import errno
import os
import pty
import types

import pytest
import serial

from ledchips_tools import cli, library, paths
from ledchips_tools.deploy import board, devices, drive
from ledchips_tools.sim import wiring
from serial_port import with_port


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
    assert {"_wire_rp2pio.py", "effects.py", "sn3112.py"} <= set(files)
    assert not any(
        name.endswith(".mpy") or b"@micropython." in text or b"from rp2 " in text for name, text in files.items()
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
    assert ("m13551.py" in files) == (name == "M13551") and "effects.py" not in files
    s = start("micropython", wiring.AutoRig(), {f"lib/ledchips/{n}": text for n, text in files.items()}, blank=True)
    arguments = "Pin(2)" if name == "M13551" else "I2C(0), sdb=Pin(3)"
    s.run(f"from machine import I2C, Pin\nfrom ledchips import {name}, gamma\nc = {name}({arguments}, brightness=0.5)")
    s.run("c.pixels[:1] = ['red']; c.max_milliamps = 1")
    assert 0.9 < sum(model.milliamps(0) for model in s.rig.models().values()) <= 1


def test_an_example_brings_its_modules_and_wiring_and_spares_the_users_files(deploy, tmp_path):
    deploy("SN3218", "--example", "effect_rainbow")
    assert {"code.py", "wiring.py", "lib/ledchips/effects.py", "lib/ledchips/m13551.py"} <= set(contents(tmp_path))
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
    ("platform", "mpy", "suffix", "header", "native"),
    [
        ("rp2", 4 << 10 | 0x306, ".mpy", b"M\x06\x13", {"_wire_thumb", "_wire_pio", "_wire_viper"}),
        ("rp2", 4 << 10 | 0x206, ".mpy", b"M\x06\x12", {"_wire_thumb", "_wire_pio", "_wire_viper"}),
        ("rp2", 11 << 10 | 0x306, ".mpy", b"M\x06\x2f", {"_wire_pio", "_wire_viper"}),
        ("esp32", 10 << 10 | 0x306, ".mpy", b"M\x06\x2b", {"_wire_viper"}),
        ("esp32", 10 << 10 | 0x007, ".py", b'"""', {"_wire_viper"}),
        ("samd", 0x306, ".mpy", None, set()),
    ],
)
def test_the_compiler_matches_the_board_or_source_is_used(platform, mpy, suffix, header, native):
    files = library.files_for(library.Target(platform, mpy))
    assert all(name.endswith(suffix) for name in files)
    assert {name.removesuffix(suffix) for name in files if name.startswith("_wire")} == native | {"_wire_python"}
    assert header is None or files["_lookup_viper" + suffix].startswith(header)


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
