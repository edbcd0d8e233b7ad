"""How `ledchips run` and `ledchips deploy` read a program: its encoding, its syntax and its modules."""

import locale

import pytest

from ledchips_tools import ToolError, compilers, data_files, paths, program

WESTERN = "print('café, größer, 20 °C, 5 µs, “so”')\n"
RUSSIAN = "print('привет')\n"


@pytest.fixture
def read(tmp_path):
    def read(source, beside=None):
        paths.lay_out({"show.py": source} | (beside or {}), tmp_path)
        return program.read(tmp_path / "show.py")

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_a_program_and_its_modules_arrive_as_plain_utf8(read, capsys, encoding):
    found = read(f"import words\n{WESTERN}".encode(encoding), {"words.py": WESTERN.encode(encoding)})
    assert found == program.Program("show.py", f"import words\n{WESTERN}", {"words.py": WESTERN.encode()})
    assert ("code page 1252" in capsys.readouterr().err) == (encoding == "cp1252")


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8"])
def test_a_declared_code_page_is_used_if_it_is_true_and_no_longer_declared(read, encoding):
    text = "#!/usr/bin/env micropython\n# -*- coding: %s -*-\n" + RUSSIAN
    assert read((text % "cp1251").encode(encoding)).source == text % "utf-8"


def test_windows_own_code_page_is_used(read, monkeypatch):
    monkeypatch.setattr(locale, "getpreferredencoding", lambda _: "cp1251")
    assert read(RUSSIAN.encode("cp1251")).source == RUSSIAN


def test_a_code_page_does_not_matter_in_comments(read):
    assert read("x = 1  # привет\n".encode("cp1251")).source.startswith("x = 1  # ")


@pytest.mark.parametrize(
    "line",
    [
        RUSSIAN.encode("cp1251"),
        "print('こんにちは')".encode("cp932"),
        "print('biały')".encode("cp1250"),
        "print('é".encode() + "', 'é')".encode("cp1252"),
        b"\x89PNG\0\0\0\rIHDR",
    ],
)
def test_an_encoding_that_cannot_be_told(read, line):
    with pytest.raises(ToolError, match=r"Cannot tell the encoding of .*show.py, line 2: save it as UTF-8"):
        read(b"import time\n" + line)


@pytest.mark.parametrize("has_compiler", [True, False])
@pytest.mark.parametrize("mistake", [b"print('a'", b"  x = 1", b"return 1"])
def test_a_syntax_error_names_its_file_and_line(read, monkeypatch, mistake, has_compiler):
    if not has_compiler:
        monkeypatch.setattr(compilers, "installed", list)
    with pytest.raises(ToolError, match=r"show.py, line 2: (Syntax|Indentation)Error"):
        read(b"import time\n" + mistake)
    with pytest.raises(ToolError, match=r"helper.py, line 3: "):
        read(b"import helper", {"helper.py": b"\n\n" + mistake})


@pytest.mark.parametrize("text", ["if 1:\n\tx = 1\n        y = 2", "def f():\n    await g()", "t° = 20"])
def test_what_only_micropython_accepts_is_read_with_its_modules(read, text):
    found = read(
        f"from helper import (\n  a,\n)\nimport ledchips\n{text}\nledchips.effects".encode(), {"helper.py": b""}
    )
    assert list(found.modules) == ["helper.py"] and "ledchips.effects" in found.imports()


def test_the_modules_and_packages_that_it_imports_go_with_it(read):
    wanted = {
        "first.py": b"import show\ndef later():\n    import second",
        "second.py": b"import first, ledchips as lc\nlc.Group",
        "package/__init__.py": b"",
        "package/deep/found_at_run_time.py": b"import third",
        "third.py": b"from ledchips.products import PiGlow",
        "folder/a.py": b"from . import b\nfrom .deep.c import x",
        "folder/b.py": b"",
        "folder/deep/c.py": b"from ..d import x",
        "folder/d.py": b"",
    }
    others = ["unused.py", "folder/unused.py", "time/notes.py", "ledchips/__init__.py", "package/._a.py"]
    found = read(b"import time, first, package\nfrom folder import a", wanted | dict.fromkeys(others, b"?"))
    assert found.modules == wanted
    assert {"ledchips.Group", "ledchips.products"} <= found.imports()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("print(“red”)", 'column 7 has a curly quote .“.: type "'),
        ("print('red’)", "column 11 has a curly quote .’.: type '"),
        ("\u00a0   x = 1", "column 1 has a non-breaking space"),
        ("x\u200b = 1", "column 2 has an invisible character"),
        ("x = –1", "column 5 has a dash"),
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_web_pages_typography_is_refused_in_code(read, line, message, ending):
    source = f"import helper{ending}if 'it\\'s':  # it's{ending}{line}".encode()
    with pytest.raises(ToolError, match=f"show.py, line 3: {message}"):
        read(source)
    with pytest.raises(ToolError, match=f"helper.py, line 3: {message}"):
        read(b"import helper", {"helper.py": source})


def test_it_is_welcome_in_strings_and_comments(read):
    source = "'''It's\n“so” '' –\n'''\nx = \"\\\"“a”\", '#‘b’\\\n’', r'\\\\'  # “c”\u00a0'\n"
    assert read(source.encode()).source == source


def test_modules_come_from_lib_unless_one_is_beside_the_program(read):
    wanted = {"a.py": b"import b", "lib/b/__init__.py": b"from . import c", "lib/b/c.py": b"import d", "lib/d.py": b""}
    found = read(b"import a, ledchips", wanted | dict.fromkeys(["lib/a.py", "lib/e.py", "lib/ledchips.py"], b"?"))
    assert (found.modules, found.needs() - {""}) == (wanted, {"ledchips"})


def test_a_compiled_module_comes_with_those_that_it_imports(read, tmp_path):
    (tmp_path / "source.py").write_text("from second.part import x")
    first = compilers.compile_file(compilers.newest(), tmp_path / "source.py", None)
    compiled = {"lib/first.mpy": first, "lib/second/__init__.mpy": b"M", "lib/second/part.mpy": b"M"}
    others = {"lib/both.py": b"", "lib/both.mpy": b"M", "lib/unused.mpy": b"M"}
    found = read(b"import first, both", compiled | others)
    assert (found.compiled, found.modules) == (compiled, {"lib/both.py": b""})


@pytest.mark.parametrize("guard", ["try:\n %s\nexcept ImportError:\n pass", "if TYPE_CHECKING:\n %s"])
def test_a_driver_for_several_platforms_does_not_decide_the_programs(read, guard):
    beside = {"driver.py": (guard % "import machine").encode()}
    found = read(b"import board, driver", beside)
    assert (found.platform(), found.requires()) == ("circuitpython", {"board"})


def test_an_emulated_board_gets_the_data_files_that_fit(read, tmp_path, capsys):
    wanted = {"config.json": b"{}", ".hidden but named": b"", "frames/1.bin": b"1"}
    others = {"film.bin": bytes(600_000), ".git/config": b"", "env/pyvenv.cfg": b"", "code.txt": b"", "boot.py": b""}
    found = read(b"open('.hidden but named'), open('/film.bin'), '../show.py', '', 'a\\0' * 9", wanted | others)
    assert data_files.for_flash(found, tmp_path) == wanted
    assert "film.bin is too large" in capsys.readouterr().err
