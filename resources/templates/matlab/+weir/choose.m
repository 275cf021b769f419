function value = choose(index, varargin)
%CHOOSE The argument at this index after the first.
value = varargin{index};
end
