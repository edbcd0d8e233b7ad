"""The `ledchips` command."""

import argparse
import importlib.metadata
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from . import ToolError, paths, platforms

if TYPE_CHECKING:
    from .sim import Rig, Session

_RUNTIMES = {  # those that can be each platform
    "micropython": ("micropython", "cpython", "pico"),
    "circuitpython": ("micropython", "cpython", "circuitpython"),
    "linux": ("cpython",),
}
_LIMITED = "ledchips: this ran with CircuitPython's limits, going by its imports. For Blinka, add --platform linux."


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
    demo = commands.add_parser("demo", help="run a short show on all five simulated chips")
    run = commands.add_parser("run", help="run a program against simulated chips")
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
    demo.set_defaults(platform=None, seconds=None)
    run.add_argument("--seconds", type=_seconds, help="run for this much virtual time, whether or not the program ends")

    deploy = commands.add_parser("deploy", help="copy the library to a MicroPython board or a CIRCUITPY drive")
    deploy.add_argument("names", nargs="*", metavar="NAME", help="chips or products to deploy for (default: all)")
    where = deploy.add_mutually_exclusive_group()
    where.add_argument("--port", help="the board's serial port (default: the only board there is)")
    where.add_argument("--drive", type=Path, help="where the CIRCUITPY drive is mounted")
    deploy.add_argument("--example", help="an example to run at boot, such as first_light, or the path of a program")
    deploy.add_argument(
        "--force",
        action="store_true",
        help="let --example replace your own files on the board: main.py, code.py and the program's modules",
    )
    deploy.add_argument("--source", action="store_true", help="copy .py files, and do not compile")
    return parser


def _runtime(args: argparse.Namespace, platform: str) -> str:
    from .sim import hosted, uf2

    chosen = args.runtime or (args.firmware and uf2.read(args.firmware).runtime)
    if chosen and args.platform and chosen not in _RUNTIMES[platform]:
        raise ToolError(f"--platform {platform} needs --runtime {' or '.join(_RUNTIMES[platform])}, not {chosen}.")
    return chosen or ("micropython" if platform != "linux" and hosted.has_micropython() else "cpython")


def _start(runtime: str, platform: str, rig: "Rig", modules: dict[str, bytes], firmware: Path | None) -> "Session":
    from . import sim
    from .sim.hosted import Hosted

    if platform == "circuitpython" and runtime != "pico":
        modules = {"wiring.py": paths.wiring(platform).read_bytes()} | modules
    session = sim.start(runtime, rig, modules, firmware=firmware)
    session.set_clock()
    if not isinstance(session, Hosted):
        from .sim.probes import Probes

        Probes(session)  # type: ignore[arg-type]
    elif platform == "circuitpython":
        session.limit_to_circuitpython()
    return session


def _check_outputs(args: argparse.Namespace) -> None:
    for output in filter(None, (args.picture, args.vcd)):
        if not output.parent.is_dir():
            raise ToolError(f"There is no folder {output.parent} to save {output.name} in.")
    if args.picture and args.picture.suffix.lower() not in (".png", ".gif"):
        stem = args.picture.stem
        raise ToolError(f"Call the picture {stem}.png for a chart, or {stem}.gif for an animation.")


def _simulate(args: argparse.Namespace) -> int:
    from . import program
    from .models import ChipError
    from .sim import animation, console, display, looks, picture, recording, runner, waveform, wiring

    path = paths.EXAMPLES / "demo.py" if args.command == "demo" else getattr(args, "file", None)
    script = program.read(path) if path else None
    _check_outputs(args)
    chips = wiring.FIVE_CHIPS if args.command == "demo" else args.chip
    rig = wiring.wired(chips) if chips else wiring.AutoRig()
    rig.products = looks.named_in(script.sources() if script else [])
    platform = args.platform or platforms.of(script.needs() if script else ())
    runtime = _runtime(args, platform)
    with ExitStack() as at_the_end:
        session = _start(runtime, platform, rig, script.modules if script else {}, args.firmware)
        at_the_end.callback(session.close)
        if args.picture:
            save = animation.save if args.picture.suffix.lower() == ".gif" else picture.save
            at_the_end.callback(save, recording.Recording(rig), args.picture)
        if args.vcd:
            at_the_end.callback(waveform.Waveform(rig).save, args.vcd)
        if args.command != "run":
            print("Simulated chips, on", session.value("__import__('sys').version").split("; ")[-1], f"({runtime})")
        shown = display.Panel(rig) if sys.stdout.isatty() and os.getenv("TERM") != "dumb" else display.Lines(rig)
        at_the_end.callback(shown.close)
        session.on_output = shown.print
        try:
            if not script:
                return console.repl(session, shown)
            run = runner.Runner(session, shown, args.seconds, linux=(platform, runtime) == ("linux", "cpython"))
            status = run.run(script, str(path), linger=args.command == "run")
            guessed = platform == "circuitpython" and not args.platform and runtime in ("micropython", "cpython")
            if guessed and run.error and run.error.kind in ("RuntimeError", "ImportError", "AttributeError"):
                shown.warn(_LIMITED)
            return status
        except ChipError as error:
            raise ToolError(f"At {rig.now / 1e9:.6f} s the program broke a datasheet's rule. {error}.") from None


def _deploy(args: argparse.Namespace) -> int:
    from .deploy import deploy, find

    with find(args.port, args.drive) as device:
        deploy(device, args.names, args.example, args.force, compiled=not args.source)
    return 0


def main(argv: list[str] | None = None) -> int:
    args = _parser().parse_args(argv)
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
