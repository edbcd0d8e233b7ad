"""Reads Python source however an editor saved it. A board takes plain UTF-8 and nothing else."""

import ast
import codecs
import contextlib
import locale
import re
import sys
from pathlib import Path

from . import ToolError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARATION = re.compile(r"\A((?:[ \t]*(?:#.*)?\r?\n)??[ \t]*#.*?coding[:=][ \t]*)([-\w.]+)", re.ASCII)  # PEP 263
_WESTERN = "cp1252"
# What other text looks like when it is read as Western: a run of accents, a sign inside a word, or garbled UTF-8.
_NOT_WESTERN = re.compile(r"[À-ÿ]{3}|[^\0-\x7f]{4}|[A-Za-zÀ-ÿ][¡-©«¬¯±³¶¸-º¼-¿×÷ˆ˜†‡‰][a-zß-ÿ]|[ÂÃ][\x80-¿]|â€")


def read_source(path: Path) -> str:
    """A file's text, with no byte-order mark, and declaring no encoding but UTF-8."""
    data = path.read_bytes().removeprefix(codecs.BOM_UTF8)
    text = _decode(data, _evident(data))
    if text is None:
        text = _from_code_page(path, data)
    return _DECLARATION.sub(r"\1utf-8", text)


def _decode(data: bytes, encodings: list[str]) -> str | None:
    for encoding in encodings:
        with contextlib.suppress(UnicodeError, LookupError):
            if "\0" not in (text := data.decode(encoding)):
                return text
    return None


def _evident(data: bytes) -> list[str]:
    """The encodings that a file gives evidence of, best first."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    if data.count(0) > len(data) // 4:  # UTF-16 with no mark: source is mostly ASCII, whose high bytes are zero
        return ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    declared = _DECLARATION.match(data.decode("latin-1"))
    return ["utf-8", declared[2]] if declared else ["utf-8"]


def _from_code_page(path: Path, data: bytes) -> str:
    """Nothing in a file names its code page. Take Windows' own, or elsewhere the Western one if the text suits it."""
    own = locale.getpreferredencoding(False)
    page = own if re.fullmatch(r"cp\d{3,4}", own) else _WESTERN
    if _is_ascii_but_for_comments(data):
        return data.decode(page, "replace")
    text = _decode(data, [page])
    if text is None or (page == _WESTERN and _NOT_WESTERN.search(text)):
        line = next((n for n, text in enumerate(data.splitlines(), 1) if not text.isascii()), 1)
        raise ToolError(
            f"Cannot tell the encoding of {path}, line {line}: save it as UTF-8, "
            "or name its code page in a first line such as `# coding: cp1251`."
        )
    print(f"{path} is not UTF-8, so it was read as Windows code page {page[2:]}.", file=sys.stderr)
    return text


def _is_ascii_but_for_comments(data: bytes) -> bool:
    try:
        return ast.unparse(ast.parse(data.decode("ascii", "replace"))).isascii()
    except (SyntaxError, ValueError):
        return False
