"""Every example runs and lights something."""

import pytest

from ledchips_tools import models, paths
from ledchips_tools.bench import drivers
from ledchips_tools.sim import GuestError, Rig, wiring

EXAMPLES = {path.stem: path.read_text() for path in sorted(paths.EXAMPLES.glob("*.py"))}
ASKS = "first_light_m13551"


def run(session, code):
    try:
        session.run(code)
    except GuestError as error:
        if not (error.kind == "SystemExit" and "deepsleep" in code):  # how the simulator ends a deep sleep
            raise


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != ASKS])
def test_examples(start, runtime, name):
    rig, lit = wiring.AutoRig(), []
    rig.on_time.append(lambda: lit or lit.extend(m for m in rig.models().values() if any(m.light(rig.now))))
    session = start(runtime, rig)
    run(session, EXAMPLES[name])
    session.idle(0.1)
    assert lit


def test_the_demo_has_all_five_lit_within_a_quarter_of_a_second(start):
    rig, seen = wiring.wired(wiring.FIVE_CHIPS), []
    rig.on_time.append(lambda: seen.append((rig.now, all(any(m.light(rig.now)) for m in rig.models().values()))))
    start("micropython", rig).run(EXAMPLES["demo"])
    assert next(now for now, all_lit in seen if all_lit) < 0.25e9


def test_a_3193_breathes_through_deep_sleep_and_the_wake_after_it(start, runtime):
    rig = Rig()
    chip, states = rig.add(models.IS31FL3193()), set()
    board = start(runtime, rig)
    run(board, EXAMPLES["deep_sleep"])
    rig.on_change.append(lambda: states.add((chip.awake, chip.mode, chip.live[0x05])))  # OUT2's PWM, after every byte
    run(board, EXAMPLES["deep_sleep"])
    assert states == {(True, "breathe", 255)}


def test_first_light_walks_just_the_chips_that_are_there(start, runtime):
    rig = Rig()
    chip, seen = rig.add(models.SN3193(0x6A)), []
    rig.on_change.append(lambda: seen.extend(i for i, duty in enumerate(chip.light(0)) if duty and [i] != seen[-1:]))
    output = start(runtime, rig).run(EXAMPLES["first_light"])
    assert (seen, output.count("Found"), "0x6a" in output) == ([0, 1, 2], 1, True)
    assert "No chip answered" in start(runtime).run(EXAMPLES["first_light"])


@pytest.mark.parametrize(
    ("lsb_first", "colours", "advice"),
    [
        (True, "bgr", 'lsb_first=True)\npixels = Pixels(chain, "BGR")'),
        (False, "grb", 'lsb_first=False)\npixels = Pixels(chain, "GRB")'),
        (True, None, "Nothing fits"),
    ],
)
def test_first_light_finds_what_a_chain_needs(start, runtime, tmp_path, lsb_first, colours, advice):
    """The guest's `input` prints its question, and reads the reply of one who watches the model."""
    rig = Rig()
    chain = rig.add_chain(models.M13551(3, lsb_first), 2 if colours else 3)
    session, printed, before = start(runtime, rig), [], [0]

    def watcher(text):
        printed.append(text)
        light = chain.light(0)
        if "no other" in text:
            before[0] = light[0]
            reply = "y" if any(light[:3]) and not any(light[3:]) else "n"
        elif "brighter" in text:
            reply = "Yes" if light[0] > before[0] else "No"
        elif "red, green" in text:
            reply = colours[light.index(255)]
        elif "How many" in text:
            reply = "3"
        else:
            return
        replies.write_text(reply)

    replies = tmp_path / "reply"
    session.on_output = watcher
    stand_in = "import time\ndef input(question):\n time.sleep(0.01); print(question); time.sleep(0.01)\n"
    stand_in += f" return open({str(replies)!r}).read()\n"
    session.run(stand_in + EXAMPLES[ASKS])
    assert advice in "".join(printed)


def test_a_short_soak():
    assert next(drivers.soak(2000)).met
