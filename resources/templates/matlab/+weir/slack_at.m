function slack = slack_at(time)
%SLACK_AT Times that are this near to TIME differ only by rounding, and count as one instant.
slack = 3.552713678800501e-15 * abs(time); % 16 eps
end
