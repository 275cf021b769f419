function is_changed = choose_states(sys)
%CHOOSE_STATES Chooses the states among constrained variables, where no one choice serves for every position.
sets = sys.model.state_sets;
is_changed = false;
if isempty(sets)
    return
end
get_constraints = sys.model.get_constraints;
[jacobian, candidates] = get_constraints(sys.v, sys, zeros(sum(cellfun(@(each) numel(each.rows), sets)), 1), ...
    zeros(sum(cellfun(@(each) numel(each.candidates), sets)), 1));
states = sys.states();
choices = [];
for k = 1:numel(sets)
    group = sets{k};
    present = 1:numel(group.states);
    if ~isempty(sys.state_choices)
        present = sys.state_choices(numel(choices) + present);
    end
    chosen = left_over(group, jacobian(1:numel(group.rows)), present);
    states(group.states) = candidates(chosen);
    choices = [choices; chosen(:)]; %#ok<AGROW>
    jacobian(1:numel(group.rows)) = [];
    candidates(1:numel(group.candidates)) = [];
end
is_changed = ~isequal(choices, sys.state_choices);
if is_changed
    sys.state_choices = choices;
    sys.set_states(states);
end
end

function chosen = left_over(group, entries, present)
% The candidates that complete pivoting leaves over. A choice is kept until another is clearly better.
count = numel(group.candidates);
width = group.constraint_count + numel(group.states);
matrix = full(sparse(group.rows, group.columns, entries, group.constraint_count, width));
weights = [group.candidates.nominal, zeros(1, width - count)];
weights(present) = 0.5 * weights(present);
% The variables between the candidates can be no states, so they are eliminated first.
for forced = count + (1:group.constraint_count)
    sizes = abs(matrix) .* ((1:width == forced) + (forced > width) * weights);
    [largest, at] = max(sizes(:));
    if ~(largest > 0)
        error('weir:fault', 'the constraints on %s are singular in this position', group.candidates(1).name);
    end
    [row, column] = ind2sub(size(sizes), at);
    matrix = matrix - matrix(:, column) * (matrix(row, :) / matrix(row, column));
    matrix(row, :) = [];
    weights(column) = 0;
end
chosen = find(weights);
end
