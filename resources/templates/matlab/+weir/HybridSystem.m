classdef HybridSystem < handle
    %HYBRIDSYSTEM A model as a run sees it: its routines and variables, and what the routines call on.

    properties
        model
        v
        pre
        settings = {};
        time = 0;
        last_event = 0;
        is_instant_passed = false; % So that time > t holds at t.
        is_terminal = false;
        homotopy = 1;
        searches_widely = true;
        is_sample_due
        state_choices = [];
        % What statements do besides computing. It counts only if the run accepts the values in hand.
        effects = {};
        % Comparisons and roundings hold their values between events. A narrow band keeps noise from raising events.
        may_change = true;
        hysteresis = 0; % Scales the band: 0 is none, and above 1 a value holds even at its threshold.
        margins % How far each was from changing when it was last computed.
        changing = 0; % One that would have changed since this was last cleared.
        bands
        delay_lines = {};
        solvers = {};
    end

    methods
        function sys = HybridSystem(model)
            % A model leaves out the routines that it does not need.
            for name = {'solve_initial_problem', 'update_discrete', 'compute_derivatives', ...
                    'compute_outputs', 'set_states'}
                if ~isfield(model, name{1})
                    model.(name{1}) = @(v, varargin) v;
                end
            end
            for name = {'get_states', 'get_derivatives', 'get_drivers', 'get_instants'}
                if ~isfield(model, name{1})
                    model.(name{1}) = @(v, sys, values) values;
                end
            end
            if ~isfield(model, 'has_changed')
                model.has_changed = @(v, pre) false;
            end
            sys.model = model;
            sys.v = model.variables;
            sys.is_sample_due = false(model.sample_count, 1);
            sys.margins = zeros(numel(model.crossings), 1);
            sys.bands = 1e-10 * [model.crossings.scale];
            for k = 1:numel(model.delays)
                sys.delay_lines{k} = weir.DelayLine();
            end
            for k = 1:numel(model.loops)
                sys.solvers{k} = weir.Newton(model.loops{k});
            end
        end

        function values = states(sys)
            get_states = sys.model.get_states;
            values = get_states(sys.v, sys, zeros(numel(sys.model.states), 1));
        end

        function set_states(sys, values)
            routine = sys.model.set_states;
            sys.v = routine(sys.v, sys, values);
        end

        function v = apply_settings(sys, v, settings)
            if nargin < 3
                settings = sys.settings;
            end
            for k = 1:numel(settings)
                v.(settings{k}.store)(settings{k}.index) = settings{k}.value;
            end
        end

        function held = less(sys, number, a, b, held, or_equal)
            %LESS Takes a crossing's number from 0, its operands and the value that it holds. Gives its next value.
            held = sys.hold_value(number + 1, a < b || (or_equal && a == b), held, (b - a) * (2 * held - 1), ...
                max(abs(a), abs(b)));
        end

        function held = rounded(sys, number, x, held, rounding)
            reaches_down = rounding(held - 0.5) == held;
            reaches_up = rounding(held + 0.5) == held;
            distance = min(x - held + reaches_down, held + reaches_up - x);
            held = sys.hold_value(number + 1, rounding(x), held, distance, abs(x));
        end

        function held = hold_value(sys, k, exact, held, distance, magnitude)
            % The distance is positive on the side of the threshold where the held value is the true one.
            margin = distance + sys.hysteresis * (sys.bands(k) + 1e-13 * magnitude);
            sys.margins(k) = margin;
            if exact ~= held && (margin < 0 || (distance == 0 && sys.hysteresis <= 1))
                sys.changing = k;
                if sys.may_change
                    held = exact;
                end
            end
        end

        function value = delayed(sys, number, delay, present)
            past = sys.delay_lines{number + 1};
            value = past.value_at(sys.time, delay, sys.last_event, present);
        end

        function v = solve(sys, loop, v, guess, residuals)
            solver = sys.solvers{loop};
            v = solver.solve(sys, v, guess, residuals);
        end

        function print_line(sys, line, file)
            if ~isempty(file)
                error('weir:fault', 'an exported model cannot print to the file %s', file);
            end
            sys.record('print', true, line, 0);
        end

        function record(sys, kind, is_passing, value, number)
            %RECORD An effect that is passing happens in one pass of an event, and need not last to the end of it.
            sys.effects{end + 1} = struct('kind', kind, 'is_passing', is_passing, 'value', value, 'number', number);
        end
    end
end
