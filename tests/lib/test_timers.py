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
        self.id, self.due = id, None
        timers.append(self)
    def init(self, *, mode, period, callback, **more):
        if more and not TAKES_HARD:
            raise TypeError("extra keyword arguments given")
        assert more == ({"hard": False} if TAKES_HARD else {}) and type(period) is int and period > 0
        self.mode, self.period, self.callback, self.due = mode, period, callback, now + period
    def deinit(self):
        self.due = None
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
sys.modules["machine"] = types.SimpleNamespace(Timer=Timer)
time.ticks_ms = time.ticks_us = lambda: now
time.sleep_ms = time.sleep_us = sleep_ms
from ledchips import SN3218, effects
c = SN3218(Bus(), gamma=None)
"""


def run(code, platform="rp2", takes_hard=True, board=BOARD):
    program = f"TAKES_HARD = {takes_hard}\n{board}\nsys.platform = {platform!r}\n{code}"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=60)
    assert (done.stderr, done.returncode) == ("", 0)
    return done.stdout.strip()


@pytest.mark.parametrize(("platform", "ids"), [("esp32", [0]), ("rp2", [-1, -1]), ("esp8266", [-1, -1])])
@pytest.mark.parametrize("takes_hard", [False, True])
def test_each_port_gets_timers_that_it_has_and_they_stop_with_the_last_effect(platform, ids, takes_hard):
    code = "c.fade(200, 0.5); sleep_ms(600); print(c[0], [(timer.id, timer.due) for timer in timers])"
    assert run(code, platform, takes_hard) == f"200 {[(number, None) for number in ids]}"


@pytest.mark.parametrize("dither", [False, True])
def test_a_long_call_leaves_room_in_the_queue(dither):
    assert run(f"c.dither = {dither}; c.pulse(); sleep_ms(990); long_call(2000); print(len(queue), dropped)") == "3 []"


@pytest.mark.parametrize("platform", ["rp2", "esp32"])
def test_a_full_queue_does_not_end_the_effects(platform):
    code = """
c.pulse(); sleep_ms(100)
for _ in range(8): schedule(int)
long_call(50); sleep_ms(1000); writes.clear(); sleep_ms(200)
print(bool(dropped), len(writes))"""
    assert run(code, platform) == "True 10"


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


def test_an_idle_timer_is_left_to_the_program():
    code = """
c.fade(9, 0.1); sleep_ms(200)
timers[0].init(mode=1, period=5, callback=id, hard=False)
c.fade(0, 0.1, wait=True); c.off(); effects.stop(); effects.Blink(c).stop(); effects.update()
print(timers[0].due is not None)"""
    assert run(code, "esp32") == "True"


def test_with_no_timer_that_works_the_error_shows_the_loop():
    code = "c.on(9)\ntry:\n c.blink()\nexcept RuntimeError as error:\n print(c[0], error)"
    said = run(code, "nrf52", board=BOARD.replace("def init(", "def start("))
    assert said.startswith("9 there is no timer") and "effects.use_timer(None)" in said and "effects.update()" in said
