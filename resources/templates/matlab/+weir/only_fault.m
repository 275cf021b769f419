function only_fault(problem)
%ONLY_FAULT Throws again what was caught, unless it only says that the equations fail at the point in hand.
if ~strcmp(problem.identifier, 'weir:fault')
    rethrow(problem);
end
end
