#!/usr/bin/env python3
"""Show how Weir's time grows on the scaled experiments of github.com/casella/ScalableTestSuite.

Each family is translated (or with --run, run) at rising sizes until it passes the budget. The exponent compares the
CPU time that the last step in size added with the size that it added: 1 is linear and 2 quadratic.
The suite needs the Modelica Standard Library 4.0.0 on MODELICAPATH. Without the suite, this says so and succeeds.
"""

import argparse
import math
import os
import re
import resource
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SCALED = re.compile(r"(.*\.ScaledExperiments\.\w+?)((?:_[A-Z]+_\d+)+)")
STEP = 4  # Each size is at least this many times the last.
LEAST_SECONDS = 0.15  # Less is mostly the reading of libraries, and noise.
STEEPEST = 1.4


@dataclass(frozen=True)
class Experiment:
    size: int
    name: str


@dataclass(frozen=True)
class Measurement:
    experiment: Experiment
    seconds: float
    megabytes: float
    failure: str | None


def families_in(weir: Path, package: Path) -> dict[str, list[Experiment]]:
    listing = subprocess.run([weir, "list", package], capture_output=True, text=True, check=True).stdout
    families: dict[str, list[Experiment]] = defaultdict(list)
    for name in listing.splitlines():
        if match := SCALED.fullmatch(name):
            families[match[1]].append(Experiment(math.prod(map(int, re.findall(r"\d+", match[2]))), name))
    return families


def spaced(experiments: list[Experiment]) -> list[Experiment]:
    """The largest, and from there down those that are a step apart."""
    chosen: list[Experiment] = []
    for experiment in sorted(experiments, key=lambda each: -each.size):
        if not chosen or experiment.size * STEP <= chosen[-1].size:
            chosen.append(experiment)
    return chosen[::-1]


def measure(command: list[str], experiment: Experiment, most_seconds: int) -> Measurement:
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (most_seconds, most_seconds))

    with tempfile.TemporaryFile("w+") as messages:
        process = subprocess.Popen([*command, "--model", experiment.name], stdout=subprocess.DEVNULL,
                                   stderr=messages, preexec_fn=limit)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        messages.seek(0)
        errors = re.findall(r"(?:error|unsupported): (.*)", messages.read())
    failure = None
    if process.returncode < 0:
        failure = f"ended by signal {-process.returncode} after {usage.ru_utime:.0f} s"
    elif process.returncode > 0:
        failure = errors[0] if errors else f"exit status {process.returncode}"
    return Measurement(experiment, usage.ru_utime, usage.ru_maxrss / 1024, failure)


def exponent_of(measurements: list[Measurement]) -> float | None:
    """The smallest size stands for the cost that does not grow."""
    if len(measurements) < 2 or measurements[-1].seconds < LEAST_SECONDS:
        return None
    before, last = measurements[-2:]
    base = measurements[0].seconds if len(measurements) > 2 else 0.0
    added = max(before.seconds - base, LEAST_SECONDS / STEP)
    return math.log(max(last.seconds - base, added) / added) / math.log(last.experiment.size / before.experiment.size)


def is_steep(command: list[str], family: str, experiments: list[Experiment], budget: float) -> bool:
    measurements: list[Measurement] = []
    for experiment in spaced(experiments):
        measurements.append(measure(command, experiment, math.ceil(4 * STEP * budget)))
        if measurements[-1].failure or measurements[-1].seconds > budget:
            break
    last = measurements[-1]
    exponent = exponent_of(measurements)
    figures = "  ".join(f"{each.experiment.size}: {each.seconds:.2f} s" for each in measurements)
    verdict = last.failure or (f"exponent {exponent:.1f}" if exponent is not None else "too quick to tell")
    print(f"{family.rsplit('.', 1)[1]:40} {figures}  {last.megabytes:.0f} MB  {verdict}", flush=True)
    return exponent is not None and exponent > STEEPEST


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suite", nargs="?", type=Path, default=os.environ.get("SCALABLE_TEST_SUITE"),
                        help="a clone of the suite (default: $SCALABLE_TEST_SUITE)")
    parser.add_argument("--weir", type=Path, default=ROOT / "build" / "bin" / "weir")
    parser.add_argument("--only", default="", metavar="REGEX", help="families whose name matches")
    parser.add_argument("--run", action="store_true", help="run each experiment, and not only translate it")
    parser.add_argument("--budget", type=float, default=1, metavar="SECONDS",
                        help="a family's sizes end with the first that takes longer (default: 1)")
    options = parser.parse_args()
    package = options.suite / "ScalableTestSuite" / "package.mo" if options.suite else None
    if package is None or not package.exists():
        print("skipped: ScalableTestSuite is absent; give the folder of a clone, or set SCALABLE_TEST_SUITE")
        return 0

    command = [str(options.weir), "run" if options.run else "check", "-L", str(options.suite), "--vars", "time"]
    steep = [family for family, experiments in families_in(options.weir, package).items()
             if re.search(options.only, family) and is_steep(command, family, experiments, options.budget)]
    print(f"faster than the model: {', '.join(steep)}" if steep else "nothing grows faster than its model")
    return 1 if steep else 0


if __name__ == "__main__":
    sys.exit(main())
