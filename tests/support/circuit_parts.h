// Electrical components in Modelica, for tests to build circuits from.
#pragma once

#include <string>

namespace weir::test {

inline std::string circuit(const std::string& body) {
    return R"(
connector Pin Real v; flow Real i; end Pin;
partial model TwoPin Pin p, n; Real v = p.v - n.v; Real i = p.i; equation p.i + n.i = 0; end TwoPin;
model Ground Pin p; equation p.v = 0; end Ground;
model Resistor extends TwoPin; parameter Real R = 1; equation v = R*i; end Resistor;
model Capacitor extends TwoPin; parameter Real C = 1; equation C*der(v) = i; end Capacitor;
model Inductor extends TwoPin; parameter Real L = 1; equation L*der(i) = v; end Inductor;
model Battery extends TwoPin; parameter Real V = 1; equation v = V; end Battery;
model Sine extends TwoPin; equation v = sin(time); end Sine;
model Pump extends TwoPin; equation i = -cos(time); end Pump;
model Diode
  extends TwoPin; Real s; Boolean off = s < 0;
equation
  v = s*(if off then 1 else 1e-7); i = s*(if off then 1e-7 else 1);
end Diode;
model Circuit )" +
           body + " end Circuit;";
}

} // namespace weir::test
