#include "tests/core/flatten/cases.h"
#include "tests/support/registry.h"

#include <rapidcheck.h>

using namespace weir::test;

namespace {

std::string matrixText(const std::vector<int>& elements, std::size_t columns) {
    std::string text;
    for (std::size_t index = 0; index < elements.size(); ++index) {
        text += index == 0 ? "[" : (index % columns == 0 ? "; " : ", ");
        text += std::to_string(elements[index]);
    }
    return text + "]";
}

} // namespace

class ExpressionsTest : public QObject {
    Q_OBJECT

private slots:
    void arraysFollowTheSpecification() {
        checkValues({
            {"slice", "Real a[2, 3] = [1, 2, 3; 4, 5, 6]*time; Real y = sum(a[end, 2:end]);", 11},
            {"slice of components", "record R Real v; end R; R r[3](v = {1, 2, 4}); Real y = sum(r[{1, 3}].v);", 5},
            {"the last iterator is the first dimension",
             "Real a[3, 2] = {10*i + j for i in 1:2, j in 1:3}; Real y = a[3, 1];", 13},
            {"cross", "Real c[3] = cross({1, 2, 3}, {4, 5, 6}); Real y = c*{100, 10, 1};", -243},
            {"skew", "Real y = (skew({1, 2, 3})*{4, 5, 6})*{100, 10, 1};", -243},
            {"matrix power", "Real a[2, 2] = [1, 1; 1, 0]^10; Real y = a[1, 2];", 55},
            {"a Real range reaches its end", "Real y = size(0:0.1:0.3, 1);", 4},
            {"empty", "Real a[0]; Real y = sum(a) + product(a);", 1},
            {"enumeration index",
             "type E = enumeration(a, b); parameter Real k[E] = {3, 4}; Real y = sum(k[e]*Integer(e) for e in E);", 11},
            {"index known only in the run",
             "parameter Real t[2, 2] = [1, 2; 3, 4]; Integer i = if time > 0.5 then 2 else 1; Real y = t[i, 3 - i];",
             3},
            {"an untaken branch may be out of range",
             "Real a[2] = {1, 2}; Real y = sum(if i > 1 then a[i - 1] else 0 for i in 1:2);", 1},
            {"rounding", "Real y = 100*div(-7, 2) + 10*mod(-7, 2) + rem(-7, 2);", -291},
            {"strings",
             R"(Real y = if "a" + String(1.5, format = "4.2f") + String(true) == "a1.50true" then 1 else 0;)", 1},
        });
    }

    void equationsAndAlgorithmsBranchAndHold() {
        checkValues({
            {"if with the left sides in another order",
             "Boolean b; Real y; equation if time < 0.5 then b = true; y = 1; else y = 2; b = false; end if;", 2},
            {"the first when branch wins",
             "Integer y; equation when time > 0.5 then y = 1; elsewhen time > 0.5 then y = 2; end when;", 1},
            {"vector condition", "Integer y; equation when {time > 0.2, time > 0.6} then y = pre(y) + 1; end when;", 2},
            {"a condition true from the start does not fire",
             "Integer y; equation when time >= 0 then y = 1; end when;", 0},
            {"initial()", "Integer y; equation when initial() then y = 4; end when;", 4},
            {"an algorithm starts from start", "Real y(start = 5); algorithm y := y + time;", 6},
            {"arrays are assigned at once",
             "Real a[2], y; algorithm a := {1, 2}; a := {a[2], a[1]}; y := 10*a[1] + a[2];", 21},
            {"break",
             "Real y; algorithm y := 0; for i in 1:9 loop if i > 3.5*time then break; end if; y := y + i; end for;", 6},
        });
    }

    void refusesWhatDoesNotFit() {
        checkFaults({
            {"sizes", "Real a[2]; equation a = {1, 2, 3};", "Real[2] and Integer[3]"},
            {"types", "Real y = true + 1;", "'+' cannot be applied to Boolean and Integer"},
            {"Real into Integer", "parameter Integer n = 4/2;", "is Integer, but this value is Real"},
            {"subscript", "Real a[2] = {1, 2}; Real y = a[3];", "outside the array"},
            {"size from a variable", "Integer n = integer(time); Real a[n];", "depends on 'n'"},
            {"unequal branches", "Real y; equation if time > 1 then y = 1; end if;", "as many equations"},
            {"continuous Boolean", "Boolean b = noEvent(time > 1);", "only at events"},
            {"pre of a continuous variable", "Real x = time, y = pre(x);", "pre takes"},
            {"a format that printf must not see", R"(String s = String(1.0, format = "s%n");)", "format", 4},
        });
    }

    void aMatrixProductEqualsTheTripleLoop() {
        QVERIFY(rc::check([] {
            const auto size = rc::gen::inRange<std::size_t>(1, 5);
            const std::size_t rows = *size;
            const std::size_t inner = *size;
            const std::size_t columns = *size;
            const auto a = *rc::gen::container<std::vector<int>>(rows * inner, rc::gen::inRange(-9, 10));
            const auto b = *rc::gen::container<std::vector<int>>(inner * columns, rc::gen::inRange(-9, 10));
            const Trial trial = runModel("model M Real c[:, :] = transpose(transpose(" + matrixText(b, columns) +
                                             "*time)*transpose(" + matrixText(a, inner) + ")); end M;",
                                         {.experiment = {.interval = 1}, .columns = {"c*"}});
            RC_ASSERT(trial.status() == 0);
            for (std::size_t index = 0; index < rows * columns; ++index) {
                int expected = 0;
                for (std::size_t k = 0; k < inner; ++k) {
                    expected += a[index / columns * inner + k] * b[k * columns + index % columns];
                }
                RC_ASSERT(trial.rows.back()[index] == expected);
            }
        }));
    }
};

WEIR_TEST(ExpressionsTest)
#include "expressions_test.moc"
