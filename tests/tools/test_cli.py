"""`ledchips demo`, `run` and `repl`, as a user runs them."""

import os
import pty
import re
import select
import signal
import subprocess
import sys

import pytest
from PIL import Image, ImageSequence
from vcd.reader import TokenKind, tokenize

from ledchips_tools import ToolError, cli, paths, sim

COMMAND = [sys.executable, "-m", "ledchips_tools"]
SCRIPT = """
import time
from machine import I2C, Pin
from ledchips import SN3112, SN3218, SN3193, M13551
"""


@pytest.fixture
def ledchips(tmp_path):
    def ledchips(*arguments, script=None, typed=""):
        if script is not None:
            (tmp_path / "lights.py").write_text(SCRIPT + script)
            arguments = ("run", "lights.py", *arguments)
        done = subprocess.run(
            [*COMMAND, *arguments], cwd=tmp_path, input=typed, capture_output=True, text=True, timeout=300
        )
        return done.returncode, done.stdout, done.stderr

    return ledchips


def last(output):
    return dict(re.findall(r"^ *[\d.]+s  (.+?): (.*)$", output, re.MULTILINE))


def test_the_demo_lights_all_five_in_plain_text(ledchips, runtime):
    status, output, errors = ledchips("demo", "--runtime", runtime)
    assert (status, errors) == (0, "") and "\x1b" not in output
    assert ("MicroPython" in output) == (runtime == "micropython")
    lit = {label.split()[0] for label, light in last(output).items() if re.search("[1-9a-f]", light)}
    assert lit == {"SN3218", "SN3112-09", "IS31FL3193", "SN3193", "M13551"}


@pytest.mark.parametrize("runtime", ["cpython", "micropython", "pico"])
def test_a_users_script_finds_its_chips_wherever_it_looks(ledchips, runtime, tmp_path, start):
    start(runtime)  # skips if there is no firmware
    (tmp_path / "helper.py").write_text("LEVEL = 255")
    script = "import helper\nSN3112(I2C(0))[0] = helper.LEVEL\nSN3193(I2C(1), address=0x69)[2] = int(input())\n"
    script += "M13551(Pin(17), 2).pixels[1] = 'red'\nPin(25, Pin.OUT).on()\nprint('done')"
    status, output, errors = ledchips("--runtime", runtime, script=script, typed="255\n")
    assert (status, errors) == (0, "") and "done\n" in output
    assert last(output) == {
        "SN3112-09 i2c0 0x54": "255 0 0 0 0 0 0 0 0",
        "IS31FL3193/SN3193 i2c1 0x69": "0 0 255",
        "M13551 pin 17": "#000000 #ff0000",
    }


def test_chip_wires_up_just_what_it_names(ledchips):
    script = (
        "M13551(Pin(8), 1, oe=Pin(9), lsb_first=False)[0] = 255\nSN3218(I2C(1), sdb=Pin(3))[1] = 255\nSN3193(I2C(0))"
    )
    status, output, errors = ledchips(
        "--chip", "sn3218:bus=1,sdb=3", "--chip", "M13551:pin=8,oe=9,lsb_first=0", script=script
    )
    assert status == 1 and 'File "lights.py", line 7' in errors and "SN3193 at 0x68: no answer" in errors
    assert last(output) == {"SN3218 i2c1 0x54": "0 255" + " 0" * 16, "M13551 pin 8": "#0000ff"}


def test_seconds_cuts_an_endless_script_and_outlasts_a_short_one(ledchips):
    status, output, _ = ledchips("--seconds", "1", script="while True:\n print('tick')\n time.sleep(0.3)")
    assert (status, output.count("tick")) == (0, 4)
    _, output, _ = ledchips("--seconds", "3", script="c = SN3193(I2C(0)); c.fill(255); c.ramp_up(2)")
    assert last(output) == {"IS31FL3193/SN3193 i2c0 0x68": "255 255 255"}


LEAVES_SOMETHING_GOING = {
    "from ledchips.effects import Blink; Blink(SN3218(I2C(0))).start()": True,
    "from ledchips.effects import Blink; Blink(SN3218(I2C(0))).start().stop()": False,
    "import machine; t = machine.Timer(period=5000, callback=print)": True,
    "c = SN3193(I2C(0)); c.fill(255); c.breathe(); import machine; machine.deepsleep(10)": True,
    "c = SN3193(I2C(0)); c.fill(255); c.ramp_up(0.13); time.sleep(0.2)": False,
    "import sys\nif sys.implementation.name == 'micropython': __import__('micropython').heap_lock()": False,
}


