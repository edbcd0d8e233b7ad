"""Real threads, on CPython and on MicroPython's unix port, outside the simulator. No result depends on timing."""

import os
import subprocess
import sys

import pytest

from ledchips_tools.sim.hosted import micropython_command
from support import ROOT

# A bus that keeps the registers. It holds the write after `hold()` until `go()`, and can fail.
SET_UP = """
import _thread, sys, time
from ledchips import SN3218, effects
# With no GIL, a thread misses names while their table grows. So make room now for all that a test may add.
for i in range(60):
    globals()["spare%d" % i] = None
for i in range(60):
    del globals()["spare%d" % i]
class Bus:
    def __init__(self):
        self.registers, self.gate, self.held, self.broken = bytearray(0x18), None, False, False
    def writeto(self, address, data):
        assert not sending, "two transfers at once"
        sending.append(self)
        try:
            gate, self.gate = self.gate, None
            if gate:
                self.held = True
                gate.acquire()
            if self.broken:
                raise OSError(5)
            self.registers[data[0] : data[0] + len(data) - 1] = data[1:]
            return len(data)
        finally:
            sending.pop()
    def hold(self):
        self.gate = _thread.allocate_lock()
        self.gate.acquire()
        self.go = self.gate.release
def until(done):
    for _ in range(30_000):
        if done():
            return
        time.sleep(0.001)
    raise AssertionError("it never happened")
def spawn(work):
    outcome = []
    def run():
        try:
            outcome.append(work())
        except Exception as error:
            outcome.append(error)
    _thread.start_new_thread(run, ())
    return outcome
sending, one, two = [], Bus(), Bus()
a, b = SN3218(one, gamma=None), SN3218(two, gamma=None)
def while_a_is_showing(work):
    one.hold()
    first = spawn(lambda: a.fill(1))
    until(lambda: one.held)
    second = spawn(work)
    time.sleep(0.05)
    early = list(second)
    one.go()
    until(lambda: first and second)
    assert not early and first == [None], (early, first)
    return second[0]
"""


@pytest.fixture
def run(runtime, tmp_path):
    def run(code):
        (tmp_path / "program.py").write_text(f"{SET_UP}\n{code}\nprint('done')")
        command = micropython_command() if runtime == "micropython" else [sys.executable]
        environment = os.environ | {"MICROPYPATH": str(ROOT / "lib")}
        done = subprocess.run(
            [*command, tmp_path / "program.py"], env=environment, capture_output=True, text=True, timeout=100
        )
        assert (done.stdout, done.stderr, done.returncode) == ("done\n", "", 0)

    return run


@pytest.mark.parametrize(("chip", "bus"), [("a", "one"), ("b", "two")])
def test_a_call_has_done_its_own_work_when_it_returns(run, chip, bus):
    run(f"assert while_a_is_showing(lambda: ({chip}.fill(9), {bus}.registers[1])) == (None, 9)")


@pytest.mark.parametrize(("chip", "bus"), [("a", "one"), ("b", "two")])
def test_deinit_leaves_the_lights_off(run, chip, bus):
    run(f"assert while_a_is_showing(lambda: ({chip}.deinit(), {bus}.registers[0])) == (None, 0)")


def test_an_error_is_raised_in_its_own_thread(run):
    run("two.broken = True\nassert isinstance(while_a_is_showing(lambda: b.fill(9)), OSError)")


def test_threads_that_hammer_their_own_channels_and_settings_lose_nothing(run):
    run("""
a.enabled = 1; a.brightness = 0.5; a.brightness = 1; a.gamma = None
def hammer(channel):
    for i in range(1500):
        a[channel] = level = i % 255 + 1
        assert one.registers[1 + channel] == level
        if channel == 0:
            a.enabled = i % 64
            assert one.registers[0x13] == i % 64
    return True
outcomes = [spawn(lambda channel=channel: hammer(channel)) for channel in range(4)]
until(lambda: all(outcomes))
assert outcomes == [[True]] * 4, outcomes
""")


