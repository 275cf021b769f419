"""Chooses the states among constrained variables, where no one choice serves for every position."""

import numpy as np

from .hybrid_system import HybridSystem
from .operations import Fault
from .structure import StateSet


def _choose(state_set: StateSet, entries: np.ndarray, present: np.ndarray) -> np.ndarray:
    """The candidates that complete pivoting leaves over. A choice is kept until another is clearly better."""
    count = len(state_set.candidates)
    width = state_set.constraint_count + len(state_set.states)
    matrix = np.zeros((state_set.constraint_count, width))
    matrix[state_set.rows, state_set.columns] = entries
    weights = np.zeros(width)
    weights[:count] = [candidate.nominal for candidate in state_set.candidates]
    weights[present] *= 0.5
    # The variables between the candidates can be no states, so they are eliminated first.
    for forced in range(count, count + state_set.constraint_count):
        sizes = abs(matrix) * (np.arange(width) == forced if forced < width else weights)
        row, column = np.unravel_index(sizes.argmax(), sizes.shape)
        if not sizes[row, column] > 0:
            raise Fault(f"the constraints on {state_set.candidates[0].name} are singular in this position")
        matrix = np.delete(matrix - np.outer(matrix[:, column], matrix[row] / matrix[row, column]), row, axis=0)
        weights[column] = 0
    return np.flatnonzero(weights)


def choose_states(system: HybridSystem) -> bool:
    """From the values in hand. Returns whether a choice has changed."""
    sets = system.structure.state_sets
    if not sets:
        return False
    jacobian = np.empty(sum(len(each.rows) for each in sets))
    candidates = np.empty(sum(len(each.candidates) for each in sets))
    system.get_constraints(jacobian, candidates)
    states, earlier, choices = system.states(), system.state_choices - 1, []
    for each in sets:
        entries, jacobian = np.split(jacobian, [len(each.rows)])
        values, candidates = np.split(candidates, [len(each.candidates)])
        present, earlier = np.split(earlier, [len(each.states)])
        chosen = _choose(each, entries, present if present.size else np.arange(len(each.states)))
        states[each.states] = values[chosen]
        choices.extend(chosen + 1)
    if np.array_equal(choices, system.state_choices):
        return False
    system.state_choices = np.array(choices)
    system.set_states(states)
    return True
