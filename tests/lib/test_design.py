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
TREES = {module: ast.parse(source) for module, source in SOURCES.items()}
# Lowest first. The public modules share the top with `_motion`, whose effects they start and which draws on them.
LAYERS = "_ports/", "_kernels/", ("_core/", "gamma"), ""


def imported(module, node):
    """The library's modules that the `import` statements in a part of a module name, apart from those for types."""
    match node:
        case ast.If(test=ast.Name(id="TYPE_CHECKING"), orelse=children):
            pass
        case ast.ImportFrom(level=level, module=dotted, names=names) if level:
            path = module.split("/")[:-level] + (dotted.split(".") if dotted else [])
            for alias in names:
                candidates = [*path, alias.name], [*path, alias.name, "__init__"], path, [*path, "__init__"]
                yield next(name for name in map("/".join, candidates) if name in SOURCES)
            return
        case _:
            children = ast.iter_child_nodes(node)
    for child in children:
        yield from imported(module, child)


GRAPH = {module: set(imported(module, tree)) - {module} for module, tree in TREES.items()}


def functions(module):
    return [node for node in ast.walk(TREES[module]) if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)]


def test_no_function_has_over_45_lines():
    assert [one.name for module in SOURCES for one in functions(module) if one.end_lineno - one.lineno >= 45] == []


def test_only_the_ports_and_the_drivers_import_a_module_of_ours_inside_a_function():
    above = [module for module in SOURCES if not module.startswith(("_ports/", "drivers/"))]
    assert [(module, one.name) for module in above for one in functions(module) if any(imported(module, one))] == []


@pytest.mark.parametrize("driver", ["sn3218", "is31fl3193", "m13551"])
def test_a_driver_imports_nothing_outside_itself(driver):
    own = {module for module in SOURCES if module.startswith(f"drivers/{driver}")}
    assert own and {need for module in own for need in library.needs(module)} <= own
    assert not own & containing(r"(from|import) (ledchips|\.\.)")


def test_only_drivers_name_registers():
    assert all(module.startswith("drivers/") for module in containing(r"\b_(SHUTDOWN|PWM|LED_CONTROL|RESET)\b"))


def test_no_import_closes_a_circle():
    assert len(list(graphlib.TopologicalSorter(GRAPH).static_order())) == len(SOURCES)


def test_no_module_imports_from_a_layer_above_its_own():
    def height(module):
        return next(i for i, layer in enumerate(LAYERS) if module.startswith(layer))

    assert {height(module) for module in SOURCES} == set(range(len(LAYERS)))
    assert [(one, other) for one in GRAPH for other in GRAPH[one] if height(other) > height(one)] == []


def containing(pattern):
    return {module for module, source in SOURCES.items() if re.search(pattern, source)}


def test_only_the_ports_and_the_back_ends_ask_where_they_run():
    asking = containing(r"sys\.(implementation|platform)|(from|import) (machine|rp2|_thread|digitalio|supervisor)")
    assert asking and all(module.startswith(("_ports/", "drivers/m13551/_")) for module in asking)


def reached_from(module):
    return {module}.union(*map(reached_from, GRAPH[module]))


def test_what_small_ports_lack_is_kept_off_their_path():
    needed = {need for module in ("sn3218", "background") for need in reached_from(module)}
    assert not containing("async def") & needed
    nodes = (node for tree in TREES.values() for node in ast.walk(tree))
    assert not {node.attr for node in nodes if isinstance(node, ast.Attribute)} & {"indices", "__name__"}


def test_every_public_name_has_a_docstring():
    missing = []
    for name in library.PUBLIC:
        module = importlib.import_module(f"ledchips.{name}")
        for key in dir(module):
            value = getattr(module, key)
            ours = getattr(value, "__module__", "").startswith(module.__name__) or key in getattr(module, "__all__", ())
            if key.startswith("_") or not ours:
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
