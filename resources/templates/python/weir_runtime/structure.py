"""What a run needs to know about a model besides its equations."""

import math
import re
import sys
from dataclasses import dataclass
from typing import NamedTuple, Sequence


class UsageError(ValueError):
    """A name, a value or an option that makes no sense."""


class RunError(RuntimeError):
    """The run cannot go on."""

    def __init__(self, time: float, reason: object) -> None:
        super().__init__(f"at time {time:.7g}, {reason}")


def slack_at(time: float) -> float:
    """Times that are this near to `time` differ only by rounding, and count as one instant."""
    return 16 * sys.float_info.epsilon * abs(time)


class Place(NamedTuple):
    """Where a value is within the model's `Variables`."""

    attribute: str
    element: int | None
    kind: type

    def read(self, variables: object) -> float:
        value = getattr(variables, self.attribute)
        return float(value if self.element is None else value[self.element])

    def write(self, variables: object, value: float) -> None:
        if self.element is None:
            setattr(variables, self.attribute, self.kind(value))
        else:
            getattr(variables, self.attribute)[self.element] = value


class Entry(NamedTuple):
    name: str
    place: Place
    role: str  # "parameter", "input" and "start" can be set; "fixed" and "computed" cannot.
    is_negated: bool
    is_reported: bool

    def read(self, variables: object) -> float:
        return 0.0 - self.place.read(variables) if self.is_negated else self.place.read(variables)


Setting = tuple[Entry, float]


class InputTable(NamedTuple):
    """An input over time. Two rows with the same time make a jump."""

    place: Place
    times: list[float]
    values: list[float]
    is_interpolated: bool
    slope: Place | None


class Experiment(NamedTuple):
    start: float
    stop: float
    interval: float | None  # None stands for a 500th of the run.
    tolerance: float

    def check(self) -> None:
        if not 0 <= self.stop - self.start < math.inf:
            raise UsageError(f"the stop time {self.stop:g} is before the start time, or not finite")
        if self.interval is not None and not (self.interval > 0 and self.stop - self.start <= 1e10 * self.interval):
            raise UsageError(f"the interval must be above zero and give a sane number of rows, not {self.interval:g}")
        if not 0 < self.tolerance < 1:
            raise UsageError(f"the tolerance must be between 0 and 1, not {self.tolerance:g}")


class Unknown(NamedTuple):
    """A state, or an unknown of simultaneous equations."""

    name: str
    nominal: float
    min: float
    max: float


class Crossing(NamedTuple):
    """A comparison or a rounding that raises an event when its value changes."""

    name: str
    scale: float  # Of operands that are near zero.


class Delay(NamedTuple):
    name: str
    limits_step: bool  # It reads only the past, so no step may be longer than the delay.
    passes_jumps: bool  # The time at which a jump comes out is known in advance.


class Loop(NamedTuple):
    unknowns: list[Unknown]
    is_linear: bool


class StateSet(NamedTuple):
    """Constrained variables among which the states are chosen during the run."""

    candidates: list[Unknown]
    states: list[int]  # Their positions in the state vector.
    constraint_count: int
    rows: list[int]  # Of the entries of the constraints' Jacobian. The candidates are its first columns.
    columns: list[int]


def _canonical(name: str) -> str:
    """Without what may be written or left out at will: quotes, and blanks in subscripts."""
    return re.sub(r"\[.*?\]", lambda subscripts: subscripts[0].replace(" ", ""), name.replace("'", ""))


@dataclass
class Structure:
    name: str
    experiment: Experiment
    columns: str  # As --vars takes them.
    entries: list[Entry]
    input_tables: list[InputTable]
    states: list[Unknown]
    band: tuple[int, int]  # How far below and above the diagonal the Jacobian has entries.
    crossings: list[Crossing]
    delays: list[Delay]
    loops: list[Loop]
    state_sets: list[StateSet]
    sample_count: int
    instant_count: int
    driver_count: int
    has_text_driver: bool
    is_watched: bool  # Something must be looked at between the rows of a result.
    has_homotopy: bool
    has_terminal: bool

    def __post_init__(self) -> None:
        self._by_name = {entry.name: entry for entry in self.entries}

    def find(self, name: str) -> list[Entry]:
        """`*` stands for any text, and a name without its subscripts for all its elements."""
        if name in self._by_name:
            return [self._by_name[name]]
        wanted = _canonical(name)
        pattern = re.compile(".*".join(map(re.escape, wanted.split("*"))), re.DOTALL)

        def is_meant(own: str) -> bool:
            arrays = re.sub(r"\[.*?\]", "", own), re.sub(r"\[[^[]*\]$", "", own)
            return wanted in arrays or pattern.fullmatch(own) is not None

        found = [entry for entry in self.entries if is_meant(_canonical(entry.name))]
        if not found and name != "*":
            raise UsageError(f"no variable named '{name}' in {self.name}")
        return found

    def select(self, names: Sequence[str]) -> list[Entry]:
        """The columns of a result, each once."""
        if not names:
            return [entry for entry in self.entries if entry.is_reported]
        return list(dict.fromkeys(entry for name in names if name != "time" for entry in self.find(name)))

    def settings(self, name: str, values: Sequence[float]) -> list[Setting]:
        """One value serves for all that the name stands for."""
        found = self.find(name)
        if len(values) not in (1, len(found)):
            raise UsageError(f"cannot set '{name}': it has {len(found)} elements")
        settings = list(zip(found, list(values) * len(found) if len(values) == 1 else values))
        for entry, value in settings:
            if entry.role in ("fixed", "computed"):
                raise UsageError(
                    f"cannot set '{name}': that would change the equations, so give the setting to 'weir export'")
            if not math.isfinite(value) or entry.place.kind(value) != value:
                raise UsageError(f"cannot set '{name}': {value:g} is no value of its type")
        return settings
