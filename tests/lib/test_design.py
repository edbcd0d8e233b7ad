"""The rules of the layout, which docs/development.md gives."""

import ast
import graphlib
import importlib
import inspect
import re

import pytest

import ledchips
from ledchips_tools import library

SOURCES = {module: library.source(module).decode() for module in library.MODULES}
FUNCTIONS, IMPORTS = (ast.FunctionDef, ast.AsyncFunctionDef), (ast.Import, ast.ImportFrom)
BENEATH = "_core/(?!chip|i2c)|_kernels/|_ports/"


def imports(module):
    """What a module imports itself. What it leaves to `load` does not count."""
    late = {name.replace(".", "/") for name in re.findall(r'load\("ledchips\.([\w.]+)"', SOURCES[module])}
    return library.needs(module) - late


def test_there_are_at_most_60_modules_above_the_drivers():
    assert len([module for module in SOURCES if not module.startswith("drivers/")]) <= 60


def functions(modules):
    trees = (ast.parse(SOURCES[module]) for module in modules)
    return [node for tree in trees for node in ast.walk(tree) if isinstance(node, FUNCTIONS)]


def test_no_function_has_over_45_lines():
    assert [function.name for function in functions(SOURCES) if function.end_lineno - function.lineno >= 45] == []


def test_only_modules_that_are_built_in_or_imported_already_are_imported_inside_a_function():
    above = functions(module for module in SOURCES if not module.startswith("drivers/"))
    inside = [node for function in above for node in ast.walk(function) if isinstance(node, IMPORTS)]
    assert set(map(ast.unparse, inside)) == {
        "import asyncio",
        "import digitalio",
        "from micropython import schedule",
        "from .digitalio_pin import DigitalioPin",
    }


@pytest.mark.parametrize("driver", ["sn3218", "is31fl3193", "m13551"])
def test_a_driver_imports_nothing_outside_itself(driver):
    own = {module for module in SOURCES if module.startswith(f"drivers/{driver}")}
    assert own and {need for module in own for need in library.needs(module)} <= own
    assert not own & containing(r"(from|import) (ledchips|\.\.)")


def test_only_drivers_name_registers():
    assert all(module.startswith("drivers/") for module in containing(r"\b_(SHUTDOWN|PWM|LED_CONTROL|RESET)\b"))


def test_no_import_closes_a_circle():
    graph = {module: imports(module) for module in SOURCES}
    for module, needs in graph.items():  # a package's module does not import the package by lying in it
        if "from . import" not in SOURCES[module]:
            needs.discard(module.rpartition("/")[0] + "/__init__")
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(SOURCES)


@pytest.mark.parametrize(
    ("layer", "allowed"),
    [
        ("_ports/", "_ports/"),
        ("_kernels/", "_kernels/|_ports/"),
        ("_core/", "_core/|_kernels/|_ports/|gamma"),
        ("layer|pixels|group|channels|pwmchannel|color|gamma", f"{BENEATH}|pixels|channels|color"),
        ("_motion/", f"{BENEATH}|_motion/|gamma"),
        ("effects/", f"{BENEATH}|_motion/|effects/|background|pixels|channels|color"),
    ],
)
def test_each_layer_imports_only_what_is_beneath_it(layer, allowed):
    modules = [module for module in SOURCES if re.match(layer, module)]
    assert modules
    assert [(one, other) for one in modules for other in imports(one) if not re.match(allowed, other)] == []


def containing(pattern):
    return {module for module, source in SOURCES.items() if re.search(pattern, source)}


def test_only_the_ports_and_the_back_ends_ask_where_they_run():
    asking = containing(r"sys\.(implementation|platform)|(from|import) (machine|rp2|_thread|digitalio|supervisor)")
    assert asking and all(module.startswith(("_ports/", "drivers/m13551/_")) for module in asking)


def test_only_the_loader_imports_by_a_string():
    assert containing("__import__") == {"_core/__init__", "_core/names"}


def test_what_small_ports_lack_is_kept_off_their_path():
    assert containing(r"async def") == {"_motion/play"}
    nodes = (node for source in SOURCES.values() for node in ast.walk(ast.parse(source)))
    assert not {node.attr for node in nodes if isinstance(node, ast.Attribute)} & {"indices", "__name__"}


def test_every_public_name_has_a_docstring():
    missing = []
    for name in library.PUBLIC:
        module = importlib.import_module(f"ledchips.{name}")
        for key in dir(module):
            value = getattr(module, key)
            if key.startswith("_") or not getattr(value, "__module__", "").startswith(
                (module.__name__, "ledchips._motion")
            ):
                continue
            members = [getattr(value, k) for k in dir(value) if k[0] != "_"] if inspect.isclass(value) else []
            documented = [module, value, *(m for m in members if callable(m) or isinstance(m, property))]
            missing += [(name, key, thing) for thing in documented if not thing.__doc__]
    assert not missing


def test_the_hints_for_misplaced_names_know_them_all(start):
    s = start("micropython")
    for module in ("background", "effects", "products", "color"):
        package = getattr(ledchips, module)
        for name in dir(package):
            if (
                name[0] != "_"
                and name != "stop"
                and not (module == "effects" and hasattr(ledchips.background, name))
                and (
                    name in getattr(package, "__all__", ())
                    or package.__name__ == getattr(getattr(package, name), "__module__", "")
                )
            ):
                s.run(f"try:\n from ledchips import {name}\nexcept AttributeError as error:\n hint = str(error)")
                assert s.value("hint").endswith(f"from ledchips.{module} import {name}")
