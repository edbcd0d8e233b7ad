"""`ledchips deploy --driver`, and the drivers that a deployed program needs."""

import pytest
from tests.tools.test_deploy import contents, deploy  # noqa: F401 - a fixture

from ledchips_tools import cli, library, paths
from serial_port import stand_in

PROGRAM = "import board, busio\nfrom sn3218 import SN3218\nSN3218(busio.I2C(board.GP5, board.GP4))\n"


@pytest.mark.parametrize(
    ("chip", "file"),
    [("SN3218", "sn3218"), ("sn3112-12", "sn3218"), ("IS31FL3218", "sn3218"), ("SN3193", "is31fl3193")],
)
def test_it_copies_just_that_file(deploy, tmp_path, chip, file):  # noqa: F811
    assert "1 copied" in deploy("--driver", chip)
    assert contents(tmp_path) == {f"lib/{file}.py": library.source(f"drivers/{file}")}
    assert "0 copied" in deploy("--driver", chip)


def test_several_and_a_folder_with_only_what_the_board_can_use(deploy, tmp_path):  # noqa: F811
    deploy("--driver", "M13551", "--driver", "SN3218")
    files = set(contents(tmp_path))
    assert {"lib/sn3218.py", "lib/m13551/__init__.py", "lib/m13551/_rp2pio.py"} <= files
    assert not [name for name in files if name.endswith(("_viper.py", "/_pio.py")) or "ledchips" in name]


def test_the_library_is_left_alone_and_leaves_a_driver_alone(deploy, tmp_path):  # noqa: F811
    deploy()
    before = contents(tmp_path)
    deploy("--driver", "SN3218")
    deploy()
    assert contents(tmp_path) == before | {"lib/sn3218.py": library.source("drivers/sn3218")}


def test_anothers_file_of_that_name_is_replaced_only_by_force(deploy, tmp_path):  # noqa: F811
    paths.lay_out({"lib/sn3218.py": b"# theirs"}, tmp_path)
    assert "has a lib/sn3218.py of your own" in deploy("--driver", "SN3218")
    assert contents(tmp_path) == {"lib/sn3218.py": b"# theirs"}
    assert "1 copied" in deploy("--driver", "SN3218", "--force")


def test_one_at_the_root_is_warned_of(deploy, tmp_path):  # noqa: F811
    paths.lay_out({"sn3218.py": b"# theirs"}, tmp_path)
    assert "Warning: another sn3218 is at /sn3218.py" in deploy("--driver", "SN3218")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [(["--driver", "PiGlow"], "no driver PiGlow"), (["--driver", "SN3218", "M13551"], "--driver M13551")],
)
def test_mistakes(deploy, tmp_path, arguments, said):  # noqa: F811
    assert said in deploy(*arguments) and not contents(tmp_path)


@pytest.mark.parametrize("options", [[], ["--driver", "SN3218"]])
def test_a_program_gets_the_driver_that_it_imports(deploy, tmp_path, tmp_path_factory, options):  # noqa: F811
    (program := tmp_path_factory.mktemp("project") / "code.py").write_text(PROGRAM)
    deploy(*options, str(program))
    files = set(contents(tmp_path))
    assert {"code.py", "lib/sn3218.py"} <= files and ("lib/ledchips/__init__.py" in files) == (not options)


def test_a_board_gets_it_compiled_in_the_place_of_our_source_and_back(tmp_path):
    paths.lay_out({"lib/sn3218.py": library.source("drivers/sn3218")}, tmp_path)
    for options, name in [([], "lib/sn3218.mpy"), (["--source"], "lib/sn3218.py")]:
        with stand_in(tmp_path) as port:
            assert cli.main(["deploy", "--port", port, "--driver", "SN3218", *options]) == 0
        assert list(contents(tmp_path)) == [name]


def test_a_program_that_needs_the_library_is_refused(deploy, tmp_path):  # noqa: F811
    assert "imports ledchips" in deploy("--driver", "SN3218", "--example", "verbs") and not contents(tmp_path)
