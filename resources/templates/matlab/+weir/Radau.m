classdef Radau < handle
    %RADAU Follows the states through time, one step of the Radau IIA method of order 5 after another.
    %   See Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.8.

    properties (SetAccess = private)
        horizon = 0; % The time up to which the states are known.
    end

    properties (Access = private)
        derivatives % Of the time and the states. Not a number where they cannot be computed.
        nominals
        band
        tolerance
        longest_step
        nodes
        weights
        step_size
        reached
        slopes = [];
        jacobian = [];
        % The last step's polynomial: start + coefficients * [s; s^2; s^3], where s runs from 0 to 1.
        start
        coefficients = [];
        last_step
    end

    methods
        function self = Radau(model, derivatives, tolerance, longest_step)
            self.derivatives = derivatives;
            self.nominals = [model.states.nominal]';
            self.band = min(model.band, numel(model.states) - 1);
            % The tolerance is meant for the result, to which the errors of many steps add up.
            self.tolerance = max(0.1 * tolerance, 1e-13);
            self.longest_step = longest_step;
            self.step_size = 1e-3 * longest_step;
            self.nodes = [(4 - sqrt(6)) / 10, (4 + sqrt(6)) / 10, 1];
            self.weights = (self.nodes' .^ (1:3) ./ (1:3)) / (self.nodes' .^ (0:2));
        end

        function restart(self, time, states)
            %RESTART Forgets the past, as after an event.
            self.horizon = time;
            self.reached = states;
            self.slopes = [];
            self.jacobian = [];
            self.coefficients = [];
            self.step_size = max(0.1 * self.step_size, 1e-4 * self.longest_step);
        end

        function is_done = step(self, limit)
            %STEP Takes one step, not beyond the limit.
            time = self.horizon;
            is_done = true;
            if isempty(self.nominals)
                self.horizon = min(limit, time + max(self.longest_step, 4 * weir.slack_at(time)));
                return
            elseif limit - time <= 20 * weir.slack_at(limit) + 1e-30 * self.longest_step
                self.restart(limit, self.reached);
                return
            end
            if isempty(self.slopes)
                self.slopes = self.derivatives(time, self.reached);
            end
            h = min(self.step_size, self.longest_step);
            is_fresh = false;
            while h > weir.slack_at(time) / 4 + 1e-40 * self.longest_step
                if isempty(self.jacobian)
                    self.jacobian = self.differentiate();
                    is_fresh = true;
                end
                finish = min(time + h, limit);
                [excess, is_slow] = self.try_step(finish);
                h = (finish - time) * min(max(0.9 * excess ^ -0.25, 0.2), 8);
                if is_slow && (excess <= 1 || ~is_fresh)
                    self.jacobian = [];
                end
                if excess <= 1
                    self.step_size = h;
                    return
                end
            end
            is_done = false;
        end

        function states = states_at(self, time)
            %STATES_AT At a time within the last step.
            states = self.reached;
            if time ~= self.horizon && ~isempty(self.coefficients)
                states = self.start + self.coefficients * (1 + (time - self.horizon) / self.last_step) .^ [1; 2; 3];
            end
        end
    end

    methods (Access = private)
        function [excess, is_slow] = try_step(self, finish)
            % Gives the error over the tolerance, and takes the step if that is at most 1.
            time = self.horizon;
            h = finish - time;
            y = self.reached;
            n = numel(y);
            f = self.derivatives;
            times = [time + h * self.nodes(1:2), finish];
            scales = self.tolerance * (abs(y) + 0.1 * self.nominals);
            stages = zeros(n, 3);
            if ~isempty(self.coefficients)
                stages = self.start - y + self.coefficients * (1 + self.nodes * h / self.last_step) .^ [1; 2; 3];
            end
            solve = factored(speye(3 * n) - h * kron(self.weights, self.jacobian));
            excess = Inf;
            is_slow = true;
            last_change = Inf;
            for iteration = 1:7
                rates = [f(times(1), y + stages(:, 1)), f(times(2), y + stages(:, 2)), f(finish, y + stages(:, 3))];
                correction = reshape(solve(reshape(h * rates * self.weights' - stages, [], 1)), n, 3);
                stages = stages + correction;
                change = norm(correction ./ scales, 'fro') / sqrt(3 * n);
                if change < 1e-3 || (iteration > 1 && change ^ 2 < 0.01 * (last_change - change))
                    break
                elseif ~(change < last_change) || iteration == 7
                    self.coefficients = [];
                    return
                end
                last_change = change;
            end
            is_slow = iteration > 2;
            real_root = 3 + 3 ^ (2 / 3) - 3 ^ (1 / 3);
            difference = stages * [-13 - 7 * sqrt(6); -13 + 7 * sqrt(6); -1] / (3 * h);
            solve = factored(speye(n) * real_root / h - self.jacobian);
            estimate = solve(self.slopes + difference);
            if norm(estimate ./ scales) > sqrt(n)
                % For a very stiff state the first estimate does not shrink with the step.
                better = solve(f(time, y + estimate) + difference);
                estimate(isfinite(better)) = better(isfinite(better));
            end
            final_slopes = f(finish, y + stages(:, 3));
            if ~all(isfinite([estimate; final_slopes]))
                return
            end
            excess = norm(estimate ./ scales) / sqrt(n);
            if excess <= 1
                self.horizon = finish;
                self.last_step = h;
                self.start = y;
                self.reached = y + stages(:, 3);
                self.slopes = final_slopes;
                self.coefficients = stages / (self.nodes .^ [1; 2; 3]);
            end
        end

        function jacobian = differentiate(self)
            % States that are a band's width apart are moved together, downwards if upwards leaves a function's domain.
            y = self.reached;
            n = numel(y);
            width = min(sum(self.band) + 1, n);
            steps = 3e-8 * max(abs(y), 0.01 * self.nominals);
            changes = zeros(n, width);
            for group = 1:width
                for direction = [1, -1]
                    moved = y;
                    moved(group:width:n) = y(group:width:n) + direction * steps(group:width:n);
                    changes(:, group) = direction * (self.derivatives(self.horizon, moved) - self.slopes);
                    if all(isfinite(changes(:, group)))
                        break
                    end
                end
            end
            changes(~isfinite(changes)) = 0;
            % Within the band, each row has one column of each group.
            rows = repmat((1:n)', width, 1);
            columns = reshape(min(max((0:n - 1)' - self.band(1), 0), n - width) + (1:width), [], 1);
            jacobian = sparse(rows, columns, changes(rows + n * mod(columns - 1, width)) ./ steps(columns), n, n);
            if n < 50
                jacobian = full(jacobian);
            end
        end
    end
end

function solve = factored(matrix)
if issparse(matrix)
    [lower, upper, rows, columns] = lu(matrix);
else
    [lower, upper, rows] = lu(matrix);
    columns = 1;
end
solve = @(values) full(columns * (upper \ (lower \ (rows * values))));
end
