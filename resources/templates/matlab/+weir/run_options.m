function result = run_options(simulator, words, keeps_rows)
%RUN_OPTIONS Runs as the options say. The CSV goes to the file of -o, or else is shown unless the rows are kept.
names = {};
path = '';
while ~isempty(words)
    [option, value] = strtok(words{1}, '=');
    if ~isempty(value)
        [value, words] = deal(value(2:end), words(2:end));
    elseif numel(words) > 1
        [value, words] = deal(words{2}, words(3:end));
    else
        error('weir:usage', '%s needs a value', option);
    end
    switch option
        case {'--start', '--stop', '--interval', '--tolerance'}
            simulator.experiment.(option(3:end)) = number_of(value);
        case '--set'
            apply_setting(simulator, value);
        case '--vars'
            names = [names, items_of(value)]; %#ok<AGROW>
        case {'-o', '--output'}
            path = value;
        otherwise
            error('weir:usage', 'unknown option ''%s''', option);
    end
end
if isempty(names)
    names = items_of(simulator.model.columns);
end
simulator.check_experiment();
columns = columns_of(simulator.model, names);

file = double(~keeps_rows);
if ~isempty(path)
    file = fopen(path, 'w');
    if file < 0
        error('weir:usage', 'cannot write %s', path);
    end
    closer = onCleanup(@() fclose(file));
end
result = simulator.run(columns, file, keeps_rows);
end

function number = number_of(value)
number = value;
if any(strcmp(value, {'true', 'false'}))
    number = double(strcmp(value, 'true'));
elseif ischar(value)
    number = str2double(value);
end
if ~isscalar(number) || ~isreal(number) || ~isfinite(number) || any(ischar(value) & value == ',')
    error('weir:usage', '''%s'' is not a number', num2str(value));
end
end

function items = items_of(text)
% Splits at the commas that are outside brackets and name quotes.
items = strtrim(regexp(text, '(?:(?<![^,. ])''[^'']*''|\[[^\]]*\]|\([^)]*\)|[^,])+', 'match'));
items = items(~cellfun('isempty', items));
end

function apply_setting(simulator, setting)
at = find(setting == '=', 1, 'last');
if isempty(at)
    error('weir:usage', 'a setting is written NAME=VALUE, not ''%s''', setting);
end
values = cellfun(@number_of, strsplit(regexprep(setting(at + 1:end), '[ {}]', ''), ','));
simulator.set(strtrim(setting(1:at - 1)), values);
end

function columns = columns_of(model, names)
if isempty(names)
    columns = find([model.entries.is_reported]);
    return
end
columns = [];
for name = names(~strcmp(names, 'time'))
    found = weir.find_variables(model, name{1});
    columns = [columns, found(~ismember(found, columns))]; %#ok<AGROW>
end
end
