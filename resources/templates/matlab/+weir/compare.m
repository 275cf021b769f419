function order = compare(first, second)
%COMPARE -1, 0 or 1 as the first text comes before the second, equals it, or comes after it.
common = min(numel(first), numel(second));
differences = [double(first(1:common)) - double(second(1:common)), numel(first) - numel(second)];
order = sum(sign(differences(find(differences, 1))));
end
