classdef Events < handle
    %EVENTS All that happens at one instant: the initial problem, and passes until nothing changes any more.

    properties (SetAccess = private)
        is_terminated = false;
        delays = [];
    end

    properties (Access = private)
        sys
        model
        warned = [];
        instants = [];
        passed_rows = [];
        % The times of samples are computed from counts, so that no rounding error accumulates.
        sample_starts = [];
        sample_intervals = [];
        sample_counts = [];
    end

    methods
        function self = Events(sys, start)
            self.sys = sys;
            self.model = sys.model;
            self.pass_table_rows(start);
            self.start_over(start);
            if ~(sys.model.has_homotopy && self.follow_homotopy())
                if sys.model.has_homotopy
                    self.start_over(start);
                end
                self.solve_initial_problem(1, true);
            end
            weir.choose_states(sys);
            self.accept();
            % The end of initialisation is an event of its own, before the samples of the start time.
            self.iterate({});
            self.start_samples();
        end

        function set_time(self, time)
            %SET_TIME Sets time, and the inputs that follow tables.
            sys = self.sys; %#ok<*PROPLC>
            sys.time = time;
            for k = 1:numel(self.passed_rows)
                table = self.model.input_tables(k);
                passed = self.passed_rows(k);
                value = table.values(max(passed, 1));
                slope = 0;
                if table.is_interpolated && passed > 0 && passed < numel(table.times)
                    slope = (table.values(passed + 1) - value) / (table.times(passed + 1) - table.times(passed));
                    value = value + slope * (time - table.times(passed));
                    if time == table.times(passed + 1)
                        value = table.values(passed + 1);
                    end
                end
                sys.v.(table.store)(table.index) = value;
                if table.slope_index > 0
                    sys.v.(table.slope_store)(table.slope_index) = slope;
                end
            end
        end

        function compute_continuous(self)
            sys = self.sys;
            model = self.model;
            sys.may_change = false;
            sys.changing = 0;
            sys.v = model.compute_outputs(model.compute_derivatives(sys.v, sys), sys);
        end

        function v = look_past_crossing(self, fault)
            %LOOK_PAST_CROSSING Where the equations fail under the conditions that are held: the variables under those
            %   that hold there. If that fails too, the first fault is thrown again.
            weir.only_fault(fault);
            sys = self.sys;
            held = sys.v;
            hysteresis = sys.hysteresis;
            sys.hysteresis = 0;
            is_done = ~isempty(sys.margins) && self.try_pass();
            v = sys.v;
            sys.v = held;
            sys.hysteresis = hysteresis;
            if ~is_done
                rethrow(fault);
            end
        end

        function is_disturbed = iterate(self, new_inputs)
            %ITERATE Gives inputs new values on the way. Tells whether anything changed that the derivatives depend on.
            sys = self.sys;
            model = self.model;
            drivers = model.get_drivers(sys.v, sys, zeros(model.driver_count, 1));
            sys.pre = sys.v;
            sys.hysteresis = 1;
            sys.searches_widely = true;
            is_disturbed = self.next_break() <= sys.time || ~isempty(new_inputs) || model.has_text_driver;
            sys.last_event = sys.time;
            if is_disturbed
                self.pass_table_rows(sys.time);
                self.set_time(sys.time);
                sys.v = sys.apply_settings(sys.v, new_inputs);
            end
            needs_another = self.raise_samples();
            most_passes = 1000 + numel(model.entries);
            for count = 1:most_passes
                before = sys.v;
                if ~self.try_pass()
                    % Hysteresis may have held a condition that guards a function's domain.
                    sys.v = before;
                    sys.hysteresis = 0;
                    self.pass();
                    sys.hysteresis = max(sys.hysteresis, 1);
                end
                sys.is_sample_due(:) = false;
                sets_state = ~isempty(sys.effects) && self.apply_effects(true);
                is_disturbed = is_disturbed || sets_state;
                needs_another = (needs_another && count == 1) || sets_state || model.has_changed(sys.v, sys.pre);
                sys.pre = sys.v;
                if ~needs_another
                    break
                elseif count == most_passes
                    error('weir:end', 'an event does not come to rest in %d passes', count);
                end
            end
            self.apply_effects(false);
            self.record_delays();
            self.instants = model.get_instants(sys.v, sys, zeros(model.instant_count, 1));
            is_disturbed = is_disturbed || any(model.get_drivers(sys.v, sys, drivers) ~= drivers);
        end

        function accept(self)
            %ACCEPT Carries out what the statements have asked for between events, and extends the delays' past.
            if ~isempty(self.sys.effects)
                self.apply_effects(true);
                self.apply_effects(false);
            end
            self.record_delays();
        end

        function record_delays(self)
            sys = self.sys;
            if isempty(sys.delay_lines)
                return
            end
            model = self.model;
            blank = zeros(numel(model.delays), 1);
            [inputs, self.delays, limits] = model.get_delays(sys.v, sys, blank, blank, blank);
            for k = 1:numel(inputs)
                delay = self.delays(k);
                if ~(delay >= 0 && delay <= limits(k)) || (delay == 0 && model.delays(k).limits_step)
                    error('weir:end', '%s cannot have a delay of %g', model.delays(k).name, delay);
                end
                past = sys.delay_lines{k};
                past.record(sys.time, inputs(k), limits(k));
            end
        end

        function [any_event, firm_event] = next(self)
            %NEXT The next time that is known to have an event, and that without samples, which may change nothing.
            times = [self.next_break(); self.instants(self.instants > self.sys.time)];
            firm_event = last_of_first_instant(times);
            ticks = self.sample_starts + self.sample_counts .* self.sample_intervals;
            any_event = last_of_first_instant([times; ticks]);
        end
    end

    methods (Access = private)
        function start_over(self, time)
            sys = self.sys;
            model = self.model;
            sys.time = time;
            sys.last_event = time;
            sys.v = model.set_start_values(sys.v, sys);
            self.set_time(time);
            sys.pre = sys.v;
        end

        function solve_initial_problem(self, homotopy, is_wide)
            sys = self.sys;
            model = self.model;
            sys.homotopy = homotopy;
            sys.searches_widely = is_wide;
            sys.v = model.solve_initial_problem(sys.v, sys);
        end

        function is_done = follow_homotopy(self)
            % From the simplified initial problem to the actual one. At a fold no stride is short enough, and the path
            % must jump.
            reached = 0;
            stride = 0;
            is_done = false;
            while ~is_done
                share = min(reached + stride, 1);
                is_last_try = stride < 1e-3;
                self.sys.effects = {};
                try
                    self.solve_initial_problem(share, is_last_try);
                    reached = share;
                    stride = min(2 * stride + 0.1 * (stride == 0), 0.2);
                    is_done = reached == 1;
                catch problem
                    weir.only_fault(problem);
                    if is_last_try
                        return
                    end
                    stride = stride / 4;
                end
            end
        end

        function start_samples(self)
            model = self.model;
            if model.sample_count == 0
                return
            end
            blank = zeros(model.sample_count, 1);
            [starts, intervals] = model.get_samples(self.sys.v, self.sys, blank, blank);
            if ~all(intervals > 0)
                error('weir:end', 'the interval of a sample must be above zero');
            end
            time = self.sys.time;
            self.sample_starts = starts;
            self.sample_intervals = intervals;
            slack = weir.slack_at(max(abs(time), abs(starts)));
            self.sample_counts = max(ceil((time - slack - starts) ./ intervals), 0);
        end

        function is_any = raise_samples(self)
            sys = self.sys;
            present = sys.time + weir.slack_at(sys.time);
            times = self.sample_starts + self.sample_counts .* self.sample_intervals;
            is_due = times <= present;
            is_any = any(is_due);
            if is_any
                sys.is_sample_due = is_due;
                self.sample_counts = self.sample_counts + is_due;
                if any(times + self.sample_intervals <= present)
                    error('weir:end', 'the interval of a sample is lost in the rounding of time');
                end
            end
        end

        function pass(self)
            sys = self.sys;
            model = self.model;
            sys.effects = {};
            sys.may_change = true;
            sys.v = model.update_discrete(sys.v, sys);
            % What follows repeats some statements, whose effects are there already.
            effects = sys.effects;
            self.compute_continuous();
            sys.effects = effects;
        end

        function is_done = try_pass(self)
            is_done = true;
            try
                self.pass();
            catch problem
                weir.only_fault(problem);
                is_done = false;
            end
        end

        function sets_state = apply_effects(self, passing_ones)
            sys = self.sys;
            sets_state = false;
            for k = 1:numel(sys.effects)
                effect = sys.effects{k};
                if effect.is_passing ~= passing_ones
                    continue
                end
                switch effect.kind
                    case 'failure'
                        error('weir:end', '%s', effect.value);
                    case 'reinit'
                        states = sys.states();
                        states(effect.number) = effect.value;
                        sys.set_states(states);
                        sets_state = true;
                    case 'warning'
                        if ~any(self.warned == effect.number)
                            self.warned(end + 1) = effect.number;
                            fprintf(2, 'warning: at time %.7g, %s\n', sys.time, effect.value);
                        end
                    case 'terminate'
                        if ~self.is_terminated
                            self.is_terminated = true;
                            fprintf(2, '%s\n', effect.value);
                        end
                    otherwise
                        fprintf(2, '%s\n', effect.value);
                end
            end
        end

        function pass_table_rows(self, time)
            self.passed_rows = arrayfun(@(table) nnz(table.times <= time), self.model.input_tables);
        end

        function time = next_break(self)
            % When an input table has its next row, or a jump comes out of a delay.
            time = Inf;
            for k = 1:numel(self.passed_rows)
                times = [self.model.input_tables(k).times; Inf];
                time = min(time, times(self.passed_rows(k) + 1));
            end
            for k = 1:numel(self.delays)
                if self.model.delays(k).passes_jumps
                    past = self.sys.delay_lines{k};
                    time = min(time, past.next_jump(self.sys.last_event, self.delays(k)));
                end
            end
        end
    end
end

function time = last_of_first_instant(times)
% Of the times that count as one instant, the latest, at which all of them are due.
earliest = min(times);
time = max(times(times <= earliest + weir.slack_at(earliest)));
end
