from ledchips import gamma
from ledchips_tools.gamma import literal
from support import GAMMA, ROOT

# From the SN3112's datasheet.
STEPS_32 = """0 1 2 4 6 10 13 18 22 28 33 39 46 53 61 69 78 86 96 106 116 126 138 149 161 173 186 199 212 226 240 255"""
STEPS_64 = """0 1 2 3 4 5 6 7 8 10 12 14 16 18 20 22 24 26 29 32 35 38 41 44 47 50 53 57 61 65 69 73 77 81 85 89 94 99
104 109 114 119 124 129 134 140 146 152 158 164 170 176 182 188 195 202 209 216 223 230 237 244 251 255"""


def test_the_default_is_its_formula_as_the_tool_prints_it():
    assert list(gamma.DEFAULT) == GAMMA
    assert literal(gamma.table(1.8)) in (ROOT / "lib/ledchips/gamma.py").read_text()


def test_the_datasheets_steps():
    assert list(gamma.STEPS_32) == list(map(int, STEPS_32.split()))
    assert list(gamma.STEPS_64) == list(map(int, STEPS_64.split()))


def test_tables_of_other_exponents(start, runtime):
    s = start(runtime)
    s.run("from ledchips import gamma")
    assert s.value("gamma.table(1)") == bytes(range(256))
    steep = s.value("gamma.table(2.8)")
    assert (steep[0], steep[1], steep[128], steep[255]) == (0, 1, 37, 255)
