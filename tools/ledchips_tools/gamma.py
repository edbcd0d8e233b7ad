"""`python -m ledchips_tools.gamma [EXPONENT]` prints a gamma table as a `bytes` literal."""

import sys

from ledchips.gamma import table


def literal(values: bytes) -> str:
    rows = ("".join(f"\\x{value:02x}" for value in values[at : at + 16]) for at in range(0, len(values), 16))
    return "(\n" + "".join(f'    b"{row}"\n' for row in rows) + ")"


if __name__ == "__main__":
    print(literal(table(float(sys.argv[1]) if sys.argv[1:] else 1.8)))
