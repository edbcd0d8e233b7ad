"""The `ledchips` command."""

import argparse
import importlib.metadata
import io
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from . import ToolError, paths, platforms

if TYPE_CHECKING:
    from .sim import GuestError
    from .sim.launch import Launch

_RUNTIMES = {  # those that can be each platform
    "micropython": ("micropython", "cpython", "pico"),
    "circuitpython": ("micropython", "cpython", "circuitpython"),
    "linux": ("cpython",),
}
_LIMITED = "ledchips: this ran with CircuitPython's limits, going by its imports. For Blinka, add --platform linux."
_A_PICOS = "ledchips: that is a Pico's limit. For another board, such as an ESP32, add --board other."
_FIRST_LINE = 'import ledchips, wiring; leds = ledchips.SN3218(wiring.i2c); leds.on("teal")'


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < 1e6:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a number above 0, not {text}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ledchips", description="Simulate five LED chips, and deploy their drivers.")
    parser.add_argument("--version", action="version", version=importlib.metadata.version("ledchips"))
    commands = parser.add_subparsers(dest="command", required=True)
    _add_simulating(commands)
    _add_deploy(commands)
    return parser


def _add_simulating(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    demo = commands.add_parser("demo", help="run a short show on all five simulated chips")
    run = commands.add_parser(
        "run", help="run a program against simulated chips", epilog="What follows -- goes to the program, as sys.argv."
    )
    run.add_argument("file", type=Path, metavar="FILE")
    repl = commands.add_parser("repl", help="type at a prompt, with simulated chips")
    for command in (demo, run, repl):
        command.add_argument(
            "--runtime",
            choices=("micropython", "cpython", "pico", "circuitpython"),
            help="MicroPython's unix port (the default, where there is one), this Python, "
            "or stock MicroPython or CircuitPython on an emulated Pico",
        )
        command.add_argument(
            "--firmware", type=Path, metavar="UF2", help="boot this MicroPython or CircuitPython on the emulated Pico"
        )
        command.add_argument(
            "--picture", type=Path, metavar="FILE", help="save the light, as a chart (.png) or an animation (.gif)"
        )
        command.add_argument("--vcd", type=Path, metavar="VCD", help="save the wires, for PulseView")
    for command in (run, repl):
        _add_wiring(command)
    demo.set_defaults(platform=None, board=None, seconds=None)
    run.add_argument("--seconds", type=_seconds, help="run for this much virtual time, whether or not the program ends")


def _add_wiring(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--chip",
        action="append",
        metavar="NAME[:KEY=N,...]",
        help="wire up just these chips or products, as in SN3112:bus=1,sdb=3, or for a panel "
        "M13551:width=8,serpentine=1 (default: whatever the program drives)",
    )
    command.add_argument(
        "--platform", choices=platforms.NAMES, help="what the program is written for (default: what it imports)"
    )
    command.add_argument(
        "--board",
        choices=platforms.BOARDS,
        help="whose limits the pins, timers and watchdog have: a Pico's (the default), or none, as for an ESP32",
    )


def _add_deploy(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    deploy = commands.add_parser("deploy", help="copy the library to a MicroPython board or a CIRCUITPY drive")
    deploy.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help="chips or products to deploy for (default: all), and a program to run at boot, such as main.py",
    )
    where = deploy.add_mutually_exclusive_group()
    where.add_argument("--port", help="the board's serial port (default: the only board there is)")
    where.add_argument("--drive", type=Path, help="where the CIRCUITPY drive is mounted")
    deploy.add_argument(
        "--driver",
        action="append",
        metavar="CHIP",
        help="copy just this chip's driver, and not the library; give it again for another chip",
    )
    deploy.add_argument("--example", help="an example to run at boot, such as first_light, or the path of a program")
    deploy.add_argument(
        "--force",
        action="store_true",
        help="replace the files of your own that a deploy without it names, such as main.py or a driver",
    )
    deploy.add_argument("--source", action="store_true", help="copy .py files, and do not compile")


def _parse(argv: list[str]) -> argparse.Namespace:
    """The command line. `arguments` has what follows the `--` of `run`, less the file if that comes there too."""
    arguments: list[str] = []
    if argv[:1] == ["run"] and "--" in argv:
        end = argv.index("--")
        values = sum(word.startswith("--") and "=" not in word for word in argv[1:end])  # each option takes one
        has_file = sum(not word.startswith("--") for word in argv[1:end]) > values
        argv, arguments = (argv[:end], argv[end + 1 :]) if has_file else (argv[: end + 2], argv[end + 2 :])
    return _parser().parse_args(argv, argparse.Namespace(arguments=arguments))


def _runtime(args: argparse.Namespace, platform: str) -> str:
    from .sim import hosted
    from .sim._emulator import uf2

    chosen = args.runtime or (args.firmware and uf2.read(args.firmware).runtime)
    if chosen and args.platform and chosen not in _RUNTIMES[platform]:
        raise ToolError(f"--platform {platform} needs --runtime {' or '.join(_RUNTIMES[platform])}, not {chosen}.")
    return chosen or ("micropython" if platform != "linux" and hosted.has_micropython() else "cpython")


def _launch(args: argparse.Namespace) -> "Launch":
    from . import program
    from .sim.launch import Launch

    path = paths.EXAMPLES / "demo.py" if args.command == "demo" else getattr(args, "file", None)
    script = program.read(path) if path else None
    platform = args.platform or (script.platform() if script else "micropython")
    runtime = _runtime(args, platform)
    if args.board == "other" and runtime in ("pico", "circuitpython"):
        raise ToolError("The emulated board is a Pico: for --board other, use --runtime micropython or cpython.")
    pico = platforms.is_a_pico(platform, args.board, script.requires() if script else ())
    return Launch(runtime, platform, pico, args.firmware, script, path or Path(), args.arguments)


def _advice(error: "GuestError", launch: "Launch", guessed: bool) -> list[str]:
    """What to do about an error that may be the simulator's doing. `guessed` is whether the platform was."""
    from . import stand_ins

    if not (launch.hosted and launch.program):
        return []
    if error.kind == "ValueError" and launch.pico and stand_ins.is_a_picos_limit(error.message):
        return [_A_PICOS]
    if error.kind not in ("ImportError", "ModuleNotFoundError", "AttributeError", "RuntimeError"):
        return []
    if found := stand_ins.advice(error.message, launch.program.imports()):
        return [f"ledchips: {found}"]
    found = None if launch.platform == "linux" else stand_ins.advice_on_any_module(error.message)
    return [f"ledchips: {found}"] * bool(found) + [_LIMITED] * (guessed and launch.platform == "circuitpython")


def _check_outputs(args: argparse.Namespace) -> None:
    for output in filter(None, (args.picture, args.vcd)):
        if not output.parent.is_dir():
            raise ToolError(f"There is no folder {output.parent} to save {output.name} in.")
    if args.picture and args.picture.suffix.lower() not in (".png", ".gif"):
        stem = args.picture.stem
        raise ToolError(f"Call the picture {stem}.png for a chart, or {stem}.gif for an animation.")


def _simulate(args: argparse.Namespace) -> int:
    from .models import ChipError
    from .sim import looks, wiring
    from .sim._pictures import animation, picture, recording, waveform
    from .sim._prompt import console
    from .sim._run import runner
    from .sim._terminal import display

    launch = _launch(args)
    script = launch.program
    _check_outputs(args)
    chips = wiring.FIVE_CHIPS if args.command == "demo" else args.chip
    rig = wiring.wired(chips) if chips else wiring.AutoRig()
    rig.products = looks.named_in(script.sources() if script else [])
    with ExitStack() as at_the_end:
        session = launch.boot(rig)
        at_the_end.callback(session.close)
        if args.picture:
            save = animation.save if args.picture.suffix.lower() == ".gif" else picture.save
            at_the_end.callback(save, recording.Recording(rig), args.picture)
        if args.vcd:
            at_the_end.callback(waveform.Waveform(rig).save, args.vcd)
        if args.command != "run":
            version = session.value("__import__('sys').version").split("; ")[-1]
            print(f"Simulated chips, on {version} ({launch.runtime})", flush=True)
        if args.command == "repl":
            first = "import ledchips, wiring" if chips else _FIRST_LINE
            print(f"Type this to begin, or exit() to leave:\n  {first}", file=sys.stderr)
        shown = display.Panel(rig) if sys.stdout.isatty() and os.getenv("TERM") != "dumb" else display.Lines(rig)
        at_the_end.callback(shown.close)
        session.on_output = shown.print
        try:
            if not script:
                return console.repl(session, shown)
            launch.extend_stand_ins(session)
            linux = (launch.platform, launch.runtime) == ("linux", "cpython")
            run = runner.Runner(session, shown, args.seconds, linux)
            status = run.run(script, str(launch.path), linger=args.command == "run")
            for line in _advice(run.error, launch, guessed=not args.platform) if run.error else ():
                shown.warn(line)
            return status
        except ChipError as error:
            raise ToolError(f"At {rig.now / 1e9:.6f} s the program broke a datasheet's rule. {error}.") from None


def _deploy(args: argparse.Namespace) -> int:
    from .deploy import deploy, deploy_drivers, find

    programs = [name for name in args.names if name.lower().endswith(".py") or Path(name).name != name]
    names = [name for name in args.names if name not in programs]
    programs += filter(None, [args.example])
    if len(programs) > 1:
        raise ToolError(f"Name one program, not {' and '.join(programs)}: the modules that it imports go with it.")
    example = programs[0] if programs else None
    if args.driver and names:
        raise ToolError(f"--driver copies no library, so name each chip with it: --driver {names[0]}.")
    with find(args.port, args.drive) as device:
        work = deploy_drivers if args.driver else deploy
        work(device, args.driver or names, example, args.force, compiled=not args.source)
    return 0


def main(argv: list[str] | None = None) -> int:
    args = _parse(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a program may print what the terminal's encoding lacks
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return _deploy(args) if args.command == "deploy" else _simulate(args)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except ToolError as error:
        print(f"ledchips: {error}", file=sys.stderr)
    except OSError as error:
        print(
            f"ledchips: {error.filename}: {error.strerror}." if error.filename else f"ledchips: {error}",
            file=sys.stderr,
        )
    return 1
