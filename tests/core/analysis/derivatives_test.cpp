#include "core/analysis/evaluation.h"
#include "core/flat/derivatives.h"
#include "tests/support/random_expression.h"
#include "tests/support/registry.h"

#include <QTest>

#include <cmath>

using namespace weir;
using namespace weir::analysis;

namespace {

struct Plane {
    flat::Model model;
    flat::ExpressionPool& pool = model.expressions;
    ExpressionId x = pool.variable(model.variables.add({"x"}), Type::Real);
    ExpressionId y = pool.variable(model.variables.add({"y"}), Type::Real);

    double valueAt(ExpressionId id, double atX) const {
        IndexedVector<VariableId, double> values;
        values.add(atX);
        values.add(-0.4);
        return Evaluator(model, values, 0)(id);
    }

    /// Compares both ways of differentiating by x with a central difference.
    void check(ExpressionId id) {
        flat::ChainRule rule(model);
        const std::vector<flat::Partial> gradient =
            flat::gradientOf(rule, id, [&](ExpressionId leaf) { return leaf == x; });
        const ExpressionId tangent = flat::Tangents(rule, flat::Respect::Time, [&](ExpressionId leaf) {
                                         return pool.number(leaf == x ? 1 : 0);
                                     }).of(id);
        const double difference = (valueAt(id, 0.7 + 1e-6) - valueAt(id, 0.7 - 1e-6)) / 2e-6;
        const double margin = 1e-6 * (1 + std::abs(difference) + std::abs(valueAt(id, 0.7)));
        RC_ASSERT(std::abs(valueAt(tangent, 0.7) - difference) < margin);
        RC_ASSERT(std::abs((gradient.empty() ? 0 : valueAt(gradient.front().value, 0.7)) - difference) < margin);
    }
};

} // namespace

class DerivativesTest : public QObject {
    Q_OBJECT

private slots:
    void ofExpressionsAgreeWithDifferences() {
        QVERIFY(rc::check([] {
            Plane plane;
            plane.check(test::randomExpression(plane.pool, {plane.x, plane.y}, true));
        }));
    }

    void throughAFunctionThatOverwritesItsLocalsAgreeWithDifferences() {
        QVERIFY(rc::check([] {
            Plane plane;
            flat::ExpressionPool& pool = plane.pool;
            flat::Function function{.name = "f"};
            function.inputs = {function.locals.add(Type::Real), function.locals.add(Type::Real)};
            function.outputs = {function.inputs[1]};
            const std::vector locals{pool.local(function.inputs[0], Type::Real),
                                     pool.local(function.inputs[1], Type::Real)};
            for (const ExpressionId target : {locals[1], locals[0], locals[1]}) {
                function.body.push_back(
                    {flat::Assign{{target}, {pool.make(Op::Atan, {test::randomExpression(pool, locals, true)})}}});
            }
            const ExpressionId call = pool.call(plane.model.functions.add(function), std::array{plane.x, plane.y});
            plane.check(pool.result(call, 0, Type::Real));
        }));
    }

    void aStatedDerivativeServesForTimeAlone() {
        Plane plane;
        flat::ExpressionPool& pool = plane.pool;
        const ExpressionId stated = pool.make(Op::Multiply, {pool.number(5), pool.make(Op::Der, {plane.x})});
        const ExpressionId id = pool.make(Op::WithDerivative, {pool.make(Op::Sin, {plane.x}), stated});
        flat::ChainRule rule(plane.model);
        flat::Tangents inTime(rule, flat::Respect::Time, [&](ExpressionId) { return pool.number(2); });
        QCOMPARE(pool.numberOf(inTime.of(id)), std::optional(10.0));
        QVERIFY(flat::gradientOf(rule, id, [](ExpressionId) { return true; }).front().value ==
                pool.make(Op::Cos, {plane.x}));
    }
};

WEIR_TEST(DerivativesTest)
#include "derivatives_test.moc"
