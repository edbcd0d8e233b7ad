"""`python -m ledchips_tools.bench [PART...]` prints a table for each part, and fails if a target is missed."""

import multiprocessing
import os
import sys

from .. import ToolError
from .parts import PARTS, measure


def main(names: list[str]) -> int | str:
    if set(names) - set(PARTS):
        return f"The parts are {', '.join(PARTS)}."
    names = names or list(PARTS)
    missed = 0
    try:
        # Time is emulated, so parts that run side by side do not disturb each other's figures.
        with multiprocessing.Pool(min(len(names), os.cpu_count() or 1)) as pool:
            for name, rows in zip(names, pool.imap(measure, names), strict=True):
                print(f"## {PARTS[name].title}\n\n| Work | Result | Target |\n|---|---|---|")
                for row in rows:
                    print(f"| {row.work} | {row.result} | {row.target}{'' if row.met else ': MISSED'} |")
                    missed += not row.met
                print(flush=True)
    except ToolError as error:
        return str(error)
    return f"{missed} missed." if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