@pytest.mark.parametrize("script", LEAVES_SOMETHING_GOING, ids=range(len(LEAVES_SOMETHING_GOING)))
def test_piped_a_program_that_leaves_something_going_ends_and_mentions_seconds(ledchips, script):
    status, _, errors = ledchips(script=script)
    assert (status, "--seconds" in errors, errors.count("\n")) == (0, *[LEAVES_SOMETHING_GOING[script]] * 2)


def test_seconds_outlasts_a_program_that_exits(ledchips):
    _, output, errors = ledchips(
        "--seconds", "3", script="c = SN3193(I2C(0)); c.fill(255); c.ramp_up(2); raise SystemExit"
    )
    assert (last(output), errors) == ({"IS31FL3193/SN3193 i2c0 0x68": "255 255 255"}, "")


def test_run_reads_a_program_as_deploy_does(ledchips, tmp_path):
    (tmp_path / "lights.py").write_text("from words.french import SUMMER\nprint(SUMMER, 'é')", "utf-16")
    (tmp_path / "words").mkdir()
    (tmp_path / "words" / "french.py").write_text("SUMMER = 'été'", "utf-8-sig")
    assert ledchips("run", "lights.py") == (0, "été é\n", "")


def test_firmware_chooses_the_runtime(ledchips, start):
    start("pico", blank=True)  # skips if there is no firmware
    status, output, _ = ledchips(
        "repl", "--firmware", str(sim.firmware("pico")), typed="import sys\nsys.platform\nsys.exit()"
    )
    assert status == 0 and output.endswith("(pico)\n'rp2'\n")


def test_an_error_in_a_callback_is_printed_as_on_a_board_and_fails_the_run(ledchips, runtime):
    script = "import machine\nmachine.Timer(mode=machine.Timer.ONE_SHOT, period=5, callback=lambda _: 1 / 0)"
    status, output, _ = ledchips("--runtime", runtime, "--seconds", "1", script=script)
    assert (status, output.count("ZeroDivisionError")) == (1, 1)


def test_exit_statuses(ledchips, runtime):
    assert ledchips("--runtime", runtime, script="import sys; sys.exit(3)") == (3, "", "")
    assert ledchips("--runtime", runtime, script="import sys; sys.exit()") == (0, "", "")
    status, _, errors = ledchips("--runtime", runtime, script="def (")
    assert status == 1 and "SyntaxError" in errors


@pytest.mark.parametrize(
    ("arguments", "script", "message"),
    [
        (["run", "missing.py"], None, "missing.py: No such file"),
        ([], "I2C(0).readfrom(0x54, 1)", "only takes writes"),
        ([], "I2C(0).writeto(0x68, b'\\x08\\x00')", "no register 0x08"),
        (["--chip", "WS2812"], "", "choose from SN3218"),
        (["--chip", "SN3218:pin=2"], "", "bus, sdb, rext"),
        (["--chip", "SN3193:address=0xD0"], "", "0x68, 0x69"),
        (["--chip", "SN3218", "--chip", "SN3112"], "", "Two chips"),
        (["--chip", "M13551:serpentine=1"], "", "needs its width"),
        ([], "print(“red”)", "lights.py, line 5: column 7 has a curly quote"),
        (["--picture", "light.jpg"], "", "light.png"),
        ([], "def (", "lights.py, line 5: SyntaxError"),
        (["--vcd", "nowhere/wires.vcd"], "", "no folder"),
    ],
)
def test_a_mistake_gets_one_line(ledchips, arguments, script, message):
    status, _, errors = ledchips(*arguments, script=script)
    assert status == 1 and message in errors and errors.count("\n") == 1


