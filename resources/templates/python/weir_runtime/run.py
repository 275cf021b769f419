"""Integrates a model, and finds the events on the way."""

import math
from typing import NamedTuple, Sequence

import numpy as np

from .crossings import ProbeSpacing
from .events import Events
from .hybrid_system import HybridSystem
from .integrator import Integrator
from .operations import Fault, checked_arithmetic
from .results import Results
from .state_choice import choose_states
from .structure import Experiment, RunError, Setting, slack_at


class _Probe(NamedTuple):
    time: float
    is_past: bool  # Something has happened by then.
    margins: np.ndarray | None  # None if the equations failed.


class Run:
    def __init__(self, system: HybridSystem, experiment: Experiment, results: Results | None = None) -> None:
        self._system, self._results = system, results
        self._time, self._stop = experiment.start, experiment.stop
        self._span = experiment.stop - experiment.start or 1.0
        self._spacing = ProbeSpacing(self._span)
        self._fault: object = None
        self._stalled_steps = self._steps = self._events_in_window = 0
        self._milestone = self._window_start = -math.inf
        self.events = Events(system, experiment.start)
        # A system at rest would take steps long enough to miss a smooth pulse in its input.
        longest_step = min(self._span / 100, self.events.longest_step())
        self._integrator = Integrator(system.structure, self._derive, experiment.tolerance, longest_step)
        self._restart()
        if results:
            results.write()
        if not self.events.is_terminated:
            self.handle_event()

    def advance_to(self, time: float) -> None:
        if time > self._stop:
            self._stop = time + self._span
        while self._time + slack_at(self._time) < time and not self.events.is_terminated:
            self._proceed(time)

    def handle_event(self, new_inputs: Sequence[Setting] = ()) -> None:
        is_over = self._results is not None and self._time + slack_at(self._time) >= self._stop
        if self._results:
            self._results.before_event()
        self._spacing.forget_trend()
        self._system.is_instant_passed = not is_over
        is_disturbed = self.events.iterate(new_inputs)
        if self._results:
            self._results.after_event(self.events.is_terminated or is_over)
        self._next_event = self.events.next(with_samples=True)
        self._next_firm_event = self.events.next(with_samples=False)
        if choose_states(self._system) or is_disturbed:
            self._restart()

    def _restart(self) -> None:
        self._integrator.restart(self._time, self._system.states())

    def _move_to(self, time: float, states: np.ndarray) -> None:
        self.events.set_time(time)
        self._system.set_states(states)
        self._system.effects.clear()

    def _look_past_crossing(self, fault: ArithmeticError) -> np.ndarray:
        try:
            if self._system.structure.crossings:
                return self.events.look_past_crossing()
        except ArithmeticError:
            pass  # The first fault is the one to report.
        raise fault

    def _derive(self, time: float, states: np.ndarray) -> np.ndarray:
        self._move_to(time, states)
        derivatives = np.full(len(states), np.nan)
        with checked_arithmetic():
            try:
                self._system.compute_derivatives()
                self._system.get_derivatives(derivatives)
            except ArithmeticError as fault:
                try:
                    return self._look_past_crossing(fault)
                except ArithmeticError:
                    self._fault = fault
        return derivatives

    def _step(self, limit: float, near_limit: float) -> None:
        """`near_limit` is the next time at which something might change."""
        start = self._integrator.horizon
        self._system.searches_widely = self._stalled_steps > 0
        if self._stalled_steps == 0:
            self._fault = "no step is short enough to meet the tolerance"
        if not self._integrator.step(limit):
            self._system.searches_widely = True
            self._integrator.recover(min(1e-9 * self._span, (near_limit - start) / 2))
            if not self._integrator.step(near_limit):
                raise RunError(start, self._fault)
        self._stalled_steps = self._stalled_steps + 1 if self._integrator.horizon - start <= 4 * slack_at(start) else 0
        if self._stalled_steps > 200:
            raise RunError(start, self._fault)
        self._steps += 1
        if self._steps % 20_000 == 0:
            if start - self._milestone < 1e-4 * self._span:
                raise RunError(start, "20000 steps have hardly moved time on")
            self._milestone = start

    def _probe(self, time: float) -> _Probe:
        self._move_to(time, self._integrator.states_at(time))
        self._system.searches_widely = False
        try:
            self.events.compute_continuous()
        except ArithmeticError:
            return _Probe(time, True, None)
        crossings = self._system.crossings
        return _Probe(time, crossings.changing is not None or self.events.would_end_run(), crossings.margins.copy())

    def _locate(self, late: _Probe) -> float:
        """The first time at which something has happened: by the Illinois method, or else by halving."""
        early = self._probe(self._time)
        resolution = max(slack_at(abs(early.time) + abs(late.time)), 1e-11 * (late.time - early.time))
        weight, was_past, count = 1.0, None, 0
        while (width := late.time - early.time) > resolution:
            count += 1
            # Operands that are exactly at the threshold at the end most likely arrived just then.
            share = 1.0 if count == 1 and late.margins is not None else 0.5
            if early.margins is not None and late.margins is not None and (count <= 12 or count % 2):
                falls = (early.margins >= 0) & (late.margins < 0) & np.isfinite(early.margins)
                if falls.any():
                    before = weight * early.margins[falls]
                    share = (before / (before - late.margins[falls])).min()
            middle = self._probe(early.time + min(max(share * width, resolution / 2), width - resolution / 2))
            weight = 1.0 if middle.is_past != was_past else weight / 2 if middle.is_past else weight * 2
            was_past = middle.is_past
            early, late = (early, middle) if middle.is_past else (middle, late)
        return float(late.time)

    def _handle_state_event(self, time: float) -> None:
        self._time = time
        self._probe(time)
        if time - self._window_start > 1e-6 * self._span:
            self._window_start, self._events_in_window = time, 0
        self._events_in_window += 1
        if self._events_in_window > 1000 + 2 * len(self._system.structure.crossings):
            changing = self._system.crossings.changing
            raise Fault("the model chatters" + (f" at {changing.name}" if changing else ""))
        # Where the solution of a loop has come to an end, it jumps to another if there is one.
        self._system.searches_widely = True
        try:
            self.events.compute_continuous()
        except ArithmeticError as fault:
            self._look_past_crossing(fault)
        self.events.record_delays()
        self.handle_event()

    def _proceed(self, wanted: float) -> None:
        """To the next time at which something is to be done, within one step of the integrator."""
        structure = self._system.structure
        end = self._next_event if self._next_event <= self._stop + slack_at(self._stop) else self._stop
        if self._integrator.horizon <= self._time:
            # A sample may well leave the derivatives alone, so it is stepped over.
            self._step(max(end, min(self._next_firm_event, self._stop)), end)
        # A time that rounding puts just before an event belongs to that event.
        goal = wanted if wanted < end - slack_at(end) else end
        target = min(self._integrator.horizon, goal)
        spacing = max(self._spacing.value, 4 * slack_at(self._time))
        if structure.is_watched and target - self._time > 1.3 * spacing:
            target = self._time + spacing
        if goal - target <= slack_at(goal):
            target = goal
        elif not structure.is_watched and not structure.state_sets:
            self._time = target
            return
        probe = self._probe(target)
        if probe.is_past:
            self._handle_state_event(self._locate(probe))
            return
        self._time = target
        if structure.is_watched:
            self._spacing.note(target, probe.margins)
        self.events.accept()
        if target == self._next_event:
            self.handle_event()
        elif target >= self._integrator.horizon and choose_states(self._system):
            self._restart()
