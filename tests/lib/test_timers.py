"""Background effects on stand-ins for each port's timer, with a scheduler's queue of eight slots."""

import subprocess
import sys

import pytest

BOARD = """
import sys, time, types
now, queue, timers, dropped = 0, [], [], []
class Timer:
    ONE_SHOT, PERIODIC = 0, 1
    def __init__(self, id):
        self.id, self.due, self.mode, self.period, self.starts = id, None, 0, 0, 0
        timers.append(self)
    def init(self, *, mode, period, callback, **more):
        assert not (sys.platform == "zephyr" and self.due), "the kernel's timer is still running"
        if more and not TAKES_HARD:
            raise TypeError("extra keyword arguments given")
        assert more == ({"hard": False} if TAKES_HARD else {}) and type(period) is int and period > 0
        self.mode, self.period, self.callback, self.due = mode, period, callback, now + period
        self.starts += 1
    def deinit(self):
        self.due = None
class HardwareTimer(Timer):
    def __new__(cls, id):
        if id not in NUMBERS and VERSION >= (1, 25):
            raise ValueError("invalid Timer number")
        return next((timer for timer in timers if timer.id == id >= 0), None) or object.__new__(cls)
    def __init__(self, id):
        if self not in timers:
            super().__init__(id)
    def __repr__(self):
        mode = "PERIODIC" if self.mode != (VERSION >= (1, 29)) else "ONE_SHOT"  # 1.29 has them the wrong way round
        return f"Timer({self.id}, mode={mode}, period={int(self.period)})"
    def init(self, **settings):
        assert self.id in NUMBERS, "the board reboots"
        super().init(**settings)
    def value(self):
        if self.due is None and (1, 26) <= VERSION < (1, 29):
            raise ValueError("timer not set")
def schedule(callback):
    (queue if len(queue) < 8 else dropped).append(callback)
def long_call(ms):
    global now
    for _ in range(ms):
        now += 1
        for timer in timers:
            if timer.due == now:
                timer.due = now + timer.period if timer.mode else None
                schedule(lambda timer=timer: timer.callback(timer))
def sleep_ms(ms):
    for _ in range(ms):
        long_call(1)
        while queue:
            queue.pop(0)()
class Bus:
    def writeto(self, address, data):
        writes.append(now)
writes = []
import ledchips._ports  # for CPython, whose threads it uses
sys.modules["machine"] = types.SimpleNamespace(Timer=HardwareTimer if PLATFORM == "esp32" else Timer)
sys.platform, sys.implementation.version, sys.implementation._machine = PLATFORM, VERSION, MACHINE
time.ticks_ms = time.ticks_us = lambda: now
time.sleep_ms = time.sleep_us = sleep_ms
from ledchips import SN3218, effects
c = SN3218(Bus(), gamma=None)
"""


def run(code, platform="rp2", takes_hard=True, board=BOARD, version=(1, 28), mcu="", numbers=(0, 1, 2, 3)):
    settings = platform, takes_hard and platform != "esp32", version, f"Board with {mcu}", numbers
    program = f"PLATFORM, TAKES_HARD, VERSION, MACHINE, NUMBERS = {settings}\n{board}\n{code}"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=60)
    assert (done.stderr, done.returncode) == ("", 0)
    return done.stdout.strip()


@pytest.mark.parametrize("platform", ["rp2", "esp8266", "zephyr"])
@pytest.mark.parametrize("takes_hard", [False, True])
def test_virtual_timers_stop_with_the_last_effect(platform, takes_hard):
    code = "c.blink(); c.fade(200, 0.5); sleep_ms(600); print(c[0], [(timer.id, timer.due) for timer in timers])"
    assert run(code, platform, takes_hard) == "200 [(-1, None), (-1, None)]"


@pytest.mark.parametrize(
    ("mcu", "version", "numbers", "in_turn"),
    [
        ("ESP32", (1, 22), (0, 1, 2, 3), [0, 2, 1]),
        ("ESP32S3", (1, 26), (0, 1, 2, 3), [0, 1, 2]),
        ("ESP32C3", (1, 23), (0, 2), [0, 2, 2]),
        ("ESP32C3", (1, 24), (0, 1), [0, 1, 1]),
        ("ESP32C6", (1, 24), (0, 2), [0, 2, 2]),
        ("ESP32C6", (1, 25), (0, 1), [0, 1, 1]),
        ("ESP32C2", (1, 28), (0,), [0, 0, 0]),
    ],
)
def test_on_an_esp32_the_effects_move_to_an_unused_timer_that_exists(mcu, version, numbers, in_turn):
    code = """
for _ in range(3):
    c.pulse(); writes.clear(); sleep_ms(200)
    (ours,) = [timer for timer in timers if timer.due and timer.callback is not id]
    print(ours.id if len(writes) >= 8 else None, end=" ")
    ours.init(mode=1, period=50, callback=id)"""
    assert run(code, "esp32", version=version, mcu=mcu, numbers=numbers).split() == list(map(str, in_turn))