def test_without_firmware_it_says_where_to_get_it(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(paths, "FIRMWARE", tmp_path)
    assert cli.main(["demo", "--runtime", "pico"]) == 1
    assert "micropython.org" in capsys.readouterr().err
    with pytest.raises(ToolError, match="circuitpython.org"):
        sim.firmware("circuitpython")


def test_the_repl_piped(ledchips, runtime):
    typed = (
        SCRIPT + "c = SN3193(I2C(0))\nc[0] = 999\nfor i in range(2):\n  c[i] = 255\n\n"
        "c\n6 * 7  # answer\none = 1; _ + one\nif 1:\n  c[2] = 255"
    )
    status, output, _ = ledchips("repl", "--runtime", runtime, typed=typed)
    assert status == 0 and "ValueError: a level must be 0 to 255" in output
    assert "<SN3193 at 0x68 [255, 255, 0]>\n42\n43\n" in output and output.endswith("255 255 255\n")


def test_on_a_terminal_the_repl_is_live_and_in_colour_and_takes_ctrl_c(tmp_path):
    screen, terminal = pty.openpty()
    environment = os.environ | {
        "HOME": str(tmp_path),
        "TERM": "xterm",
        "COLORTERM": "truecolor",
        "NO_COLOR": "",
    }
    with subprocess.Popen(
        [*COMMAND, "repl"], stdin=terminal, stdout=terminal, stderr=terminal, env=environment
    ) as process:

        def answer(typed, wanted):
            os.write(screen, typed.encode())
            seen = b""
            while wanted.encode() not in seen:
                assert select.select([screen], [], [], 30)[0] and len(seen) < 10**6, seen[-500:]
                seen += os.read(screen, 4096)

        try:
            answer("", ">>>")
            answer("import wiring, ledchips\n", ">>>")
            answer(
                "e = ledchips.effects.Fade(ledchips.SN3218(wiring.i2c).pixels, 'red', 0.3).start()\n", "38;2;255;0;0m"
            )
            for loop in ("pass", "wiring.i2c.scan()"):
                answer(f"exec('print(6 * 7000)\\nwhile True: {loop}')\n", "42000")
                process.send_signal(signal.SIGINT)
                answer("", "KeyboardInterrupt")
            answer("raise SystemExit\n", "SystemExit")
            assert process.wait(30) == 0
        finally:
            process.kill()


def test_an_animation_plays_in_real_time(ledchips, tmp_path):
    script = "p = M13551(Pin(2), 2).pixels\nfor colour in ('red', 'blue'): p[1] = colour; time.sleep(0.9)"
    assert ledchips("--picture", "light.gif", script=script)[0] == 0
    red, blue = (
        (
            {colour for _, colour in frame.convert("RGB").getcolors()} & {(255, 0, 0), (0, 0, 255)},
            frame.info["duration"],
        )
        for frame in ImageSequence.Iterator(Image.open(tmp_path / "light.gif"))
    )
    assert red == ({(255, 0, 0)}, pytest.approx(900, abs=100)) and blue[0] == {(0, 0, 255)}


def test_a_picture_and_a_vcd_file(ledchips, tmp_path):
    script = "c = SN3193(I2C(0)); p = M13551(Pin(2)).pixels; time.sleep(1); c[1] = 255; p[0] = 'blue'; time.sleep(1)"
    assert ledchips("--picture", "light.png", "--vcd", "wires.vcd", script=script)[0] == 0
    picture = Image.open(tmp_path / "light.png")
    early, late = ({picture.getpixel((x, y)) for y in range(picture.height - 34)} for x in (400, 460))
    assert len(late - early) == 2 and (0, 0, 255) in late - early

    names, levels, clocked, pulses = {}, {}, "", ""
    with (tmp_path / "wires.vcd").open("rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.VAR:
                names[token.var.id_code] = token.var.reference
            elif token.kind is TokenKind.CHANGE_SCALAR:
                name, value = names[token.scalar_change.id_code], token.scalar_change.value
                clocked += levels["i2c0_sda"] if (name, value, levels.get(name)) == ("i2c0_scl", "1", "0") else ""
                pulses += levels["pin2"] if (name, value) == ("pin2_driven", "1") else ""
                levels[name] = value
    assert "".join(f"{byte:08b}0" for byte in (0x68 << 1, 0x05, 0xFF)) in clocked
    assert pulses == "0" * 40 + "1" * 8


@pytest.mark.parametrize("runtime", ["cpython", "micropython", "pico"])
def test_a_watchdog_that_is_not_fed_ends_the_run(ledchips, runtime, start):
    start(runtime, blank=True)  # skips if there is no firmware
    script = "import machine\ndog = machine.WDT(timeout=100)\nfor _ in range(4): time.sleep(0.06); dog.feed()\n"
    status, output, errors = ledchips("--runtime", runtime, script=script + "print('fed'); time.sleep(1); print('on')")
    assert (status, output, errors.count("\n")) == (1, "fed\n", 1) and "the watchdog reset the board" in errors


def test_piped_a_light_sleep_until_a_button_ends_the_run(ledchips):
    status, output, errors = ledchips(script="import machine\nPin(14).irq(print)\nmachine.lightsleep()\nprint('woke')")
    assert (status, output) == (0, "") and "--seconds" in errors


def test_the_repl_takes_a_pasted_block_and_refuses_its_curly_quotes(ledchips):
    pasted = "  >>> for i in (1, 2):\n  ...     print(i * 100)\n  old\n  >>> print(“a”)\n  >>> 6 * 7\n  answers\n\n'on'"
    status, output, _ = ledchips("repl", typed=pasted)
    _, *lines = output.splitlines()
    assert status == 0 and "curly quote" in lines.pop(2) and lines == ["100", "200", "42", "'on'"]


@pytest.mark.parametrize("stopped", [True, False])
def test_on_a_pico_a_slow_timer_counts_only_until_it_is_stopped(ledchips, start, stopped):
    start("pico", blank=True)  # skips if there is no firmware
    script = "import machine\nt = machine.Timer(period=1500, callback=id)\ntime.sleep(0.1)\n" + "t.deinit()" * stopped
    status, _, errors = ledchips("--runtime", "pico", script=script)
    assert (status, "--seconds" in errors) == (0, not stopped)


@pytest.mark.parametrize(
    "arguments",
    [
        "main.py -- -v --seconds 2",
        "--seconds 1 main.py --runtime=cpython -- -v --seconds 2",
        "-- main.py -v --seconds 2",
    ],
)
@pytest.mark.parametrize("imports", ["sys", "sys, signal"])
def test_what_follows_two_dashes_is_the_programs(ledchips, tmp_path, arguments, imports):
    (tmp_path / "main.py").write_text(f"import {imports}\nprint(sys.argv)")
    assert ledchips("run", *arguments.split()) == (0, "['main.py', '-v', '--seconds', '2']\n", "")


@pytest.mark.parametrize("platform", ["micropython", "circuitpython", "linux"])
def test_the_banners_first_line_gives_light(ledchips, platform):
    first = ledchips("repl", "--platform", platform)[2].splitlines()[-1].strip()
    status, output, _ = ledchips("repl", "--platform", platform, typed=first)
    assert status == 0 and re.search("[1-9]", last(output)["SN3218 i2c0 0x54"])


@pytest.mark.parametrize("leave", ["exit()", "quit()", "exit", "if 1: exit(0)\n"])
def test_exit_leaves_the_repl(ledchips, runtime, leave):
    status, output, _ = ledchips("repl", "--runtime", runtime, typed=f"1\n{leave}\n2\n")
    assert (status, output.splitlines()[1:]) == (0, ["1"])


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ("import network", "write your own, as stand_ins/network.py beside the program."),
        ("from machine import UART", "define UART in stand_ins/machine.py beside the program."),
        ("import machine\nmachine.RTC()", "define RTC in stand_ins/machine.py beside the program."),
        ("import board, busio\nbusio.UART()", "define UART in stand_ins/busio.py beside the program."),
        ("import board, wifi", "write your own, as stand_ins/wifi.py beside the program."),
        ("import machine\nmachine.Timer(0)", "add --board other."),
    ],
)
def test_an_error_of_the_simulators_making_gets_its_advice(ledchips, runtime, tmp_path, source, advice):
    (tmp_path / "main.py").write_text(source)
    status, _, errors = ledchips("run", "main.py", "--runtime", runtime)
    assert status == 1 and errors.endswith(advice + "\n") and errors.count("ledchips: ") == 1


