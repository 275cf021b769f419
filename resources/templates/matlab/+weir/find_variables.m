function found = find_variables(model, name)
%FIND_VARIABLES The positions in model.entries of all that a name stands for.
%   * stands for any text, and a name without its subscripts for all its elements.
names = {model.entries.name};
found = find(strcmp(names, name), 1);
if ~isempty(found)
    return
end
% Quotes, and blanks in subscripts, may be written or left out at will.
canonical = @(text) regexprep(strrep(text, '''', ''), ' (?=[^\[]*\])', '');
wanted = canonical(name);
names = canonical(names);
pattern = ['^', strrep(regexprep(wanted, '([\\^$.|?+()\[\]{}])', '\\$1'), '*', '.*'), '$'];
found = find(~cellfun('isempty', regexp(names, pattern, 'once')) | ...
    strcmp(regexprep(names, '\[[^\]]*\]', ''), wanted) | strcmp(regexprep(names, '\[[^\[]*\]$', ''), wanted));
if isempty(found) && ~strcmp(name, '*')
    error('weir:usage', 'no variable named ''%s'' in %s', name, model.name);
end
end
