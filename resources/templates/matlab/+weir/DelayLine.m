classdef DelayLine < handle
    %DELAYLINE The recent past of one signal.

    properties (Access = private)
        times = [];
        values = [];
        jumps = [];
    end

    methods
        function record(self, time, value, longest)
            %RECORD A second value at one time is a jump. What is older than LONGEST is forgotten.
            if ~isempty(self.times) && self.times(end) == time
                if abs(value - self.values(end)) <= 1e-9 * max(abs(value), abs(self.values(end)))
                    return
                end
                self.jumps(end + 1) = time;
            end
            first = max(1, nnz(self.times < time - longest) - 3);
            self.times = [self.times(first:end), time];
            self.values = [self.values(first:end), value];
            self.jumps = self.jumps(self.jumps >= self.times(1));
        end

        function next = next_jump(self, time, delay)
            %NEXT_JUMP When the first jump after TIME comes out.
            arrivals = self.jumps + delay;
            next = min([arrivals(arrivals > time), Inf]);
        end

        function value = value_at(self, time, delay, last_event, present)
            %VALUE_AT A jump counts as passed if it came out by LAST_EVENT. PRESENT is the input now, or empty.
            t = self.times;
            y = self.values;
            left = nnz(t + delay < time | (t + delay == time & time <= last_event));
            if ~isempty(present) && delay <= 0
                value = present;
            elseif left == 0
                value = y(1);
            elseif left < numel(t)
                value = interpolate(t, y, left, time - delay);
            elseif isempty(present) || time <= t(end)
                value = y(end);
            else
                value = y(end) + (present - y(end)) * (time - delay - t(end)) / (time - t(end));
            end
        end
    end
end

function value = interpolate(t, y, left, time)
% A cubic through the points on both sides, as far as they are not across a jump or crowded together.
width = t(left + 1) - t(left);
value = y(left);
if width > 0 && y(left + 1) ~= y(left)
    reaches_left = left > 1 && t(left) - t(left - 1) > 0.02 * width;
    reaches_right = left + 1 < numel(t) && t(left + 2) - t(left + 1) > 0.02 * width;
    points = left - reaches_left:left + 1 + reaches_right;
    value = 0;
    for point = points
        others = t(points(points ~= point));
        value = value + y(point) * prod((time - others) ./ (t(point) - others));
    end
end
end
