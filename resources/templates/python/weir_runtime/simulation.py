"""One run of a model: set parameters and inputs, advance, read variables."""

import contextlib
from typing import Iterator, Sequence

import numpy as np

from .hybrid_system import HybridSystem
from .operations import checked_arithmetic
from .results import Results, RowSink
from .run import Run
from .structure import Entry, RunError, Setting, UsageError


class Simulation:
    """Its methods raise a `UsageError` for a wrong name or value, and a `RunError` if the model fails."""

    def __init__(self, system: HybridSystem, **experiment: float) -> None:
        """`start`, `stop`, `interval` and `tolerance` replace the model's own. `advance_to` may pass the stop time."""
        self.structure = system.structure
        self.experiment = system.structure.experiment._replace(**experiment)
        self._system = system
        self._run: Run | None = None
        self._new_inputs: list[Setting] = []

    @property
    def time(self) -> float:
        return self._system.time if self._run else self.experiment.start

    @property
    def is_terminated(self) -> bool:
        return self._run is not None and self._run.events.is_terminated

    def set(self, name: str, value: float | Sequence[float]) -> None:
        """An input at any time, which is an event. A parameter or an initial value only before anything is computed."""
        for entry, number in self.structure.settings(name, np.ravel(value).astype(float).tolist()):
            if self._run is None:
                self._system.settings.append((entry, number))
            elif entry.role != "input":
                raise UsageError(f"cannot set '{name}': the run has begun, and it is no input")
            elif self._new_inputs or entry.read(self._system.v) != number:
                self._new_inputs.append((entry, number))

    def advance_to(self, time: float) -> None:
        """Passes all events up to and at that time, unless the model ends the run before."""
        with self._computing():
            self._current().advance_to(time)

    def get(self, name: str) -> float | np.ndarray:
        """An array if the name stands for several variables."""
        found = self.structure.find(name)
        with self._computing():
            self._current()
        values = [entry.read(self._system.v) for entry in found]
        return values[0] if len(values) == 1 else np.array(values)

    def simulate(self, *names: str) -> dict[str, np.ndarray]:
        """Runs the whole experiment. The result has `time`, and the named variables or else all that change."""
        columns, rows = self.structure.select(names), []
        self.run(columns, lambda time, values: rows.append([time, *values]))
        return dict(zip(["time", *(column.name for column in columns)], np.array(rows).T))

    def run(self, columns: list[Entry], sink: RowSink) -> None:
        """Runs the whole experiment, and gives each row to the sink."""
        if self._run is not None:
            raise UsageError("this simulator has been run already")
        self.experiment.check()
        results = Results(self._system, self.experiment, columns, sink)
        with self._computing():
            run = self._run = Run(self._system, self.experiment, results)
            while not results.is_complete and not self.is_terminated:
                run.advance_to(results.next())
                if results.is_due():
                    results.write()
            if self.structure.has_terminal:
                self._system.is_terminal = True
                run.handle_event()

    def _current(self) -> Run:
        if self._run is None:
            self.experiment.check()
            self._run = Run(self._system, self.experiment)
        if self._new_inputs:
            new_inputs, self._new_inputs = self._new_inputs, []
            self._run.handle_event(new_inputs)
        return self._run

    @contextlib.contextmanager
    def _computing(self) -> Iterator[None]:
        try:
            with checked_arithmetic():
                yield
        except (ArithmeticError, RecursionError) as fault:
            raise RunError(self._system.time, fault) from fault
