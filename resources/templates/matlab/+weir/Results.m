classdef Results < handle
    %RESULTS The rows of a run.
    %   One at each multiple of the interval, and two (before, after) at an event that changes a column.

    properties (SetAccess = private)
        next % The time of the next row on the grid, or Inf after the last.
    end

    properties (Access = private)
        sys
        experiment
        names
        stores % The fields that the columns are in, and for each its elements and their columns.
        elements
        positions
        signs
        is_real
        file
        pattern
        keeps_rows
        rows
        row_count = 0;
        passed = 0;
        written_time = -Inf;
        written = [];
        before = [];
    end

    methods
        function self = Results(sys, experiment, columns, file, keeps_rows)
            if isempty(experiment.interval)
                experiment.interval = (experiment.stop - experiment.start) / 500;
            end
            self.sys = sys;
            self.experiment = experiment;
            self.next = experiment.start;
            self.names = {columns.name};
            [self.stores, ~, owners] = unique({columns.store});
            self.positions = arrayfun(@(k) find(owners == k), 1:numel(self.stores), 'UniformOutput', false);
            self.elements = cellfun(@(at) [columns(at).index], self.positions, 'UniformOutput', false);
            self.signs = 1 - 2 * [columns.is_negated];
            self.is_real = strcmp({columns.kind}, 'real');
            self.file = file;
            self.pattern = ['%.15g', repmat(',%.15g', 1, numel(columns)), '\n'];
            self.keeps_rows = keeps_rows;
            self.rows = zeros(16, numel(columns) + 1);
            if file > 0
                fields = regexprep(strrep(self.names, '"', '""'), '^(.*[,"\r\n].*)$', '"$1"');
                fprintf(file, '%s\n', strjoin([{'time'}, fields], ','));
            end
        end

        function write_if_due(self)
            time = self.sys.time;
            if self.next <= time + weir.slack_at(time)
                self.put(self.take_time(), self.read());
            end
        end

        function before_event(self)
            self.before = self.read();
        end

        function after_event(self, is_last)
            after = self.read();
            % A loop that is solved again gives its variables another rounding, which is no change.
            is_changed = any(abs(after - self.before) > self.is_real .* (1e-10 * abs(after) + 1e-14));
            [time, is_due] = self.take_time();
            is_new = time ~= self.written_time;
            if is_changed && is_new
                self.put(time, self.before);
            end
            if is_changed || ((is_due || is_last) && is_new)
                self.put(time, after);
            end
        end

        function result = kept(self)
            table = self.rows(1:self.row_count, :);
            result = struct('time', table(:, 1), 'names', {self.names}, 'values', table(:, 2:end));
        end
    end

    methods (Access = private)
        function values = read(self)
            v = self.sys.v;
            fields = self.stores;
            from = self.elements;
            to = self.positions;
            values = self.signs;
            for k = 1:numel(fields)
                values(to{k}) = v.(fields{k})(from{k});
            end
            values = values .* self.signs + 0; % Adding zero turns -0 into 0.
            if ~all(isfinite(values))
                error('weir:end', '%s is not a finite number', self.names{find(~isfinite(values), 1)});
            end
        end

        function [time, is_due] = take_time(self)
            % The time on the grid if one is due, so that rounding does not show in the result.
            time = self.sys.time;
            slack = weir.slack_at(time);
            is_due = self.next <= time + slack;
            if is_due
                time = self.next;
                plan = self.experiment;
                self.passed = self.passed + 1;
                following = plan.start + self.passed * plan.interval;
                if time == plan.stop
                    following = Inf;
                elseif following >= plan.stop - 1e-6 * min(plan.interval, plan.stop - plan.start)
                    following = plan.stop;
                end
                self.next = following;
            end
            if time - self.written_time <= slack
                time = self.written_time;
            end
        end

        function put(self, time, values)
            if time == self.written_time && all(values == self.written)
                return
            end
            self.written_time = time;
            self.written = values;
            if self.file > 0
                % In 15 digits the largest number, which stands for "never", would round up to infinity.
                written = [time, values];
                is_largest = abs(written) == realmax;
                written(is_largest) = sign(written(is_largest)) * 1.79769313486231e308;
                fprintf(self.file, self.pattern, written);
            end
            if self.keeps_rows
                self.row_count = self.row_count + 1;
                if self.row_count > size(self.rows, 1)
                    self.rows(2 * self.row_count, 1) = 0;
                end
                self.rows(self.row_count, :) = [time, values];
            end
        end
    end
end
