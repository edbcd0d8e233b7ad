"""`make mutate` breaks each constant of the drivers and what times them in turn, and lists those that no test notices.

A constant is a number or a byte in an assignment outside any function: registers, bits, tables and times.
Name modules to try only those. It works on a copy, and needs the firmware images.
Neighbouring constants are mostly noticed by one test, so the test that noticed the last is tried first.
"""

import ast
import itertools
import multiprocessing
import os
import queue
import shutil
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROCESSES = multiprocessing.get_context("forkserver")  # starting pytest takes longer than most tests do
HANG = "a hang"

I2C = "lib/test_sn3218.py lib/test_is31fl3193.py lib/test_chip.py lib/test_effects.py lib/test_bad_input.py"
FAULTS = "lib/test_linux.py lib/test_faults.py"
BITBANG = "lib/test_bitbang.py"
PIO = "firmware/test_backends.py"
PORTS = f"{BITBANG} lib/test_ports.py lib/test_pio.py"
DIM = "lib/test_chip.py lib/test_dim_light.py lib/test_heap.py"
EFFECTS = "lib/test_effects.py lib/test_dim_light.py lib/test_heap.py"
BACKGROUND = f"{EFFECTS} lib/test_background.py lib/test_timers.py lib/test_status_lights.py"
TESTS = {
    "drivers/sn3218": f"lib/test_drivers.py {FAULTS} {I2C}",
    "drivers/is31fl3193": f"lib/test_drivers.py {FAULTS} {I2C}",
    "sn3218": I2C,
    "_core/foreign": "lib/test_own_chip.py",
    "_ports/pins": f"{FAULTS} {PORTS}",
    "_core/stages": DIM,
    "_ports/bus": FAULTS,
    "_ports/clock": EFFECTS,
    "drivers/m13551/_pads": PORTS,
    "drivers/m13551/__init__": "lib/test_m13551.py lib/test_bad_input.py",
    "drivers/m13551/_bitbang": BITBANG,
    "drivers/m13551/_viper": BITBANG,
    "drivers/m13551/_thumb": BITBANG,
    "drivers/m13551/_wire": PIO,
    "drivers/m13551/_pio": f"lib/test_pio.py {PIO}",
    "drivers/m13551/_rp2pio": f"lib/test_pio.py {PIO}",
    "_ports/timer": BACKGROUND,
    "_ports/ticker": "lib/test_timers.py firmware/test_esp32.py",
    "_motion/frame": BACKGROUND,
    "_motion/display": "lib/test_failing_bus.py lib/test_background.py",
    "_motion/runner": BACKGROUND,
    "_motion/steps": BACKGROUND,
    "_motion/blocking": EFFECTS,
    "_motion/periodic": f"{EFFECTS} lib/test_status_lights.py",
}
UNMUTATED = (
    "TYPE_CHECKING",
    "background_us",  # a microsecond more of waiting
)


def mutants(source):
    """Each broken version of a module, and what was broken.

    The rest keeps its text: `ast.unparse` would put brackets in `a, b = b, a`, where MicroPython then allocates.
    """
    tree, lines = ast.parse(source), source.encode().splitlines(keepends=True)
    classes = [node for node in tree.body if isinstance(node, ast.ClassDef)]
    for statement in (node for scope in (tree, *classes) for node in scope.body if isinstance(node, ast.Assign)):
        name = ast.unparse(statement.targets[0])
        for node in ast.walk(statement.value):
            if name in UNMUTATED or not isinstance(node, ast.Constant):
                continue
            before = b"".join([*lines[: node.lineno - 1], lines[node.lineno - 1][: node.col_offset]]).decode()
            after = b"".join([lines[node.end_lineno - 1][node.end_col_offset :], *lines[node.end_lineno :]]).decode()
            for index, wrong in enumerate(wrong_values(name, node.value)):
                change = f"byte {index}" if isinstance(wrong, bytes) else f"{node.value} to {wrong}"
                yield f"{name}: {change}", f"{before}{wrong!r}{after}"


