"""The models do as the datasheets say, and object to what they do not allow."""

import pytest

from ledchips_tools import paths, program
from ledchips_tools.models import IS31FL3193, M13551, SN3112, SN3218, ChipError, Line


def write(chip, *transfers):
    for transfer in transfers:
        assert chip.start(read=False)
        for byte in bytes.fromhex(transfer):
            chip.receive(byte, 0)


def test_the_models_import_nothing_from_the_drivers():
    for source in paths.sources(paths.GUEST.parent / "models").values():
        assert not any(name.startswith("ledchips") for name in program.imports(source.decode()))


def test_sn3218_holds_updates_shuts_down_and_resets():
    chip = SN3218()
    write(chip, "00 01", "01 0a 0b 0c", "13 05")
    assert not any(chip.light(0))
    write(chip, "16 ff")
    assert chip.light(0)[:4] == [10, 0, 12, 0]
    write(chip, "00 00")
    assert not any(chip.light(0))
    write(chip, "00 01")
    assert chip.light(0)[0] == 10
    write(chip, "17 ff", "00 01", "16 00")
    assert not any(chip.light(0))


def test_a_chip_is_dark_and_deaf_while_sdb_is_low():
    chip = IS31FL3193()
    write(chip, "00 20", "04 ff 00 00 00")
    assert chip.milliamps(0) == pytest.approx(42 * 255 / 256)
    chip.sdb = False
    assert not chip.start(read=False) and not any(chip.light(0))


def test_3193_times_wait_for_their_own_update_and_0x21_is_off():
    chip = IS31FL3193()
    write(chip, "10 e2", "04 ff", "07 00", "00 21")
    assert (chip.times(0)[1:3], chip.light(0)) == ([0.13, 0], [0, 0, 0])
    write(chip, "1c 00")
    assert chip.times(0)[1:3] == [16.64, 0.13]


@pytest.mark.parametrize(
    ("model", "transfer"),
    [(SN3218, t) for t in ("18 00", "00 02", "13 40", "17 00 00")]
    + [(SN3112, t) for t in ("03 00", "0c 00 00", "15 00", "13 04")]
    + [
        (IS31FL3193, t)
        for t in ("08 00", "07 01", "1c 01", "2f ff", "01 03", "0a b0", "10 12", "16 16", "03 01", "1d 08")
    ],
)
def test_unlisted_registers_and_reserved_codes(model, transfer):
    with pytest.raises(ChipError):
        write(model(), transfer)


@pytest.mark.parametrize("model", [SN3218, SN3112, IS31FL3193])
def test_a_read(model):
    with pytest.raises(ChipError, match="read"):
        model().start(read=True)


def send(chain, bits, start=0, period=1516, width=700, rest=Line.RELEASED):
    for i, bit in enumerate(bits):
        chain.drive(Line(int(bit)), start + i * period)
        chain.drive(rest, start + i * period + width)
    return start + (len(bits) - 1) * period + width


def test_m13551_latches_after_0_4_ms_and_shifts_words_down_the_chain():
    chain = M13551(2)
    end = send(chain, "111111110000000010000000"[::-1])
    assert not chain.settle(end + 399_999) and not any(chain.light(0))
    assert chain.settle(end + 400_000) and chain.light(0) == [255, 0, 128, 0, 0, 0]
    chain.settle(send(chain, "1" + "0" * 23, end + 400_000) + 400_000)
    assert chain.light(0) == [0, 0, 1, 255, 0, 128]


@pytest.mark.parametrize(
    ("timing", "message"),
    [
        ({"period": 1515}, "660 kHz"),
        ({"width": 49}, "50 ns"),
        ({"width": 1467}, "50 ns"),
        ({"period": 401_000}, "inside a word"),
        ({"rest": Line.PULLED}, "pull resistor"),
        ({"rest": Line.LOW}, "without resting"),
    ],
)
def test_m13551_timing_rules(timing, message):
    with pytest.raises(ChipError, match=message):
        send(M13551(1), "1" * 24, **timing)
