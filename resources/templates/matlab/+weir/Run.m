classdef Run < handle
    %RUN Integrates a model, and finds the events on the way.

    properties (SetAccess = private)
        instant % A weir.Events.
    end

    properties (Access = private)
        sys
        model
        results % Empty unless the run is a whole experiment.
        integrator
        time
        stop
        span
        next_event = Inf;
        next_firm_event = Inf;
        fault = '';
        steps = 0;
        milestone = -Inf;
        window_start = -Inf;
        events_in_window = 0;
        % How often the crossings must be looked at, so that none comes and goes unseen. It starts short and grows, so
        % that it meets the period of a signal from below and cannot lock on to a multiple.
        spacing
        trend = []; % The last two probes: in each column a time and its margins.
        peaks = 0;
    end

    methods
        function self = Run(sys, experiment, results)
            self.sys = sys;
            self.model = sys.model;
            self.results = results;
            self.time = experiment.start;
            self.stop = experiment.stop;
            self.span = experiment.stop - experiment.start + (experiment.stop == experiment.start);
            self.spacing = 1e-7 * self.span;
            self.instant = weir.Events(sys, experiment.start);
            % A system at rest would take steps long enough to miss a smooth pulse in its input.
            delays = self.instant.delays(logical([sys.model.delays.limits_step]));
            self.integrator = weir.Radau(sys.model, @(time, states) derive(self, time, states), ...
                experiment.tolerance, min([self.span / 100; delays(:)]));
            self.integrator.restart(self.time, sys.states());
            if ~isempty(results)
                results.write_if_due();
            end
            if ~self.instant.is_terminated
                self.handle_event({});
            end
        end

        function advance_to(self, time)
            if time > self.stop
                self.stop = time + self.span;
            end
            while self.time + weir.slack_at(self.time) < time && ~self.instant.is_terminated
                self.proceed(time);
            end
        end

        function handle_event(self, new_inputs)
            has_rows = ~isempty(self.results);
            is_over = has_rows && self.time + weir.slack_at(self.time) >= self.stop;
            if has_rows
                self.results.before_event();
            end
            self.trend = [];
            self.sys.is_instant_passed = ~is_over;
            is_disturbed = self.instant.iterate(new_inputs);
            if has_rows
                self.results.after_event(self.instant.is_terminated || is_over);
            end
            [self.next_event, self.next_firm_event] = self.instant.next();
            if weir.choose_states(self.sys) || is_disturbed
                self.integrator.restart(self.time, self.sys.states());
            end
        end

        function derivatives = derive(self, time, states)
            %DERIVE Not a number where they cannot be computed.
            sys = self.sys; %#ok<*PROPLC>
            model = self.model;
            self.instant.set_time(time);
            sys.v = model.set_states(sys.v, sys, states);
            sys.effects = {};
            try
                v = model.compute_derivatives(sys.v, sys);
                sys.v = v;
            catch problem
                try
                    v = self.instant.look_past_crossing(problem);
                catch problem
                    weir.only_fault(problem);
                    self.fault = problem.message;
                    derivatives = NaN(size(states));
                    return
                end
            end
            derivatives = model.get_derivatives(v, sys, states);
        end
    end

    methods (Access = private)
        function step(self, limit, near_limit)
            % NEAR_LIMIT is the next time at which something might change.
            start = self.integrator.horizon;
            self.sys.searches_widely = false;
            self.fault = 'no step is short enough to meet the tolerance';
            if ~self.integrator.step(limit)
                self.sys.searches_widely = true;
                self.integrator.restart(start, self.integrator.states_at(start));
                if ~self.integrator.step(near_limit)
                    error('weir:end', '%s', self.fault);
                end
            end
            self.steps = self.steps + 1;
            if mod(self.steps, 5000) == 0
                if start - self.milestone < 1e-5 * self.span
                    error('weir:end', '5000 steps have hardly moved time on: %s', self.fault);
                end
                self.milestone = start;
            end
        end

        function [is_past, margins] = probe(self, time)
            % Tells whether something has happened by then. The margins are not numbers if the equations fail.
            sys = self.sys;
            self.instant.set_time(time);
            sys.set_states(self.integrator.states_at(time));
            sys.effects = {};
            sys.searches_widely = false;
            try
                self.instant.compute_continuous();
            catch problem
                weir.only_fault(problem);
                is_past = true;
                margins = NaN(size(sys.margins));
                return
            end
            margins = sys.margins;
            is_past = sys.changing > 0 || (~isempty(sys.effects) && ...
                any(cellfun(@(effect) any(strcmp(effect.kind, {'failure', 'terminate'})), sys.effects)));
        end

        function late = locate(self, late, late_margins)
            % The first time at which something has happened: by the Illinois method, or else by halving.
            early = self.time;
            [~, early_margins] = self.probe(early);
            resolution = max(weir.slack_at(abs(early) + abs(late)), 1e-11 * (late - early));
            weight = 1;
            was_past = NaN;
            count = 0;
            while late - early > resolution
                count = count + 1;
                falls = early_margins >= 0 & early_margins < Inf & late_margins < 0;
                % Operands that are exactly at the threshold at the end most likely arrived just then.
                share = 0.5 + 0.5 * (count == 1);
                if any(falls) && (count <= 12 || mod(count, 2))
                    before = weight * early_margins(falls);
                    share = min(before ./ (before - late_margins(falls)));
                end
                middle = early + min(max(share * (late - early), resolution / 2), late - early - resolution / 2);
                [is_past, margins] = self.probe(middle);
                if is_past ~= was_past
                    weight = 1;
                else
                    weight = weight * 2 ^ (1 - 2 * is_past);
                end
                was_past = is_past;
                if is_past
                    [late, late_margins] = deal(middle, margins);
                else
                    [early, early_margins] = deal(middle, margins);
                end
            end
        end

        function handle_state_event(self, time)
            self.time = time;
            self.probe(time);
            if time - self.window_start > 1e-6 * self.span
                self.window_start = time;
                self.events_in_window = 0;
            end
            self.events_in_window = self.events_in_window + 1;
            if self.events_in_window > 1000 + 2 * numel(self.model.crossings)
                culprits = {self.model.crossings(nonzeros(self.sys.changing)).name};
                error('weir:end', '%s', strjoin([{'the model chatters'}, culprits], ' at '));
            end
            % Where the solution of a loop has come to an end, it jumps to another if there is one.
            self.sys.searches_widely = true;
            try
                self.instant.compute_continuous();
            catch problem
                self.instant.look_past_crossing(problem);
            end
            self.instant.record_delays();
            self.handle_event({});
        end

        function note_margins(self, margins)
            probes = [self.trend, [self.time; margins]];
            if size(probes, 2) > 1 && probes(1, end) - probes(1, end - 1) < 2e-8 * self.span
                return
            elseif size(probes, 2) == 3
                slopes = diff(probes(2:end, :), 1, 2) ./ diff(probes(1, :));
                curvatures = abs(diff(slopes, 1, 2)) / (self.time - probes(1));
                % Between two probes a margin may bend by as much as it has to spare, or by a small part of its swing.
                self.peaks = max(self.peaks, margins);
                room = max(margins, 0.01 * self.peaks) + 1e-6;
                allowed = min([2 * self.spacing; sqrt(room ./ curvatures)]);
                self.spacing = min(max([allowed, self.spacing / 4, 1e-7 * self.span]), self.span / 500);
                probes = probes(:, 2:3);
            end
            self.trend = probes;
        end

        function proceed(self, wanted)
            % To the next time at which something is to be done, within one step of the integrator.
            is_watched = self.model.is_watched;
            finish = self.next_event;
            if finish > self.stop + weir.slack_at(self.stop)
                finish = self.stop;
            end
            if self.integrator.horizon <= self.time
                % A sample may well leave the derivatives alone, so it is stepped over.
                self.step(max(finish, min(self.next_firm_event, self.stop)), finish);
            end
            % A time that rounding puts just before an event belongs to that event.
            goal = finish;
            if wanted < finish - weir.slack_at(finish)
                goal = wanted;
            end
            horizon = self.integrator.horizon;
            target = min(horizon, goal);
            if is_watched
                stride = max(self.spacing, 4 * weir.slack_at(self.time));
                if target - self.time > 1.3 * stride
                    target = self.time + stride;
                end
            end
            if goal - target <= weir.slack_at(goal)
                target = goal;
            elseif ~is_watched && isempty(self.model.state_sets)
                self.time = target;
                return
            end
            [is_past, margins] = self.probe(target);
            if is_past
                self.handle_state_event(self.locate(target, margins));
                return
            end
            self.time = target;
            if is_watched
                self.note_margins(margins);
            end
            self.instant.accept();
            if target == self.next_event
                self.handle_event({});
            elseif target >= horizon && weir.choose_states(self.sys)
                self.integrator.restart(target, self.sys.states());
            end
        end
    end
end
