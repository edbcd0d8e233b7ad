"""Every example runs and lights something, and so does the code in the docs."""

import re
import textwrap

import pytest

from ledchips_tools import models, paths
from ledchips_tools.bench import drivers
from ledchips_tools.sim import Rig, wiring
from support import ROOT

EXAMPLES = {path.stem: path.read_text() for path in sorted(paths.EXAMPLES.glob("*.py"))}
ASKS = "first_light_m13551"


def lights_something(start, runtime, code):
    rig, lit = wiring.AutoRig(), []
    rig.on_time.append(lambda: lit or lit.extend(m for m in rig.models().values() if any(m.light(rig.now))))
    session = start(runtime, rig)
    session.run(code)
    session.idle(0.1)
    return bool(lit)


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != ASKS])
def test_examples(start, runtime, name):
    assert lights_something(start, runtime, EXAMPLES[name])


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name
)
def test_the_docs_code_runs_and_their_links_lead_somewhere(start, page):
    text = page.read_text()
    for block in re.findall(r"```(?:python|pycon)\n(.*?)```", text, re.DOTALL):
        code = "\n".join(re.findall("^>>> (.*)", block, re.MULTILINE)) or textwrap.dedent(block)
        if "include(" not in code:
            assert lights_something(start, "circuitpython" if "import board" in code else "micropython", code), code
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists()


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
