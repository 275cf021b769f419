function v = settle(sys, v, first, is_boolean, compute)
%SETTLE Finds discrete values that COMPUTE gives back as it was given them.
%   It takes the result of each guess as the next. When that goes round in circles it changes one value at a time, and
%   at last widens the band of the comparisons, since values right at their thresholds may agree with no guess.
effects = sys.effects;
reason = 'some conditions and the values that depend on them agree in no combination';
guess = first;
for count = 1:20 + 2 * numel(first)
    [v, result, reason] = result_of(sys, v, guess, compute, effects, reason);
    if isequal(result, guess)
        return
    elseif isempty(result)
        break
    end
    guess = result;
end
narrowest = sys.hysteresis;
for hysteresis = max([0, 1e2, 1e4, 1e6], narrowest)
    sys.hysteresis = hysteresis;
    tried = zeros(numel(first), 0);
    pending = first;
    while ~isempty(pending) && size(tried, 2) < 2000
        guess = pending(:, 1);
        pending(:, 1) = [];
        if any(all(tried == guess, 1))
            continue
        end
        tried(:, end + 1) = guess; %#ok<AGROW>
        [v, result, reason] = result_of(sys, v, guess, compute, effects, reason);
        if isequal(result, guess)
            return
        elseif isempty(result)
            result = guess;
        end
        differs = result ~= guess;
        pending = [each_changed(guess, result, differs), pending, ...
            each_changed(guess, 1 - guess, is_boolean & ~differs)]; %#ok<AGROW>
    end
end
sys.hysteresis = narrowest;
error('weir:fault', '%s', reason);
end

function [v, result, reason] = result_of(sys, v, guess, compute, effects, reason)
sys.effects = effects;
try
    [v, result] = compute(v, sys, guess);
catch problem
    weir.only_fault(problem);
    result = [];
    reason = problem.message;
end
end

function guesses = each_changed(guess, other, is_chosen)
% One column for each chosen element, with only that one taken from the other.
guesses = guess + diag(other - guess);
guesses = guesses(:, is_chosen);
end
