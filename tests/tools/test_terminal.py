"""What a user sees on a real terminal, which is tmux. Its lines reflow on a resize, as most terminals' do."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time

import pytest

from ledchips_tools import sim

pytestmark = pytest.mark.skipif(not shutil.which("tmux"), reason="needs tmux")

CHAIN = "import wiring, ledchips; c = ledchips.M13551(wiring.data, 60); c.pixels[41] = 'red'"


class Terminal:
    def __init__(self, socket, home):
        self._socket, self._home = socket, home

    def tmux(self, *arguments):
        command = ["tmux", "-u", "-f", os.devnull, "-S", self._socket, *arguments]
        environment = os.environ | {"HOME": str(self._home), "PYTHONUTF8": "1", "SHELL": "/bin/sh"}
        return subprocess.run(command, cwd=self._home, env=environment, capture_output=True, encoding="utf-8").stdout

    def ledchips(self, *arguments):
        command = shlex.join([sys.executable, "-m", "ledchips_tools", *arguments])
        script = f"trap : INT; echo '$ ledchips'; {command}; echo status $?; read _"
        self.tmux("new-session", "-d", "-x", "80", "-y", "24", script)

    def type(self, *keys):
        self.tmux("send-keys", *keys)

    def shows(self, *texts):
        """Wait until the screen and its history have all these, and return them."""
        for _ in range(600):
            screen = self.tmux("capture-pane", "-p", "-S", "-")
            if all(text in screen for text in texts):
                return screen
            time.sleep(0.05)
        pytest.fail(f"{texts} never showed on:\n{screen}")


@pytest.fixture
def terminal(tmp_path):
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        terminal = Terminal(f"{folder}/tmux", tmp_path)
        yield terminal
        terminal.tmux("kill-server")


def check_resizing(terminal):
    terminal.shows("\n" + " " * 34 + "40  ·█")
    for width, wanted in ((50, "\n" + " " * 21 + "40  ·█"), (120, "·" * 41 + "█")):
        terminal.tmux("resize-window", "-x", str(width), "-y", str(width // 3))
        screen = terminal.shows(wanted)
        assert (screen.count("M13551 pin 2"), screen.count("█"), screen.count("·")) == (1, 1, 59), screen


def test_the_prompt_completes_indents_and_remembers(terminal):
    terminal.ledchips("repl")
    terminal.shows(">>>")
    terminal.type("lamp_one = lamp_two = 6", "Enter")
    terminal.shows("= 6\n>>>")
    terminal.type(
        "for i in range(2):", "Enter", "if i:", "Enter", "lamp_one += 1", "Enter", "BSpace", "print(lamp", "Tab", "Tab"
    )
    terminal.shows("lamp_one  lamp_two")
    terminal.type("o", "Tab", " * 100)", "Enter", "Enter")
    block = ">>> for i in range(2):\n...     if i:\n...         lamp_one += 1\n...     print(lamp_one * 100)\n"
    terminal.shows(block + "600\n700\n>>>")
    terminal.type("C-d")
    terminal.shows("status 0")
    terminal.ledchips("repl")  # a second tmux session, which is now the current one
    terminal.shows("(", ")\n>>>\n")
    terminal.type("Up")
    assert "700" not in terminal.shows(block)


def test_at_the_prompt_a_resize_leaves_no_debris_and_callbacks_print_and_fail(terminal):
    terminal.ledchips("repl")
    terminal.shows(">>>")
    terminal.type(CHAIN, "Enter")
    check_resizing(terminal)
    terminal.type("from machine import Timer; t = Timer(period=50, callback=lambda _: print(6 * 7))", "Enter")
    terminal.shows("42\n42\n>>>")
    terminal.type("t.init(period=50, callback=lambda _: wiring.i2c.readfrom(0x54, 1))", "Enter")
    terminal.shows("only takes writes", "status 1")


def test_ctrl_c_gets_the_prompt_back_from_a_callback_that_never_returns(terminal):
    terminal.ledchips("repl")
    terminal.shows(">>>")
    terminal.type("import time, machine", "Enter", "def stuck(_):", "Enter", "print(6 * 7)", "Enter")
    terminal.type("while True: time.sleep(1)", "Enter", "Enter", "machine.Timer(period=300, callback=stuck)", "Enter")
    terminal.shows("42\n>>>")
    terminal.type("'fr' + 'ee'", "Enter")
    terminal.shows("'ee'\n")
    terminal.type("C-c")
    terminal.shows("'free'")


def test_what_a_program_started_goes_on_until_ctrl_c(terminal, tmp_path):
    (tmp_path / "lights.py").write_text(
        CHAIN + "\nimport machine\nmachine.Timer(period=300, callback=lambda _: print('tick'))"
    )
    terminal.ledchips("run", "lights.py")
    terminal.shows("Press Ctrl-C", "tick\ntick")
    check_resizing(terminal)
    terminal.type("C-c")
    assert terminal.shows("status 0").count("█") == 1


def test_the_prompt_takes_a_pasted_block(terminal):
    terminal.ledchips("repl")
    terminal.shows(">>>")
    terminal.tmux("set-buffer", ">>> for i in (1, 2):\n...     print(i * 100)\nold\n>>> 6 * 7\nanswers")
    terminal.tmux("paste-buffer", "-p")
    terminal.type("Enter")
    terminal.shows("answers\n100\n200\n42\n>>>")


BUTTONS = """
from machine import Pin
for number, pull in ((14, Pin.PULL_UP), (15, Pin.PULL_DOWN)):
    Pin(number, Pin.IN, pull).irq(lambda pin, number=number: print(number, "is", pin.value()))
"""


@pytest.mark.parametrize("runtime", ["micropython", "pico"])
def test_a_key_presses_a_button(terminal, tmp_path, start, runtime):
    start(runtime, blank=True)  # skips if there is no firmware
    (tmp_path / "lights.py").write_text(BUTTONS)
    terminal.ledchips("run", "lights.py", *(["--firmware", str(sim.firmware("pico"))] if runtime == "pico" else []))
    terminal.shows("Press Ctrl-C", "Keys: [1] pin 14  [2] pin 15")
    terminal.type("1")
    terminal.shows("14 is 0\n14 is 1\n")
    terminal.type("2")
    terminal.shows("14 is 1\n15 is 1\n15 is 0\n")
    terminal.type("C-c")
    assert "Keys" not in terminal.shows("status 0")
    terminal.type("echoed")
    terminal.shows("echoed")


def test_keys_turn_a_knob_on_an_adc(terminal, tmp_path):
    (tmp_path / "lights.py").write_text("import machine\nwhile machine.ADC(26).read_u16() < 39000: machine.idle()")
    terminal.ledchips("run", "lights.py")
    terminal.shows("pin 26 at 50%")
    terminal.type("-")
    terminal.shows("pin 26 at 45%")
    terminal.type("+++")
    terminal.shows("status 0")


def test_a_program_that_asks_for_input_keeps_the_keyboard(terminal, tmp_path):
    (tmp_path / "lights.py").write_text(BUTTONS + "import time; time.sleep(0.1); print(int(input('Number? ')) * 2)")
    terminal.ledchips("run", "lights.py")
    terminal.shows("Number?")
    terminal.type("21", "Enter")
    assert "Keys" not in terminal.shows("42", "status 0")
