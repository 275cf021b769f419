package Plants "Models of any size N, for the benchmark of runs"
  connector Flange
    Real s;
    flow Real f;
  end Flange;

  model Mass
    parameter Real m = 1;
    Flange flange(s(start = 0, fixed = true));
    Real v(start = 0, fixed = true);
  equation
    der(flange.s) = v;
    m*der(v) = flange.f;
  end Mass;

  model Spring "Stiffer when it is pressed than when it is pulled"
    parameter Real c = 4;
    Flange a, b;
    Real stretch = b.s - a.s;
  equation
    b.f = if noEvent(stretch < 0) then c*(stretch + stretch^3) else c*stretch;
    a.f + b.f = 0;
  end Spring;

  model Shaker
    Flange flange;
  equation
    flange.s = 0.2*sin(0.3*time);
  end Shaker;

  model Train "Masses and springs in a row: not stiff"
    parameter Integer N = 10;
    parameter Real first = 1 "The mass of the first wagon";
    Shaker shaker;
    Mass wagon[N](m = {if i == 1 then first else 1 + 0.1*sin(i) for i in 1:N});
    Spring coupling[N];
    output Real y = wagon[5].v;
  equation
    connect(shaker.flange, coupling[1].a);
    connect(coupling.b, wagon.flange);
    connect(wagon[1:N - 1].flange, coupling[2:N].a);
    annotation(experiment(StopTime = 500));
  end Train;

  model Tube "A reaction that warms a tube of N cells, with diffusion of heat and matter: stiff"
    parameter Integer N = 10;
    parameter Real first = 1 "The concentration at the inlet";
    Real c[N](each start = 0, each fixed = true), T[N](each start = 1, each fixed = true);
    Real rate[N] = {0.01*c[i]*exp(4*(1 - 1/T[i])) for i in 1:N};
    output Real y = T[5];
  equation
    der(c[1]) = 500*(first*(1 + 0.5*sin(0.1*time)) - 2*c[1] + c[2]) - rate[1];
    der(T[1]) = 800*(1 - 2*T[1] + T[2]) + 0.3*rate[1];
    for i in 2:N - 1 loop
      der(c[i]) = 500*(c[i - 1] - 2*c[i] + c[i + 1]) - rate[i];
      der(T[i]) = 800*(T[i - 1] - 2*T[i] + T[i + 1]) + 0.3*rate[i];
    end for;
    der(c[N]) = 500*(c[N - 1] - c[N]) - rate[N];
    der(T[N]) = 800*(T[N - 1] - T[N]) + 0.3*rate[N];
    annotation(experiment(StopTime = 500));
  end Tube;
end Plants;