def wrong_values(name, value):
    if isinstance(value, bytes):
        return [value[:i] + bytes([value[i] ^ 4]) + value[i + 1 :] for i in range(len(value))]
    if type(value) not in (int, float):
        return []
    if name.endswith(("_NS", "_US", "_MS")) and "_MIN" not in name:  # one more would break no rule
        return [2 * value if "_MAX" in name else 0]
    return [value + (4 if name.startswith("_PIO") else 1)]  # any byte of a FIFO's word is that FIFO


class Search:
    """A plugin that runs one case of every test before a second case of any, and names what fails."""

    def __init__(self, pipe):
        self.pipe = pipe

    def pytest_collection_modifyitems(self, items):
        cases = Counter()

        def turn(item):
            cases[item.function] += 1
            return cases[item.function]

        items.sort(key=turn)

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self.pipe.send(report.nodeid)

    def pytest_collectreport(self, report):
        if report.failed:
            self.pipe.send(report.nodeid)


def run_tests(folder, arguments, pipe):
    """In a process of its own, which has imported nothing of the project's."""
    os.chdir(folder)
    sys.path[:0] = paths = [str(folder / "lib"), str(folder / "tools")]
    os.environ["PYTHONPATH"] = os.pathsep.join([*paths, *filter(None, [os.getenv("PYTHONPATH")])])
    sys.dont_write_bytecode = False
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    sys.exit(pytest.main(["-x", "--tb=no", "--basetemp=temporary", *arguments], plugins=[Search(pipe)]))


class Copy:
    """A copy of the project, for one mutant at a time."""

    def __init__(self, folder):
        self.folder, self.seconds = folder, itertools.count()
        for part in ("lib", "tools", "tests", "boards"):
            shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", folder)

    def write(self, module, source):
        path = self.folder / "lib/ledchips" / f"{module}.py"
        path.write_text(source)
        os.utime(path, (0, next(self.seconds)))  # Python knows stale bytecode only by the size and the second

    def first_failure(self, arguments):
        """The name of the first test that fails, or None."""
        failures, pipe = PROCESSES.Pipe(duplex=False)
        process = PROCESSES.Process(target=run_tests, args=(self.folder, arguments, pipe))
        process.start()
        process.join(900)
        if process.exitcode is None:
            process.kill()
            return HANG
        if failures.poll():
            return failures.recv()
        assert process.exitcode == 0, f"pytest ended with {process.exitcode}: {arguments}"
        return None


def source_of(module):
    return (ROOT / "lib/ledchips" / f"{module}.py").read_text()


def survives(copies, killers, mutant):
    """`killers` has the test that noticed each module's last mutant."""
    module, change, source = mutant
    everything = [f"tests/{name}" for name in TESTS[module].split()]
    if PIO in TESTS[module]:
        everything += ["-k", "not pico" if "rp2pio" in module else "not circuitpython"]
    copy, likeliest = copies.get(), killers.get(module)
    try:
        copy.write(module, source)
        killer = (likeliest and copy.first_failure([likeliest])) or copy.first_failure(everything)
        copy.write(module, source_of(module))
        if killer not in (None, HANG, likeliest):
            assert not copy.first_failure([killer]), f"{killer} fails with nothing broken"
            killers[module] = killer
    finally:
        copies.put(copy)
    print(f"noticed  {module} {change}, by {killer}" if killer else f"SURVIVED {module} {change}", flush=True)
    return not killer


def main(modules):
    everything = [(module, *mutant) for module in modules for mutant in mutants(source_of(module))]
    PROCESSES.set_forkserver_preload(["pytest", "hypothesis", "xdist.plugin"])
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        copies = queue.Queue()
        for number in range(os.cpu_count()):
            copies.put(Copy(Path(folder, str(number))))
        survivors = sum(pool.map(partial(survives, copies, {}), everything))
    print(f"{len(everything) - survivors} of {len(everything)} were noticed.")
    return bool(survivors)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or TESTS))