def test_following_that_advice(ledchips, runtime, tmp_path):
    paths.lay_out({"stand_ins/machine.py": b"from machine import Pin\nclass UART:\n pin = Pin(0)"}, tmp_path)
    script = "from machine import UART\nI2C(0, sda=Pin(21), scl=Pin(22))\nprint(UART.pin)"
    assert ledchips("--runtime", runtime, "--board", "other", script=script) == (0, "Pin(GPIO0)\n", "")
    (tmp_path / "stand_ins/machine.py").write_text("UART")
    status, _, errors = ledchips("--runtime", runtime, script=script)
    assert status == 1 and errors.startswith("ledchips: stand_ins/machine.py raised NameError")


def test_a_programs_modules_may_have_the_names_of_pythons_and_of_ours(ledchips, runtime, tmp_path):
    names = "queue.py", "lib/logging.py", "lib/keypad.py"
    paths.lay_out({name: f"print({name!r})".encode() for name in names}, tmp_path)
    status, output, _ = ledchips("--runtime", runtime, script="import asyncio, queue, logging, keypad")
    assert (status, tuple(output.split())) == (0, names)


def test_what_the_outputs_encoding_lacks_is_escaped(ledchips, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert ledchips("--runtime", "micropython", script="print('caf\\u00e9')") == (0, "caf\\xe9\n", "")


@pytest.mark.parametrize("runtime", ["micropython", "cpython"])
@pytest.mark.parametrize("package", ["", "ledchips.drivers."])
def test_a_program_that_uses_a_driver_alone(ledchips, tmp_path, runtime, package):
    program = f"import machine\nfrom {package}sn3218 import SN3218\nfrom {package}m13551 import M13551\n"
    program += "for d in (SN3218(machine.I2C(0)), M13551(machine.Pin(2))):\n d[0] = 255; d.show()\nprint(len(d))"
    (tmp_path / "main.py").write_text(program)
    status, output, errors = ledchips("run", "main.py", "--runtime", runtime)
    assert (status, errors, len(last(output))) == (0, "", 2) and all(
        "ff" in light or "255" in light for light in last(output).values()
    )
