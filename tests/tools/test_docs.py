"""The manual is true: each Python block runs on the runtime that it is written for, and each link leads somewhere."""

import doctest
import inspect
import re
from typing import NamedTuple

import pytest

import ledchips
from ledchips import background, color, effects, gamma
from ledchips_tools import library
from ledchips_tools.sim import statements, wiring
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```", re.DOTALL | re.MULTILINE)

# A block is known by the first of these that it has.
MARKS = {
    "manifest": r"^include\(",
    "pytest": r"^def test_",  # test_recipes.py runs it, on the firmware that it is written for
    "pico": r"^import neopixel",  # which only firmware has
    "micropython": r"^(>>> )?(from machine |import machine|import wiring)",
}


class Block(NamedTuple):
    where: str
    language: str
    code: str

    @property
    def runtime(self):
        return next((name for name, mark in MARKS.items() if re.search(mark, self.code, re.MULTILINE)), None)


def fenced(page):
    text = page.read_text()
    for found in FENCE.finditer(text):
        line = text.count("\n", 0, found.start()) + 1
        yield Block(f"{page.name}:{line}", found[2], re.sub(f"(?m)^{found[1]}", "", found[3]))


BLOCKS = [
    block
    for page in PAGES
    if page.name != "recipes.md"  # test_recipes.py runs those, some of which never end
    for block in fenced(page)
    if block.language not in ("sh", "text")
]


def written_for(*runtimes):
    blocks = [block for block in BLOCKS if block.runtime in runtimes]
    assert blocks
    return blocks


def each(blocks):
    return pytest.mark.parametrize("block", blocks, ids=lambda block: block.where)


def run_and_see_light(session, block):
    rig, lit = session.rig, []

    def look():
        lit.extend(model for model in rig.models().values() if not lit and any(model.light(rig.now)))

    rig.on_time.append(look)
    if block.language == "pycon":
        for example in doctest.DocTestParser().get_examples(block.code):
            assert session.run(statements.echoing(example.source)) == example.want, block.where
    else:
        assert session.run(block.code) == "", block.where  # where a background effect's error would be printed
    if not lit:
        session.idle(1)  # a fade begins in the dark
    rig.on_time.remove(look)
    assert lit, block.where


def test_no_block_is_left_out():
    assert [block.where for block in BLOCKS if block.language not in ("python", "pycon") or not block.runtime] == []
    # test_manifests.py runs the manifests of this page.
    assert {block.where.partition(":")[0] for block in written_for("manifest")} == {"deployment.md"}
    for page in PAGES:
        assert page.read_text().count("```") == 2 * len(list(fenced(page))), page.name


ALONE = {"lib/sn3218.py": library.source("drivers/sn3218")}


@each(written_for("micropython"))
def test_a_boards_block_on_the_simulators_default_runtime(start, block):
    run_and_see_light(start("micropython", wiring.AutoRig(), ALONE), block)


@each(written_for("micropython")[:2])
def test_the_readmes_two_programs_on_stock_micropython(start, block):
    run_and_see_light(start("pico", wiring.AutoRig(), ALONE), block)


@each(written_for("pico"))
def test_the_neopixels_block_sends_frames_on_stock_micropython(start, block):
    pico, edges = start("pico"), []
    pico.rig.on_pin.append(lambda pin, _: edges.append(pin))
    assert pico.run(f"{block.code}\n__import__('time').sleep(0.3)") == "" and edges.count(16) > 5 * 2 * 24 * 12


@pytest.mark.parametrize(
    ("product", "lights", "duties"),
    [
        ("DisplayOTron3000", "p.backlight = 'white'; p.bar = 1", [177, 155, 249] * 3 + [10] * 9),
        ("DisplayOTronHAT", "p.backlight = 'white'", [249, 155, 177] * 6),  # blue, green, red
        ("AutomationHAT", "p.on()", [15] * 18),
    ],
)
def test_a_products_trim_gives_its_vendors_levels(bench, product, lights, duties):
    (trim,) = re.findall(rf"^\| `{product}` \| `(\(.*?)` \|", (ROOT / "docs/products.md").read_text(), re.MULTILINE)
    b = bench("SN3218", made=False)
    b.run(f"from ledchips.products import {product}\np = {product}(i2c)\np.trim = {trim}\n{lights}")
    assert b.light == duties


def prose(page):
    return FENCE.sub("", page.read_text())


def parameters(function):
    """Their names, kinds and defaults, less those that the manual gives once for all chips or verbs."""
    shared = "self", "gamma", "brightness", "auto_write", "wait", "channels"
    return [
        (p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values() if p.name not in shared
    ]


@pytest.mark.parametrize("page", ["api.md", "effects.md", "is31fl3193.md"])
def test_the_tables_signatures_are_the_librarys(page):
    text = re.sub(r"\[`(\w+)`\]\(.*?\)`", r"`\1", prose(ROOT / "docs" / page))  # a name may be a link
    signatures = re.findall(r"^\| `(\w+)\((?!leds)(.*?)\)`", text, re.MULTILINE)
    owners = ledchips, background, effects, color, gamma, ledchips.IS31FL3193, ledchips.Pixels
    assert signatures
    for name, arguments in signatures:
        real = [parameters(getattr(owner, name)) for owner in owners if hasattr(owner, name)]
        assert parameters(eval(f"lambda {arguments}: 0")) in real, name


def test_every_program_names_its_buses_pins():
    """An ESP32-C3's default pins for I2C can be those of its USB."""
    programs = [block.code for page in PAGES for block in fenced(page)]
    programs += [path.read_text() for folder in ("examples", "boards") for path in (ROOT / folder).rglob("*.py")]
    buses = [bus for code in programs for bus in re.findall(r"\b(?:I2C|SPI)\(\d.*", code)]
    assert len(buses) > 20 and [bus for bus in buses if not re.search("sda=.*scl=|sck=.*mosi=", bus)] == []


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), link


def test_the_readme_lists_every_page():
    assert set(re.findall(r"^\| \[.*?\]\((.*?)\)", prose(PAGES[0]), re.MULTILINE)) == {
        f"docs/{page.name}" for page in PAGES[1:]
    }
