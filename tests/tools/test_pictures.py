"""However a chain is fitted to a terminal or a picture, a lit pixel shows."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageDraw

from ledchips_tools import models
from ledchips_tools.sim import Rig, wiring
from ledchips_tools.sim._pictures import animation, picture
from ledchips_tools.sim._pictures.recording import Recording
from ledchips_tools.sim._terminal.rows import rows


class Chain(models.M13551):
    """One chip of it is lit red."""

    def __init__(self, n, lit, duty=255):
        super().__init__(n)
        self.lit, self.duty = lit, duty

    def light(self, now):
        return [self.duty * (output == 3 * self.lit + 2) for output in range(3 * self.n)]


def with_chain(chain, rig=None):
    rig = rig or Rig()
    rig.add_chain(chain, 2)
    return rig


def text(rig, width, height):
    return ["".join(piece for _, piece in row) for row in rows(rig, width, height)]


def test_sixty_chips_wrap_at_80_columns():
    first, second = text(with_chain(Chain(60, 41)), 80, 24)
    assert first.endswith(" mA  " + "·" * 40) and second.split() == ["40", "·█" + "·" * 18]


@given(st.integers(1, 4096), st.integers(0, 4095), st.integers(20, 200), st.integers(10, 60))
def test_on_any_terminal_the_rows_fit_and_show_the_dimmest_pixel(n, lit, width, height):
    lines = text(with_chain(Chain(n, lit % n, duty=1), wiring.wired(wiring.FIVE_CHIPS)), width, height)
    assert len(lines) <= height // 2 and max(map(len, lines)) < width
    assert sum("█" in line for line in lines) == 1


@pytest.mark.parametrize(("save", "name"), [(picture.save, "light.png"), (animation.save, "light.gif")])
def test_a_picture_of_a_long_chain_shows_one_lit_chip(tmp_path, save, name):
    save(Recording(with_chain(Chain(400, 101))), tmp_path / name)
    assert (255, 0, 0) in {colour for _, colour in Image.open(tmp_path / name).convert("RGB").getcolors(10_000)}


@pytest.mark.parametrize(("save", "name"), [(picture.save, "light.png"), (animation.save, "light.gif")])
def test_a_run_that_lit_nothing_still_has_a_picture(tmp_path, save, name):
    save(Recording(Rig()), tmp_path / name)
    assert Image.open(tmp_path / name).format == name[-3:].upper()


def test_a_long_runs_axis_is_in_plain_numbers_inside_the_picture(tmp_path, monkeypatch):
    labels, draw_text = {}, ImageDraw.ImageDraw.text

    def note(draw, at, label, fill, font, anchor=None):
        labels[label] = draw.textbbox(at, label, font, anchor)[2]
        draw_text(draw, at, label, fill, font, anchor)

    monkeypatch.setattr(ImageDraw.ImageDraw, "text", note)
    recording = Recording(Rig())
    recording.rig.advance(540_000 * 10**9)
    picture.save(recording, tmp_path / "light.png")
    assert list(labels) == ["0 s", "135000 s", "270000 s", "405000 s", "540000 s"]
    assert max(labels.values()) < Image.open(tmp_path / "light.png").width
