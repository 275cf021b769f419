// Building and starting an export is what takes the time, so one model holds a little of everything.
package P
  function sorted
    input Real x[:];
    output Real y[size(x, 1)] = x;
    output Real swaps = 0;
  protected
    Real t;
    Integer j;
  algorithm
    for i in 2:size(x, 1) loop
      j := i;
      while j > 1 loop
        if y[j - 1] <= y[j] then break; end if;
        t := y[j]; y[j] := y[j - 1]; y[j - 1] := t; j := j - 1; swaps := swaps + 1;
      end while;
    end for;
  end sorted;
  function factorial
    input Integer n;
    output Integer f;
  algorithm
    f := if n <= 1 then 1 else n*factorial(n - 1);
  end factorial;
  model Plant "with \"\"\" and */ and ??/ and %{ and {{x}} and \\"
    parameter Real k = 2 "ends in a backslash \\", twice = 2*k "two
lines", limit = 100;
    parameter Integer N = 4;
    input Real u(start = 0);
    output Real lag(start = 0, fixed = true);
    Real x(start = twice, fixed = true), s[3], swaps;
    Real h[N](start = {0.2*i^1.1 for i in 1:N}, each fixed = true), v[N](each fixed = true), total[N];
    Integer bounces[N](each fixed = true), ticks(start = 0, fixed = true), f = factorial(ticks), whole = integer(3.1*time);
    discrete Real memory[3](each fixed = true);
    String label(start = "a'\"\n", fixed = true);
    Boolean matches = label == "a'\"\n12", off;
    Real px(start = 0.6, fixed = true), py(start = 0.8), vx(start = 0, fixed = true), vy, force;
    Real along, current, charge(start = 0, fixed = true), root(start = 1), late = delay(x, 0.3), guarded;
    Real 'a,"b"' = -time^2, 'end' = ticks/N, 'class' = 2^ticks, NAN = -lag, 'a b' = 1 + time, a_b = 2 + time;
    // More declarations.
  equation
    der(lag) = u - lag;
    (s, swaps) = sorted({0.3, 2 + sin(time), 1});
    der(x) = -k*x + s[3];
    assert(x < limit, "x is past 100% of its 'limit'");
    for i in 1:N loop
      der(h[i]) = v[i];
      der(v[i]) = -2;
      when h[i] < 0 then reinit(v[i], -0.9*pre(v[i])); bounces[i] = pre(bounces[i]) + 1; end when;
      total[i] = (if i == 1 then 0 else total[i - 1]) + h[i]^2;
    end for;
    der(px) = vx; der(py) = vy; der(vx) = -force*px; der(vy) = -force*py - 4; px^2 + py^2 = 1;
    off = along < 0;
    current = along*(if off then 1e-5 else 1);
    sin(5*time + 0.1) - current - along*(if off then 1 else 1e-5) = charge;
    der(charge) = current;
    root^3 + root = homotopy(x + 3, 2);
    guarded = if h[1] > 0.1 then (if sqrt(h[1] - 0.1) > 0.2 then 2 else 1) else 0;
  algorithm
    when sample(0.25, 0.25) then
      ticks := ticks + 1;
      memory[mod(ticks, 3) + 1] := x;
      label := label + String(ticks);
      assert(ticks < 3, "tick " + String(ticks), AssertionLevel.warning);
    end when;
    annotation(experiment(StopTime = 1.2, Interval = 0.1, Tolerance = 1e-7));
  end Plant;
end P;
