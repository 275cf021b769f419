#include "core/flat/printing.h"
#include "core/flat/traversal.h"
#include "tests/support/registry.h"

#include <QTest>

using namespace weir;
using flat::Op;

class PrintingTest : public QObject {
    Q_OBJECT

    flat::Model model_;
    flat::ExpressionPool& pool_ = model_.expressions;
    flat::ExpressionId a_ = pool_.variable(model_.variables.add({"a"}), flat::Type::Real);
    flat::ExpressionId b_ = pool_.variable(model_.variables.add({"tank.b"}), flat::Type::Real);

    /// As a tree it has 2^200 leaves.
    flat::ExpressionId heavilyShared() {
        flat::ExpressionId id = a_;
        for (int level = 0; level < 200; ++level) {
            id = pool_.make(Op::Multiply, {id, pool_.make(Op::Sin, {id})});
        }
        return id;
    }

private slots:
    void bracketsOnlyWhereNeeded() {
        const flat::ExpressionId difference = pool_.make(Op::Subtract, {a_, b_});
        QCOMPARE(print(model_, pool_.make(Op::Subtract, {difference, pool_.make(Op::Add, {a_, b_})})),
                 std::string("a - tank.b - (a + tank.b)"));
        QCOMPARE(print(model_, pool_.make(Op::Divide, {difference, pool_.make(Op::Power, {a_, pool_.number(-2)})})),
                 std::string("(a - tank.b)/a^(-2)"));
        const flat::ExpressionId test = pool_.make(Op::Event, {pool_.make(Op::Less, {a_, b_})});
        QCOMPARE(print(model_, pool_.make(Op::Sqrt, {pool_.make(Op::If, {test, a_, b_})})),
                 std::string("sqrt(if a < tank.b then a else tank.b)"));
    }

    void cutsAHugeExpressionShort() {
        const std::string text = print(model_, heavilyShared());
        QVERIFY(text.size() < 400 && text.ends_with("..."));
    }

    void rewritesWhatIsSharedOnce() {
        int visits = 0;
        flat::Rewriter rewrite(pool_, [&](flat::ExpressionId id, flat::Rewriter&) {
            ++visits;
            return id == a_ ? pool_.number(0) : flat::ExpressionId();
        });
        QCOMPARE(pool_.numberOf(rewrite(heavilyShared())), std::optional(0.0));
        QCOMPARE(visits, 401);
    }

    void listsTheFirstOfManyNames() {
        QCOMPARE(flat::listed(std::vector<std::string>{"a", "b", "c"}), std::string("a, b and c"));
        QVERIFY(flat::listed(std::vector<std::string>(20, "x")).ends_with("x, x and 8 more"));
    }
};

WEIR_TEST(PrintingTest)
#include "printing_test.moc"
