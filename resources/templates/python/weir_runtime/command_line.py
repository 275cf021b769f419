"""The options of `simulate.py`."""

import argparse
import contextlib
import csv
import re
import sys

from .simulation import Simulation
from .structure import RunError, UsageError

_EXPERIMENT = {"start": "the time at which the run begins", "stop": "the time at which it ends",
               "interval": "the time between rows", "tolerance": "the relative error"}


def _items(text: str) -> list[str]:
    """Splits at the commas that are outside brackets and name quotes."""
    items = re.findall(r"(?:(?<![^,. ])'[^']*'|\[[^]]*\]|\([^)]*\)|[^,])+", text)
    return [item.strip() for item in items if item.strip()]


def _apply(simulation: Simulation, setting: str) -> None:
    name, _, written = setting.rpartition("=")
    try:
        words = [item.strip(" {}") for item in written.split(",")]
        values = [float({"true": "1", "false": "0"}.get(word, word)) for word in words]
    except ValueError:
        raise UsageError(f"a setting is written NAME=NUMBER, not '{setting}'") from None
    simulation.set(name.strip(), values)


def _spelled(value: float) -> str:
    return str(int(value)) if abs(value) < 1e15 and value.is_integer() else repr(value)


def run_command(simulation: Simulation, arguments: list[str]) -> int:
    """Reads the options, runs, and reports what goes wrong. Returns the exit status."""
    parser = argparse.ArgumentParser(description="Runs the model and writes CSV.")
    for name, meaning in _EXPERIMENT.items():
        parser.add_argument(f"--{name}", type=float, default=getattr(simulation.experiment, name), help=meaning)
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE",
                        help="a parameter, an input or an initial value")
    parser.add_argument("--vars", action="append", metavar="A,B", help="the columns; * is a wildcard")
    parser.add_argument("-o", "--output", metavar="FILE", help="where the CSV goes, instead of standard output")
    options = parser.parse_args(arguments)
    try:
        simulation.experiment = simulation.experiment._replace(**{name: getattr(options, name) for name in _EXPERIMENT})
        simulation.experiment.check()
        for setting in options.set:
            _apply(simulation, setting)
        columns = simulation.structure.select(_items(",".join(options.vars or [simulation.structure.columns])))
        output = open(options.output, "w", newline="", encoding="utf-8") if options.output else None
    except (UsageError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    try:
        with output or contextlib.nullcontext(sys.stdout) as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["time", *(column.name for column in columns)])
            simulation.run(columns, lambda time, row: writer.writerow([f"{time + 0.0:.15g}", *map(_spelled, row)]))
    except (RunError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 3
    return 0
