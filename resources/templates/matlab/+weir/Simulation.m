classdef Simulation < handle
    %SIMULATION One run of a model: set parameters and inputs, advance, read variables.
    %   Errors are identified as weir:usage for a wrong name or value, and as weir:run if the model fails.

    properties
        experiment % start, stop, interval and tolerance. advance_to may pass the stop time.
    end

    properties (SetAccess = private)
        model
    end

    properties (Access = private)
        sys
        progress = []; % A weir.Run, once something is computed.
        new_inputs = {};
    end

    methods
        function self = Simulation(model)
            self.model = model;
            self.experiment = model.experiment;
            self.sys = weir.HybridSystem(model);
        end

        function set(self, name, values)
            %SET An input at any time, which is an event. A parameter or an initial value before anything is computed.
            entries = self.model.entries(weir.find_variables(self.model, name));
            if ~isscalar(values) && numel(values) ~= numel(entries)
                error('weir:usage', 'cannot set ''%s'': it has %d elements', name, numel(entries));
            end
            for k = 1:numel(entries)
                entry = entries(k);
                entry.value = double(values(min(k, numel(values))));
                check_setting(name, entry, ~isempty(self.progress));
                if isempty(self.progress)
                    self.sys.settings{end + 1} = entry;
                elseif ~isempty(self.new_inputs) || self.sys.v.(entry.store)(entry.index) ~= entry.value
                    self.new_inputs{end + 1} = entry;
                end
            end
        end

        function advance_to(self, time)
            %ADVANCE_TO Passes all events up to and at that time, unless the model ends the run before.
            try
                self.catch_up();
                self.progress.advance_to(time);
            catch problem
                self.fail(problem);
            end
        end

        function values = get(self, name)
            %GET A column, if the name stands for several variables.
            entries = self.model.entries(weir.find_variables(self.model, name));
            self.advance_to(-Inf);
            v = self.sys.v;
            values = arrayfun(@(entry) (1 - 2 * entry.is_negated) * v.(entry.store)(entry.index), entries);
        end

        function now = time(self)
            self.advance_to(-Inf);
            now = self.sys.time;
        end

        function result = run(self, columns, file, keeps_rows)
            %RUN The whole experiment. COLUMNS are positions in model.entries, and FILE takes the CSV unless it is 0.
            if ~isempty(self.progress)
                error('weir:usage', 'this simulator has been run already');
            end
            self.check_experiment();
            results = weir.Results(self.sys, self.experiment, self.model.entries(columns), file, keeps_rows);
            try
                whole = weir.Run(self.sys, self.experiment, results);
                self.progress = whole;
                while results.next < Inf && ~whole.instant.is_terminated
                    whole.advance_to(results.next);
                    results.write_if_due();
                end
                if self.model.has_terminal
                    self.sys.is_terminal = true;
                    whole.handle_event({});
                end
            catch problem
                self.fail(problem);
            end
            result = results.kept();
        end

        function check_experiment(self)
            given = self.experiment;
            span = given.stop - given.start;
            if ~(span >= 0 && span < Inf)
                error('weir:usage', 'the stop time %g is before the start time', given.stop);
            elseif ~isempty(given.interval) && ~(given.interval > 0 && span <= 1e10 * given.interval)
                error('weir:usage', 'the interval must be above zero and give a sane number of rows');
            elseif ~(given.tolerance > 0 && given.tolerance < 1)
                error('weir:usage', 'the tolerance must be between 0 and 1, not %g', given.tolerance);
            end
        end
    end

    methods (Access = private)
        function catch_up(self)
            if isempty(self.progress)
                self.check_experiment();
                self.progress = weir.Run(self.sys, self.experiment, []);
            end
            if ~isempty(self.new_inputs)
                inputs = self.new_inputs;
                self.new_inputs = {};
                self.progress.handle_event(inputs);
            end
        end

        function fail(self, problem)
            if ~any(strcmp(problem.identifier, {'weir:fault', 'weir:end'}))
                rethrow(problem);
            end
            error('weir:run', 'at time %.7g, %s', self.sys.time, problem.message);
        end
    end
end

function check_setting(name, entry, has_begun)
value = entry.value;
if any(strcmp(entry.role, {'fixed', 'computed'}))
    reason = 'that would change the equations, so give the setting to ''weir export''';
elseif has_begun && ~strcmp(entry.role, 'input')
    reason = 'the run has begun, and it is no input';
elseif ~isfinite(value) || (~strcmp(entry.kind, 'real') && value ~= floor(value)) || ...
        (strcmp(entry.kind, 'boolean') && value ~= (value ~= 0))
    reason = sprintf('%g is no value of its type', value);
else
    return
end
error('weir:usage', 'cannot set ''%s'': %s', name, reason);
end
