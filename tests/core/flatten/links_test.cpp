#include "tests/core/flatten/cases.h"
#include "tests/support/registry.h"

using namespace weir::test;

#define PINS                                                                                                           \
    "connector Pin Real v; flow Real i; end Pin;"                                                                      \
    "model Source Pin p; equation p.v = 6; end Source;"                                                                \
    "model Load parameter Real R; Pin p; equation p.v = R*p.i; end Load;"

#define SIGNALS                                                                                                        \
    "connector In = input Real; connector Out = output Real; expandable connector Bus end Bus;"                        \
    "block Give parameter Real k; Out y = k; end Give; block Take In u; end Take;"

#define STREAMS                                                                                                        \
    "connector Port Real p; flow Real m; stream Real h; end Port;"                                                     \
    "model Feed parameter Real m, h; Port port; equation port.m = -m; port.h = h; end Feed;"                           \
    "model Drain Port port; Real h = inStream(port.h); equation port.p = 0; port.h = 0; end Drain;"

#define ANGLES                                                                                                         \
    "record Angle Real a; function equalityConstraint input Angle x, y; output Real r[0]; end equalityConstraint; "    \
    "end Angle;"                                                                                                       \
    "connector Plug Angle angle; end Plug;"                                                                            \
    "model Line Plug p, n; equation Connections.branch(p.angle, n.angle); p.angle = n.angle; end Line;"

class LinksTest : public QObject {
    Q_OBJECT

private slots:
    void potentialsAreEqualAndFlowsSumToZero() {
        checkValues({
            {"three ends",
             PINS "Source s; Load a(R = 2), b(R = 3); Real y = s.p.i; equation connect(s.p, a.p); connect(b.p, a.p);",
             -5},
            {"through a border",
             PINS "model Box Pin p; Load a(R = 2); equation connect(p, a.p); end Box; Source s; Box box; Real y = "
                  "box.p.i; equation connect(s.p, box.p);",
             3},
            {"an open terminal has no flow", PINS "Source s; Real y = 1 + s.p.i;", 1},
            {"arrays", PINS "Source s[2]; Load a[2](R = {1, 2}); Real y = sum(a.p.i); equation connect(s.p, a.p);", 9},
            {"an absent component takes its links along",
             PINS "Source s; Load a(R = 2), b(R = 3) if false; Real y = s.p.i; equation connect(s.p, a.p); "
                  "connect(s.p, b.p);",
             -3},
            {"cardinality",
             PINS "Source s; Load a(R = 2), b(R = 3); Real y = cardinality(s.p); equation connect(s.p, a.p); "
                  "connect(s.p, b.p);",
             2},
        });
    }

    void aSignalTakesItsDefaultOnlyWhileNothingIsLinked() {
        const Trial trial = runModel(R"(weir: 1
classes:
  Give: {outputs: {y: {value: 5}}}
  Take: {inputs: {u: {value: 2}}}
  Plant:
    modules: {give: {class: Give}, linked: {class: Take}, alone: {class: Take}}
    links: [[give.y, linked.u]]
)",
                                     {.columns = {"linked.u", "alone.u"}});
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.last("linked.u"), 5.0);
        QCOMPARE(trial.last("alone.u"), 2.0);
    }

    void expandableTerminalsGrowWhatLinksAskFor() {
        checkValues({
            {"across two buses",
             SIGNALS "Give g(k = 4); Take t; Bus a, b; Real y = t.u; equation connect(t.u, b.sub.speed); connect(a, "
                     "b); connect(g.y, a.sub.speed);",
             4},
            {"sizes from its own parameters",
             SIGNALS "expandable connector Rack parameter Integer n = 1; Bus slot[n]; end Rack; Give g(k = 3); Take t; "
                     "Rack r(n = 2); Real y = t.u; equation connect(g.y, r.slot[2].v); connect(r.slot[2].v, t.u);",
             3},
            {"elements",
             SIGNALS "Give g[2](k = {1, 2}); Take t; Bus a; Real y = t.u; equation connect(g[1].y, a.v[1]); "
                     "connect(g[2].y, a.v[2]); connect(a.v[2], t.u);",
             2},
        });
    }

    void streamsMixByTheirFlows() {
        checkValues({
            {"two feeds",
             STREAMS "Feed a(m = 1, h = 10), b(m = 3, h = 30); Drain d; Real y = d.h; equation connect(a.port, "
                     "d.port); connect(b.port, d.port);",
             25},
            {"what flows out does not count",
             STREAMS "Feed a(m = 3, h = 10), b(m = -1, h = 30); Drain d; Real y = d.h; equation connect(a.port, "
                     "d.port); connect(b.port, d.port);",
             10},
            {"through a border",
             STREAMS "model Box Port port; Drain d; equation connect(port, d.port); end Box; Feed a(m = 1, h = 10); "
                     "Box box; Real y = box.d.h; equation connect(a.port, box.port);",
             10},
        });
    }

    void aLoopOfOverdeterminedTerminalsIsCut() {
        checkValues({
            {"two lines in parallel",
             ANGLES "model Root Plug p; equation Connections.root(p.angle); p.angle.a = 3*time; end Root; Root r; Line "
                    "a, b; Real y = b.n.angle.a;"
                    "equation connect(r.p, a.p); connect(r.p, b.p); connect(a.n, b.n);",
             3},
        });
    }

    void refusesLinksThatMeanNothing() {
        checkFaults({
            {"unlike",
             PINS "connector Other Real T; flow Real Q; end Other; Other o; Source s; equation connect(s.p, o);",
             "s.p and o cannot be linked"},
            {"no terminal", "Real a, b; equation connect(a, b);", "no terminal"},
            {"sizes", PINS "Source s[2]; Load a[3](each R = 1); equation connect(s.p, a.p);", "[2] and [3]"},
            {"two sources", SIGNALS "Give a(k = 1), b(k = 2); equation connect(a.y, b.y);", "both give"},
            {"changing condition", PINS "Source s; Load a(R = 1); equation if time > 1 then connect(s.p, a.p); end if;",
             "before the run"},
            {"no root", ANGLES "Line a;", "root"},
            {"unbalanced terminal", "connector C Real a, b; flow Real f; end C; C c;", "2 potentials and 1 flows"},
        });
    }
};

WEIR_TEST(LinksTest)
#include "links_test.moc"
