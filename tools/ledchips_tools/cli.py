"""The `ledchips` command."""

import argparse
import importlib.metadata
import os
import sys
from contextlib import ExitStack
from pathlib import Path

from . import ToolError, paths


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
            help="wire up just these chips, as in SN3112:bus=1,sdb=3 (default: whatever the program drives)",
        )
    run.add_argument("--seconds", type=_seconds, help="run for this much virtual time, whether or not the program ends")

    deploy = commands.add_parser("deploy", help="copy the library to a MicroPython board or a CIRCUITPY drive")
    deploy.add_argument("names", nargs="*", metavar="NAME", help="chips, and modules such as effects (default: all)")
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


def _runtime(args: argparse.Namespace) -> str:
    from .sim import hosted, uf2

    if args.runtime:
        return args.runtime
    if args.firmware:
        return uf2.read(args.firmware).runtime
    return "micropython" if hosted.has_micropython() else "cpython"


def _check_outputs(args: argparse.Namespace) -> None:
    for output in filter(None, (args.picture, args.vcd)):
        if not output.parent.is_dir():
            raise ToolError(f"There is no folder {output.parent} to save {output.name} in.")
    if args.picture and args.picture.suffix.lower() not in (".png", ".gif"):
        stem = args.picture.stem
        raise ToolError(f"Call the picture {stem}.png for a chart, or {stem}.gif for an animation.")


def _simulate(args: argparse.Namespace) -> int:
    from . import program, sim
    from .models import ChipError
    from .sim import animation, console, display, picture, recording, waveform, wiring

    path = paths.EXAMPLES / "demo.py" if args.command == "demo" else getattr(args, "file", None)
    script = program.read(path) if path else None
    _check_outputs(args)
    chips = wiring.FIVE_CHIPS if args.command == "demo" else args.chip
    rig = wiring.wired(chips) if chips else wiring.AutoRig()
    runtime = _runtime(args)
    with ExitStack() as at_the_end:
        session = sim.start(runtime, rig, script.modules if script else {}, firmware=args.firmware)
        at_the_end.callback(session.close)
        session.set_clock()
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
            seconds, linger = getattr(args, "seconds", None), args.command == "run"
            return console.run(session, shown, script.source, script.name, seconds, linger)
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