def test_on_an_esp32_a_timer_that_the_program_had_first_is_left_to_it():
    code = """
HardwareTimer(0).init(mode=1, period=50, callback=id)
c.fade(200, 0.5); sleep_ms(600)
print(c[0], [(timer.id, timer.starts) for timer in timers])"""
    assert run(code, "esp32") == "200 [(0, 1), (1, 1)]"


OURS = "print([timer.id for timer in timers if timer.due and timer.callback is not id])"
TAKE = """
def take(number, period=50):
    timer = HardwareTimer(number)
    timer.init(mode=1, period=50, callback=id)
    timer.period = period
    return timer
"""


@pytest.mark.parametrize(
    ("before", "ours"),
    [
        ("take(0, 0.5)", 1),
        ("take(0, 0.5).deinit()", 1),  # as a UART's `IRQ_RXIDLE` rests
        ("take(0).deinit(); take(1)", 0),
        ("take(0); take(1).deinit()", 1),
        ("take(0, 0.5).deinit(); take(1).deinit()", 1),
        ("take(0); take(1)", 1),
    ],
)
def test_on_an_esp32_a_running_timer_is_never_taken_while_another_is_free(before, ours):
    assert run(f"{TAKE}{before}; c.pulse(); {OURS}", "esp32", mcu="ESP32C3", numbers=(0, 1)) == f"[{ours}]"


@pytest.mark.parametrize("verb", ["on()", "off()", "toggle()", "stop()", "release()", "flash()", "crossfade()"])
def test_on_an_esp32_any_verb_moves_the_effects_from_a_timer_that_the_program_has_taken(verb):
    assert run(f"{TAKE}c.pulse(); take(0); SN3218(Bus()).{verb}; {OURS}", "esp32") == "[1]"


def test_on_an_esp32_with_1_29_one_virtual_timer_is_started_once():
    code = """
for i in range(9):
    c.fade(i, 0.05); sleep_ms(100); c.off()
c.fade(200, 0.1); sleep_ms(200)
print(c[0], [(timer.id, timer.starts) for timer in timers])"""
    assert run(code, "esp32", version=(1, 29), numbers=(-1, 0, 1)) == "200 [(-1, 1)]"


@pytest.mark.parametrize("dither", [False, True])
def test_a_long_call_leaves_room_in_the_queue(dither):
    assert run(f"c.dither = {dither}; c.pulse(); sleep_ms(990); long_call(2000); print(len(queue), dropped)") == "3 []"


@pytest.mark.parametrize("platform", ["rp2", "esp32"])
def test_a_full_queue_does_not_end_the_effects(platform):
    code = """
c.pulse(); sleep_ms(100)
for _ in range(8): schedule(int)
long_call(50); sleep_ms(1000); writes.clear(); sleep_ms(200)
print(bool(dropped), 9 <= len(writes) <= 10)"""
    assert run(code, platform) == "True True"


def test_no_timer_rings_before_a_blinks_next_edge():
    code = """
c.blink(period=7, duty=0.3)
for _ in range(5):
    wait = min(timer.due for timer in timers if timer.due) - now
    print(wait, end=" ")
    sleep_ms(wait)"""
    assert run(code) == "2100 4900 2100 4900 2100"


def test_a_timer_that_can_only_be_periodic_serves():
    code = "del Timer.ONE_SHOT; effects.use_timer(Timer(2)); c.fade(200, 0.5); sleep_ms(600); print(c[0], len(timers))"
    assert run(code) == "200 1"


@pytest.mark.parametrize("platform", ["rp2", "esp32"])
def test_an_idle_timer_is_left_to_the_program(platform):
    code = """
c.fade(9, 0.1); sleep_ms(200)
timers[0].init(mode=1, period=5, callback=id, **{"hard": False} if TAKES_HARD else {})
c.fade(0, 0.1, wait=True); c.off(); effects.stop(); effects.Blink(c).stop(); effects.update()
print(timers[0].due is not None)"""
    assert run(code, platform) == "True"


def test_with_no_timer_that_works_the_error_shows_the_loop():
    code = "c.on(9)\ntry:\n c.blink()\nexcept RuntimeError as error:\n print(c[0], error)"
    said = run(code, "nrf52", board=BOARD.replace("def init(", "def start("))
    assert said.startswith("9 there is no timer")
    assert "background.use_timer(None)" in said and "background.update()" in said
