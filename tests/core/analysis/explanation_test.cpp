#include "core/analysis/analyse.h"
#include "tests/support/registry.h"

#include <QTest>

using namespace weir;
using flat::Op;

class ExplanationTest : public QObject {
    Q_OBJECT

private slots:
    void tellsTheStatesWhatWasDifferentiatedAndTheLoops() {
        const SourceFile file("models/pair.mo", "first\nsecond\nthird\n");
        flat::Model model{.name = "Pair"};
        flat::ExpressionPool& pool = model.expressions;
        const auto declare = [&](flat::Variable variable) {
            return pool.variable(model.variables.add(std::move(variable)), flat::Type::Real);
        };
        const flat::ExpressionId a = declare({.name = "a", .stateSelect = flat::StateSelect::Prefer});
        const flat::ExpressionId b = declare({"b"});
        const flat::ExpressionId c = declare({"c"});
        model.equations = {
            {pool.make(Op::Der, {pool.make(Op::Add, {a, b})}), c, {{&file, 0, 5}}},
            {b, pool.make(Op::Exp, {a}), {{&file, 6, 12}}},
            {c, pool.make(Op::Cos, {c}), {{&file, 13, 18}}},
        };
        Diagnostics diagnostics;
        const QString text =
            QString::fromStdString(analysis::explain(*analysis::analyse(std::move(model), diagnostics)));
        for (const char* expected : {"Pair: 3 variables, 3 equations, 1 state\n", "States\n  a\n",
                                     "derivative 1 of [pair.mo:2]: der(b) = exp(a)*der(a)\n",
                                     "nonlinear loop of 1 equation, solved for c\n    c = cos(c)  [pair.mo:3]\n",
                                     "  linear loop of 2 equations", "  b := exp(a)  [pair.mo:2]\n"}) {
            QVERIFY2(text.contains(expected), qPrintable(text));
        }
    }
};

WEIR_TEST(ExplanationTest)
#include "explanation_test.moc"
