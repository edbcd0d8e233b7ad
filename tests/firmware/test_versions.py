"""A short check on every further image in the firmware folder. Each image boots once."""

import pytest

from ledchips_tools import paths
from ledchips_tools.sim import wiring
from ledchips_tools.sim._emulator import uf2

IMAGES = sorted([*paths.FIRMWARE.glob("micropython-*.uf2"), *paths.FIRMWARE.glob("circuitpython-*.uf2")])
BACKENDS = {"pico": ["pio", "thumb", "viper", "python"], "circuitpython": ["pio", "python"]}

FIVE_CHIPS = """
import gc, time, wiring
from ledchips import SN3218, SN3112, IS31FL3193, SN3193, M13551
chips = [SN3218(wiring.i2c), SN3112(wiring.second_i2c), IS31FL3193(wiring.i2c), SN3193(wiring.i2c, address=0x6B)]
chips.append(M13551(wiring.data, 2))
for chip, colour in zip(chips, ("red", "green", "blue", 0xFF00FF, 0xFFFF00)):
    chip.pixels.fill(colour)
"""

ALLOCATED = """
def allocated(row):
    pixels = row.pixels
    before = gc.mem_alloc()
    row.fill(100)
    row[0] = 255
    pixels[0] = 0x102030
    return gc.mem_alloc() - before
"""


def lights(board):
    board.idle(0.005)
    return {label.split()[0]: model.light(board.rig.now) for label, model in board.rig.models().items()}


def check_five_chips(board):
    board.run(FIVE_CHIPS)
    assert lights(board) == {
        "SN3218": [255, 0, 0] * 6,
        "SN3112-09": [0, 255, 0] * 3,
        "IS31FL3193": [0, 0, 255],
        "SN3193": [255, 0, 255],
        "M13551": [0, 255, 255] * 2,
    }
    board.run(ALLOCATED)
    assert board.value("[allocated(chip) for chip in chips]") == [0] * 5
    assert board.value("chips[-1].backend, chips[-1].deinit()") == ("pio", None)


def check_backend(board, backend):
    board.run(f"chain = M13551(wiring.data, 2, gamma=None, backend={backend!r}); chain[:] = range(120, 126)")
    assert (board.value("chain.backend"), lights(board)["M13551"]) == (backend, list(range(120, 126)))
    assert board.value("allocated(chain), chain.deinit()") == (0, None), backend


def check_background_effect(board):
    board.run("from ledchips.effects import Blink\nchips[0].fill(0)\neffect = Blink(chips[0], 255, period=0.2).start()")
    seen = []
    for _ in range(50):
        light = lights(board)["SN3218"]
        seen += [light] * (light not in seen[-1:])
    assert seen == [[255] * 18, [0] * 18, [255] * 18]
    assert board.value("effect.running, effect.error") == (True, None)


@pytest.mark.parametrize("image", IMAGES, ids=lambda image: image.stem)
def test_a_further_firmware(start, image):
    runtime = uf2.read(image).runtime
    board = start(runtime, wiring.wired(wiring.FIVE_CHIPS), firmware=image)
    check_five_chips(board)
    for backend in BACKENDS[runtime]:
        check_backend(board, backend)
    if runtime == "pico":
        assert board.value("__import__('sys').modules['ledchips.sn3218'].__file__").endswith(".mpy")
        check_background_effect(board)
