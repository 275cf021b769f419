"""All that happens at one instant: the initial problem, and passes through the equations until nothing changes."""

import bisect
import math
import sys
from typing import Sequence

import numpy as np

from .hybrid_system import HybridSystem
from .operations import Fault
from .state_choice import choose_states
from .structure import RunError, Setting, slack_at


class Events:
    """Its methods raise an `ArithmeticError` where the equations fail, and a `RunError` where the run must end."""

    def __init__(self, system: HybridSystem, start: float) -> None:
        self.is_terminated = False
        self._system = system
        self._structure = system.structure
        self._warned: set[int] = set()
        self._instants = np.empty(system.structure.instant_count)
        # The times of samples are computed from counts, so that no rounding error accumulates.
        self._sample_starts = self._sample_intervals = self._sample_counts = np.empty(0)
        self._pass_table_rows(start)
        self._initialise(start)

    def set_time(self, time: float) -> None:
        """Sets time, and the inputs that follow tables."""
        self._system.time = time
        for table, passed in zip(self._structure.input_tables, self._passed_rows):
            value, slope = table.values[max(passed - 1, 0)], 0.0
            if table.is_interpolated and 0 < passed < len(table.times):
                slope = (table.values[passed] - value) / (table.times[passed] - table.times[passed - 1])
                is_at_row = time == table.times[passed]
                value = table.values[passed] if is_at_row else value + slope * (time - table.times[passed - 1])
            table.place.write(self._system.v, value)
            if table.slope:
                table.slope.write(self._system.v, slope)

    def compute_continuous(self) -> None:
        self._system.crossings.may_change = False
        self._system.crossings.changing = None
        self._system.compute_derivatives()
        self._system.compute_outputs()

    def look_past_crossing(self) -> np.ndarray:
        """Where the equations fail under the conditions that are held, the derivatives under those that hold there."""
        system = self._system
        held, hysteresis = system.copy_of(system.v), system.crossings.hysteresis
        derivatives = np.empty(len(self._structure.states))
        system.crossings.hysteresis = 0
        try:
            self._pass()
            system.get_derivatives(derivatives)
        finally:
            system.v, system.crossings.hysteresis = held, hysteresis
        return derivatives

    def iterate(self, new_inputs: Sequence[Setting] = ()) -> bool:
        """Gives inputs new values on the way. Returns whether anything changed that the derivatives depend on."""
        system = self._system

        def take_inputs() -> None:
            self.set_time(system.time)
            for entry, value in new_inputs:
                entry.place.write(system.v, value)

        drivers = self._drivers()
        system.pre = system.copy_of(system.v)
        system.crossings.hysteresis = 1
        system.searches_widely = True
        is_disturbed = self._next_break() <= system.time or bool(new_inputs) or self._structure.has_text_driver
        system.last_event = system.time
        self._pass_table_rows(system.time)
        take_inputs()

        is_sample = self._raise_samples()
        most_passes = 1000 + len(self._structure.entries)
        for count in range(most_passes):
            try:
                self._pass()
            except ArithmeticError:
                # Hysteresis may have held a condition that guards a function's domain.
                system.v = system.copy_of(system.pre)
                take_inputs()
                system.crossings.hysteresis = 0
                self._pass()
                system.crossings.hysteresis = max(system.crossings.hysteresis, 1)
            system.is_sample_due[:] = False
            sets_state = self._apply_effects(passing_ones=True)
            is_disturbed = is_disturbed or sets_state
            needs_another = (is_sample and count == 0) or sets_state or system.has_changed()
            system.pre = system.copy_of(system.v)
            if not needs_another:
                break
        else:
            raise Fault(f"an event does not come to rest in {most_passes} passes")
        self._apply_effects(passing_ones=False)
        self.record_delays()
        system.get_instants(self._instants)
        return is_disturbed or not np.array_equal(self._drivers(), drivers)

    def accept(self) -> None:
        """Carries out what the statements have asked for between events, and extends the delays' past."""
        self._apply_effects(passing_ones=True)
        self._apply_effects(passing_ones=False)
        self.record_delays()

    def would_end_run(self) -> bool:
        return any(effect.kind in ("failure", "terminate") for effect in self._system.effects)

    def record_delays(self) -> None:
        inputs, self._delays, limits = np.empty((3, len(self._structure.delays)))
        self._system.get_delays(inputs, self._delays, limits)
        for facts, line, value, delay, limit in zip(
                self._structure.delays, self._system.delay_lines, inputs, self._delays, limits):
            if not 0 <= delay <= limit or (delay == 0 and facts.limits_step):
                raise Fault(f"{facts.name} cannot have a delay of {delay:g}")
            line.record(self._system.time, value, limit)

    def longest_step(self) -> float:
        """After which the delays still read only what has been recorded."""
        return min((delay for facts, delay in zip(self._structure.delays, self._delays) if facts.limits_step),
                   default=math.inf)

    def next(self, with_samples: bool) -> float:
        """The next time that is known to have an event. Without samples, which may turn out to change nothing."""
        times = [self._next_break(), *self._instants[self._instants > self._system.time]]
        if with_samples:
            times.extend(self._sample_times())
        # Of the times that count as one instant, the latest, at which all of them are due.
        earliest = min(times)
        return float(max(time for time in times if time <= earliest + slack_at(earliest)))

    def _initialise(self, time: float) -> None:
        system = self._system

        def start_over() -> None:
            system.effects.clear()
            system.time = system.last_event = time
            system.set_start_values()
            self.set_time(time)
            system.pre = system.copy_of(system.v)

        system.crossings.may_change = True
        start_over()
        if not (self._structure.has_homotopy and self._follow_homotopy()):
            if self._structure.has_homotopy:
                start_over()
            system.homotopy, system.searches_widely = 1.0, True
            system.solve_initial_problem()
        choose_states(system)
        self.accept()
        # The end of initialisation is an event of its own, before the samples of the start time.
        self.iterate()

        starts, intervals = np.empty((2, self._structure.sample_count))
        system.get_samples(starts, intervals)
        if not (intervals > 0).all():
            raise Fault("the interval of a sample must be above zero")
        counts = np.ceil((time - slack_at(np.maximum(abs(time), abs(starts))) - starts) / intervals)
        self._sample_starts, self._sample_intervals, self._sample_counts = starts, intervals, np.maximum(counts, 0)

    def _follow_homotopy(self) -> bool:
        """From the simplified initial problem to the actual one."""
        system = self._system

        def solves(share: float, is_wide: bool) -> bool:
            system.homotopy, system.searches_widely = share, is_wide
            system.effects.clear()
            try:
                system.solve_initial_problem()
            except ArithmeticError:
                return False
            return True

        if not solves(0.0, True):
            return False
        reached, stride = 0.0, 0.1
        while reached < 1:
            before = system.copy_of(system.v)
            share = 1.0 if reached + stride > 0.999 else reached + stride
            # At a fold no stride is short enough, and the path must jump.
            if solves(share, is_last_try := stride < 1e-3):
                reached, stride = share, min(2 * stride, 0.2)
            elif is_last_try:
                return False
            else:
                system.v, stride = before, stride / 4
        return True

    def _pass(self) -> None:
        system = self._system
        system.effects.clear()
        system.crossings.may_change = True
        system.update_discrete()
        # What follows repeats some statements, whose effects are there already.
        count = len(system.effects)
        self.compute_continuous()
        del system.effects[count:]

    def _apply_effects(self, passing_ones: bool) -> bool:
        """Returns whether a state was given a new value."""
        system, states = self._system, None
        for kind, is_passing, value, number in system.effects:
            if is_passing != passing_ones:
                continue
            if kind == "failure":
                raise RunError(system.time, value)
            if kind == "reinit":
                states = system.states() if states is None else states
                states[number] = value
            elif kind == "warning" and number not in self._warned:
                self._warned.add(number)
                print(f"warning: at time {system.time:.7g}, {value}", file=sys.stderr)
            elif kind == "print" or (kind == "terminate" and not self.is_terminated):
                self.is_terminated |= kind == "terminate"
                print(value, file=sys.stderr)
        if states is not None:
            system.set_states(states)
        return states is not None

    def _sample_times(self) -> np.ndarray:
        return self._sample_starts + self._sample_counts * self._sample_intervals

    def _raise_samples(self) -> bool:
        now = self._system.time + slack_at(self._system.time)
        is_due = self._sample_times() <= now
        if not is_due.any():
            return False
        self._system.is_sample_due[:] = is_due
        self._sample_counts += is_due
        if (self._sample_times() <= now).any():
            raise Fault("the interval of a sample is lost in the rounding of time")
        return True

    def _drivers(self) -> np.ndarray:
        drivers = np.empty(self._structure.driver_count)
        self._system.get_drivers(drivers)
        return drivers

    def _pass_table_rows(self, time: float) -> None:
        self._passed_rows = [bisect.bisect_right(table.times, time) for table in self._structure.input_tables]

    def _next_break(self) -> float:
        """When an input table has its next row, or a jump comes out of a delay."""
        rows = (table.times[passed] for table, passed in zip(self._structure.input_tables, self._passed_rows)
                if passed < len(table.times))
        jumps = (line.next_jump(self._system.last_event, delay)
                 for facts, line, delay in zip(self._structure.delays, self._system.delay_lines, self._delays)
                 if facts.passes_jumps)
        return min((*rows, *jumps), default=math.inf)
