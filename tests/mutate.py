"""`make mutate` breaks each constant of the drivers and what times them in turn, and lists those that no test notices.

A constant is a number or a byte in an assignment outside any function: registers, bits, tables and times.
Name modules to try only those. It works on a copy, and needs the firmware images.
"""

import ast
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[1]

I2C = "lib/test_sn3218.py lib/test_is31fl3193.py lib/test_chip.py lib/test_effects.py lib/test_bad_input.py"
FAULTS = "lib/test_linux.py lib/test_faults.py"
BITBANG = "lib/test_bitbang.py"
PIO = "firmware/test_backends.py"
PORTS = f"{BITBANG} lib/test_ports.py lib/test_pio.py"
DIM = "lib/test_chip.py lib/test_dim_light.py lib/test_heap.py"
EFFECTS = "lib/test_effects.py lib/test_dim_light.py lib/test_heap.py"
BACKGROUND = f"{EFFECTS} lib/test_background.py lib/test_timers.py lib/test_status_lights.py"
TESTS = {
    "drivers/sn3218": f"{I2C} {FAULTS} lib/test_drivers.py",
    "drivers/is31fl3193": f"{I2C} {FAULTS} lib/test_drivers.py",
    "sn3218": I2C,
    "_core/link": "lib/test_own_chip.py",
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
    "_motion/failures": "lib/test_failing_bus.py lib/test_background.py",
    "_motion/runner": BACKGROUND,
    "_motion/steps": BACKGROUND,
    "_motion/effect": EFFECTS,
    "_motion/basic": f"{EFFECTS} lib/test_status_lights.py",
}
UNMUTATED = (
    "TYPE_CHECKING",
    "background_us",  # a microsecond more of waiting
)


def mutants(source):
    """Each broken version of a module, and what was broken."""
    tree = ast.parse(source)
    classes = [node for node in tree.body if isinstance(node, ast.ClassDef)]
    for statement in (node for scope in (tree, *classes) for node in scope.body if isinstance(node, ast.Assign)):
        name = ast.unparse(statement.targets[0])
        for node in ast.walk(statement.value):
            if name in UNMUTATED or not isinstance(node, ast.Constant):
                continue
            right = node.value
            for node.value in wrong_values(name, right):
                yield f"{name}: {right!r} to {node.value!r}", ast.unparse(tree)
            node.value = right


def wrong_values(name, value):
    if isinstance(value, bytes):
        return [value[:i] + bytes([value[i] ^ 4]) + value[i + 1 :] for i in range(len(value))]
    if type(value) not in (int, float):
        return []
    if name.endswith(("_NS", "_US", "_MS")) and "_MIN" not in name:  # one more would break no rule
        return [2 * value if "_MAX" in name else 0]
    return [value + (4 if name.startswith("_PIO") else 1)]  # any byte of a FIFO's word is that FIFO


def survives(mutant):
    module, change, source = mutant
    with tempfile.TemporaryDirectory() as folder:
        for part in ("lib", "tools", "tests", "boards"):
            shutil.copytree(ROOT / part, Path(folder, part), ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", folder)
        Path(folder, "lib/ledchips", f"{module}.py").write_text(source)
        command = [sys.executable, "-m", "pytest", "-x", *(f"tests/{name}" for name in TESTS[module].split())]
        if PIO in TESTS[module]:
            command += ["-k", "not pico" if "rp2pio" in module else "not circuitpython"]
        environment = os.environ | {"PYTHONPATH": f"{folder}/lib{os.pathsep}{folder}/tools"}
        try:
            passed = (
                subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=900).returncode == 0
            )
        except subprocess.TimeoutExpired:
            passed = False
    print("SURVIVED" if passed else "noticed ", module, change, flush=True)
    return passed


if __name__ == "__main__":
    everything = [
        (module, *mutant)
        for module in sys.argv[1:] or TESTS
        for mutant in mutants((ROOT / "lib/ledchips" / f"{module}.py").read_text())
    ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        survivors = sum(pool.map(survives, everything))
    print(f"{len(everything) - survivors} of {len(everything)} were noticed.")
    sys.exit(bool(survivors))
