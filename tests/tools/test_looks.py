"""A product is drawn as it looks, and a chain as a panel."""

import inspect

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from tests.tools.test_pictures import Chain, text

from ledchips_tools.sim import Rig, looks, wiring
from ledchips_tools.sim._pictures import animation, picture
from ledchips_tools.sim._pictures.recording import Recording
from ledchips_tools.sim._terminal.rows import GREY, rows
from ledchips_tools.sim.colours import TINTS

DARK = (0, 0, 0)


def test_every_product_has_a_look():
    from ledchips import products

    classes = {name for name, each in inspect.getmembers(products, inspect.isclass) if name[0] != "_"}
    assert {name for name in classes if getattr(products, name).__module__ == products.__name__} == set(looks.PRODUCTS)


@pytest.mark.parametrize("look", [*looks.PRODUCTS.values(), looks.FIRST_BATCH], ids=lambda look: look.name)
def test_each_light_of_a_product_shows_in_its_own_place_and_colour(led_board, look):
    from machine import I2C

    from ledchips import products

    product = getattr(products, look.name)(I2C(0), **({"swap_green_blue": True} if look is looks.FIRST_BATCH else {}))
    for caption, lamps in look.rows.items():
        for index, lamp in enumerate(lamps):
            if look.spiral:
                view, at = product.legs[int(caption[-1])], index
            elif "," in caption:
                view, at = getattr(product, look.lamp_name(caption, index)), 0
            else:
                view, at = getattr(product, caption), index
            for tint in lamp.values():
                product.off()
                view[at] = TINTS[tint] if len(lamp) == 3 else 255
                shown = look.colours(led_board.light(look.name))
                lit = {(row, n): c for row, colours in shown.items() for n, c in enumerate(colours) if c != DARK}
                assert lit == {(caption, index): TINTS[tint]}


def test_a_piglows_blue_ring_is_three_blue_lights(start, tmp_path):
    code = "import wiring\nfrom ledchips import products\nproducts.PiGlow(wiring.i2c).blue = 255"
    rig = wiring.AutoRig()
    rig.products = looks.named_in([code])
    start("cpython", rig).run(code)
    assert [[colour for colour, _ in row if colour not in ("", GREY)] for row in rows(rig, 80, 24)] == [["#0000ff"]] * 3
    assert text(rig, 80, 24)[0].startswith("PiGlow i2c0 0x54")
    for save, name in ((animation.save, "light.gif"), (picture.save, "light.png")):
        save(Recording(rig), tmp_path / name)
        colours = [colour for _, colour in Image.open(tmp_path / name).convert("RGB").getcolors(10_000)]
        assert any(b > r + 100 for r, _, b in colours) and not any(g > b + 100 for _, g, b in colours)


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("# a PiGlow", {}),
        ("PiGlow(a); Trilobot(b)", {0x54: None}),
        ("PiGlow(a); SN3218(b); DFRobotLCD1602(a)", {0x54: None, 0x6B: looks.PRODUCTS["DFRobotLCD1602"]}),
        ("DisplayOTron3000(a, swap_green_blue=True)", {0x54: looks.FIRST_BATCH}),
    ],
)
def test_a_product_is_taken_from_the_code_only_where_it_is_certain(code, wanted):
    assert looks.named_in([code]) == wanted


def test_chip_takes_a_products_name():
    rig = wiring.wired(["piglow:bus=1", "DisplayOTron3000:swap_green_blue=1", "WaveshareLCD1602"])
    assert set(rig.labelled()) == {"PiGlow i2c1 0x54", "DisplayOTron3000 i2c0 0x54", "WaveshareLCD1602 i2c0 0x6b"}
    assert rig.look(rig.buses[0].chips[0x54]) is looks.FIRST_BATCH


def panel(n, lit, width, serpentine=False):
    rig = Rig()
    rig.looks[rig.add_chain(Chain(n, lit), 2)] = looks.Matrix(width, serpentine)
    return rig


@pytest.mark.parametrize(("serpentine", "second"), [(False, "██· · "), (True, "· · ██")])
def test_a_panel_on_a_terminal(serpentine, second):
    assert [line[-6:] for line in text(panel(8, 3, 3, serpentine), 80, 24)] == ["· · · ", second, "· · · "]


@given(st.integers(1, 2048), st.integers(0, 2047), st.integers(1, 200), st.integers(20, 200), st.integers(10, 60))
def test_any_panel_fits_any_terminal_and_shows_its_lit_pixel(n, lit, across, width, height):
    lines = text(panel(n, lit % n, across, True), width, height)
    assert len(lines) <= height // 2 and max(map(len, lines)) < width
    assert sum(bool(set(line) & set("█▀▄")) for line in lines) == 1


@pytest.mark.parametrize(("save", "name"), [(picture.save, "light.png"), (animation.save, "light.gif")])
def test_in_a_picture_a_serpentine_panel_turns_at_the_end_of_a_row(tmp_path, save, name):
    def place(lit):
        save(Recording(panel(16, lit, 4, True)), tmp_path / name)
        image = Image.open(tmp_path / name).convert("RGB")
        return divmod(image.tobytes().index(b"\xff\0\0") // 3, image.width)

    (y0, x0), (y3, x3), (y4, x4) = map(place, (0, 3, 4))
    assert y0 == y3 < y4 and x0 < x3 == x4
