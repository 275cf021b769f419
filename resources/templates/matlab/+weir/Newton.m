classdef Newton < handle
    %NEWTON Solves one set of simultaneous equations, again and again, by a damped Newton's method.

    properties (Access = private)
        loop
        nominals
        bounds
        first_guess = [];
        inverse = []; % Of the Jacobian. It is kept from one solution to the next, while it serves.
    end

    methods
        function self = Newton(loop)
            self.loop = loop;
            self.nominals = [loop.unknowns.nominal]';
            self.bounds = [loop.unknowns.min; loop.unknowns.max]';
            if loop.is_linear
                self.bounds = [-Inf, Inf];
            end
        end

        function v = solve(self, sys, v, guess, residuals)
            %SOLVE Gives the variables at the solution. A wide search also looks far from the guess.
            problem = struct('sys', sys, 'v', v, 'residuals', residuals, 'effects', {sys.effects}, 'offset', 0, ...
                'bounds', self.bounds);
            guess(~isfinite(guess)) = 0;
            if isempty(self.first_guess)
                self.first_guess = guess;
            end
            [solution, v] = self.iterate(problem, guess, 200);
            if isempty(solution)
                v = self.search(problem, guess);
            end
        end
    end

    methods (Access = private)
        function v = search(self, problem, guess)
            % A slope of zero at the guess, as of x*abs(x), is left by a nudge. The moves are unequal, since equal ones
            % would keep a difference of two unknowns at zero.
            unevenness = 1 + 0.3 * sin((0:numel(guess) - 1)');
            around = @(centre, distances) centre + unevenness .* max(abs(centre), self.nominals) * distances;
            guesses = around(guess, 1e-6);
            if problem.sys.searches_widely && ~self.loop.is_linear
                guesses = [guesses, around(self.first_guess, [0, 1e-3, 0.1, -0.1, 1, -1, 10, -10, 1e3, -1e3])];
            end
            for other = guesses
                [solution, v] = self.iterate(problem, other, 200);
                if ~isempty(solution)
                    return
                end
            end
            problem.bounds = [-Inf, Inf];
            [~, first] = problem.residuals(problem.v, problem.sys, guess); % A fault at the guess is the one to report.
            % Lets the residuals at the guess fade away bit by bit, after trying it in one stride.
            left = 1;
            stride = 1;
            for attempt = 1:200 * ~self.loop.is_linear
                share = max(left - stride, 0);
                problem.offset = share * first;
                [solution, v] = self.iterate(problem, guess, 25);
                if isempty(solution)
                    stride = stride / 4;
                else
                    [guess, left, stride] = deal(solution, share, 2 * stride);
                end
                if left == 0
                    return
                elseif stride < 1e-6
                    break
                end
            end
            error('weir:fault', 'no solution was found for %s', self.loop.unknowns(1).name);
        end

        function [x, v] = iterate(self, problem, x, most_iterations)
            % Gives an empty x if it fails. Steps are measured relative to the unknowns.
            converged = 1e-10;
            noisy = 1e-5;
            [x, r, v] = evaluate(problem, x);
            if ~any(r)
                return
            end
            last_length = 0;
            for iteration = 1:most_iterations * all(isfinite(r))
                inverted = self.inverse;
                self.inverse = [];
                is_fresh = isempty(inverted);
                if is_fresh
                    inverted = self.differentiate(problem, x, r);
                    if isempty(inverted)
                        break
                    end
                end
                scales = abs(x) + 1e-4 * self.nominals;
                step = inverted.matrix * r;
                is_consistent = all(abs(inverted.unreachable * r) <= 1e-9 * max(abs(inverted.rows .* r)) + 1e-12);
                step_length = norm(step ./ scales, Inf);
                [trial, trial_r, v] = evaluate(problem, x - step);
                following = norm(inverted.matrix * trial_r ./ scales, Inf);
                % A step can also be tiny because the slope is huge. Then the residuals stay.
                has_converged = is_consistent && following < converged && ...
                    (following <= 0.1 * step_length || max(abs(trial_r)) < 1e-10);
                if has_converged || (is_consistent && following < 0.01 * step_length && ...
                        (step_length < 0.1 || self.loop.is_linear))
                    self.inverse = inverted;
                elseif ~is_fresh
                    continue
                end
                share = 1;
                while share > 1e-10 && ...
                        ~(following < Inf && (step_length < noisy || following <= (1 - share / 4) * step_length))
                    share = share / 3;
                    [trial, trial_r, v] = evaluate(problem, x - share * step);
                    following = norm(inverted.matrix * trial_r ./ scales, Inf);
                end
                if share <= 1e-10 || (~is_consistent && step_length < noisy)
                    break
                end
                x = trial;
                r = trial_r;
                if has_converged || (is_consistent && max([step_length, last_length, following]) < noisy && ...
                        step_length >= 0.9 * last_length && step_length <= 3 * last_length)
                    return
                end
                last_length = step_length;
            end
            x = [];
        end

        function inverted = differentiate(self, problem, x, r)
            % By differences, which for linear equations can be long, and so exact.
            steps = 1e-7 * (abs(x) + 0.01 * self.nominals);
            if self.loop.is_linear
                steps = abs(x) + self.nominals;
            end
            problem.bounds = [-Inf, Inf];
            jacobian = zeros(numel(x));
            for column = 1:numel(x)
                for step = [1, -1] * steps(column)
                    moved = x;
                    moved(column) = x(column) + step;
                    [~, changed] = evaluate(problem, moved);
                    jacobian(:, column) = (changed - r) / (moved(column) - x(column));
                    if all(isfinite(changed))
                        break
                    end
                end
            end
            inverted = [];
            if all(isfinite(jacobian(:)))
                inverted = invert(jacobian);
            end
        end
    end
end

function [x, r, v] = evaluate(problem, x)
% At the nearest point within the bounds. The residuals are infinite on a fault.
x = max(problem.bounds(:, 1), min(x, problem.bounds(:, 2)));
sys = problem.sys;
sys.effects = problem.effects;
try
    [v, r] = problem.residuals(problem.v, sys, x);
    r = r - problem.offset;
    r(isnan(r)) = Inf;
catch failure
    weir.only_fault(failure);
    v = problem.v;
    r = Inf(size(x));
end
end

function inverted = invert(matrix)
% Equilibrated, and so that it also finds one solution of a singular system that has many.
rows = 1 ./ (max(abs(matrix), [], 2) + ~any(matrix, 2));
matrix = rows .* matrix;
columns = 1 ./ (max(abs(matrix), [], 1) + ~any(matrix, 1));
[left, sizes, right] = svd(matrix .* columns);
sizes = diag(sizes)';
is_kept = sizes > 1e-14;
reciprocals = is_kept ./ max(sizes, 1e-14);
inverted.matrix = (columns' .* right .* reciprocals) * (left' .* rows');
inverted.unreachable = ~is_kept' .* left' .* rows';
inverted.rows = rows;
end
