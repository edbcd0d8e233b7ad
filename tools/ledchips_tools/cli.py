"""The `ledchips` command."""

import argparse
import importlib.metadata
import os
import sys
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
        command.add_argument("--picture", type=Path, metavar="PNG", help="save each channel's light over time")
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
    deploy.add_argument("--force", action="store_true", help="let --example replace your own main.py or code.py")
    deploy.add_argument("--source", action="store_true", help="copy .py files, and do not compile")
    return parser


def _simulate(args: argparse.Namespace) -> int:
    from . import sim
    from .models import ChipError
    from .sim import console, display, hosted, picture, uf2, waveform, wiring

    script = paths.EXAMPLES / "demo.py" if args.command == "demo" else getattr(args, "file", None)
    code = script.read_text("utf-8-sig", "replace") if script else ""
    for output in filter(None, (args.picture, args.vcd)):
        if not output.parent.is_dir():
            raise ToolError(f"There is no folder {output.parent} to save {output.name} in.")
    if args.picture and args.picture.suffix.lower() != ".png":
        raise ToolError(f"The picture is a PNG: call it {args.picture.with_suffix('.png')}.")
    chips = wiring.FIVE_CHIPS if args.command == "demo" else args.chip
    rig = wiring.wired(chips) if chips else wiring.AutoRig()
    if args.firmware:
        runtime = args.runtime or uf2.read(args.firmware).runtime
    else:
        runtime = args.runtime or ("micropython" if hosted.has_micropython() else "cpython")
    session = sim.start(runtime, rig, console.neighbours(script) if script else {}, firmware=args.firmware)
    recorders = [
        (path, recorder(rig))
        for path, recorder in ((args.picture, picture.Picture), (args.vcd, waveform.Waveform))
        if path
    ]
    if args.command != "run":
        print("Simulated chips, on", session.value("__import__('sys').version").split("; ")[-1], f"({runtime})")
    shown = display.Panel(rig) if sys.stdout.isatty() else display.Lines(rig)
    session.on_output = shown.print
    try:
        if script:
            return console.run(session, shown, code, script.name, getattr(args, "seconds", None))
        return console.repl(session, shown)
    except ChipError as error:
        raise ToolError(f"At {rig.now / 1e9:.6f} s the program broke a datasheet's rule. {error}.") from None
    finally:
        session.close()
        for path, recorder in recorders:
            recorder.save(path)
        shown.close()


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
