"""`python -m ledchips_tools.bench [PART...]` prints the table, and fails if a target is missed."""

import sys

from .. import ToolError
from . import animation, drivers, memory

_PARTS = {
    part.__name__: part
    for part in (
        drivers.sn3218,
        drivers.rates,
        drivers.chains,
        animation.effects,
        animation.dither,
        animation.circuitpython,
        drivers.soak,
        memory.heap,
    )
}


def main(names: list[str]) -> int | str:
    if set(names) - set(_PARTS):
        return f"The parts are {', '.join(_PARTS)}."
    print("| Work | Result | Target |\n|---|---|---|")
    missed = 0
    try:
        for name in names or _PARTS:
            for row in _PARTS[name]():
                print(f"| {row.work} | {row.result} | {row.target}{'' if row.met else ': MISSED'} |", flush=True)
                missed += not row.met
    except ToolError as error:
        return str(error)
    return f"{missed} missed." if missed else 0


sys.exit(main(sys.argv[1:]))
