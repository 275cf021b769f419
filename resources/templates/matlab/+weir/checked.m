function x = checked(x)
%CHECKED Fails for the result of a function outside its domain.
if ~isreal(x) || ~all(isfinite(x))
    error('weir:fault', 'a division by zero, or a function outside its domain');
end
end
