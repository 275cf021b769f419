"""A model as a run sees it: the routines that its equations became, and what those call on."""

import collections
import copy
from typing import Any, Callable, NamedTuple

import numpy as np

from .crossings import Crossings
from .delay_line import DelayLine
from .newton import Newton, Residuals
from .operations import Fault
from .structure import Setting, Structure

Transfer = Callable[[np.ndarray], None]


class Effect(NamedTuple):
    """What a statement does besides computing. It counts only if the run accepts the values in hand."""

    kind: str
    is_passing: bool  # It happens in one pass of an event, and need not last to the end of it.
    value: Any
    number: int = 0  # Of a warning's statement, or of a state.


class HybridSystem:
    def __init__(self, structure: Structure, variables: Any) -> None:
        self.structure = structure
        self.v = variables
        self.pre = variables
        self.settings: list[Setting] = []
        self.time = self.last_event = 0.0
        self.is_instant_passed = False  # So that `time > t` holds at t.
        self.is_terminal = False
        self.homotopy = 1.0
        self.searches_widely = True
        self.is_sample_due = np.zeros(structure.sample_count, bool)
        self.state_choices = np.zeros(0, int)
        self.crossings = Crossings(structure.crossings)
        self.delay_lines = [DelayLine() for _ in structure.delays]
        self.effects: list[Effect] = []
        self._solvers = [Newton(loop) for loop in structure.loops]
        self._arrays = [name for name, value in vars(variables).items() if isinstance(value, np.ndarray)]

    # A model overrides those that it needs.

    def set_start_values(self) -> None:
        """Parameters, inputs and guesses."""

    def solve_initial_problem(self) -> None:
        """The states, and all that the first event starts from."""

    def update_discrete(self) -> None:
        """The first part of a pass through an event. Only this and the initial problem change discrete variables."""

    def compute_derivatives(self) -> None:
        """From the time, the states and the discrete variables."""

    def compute_outputs(self) -> None:
        """All else that changes between events, once the derivatives are known."""

    def has_changed(self) -> bool:
        """Whether a discrete variable differs from its `pre`."""
        return False

    def get_states(self, states: np.ndarray) -> None:
        """Like the other getters, it fills its arguments."""

    def set_states(self, states: np.ndarray) -> None:
        """In the order of `structure.states`."""

    def get_derivatives(self, derivatives: np.ndarray) -> None:
        """As they were last computed."""

    def get_drivers(self, drivers: np.ndarray) -> None:
        """The discrete variables that the derivatives depend on."""

    def get_instants(self, instants: np.ndarray) -> None:
        """The times with which time is compared."""

    def get_samples(self, starts: np.ndarray, intervals: np.ndarray) -> None:
        """The arguments of each `sample`."""

    def get_delays(self, inputs: np.ndarray, delays: np.ndarray, limits: np.ndarray) -> None:
        """The arguments of each `delay`."""

    def get_constraints(self, jacobian: np.ndarray, candidates: np.ndarray) -> None:
        """Of all state sets, one after another."""

    # What the run and the equations call.

    def copy_of(self, variables: Any) -> Any:
        twin = copy.copy(variables)
        for name in self._arrays:
            setattr(twin, name, getattr(variables, name).copy())
        return twin

    def states(self) -> np.ndarray:
        states = np.empty(len(self.structure.states))
        self.get_states(states)
        return states

    def apply_settings(self) -> None:
        for entry, value in self.settings:
            entry.place.write(self.v, value)

    def solve(self, loop: int, read: Transfer, compute: Residuals) -> None:
        """Solves an algebraic loop, from the unknowns that `read` gives."""
        earlier_effects = len(self.effects)

        def attempt(unknowns: np.ndarray, residuals: np.ndarray) -> None:
            del self.effects[earlier_effects:]
            compute(unknowns, residuals)

        guess = np.empty(len(self.structure.loops[loop].unknowns))
        read(guess)
        self._solvers[loop].solve(guess, attempt, self.searches_widely)

    def settle(self, is_boolean: list[bool], read: Transfer, compute: Transfer) -> None:
        """Finds discrete values that `compute` gives back as it was given them.

        It takes the result of each guess as the next. When that goes round in circles it changes one value at a time,
        and at last widens the band of the comparisons, since values right at their thresholds may agree with no guess.
        """
        earlier_effects = len(self.effects)
        fault: ArithmeticError = Fault("some conditions and the values that depend on them agree in no combination")

        def present() -> tuple:
            values = np.empty(len(is_boolean))
            read(values)
            return tuple(values)

        def result_of(guess: tuple) -> tuple:
            nonlocal fault
            del self.effects[earlier_effects:]
            try:
                compute(np.array(guess))
            except ArithmeticError as error:
                fault = error
                return ()
            return present()

        guess = first = present()
        for _ in range(20 + 2 * len(first)):
            if (result := result_of(guess)) == guess:
                return
            if not (guess := result):
                break
        narrowest = self.crossings.hysteresis
        for hysteresis in (narrowest, 1e2, 1e4, 1e6):
            self.crossings.hysteresis = max(hysteresis, narrowest)
            tried, pending = set(), collections.deque([first])
            while pending and len(tried) < 2000:
                if (guess := pending.popleft()) in tried:
                    continue
                tried.add(guess)
                if (result := result_of(guess)) == guess:
                    return
                for index in reversed(range(len(guess))):
                    if result and result[index] != guess[index]:
                        pending.appendleft((*guess[:index], result[index], *guess[index + 1:]))
                    elif is_boolean[index]:
                        pending.append((*guess[:index], 1 - guess[index], *guess[index + 1:]))
        self.crossings.hysteresis = narrowest
        raise fault

    def delayed(self, k: int, delay: float, present: float | None = None) -> float:
        return self.delay_lines[k].value_at(self.time, delay, self.last_event, present)

    def print(self, line: str, file: str) -> None:
        if file:
            raise Fault(f"an exported model cannot print to the file {file}")
        self.effects.append(Effect("print", True, line))

    def warn(self, statement: int, message: str, is_passing: bool) -> None:
        self.effects.append(Effect("warning", is_passing, message, statement))

    def fail(self, message: str, is_passing: bool) -> None:
        self.effects.append(Effect("failure", is_passing, message))

    def terminate(self, message: str, is_passing: bool) -> None:
        self.effects.append(Effect("terminate", is_passing, message))

    def reinit(self, state: int, value: float) -> None:
        self.effects.append(Effect("reinit", True, value, state))