def test_background_effects_run_from_a_thread_and_a_verb_has_the_last_word(run):
    run("""
fade = a.fade(200, 0.1)
until(lambda: not fade.running)
assert one.registers[1] == 200 and fade.error is None
class Slow(effects.Effect):
    def draw(self, ms):
        drawing.append(ms)
        time.sleep(0.01)
        self.target.fill(255)
for _ in range(3):
    drawing = []
    Slow(a).start()
    until(lambda: len(drawing) > 1)
    a.off()
    time.sleep(0.05)
    assert not any(one.registers[1:19]) and not any(a)
""")


def test_an_endless_effect_does_not_keep_the_program_alive(run):
    run("a.blink(period=0.1)\nuntil(lambda: not one.registers[1])")


@pytest.mark.parametrize("runtime", ["micropython"])
def test_callbacks_among_threads_neither_hang_nor_lose_their_work(run):
    run("""
import micropython
def callback(level):
    b[0] = level
    served.append(level)
def hammer():
    while not finished: a.fill(len(served) % 256)
    return True
served, finished = [], []
outcome = spawn(hammer)
for level in range(1, 2000):
    micropython.schedule(callback, level % 256)
    b[1] = level % 256
    until(lambda: len(served) == level)
    assert two.registers[1] == two.registers[2] == level % 256
finished.append(1)
until(lambda: outcome)
assert outcome == [True], outcome
""")


def test_verbs_from_several_threads_each_on_its_own_chip(run):
    run("""
def hammer(chip, bus):
    for i in range(150):
        chip.blink(period=0.002 + i / 1000); chip.flash(); chip.pulse("red"); chip.toggle(); chip.pattern([(9, 1)])
    chip.on(77)
    return bytes(bus.registers[1:19])
outcomes = [spawn(lambda: hammer(a, one)), spawn(lambda: hammer(b, two))]
until(lambda: all(outcomes))
assert outcomes == [[bytes([77] * 18)]] * 2, outcomes
""")


def test_a_verb_ends_one_that_another_thread_waits_for(run):
    run("""
outcome = spawn(lambda: a.fade(255, 60, wait=True))
until(lambda: one.registers[1])
a.off()
until(lambda: outcome)
assert not any(one.registers[1:19]) and not outcome[0].running
""")


def test_a_stream_of_verbs_has_one_thread(run):
    run("""
drawers = set()
class Own(effects.Effect):
    def draw(self, ms):
        drawers.add(_thread.get_ident())
        drawn.append(ms)
drawn = []
Own(a).start()
while len(drawn) < 10:
    b.blink(count=5); b.off(); time.sleep(0.002)
assert len(drawers) == 2  # this one drew the first frame
""")


@pytest.mark.parametrize("runtime", ["cpython"])
def test_a_child_that_is_forked_in_mid_frame_can_use_the_chips(run):
    run("""
import os, signal, warnings
warnings.simplefilter("ignore")
effect = a.pulse(period=0.2)
one.hold()
until(lambda: one.held)
spawn(lambda: (time.sleep(0.05), one.go()))
child = os.fork()
if not child:
    signal.alarm(20)
    fade = a.fade(9, 0.05)
    until(lambda: not fade.running)
    os._exit(0 if one.registers[1] == 9 and not effect.running else 1)
assert os.waitpid(child, 0)[1] == 0 and effect.running
""")


@pytest.mark.parametrize("runtime", ["cpython"])
@pytest.mark.parametrize("call", ["a.fill(9)", "a.on(9)", "a.blink()", "effects.Chase(a).step()", "a.flash()"])
def test_a_signal_handlers_work_is_done_before_its_exception_leaves(run, call):
    run(f"""
import itertools, signal
effects.use_timer(None)
signal.signal(signal.SIGTERM, lambda *_: (a.off(), b.off(), sys.exit()))
def trace(frame, kind, _):
    if kind == "line" and "/ledchips/" in frame.f_code.co_filename and next(lines) == line:
        signal.raise_signal(signal.SIGTERM)
    return trace
for line in itertools.count():
    a.on(); b.on()
    lines = itertools.count()
    try:
        sys.settrace(trace)
        {call}
        break
    except SystemExit:
        assert not any(one.registers[1:19] + two.registers[1:19]), line
    finally:
        sys.settrace(None)
assert line > 20
""")
