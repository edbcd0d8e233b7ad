"""Where the project's files are, in a checkout and in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = (_PACKAGE / "boards").is_dir()
_ROOT = _PACKAGE if _INSTALLED else _PACKAGE.parents[1]

LIBRARY = (_PACKAGE.parent if _INSTALLED else _ROOT / "lib") / "ledchips"
BOARDS = _ROOT / "boards"
EXAMPLES = _ROOT / "examples"
GUEST = _PACKAGE / "guest"
FIRMWARE = Path.home() / ".cache" / "ledchips" / "firmware"


def wiring(board: str) -> Path:
    """The wiring file for a MicroPython board name, or for "circuitpython"."""
    if board == "circuitpython":
        return BOARDS / "wiring_circuitpython.py"
    return BOARDS / board / "wiring.py"


def sources(folder: Path, prefix: str = "") -> dict[str, bytes]:
    """A folder's Python files, keyed by `prefix` and their names."""
    return {prefix + path.name: path.read_bytes() for path in sorted(folder.glob("*.py"))}


def lay_out(files: dict[str, bytes], folder: Path) -> None:
    """Write files, keyed by relative path, under a folder."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
