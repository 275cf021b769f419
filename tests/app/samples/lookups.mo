package Lookups "Every kind of table, with each smoothness and extrapolation"
  class Curves
    extends ExternalObject;
    function constructor
      input String file;
      input String name;
      input Real table[:, :];
      input Integer smoothness;
      input Integer extrapolation;
      input Integer columns[:] = {3, 2};
      output Curves made;
      external "C" made = ModelicaStandardTables_CombiTable1D_init2(
        file, name, table, size(table, 1), size(table, 2), columns, size(columns, 1), smoothness, extrapolation, false);
    end constructor;
    function destructor
      input Curves table;
      external "C" ModelicaStandardTables_CombiTable1D_close(table);
    end destructor;
  end Curves;

  class Timed
    extends ExternalObject;
    function constructor
      input String file;
      input String name;
      input Real table[:, :];
      input Integer smoothness;
      input Integer extrapolation;
      input Integer events;
      input Integer columns[:] = {3, 2};
      output Timed made;
      external "C" made = ModelicaStandardTables_CombiTimeTable_init2(
        file, name, table, size(table, 1), size(table, 2), 0.125, columns, size(columns, 1), smoothness, extrapolation,
        0.25, events, false);
    end constructor;
    function destructor
      input Timed table;
      external "C" ModelicaStandardTables_CombiTimeTable_close(table);
    end destructor;
  end Timed;

  class Surface
    extends ExternalObject;
    function constructor
      input String file;
      input String name;
      input Real table[:, :];
      input Integer smoothness;
      input Integer extrapolation;
      output Surface made;
      external "C" made = ModelicaStandardTables_CombiTable2D_init2(
        file, name, table, size(table, 1), size(table, 2), smoothness, extrapolation, false);
    end constructor;
    function destructor
      input Surface table;
      external "C" ModelicaStandardTables_CombiTable2D_close(table);
    end destructor;
  end Surface;

  function curveAt
    input Curves table;
    input Integer curve;
    input Real u;
    output Real y;
    external "C" y = ModelicaStandardTables_CombiTable1D_getValue(table, curve, u);
  end curveAt;

  function curveBend
    input Curves table;
    input Integer curve;
    input Real u;
    input Real du;
    input Real ddu;
    output Real y;
    external "C" y = ModelicaStandardTables_CombiTable1D_getDer2Value(table, curve, u, du, ddu);
  end curveBend;

  function lastPoint
    input Curves table;
    output Real y;
    external "C" y = ModelicaStandardTables_CombiTable1D_maximumAbscissa(table);
  end lastPoint;

  function timedAt
    input Timed table;
    input Integer curve;
    input Real t;
    input Real next;
    input Real last;
    output Real y;
    external "C" y = ModelicaStandardTables_CombiTimeTable_getValue(table, curve, t, next, last);
  end timedAt;

  function timedRate
    input Timed table;
    input Integer curve;
    input Real t;
    input Real next;
    input Real last;
    input Real dt;
    output Real y;
    external "C" y = ModelicaStandardTables_CombiTimeTable_getDerValue(table, curve, t, next, last, dt);
  end timedRate;

  function nextEvent
    input Timed table;
    input Real t;
    output Real y;
    external "C" y = ModelicaStandardTables_CombiTimeTable_nextTimeEvent(table, t);
  end nextEvent;

  function surfaceAt
    input Surface table;
    input Real u;
    input Real v;
    output Real y;
    external "C" y = ModelicaStandardTables_CombiTable2D_getValue(table, u, v);
  end surfaceAt;

  function surfaceBend
    input Surface table;
    input Real u;
    input Real v;
    input Real du;
    input Real dv;
    input Real ddu;
    input Real ddv;
    output Real y;
    external "C" y = ModelicaStandardTables_CombiTable2D_getDer2Value(table, u, v, du, dv, ddu, ddv);
  end surfaceBend;

  model Scheme
    parameter Integer smoothness;
    parameter Integer extrapolation;
    parameter Real peak = 4;
    parameter Real points[:, :] = [0, 1, 2; 0.25, peak, 1; 0.375, 3, 1; 0.75, -1, 5; 1, 0, 7];
    parameter Curves curves = Curves("NoName", "NoName", points, smoothness, extrapolation);
    parameter Surface surface = Surface("NoName", "NoName",
      [0, 0, 0.5, 0.75; 0, 1, 4, 2; 0.25, 3, 0, 5; 0.5, 2, 2, 9; 1, 7, 1, 3], min(smoothness, 3), extrapolation);
    Real u = time - 0.5;
    Real y[2] = {curveAt(curves, i, u) for i in 1:2};
    Real bend = curveBend(curves, 2, u, 2, 3);
    Real z = surfaceAt(surface, u, 1.25 - time);
    Real twist = surfaceBend(surface, u, 1.25 - time, 2, 3, 5, 7);
  end Scheme;

  model Source
    parameter Integer smoothness;
    parameter Integer extrapolation;
    parameter Integer events;
    parameter Timed table = Timed("NoName", "NoName",
      [0, 1, 2; 0.3, 4, 1; if smoothness == 2 then 0.4 else 0.3, 3, 6; 0.5, 2, 2; 0.7, -1, 5],
      smoothness, extrapolation, events);
    discrete Real next(start = 0, fixed = true);
    Real shown = min(next, 9);
    Real y = timedAt(table, 1, time, next, pre(next));
    Real rate = timedRate(table, 2, time, next, pre(next), 2);
    Real area(start = 0, fixed = true);
  equation
    der(area) = y;
    when {time >= pre(next), initial()} then
      next = nextEvent(table, time);
    end when;
  end Source;

  model All
    parameter Real gain = 1;
    parameter String file = "curve.txt";
    parameter Curves bounded = Curves(file, "curve", fill(0.0, 0, 2), 2, 4);
    parameter Real last = lastPoint(bounded);
    Real read = curveAt(bounded, 1, gain*time) + last;
    Scheme schemes[9](smoothness = {1, 1, 2, 2, 3, 3, 4, 5, 6}, extrapolation = {1, 2, 2, 3, 2, 3, 1, 2, 3});
    Source sources[4](smoothness = {1, 1, 2, 3}, extrapolation = {2, 3, 3, 1}, events = {1, 2, 3, 1});
    annotation(experiment(StopTime = 2, Interval = 0.0625, Tolerance = 1e-8));
  end All;
end Lookups;
