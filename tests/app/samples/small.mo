package P
  model Decay "It \"decays\"\nslowly"
    parameter Real k(unit = "1/s") = 0.5 "The rate", 'print' = 3;
    Real x(start = 2, fixed = true, unit = "m"), y;
  equation
    der(x) = -k*(x - 'print');
    y^3 + y = x;
  end Decay;
  model Tank
    parameter Real area = 1;
    Real h(start = 1, fixed = true), inflow, outflow;
    Boolean isFull = h > 2;
  equation
    outflow = 0.5*sqrt(h);
    area*der(h) = inflow - outflow;
  end Tank;
  model Row
    parameter Integer N = 10;
    Tank tank[N](area = {1 + mod(i, 7) for i in 1:N});
  equation
    tank[1].inflow = 1;
    for i in 2:N loop tank[i].inflow = tank[i - 1].outflow; end for;
  end Row;
  function length
    input String text;
    output Integer count;
    external "C" count = ModelicaStrings_length(text) annotation(Library = "ModelicaExternalC");
  end length;
  model Counter Integer n = length(if time > 0.5 then "ab" else "a"); end Counter;
  model Outer Counter counter; end Outer;
  model Doubling
    function f
      input Real x;
      output Real y = x;
    algorithm
      for i in 1:60 loop y := if x > i then sqrt(y) else y*y - y; end for;
    end f;
    Real y = f(1 + time);
  end Doubling;
end P;
