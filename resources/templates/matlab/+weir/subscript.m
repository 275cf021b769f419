function index = subscript(index, count)
%SUBSCRIPT Fails unless the index is from 1 to COUNT.
if ~(index >= 1 && index <= count)
    error('weir:fault', 'the index %g is outside 1 to %d', index, count);
end
end
