#include "tests/core/flatten/cases.h"
#include "tests/support/registry.h"

#include <rapidcheck.h>

using namespace weir::test;

namespace {

/// Random statements on the variables a and b and the array v, with every kind of control flow.
std::string randomStatements(int depth, bool isInLoop) {
    const auto operand = [] {
        return *rc::gen::element<std::string>("a", "b", "u", "v[1]", "v[2]", "v[3]", "1", "2",
                                              "v[1 + mod(integer(abs(a)), 3)]");
    };
    const auto value = [&] {
        return "mod(" + operand() + *rc::gen::element<std::string>(" + ", " - ", "*") + operand() + ", 17)";
    };
    const auto condition = [&] { return operand() + " > " + operand(); };
    std::string text;
    for (int count = *rc::gen::inRange(1, 4); count > 0; --count) {
        const std::string counter = "n" + std::to_string(depth);
        switch (*rc::gen::resize(100, rc::gen::inRange(0, depth > 0 ? 8 : 4))) {
        case 0: text += "a := " + value() + ";"; break;
        case 1: text += "b := " + value() + ";"; break;
        case 2: text += "v[1 + mod(integer(abs(" + operand() + ")), 3)] := " + value() + ";"; break;
        case 3:
            text += "if " + condition() + (isInLoop ? " then break; end if;" : " then r := a; return; end if;");
            break;
        case 4:
        case 5:
            text += "if " + condition() + " then " + randomStatements(depth - 1, isInLoop) + " else " +
                    randomStatements(depth - 1, isInLoop) + " end if;";
            break;
        case 6:
            text += "for i in 1:mod(integer(abs(" + operand() + ")), 4) loop a := a + i; " +
                    randomStatements(depth - 1, true) + " end for;";
            break;
        default:
            text.append(counter)
                .append(" := 0; while ")
                .append(counter)
                .append(" < 3 loop ")
                .append(counter)
                .append(" := 1 + ")
                .append(counter);
            text += "; " + randomStatements(depth - 1, true) + " end while;";
        }
    }
    return text;
}

} // namespace

class FunctionsTest : public QObject {
    Q_OBJECT

private slots:
    void functionsRunOnConstantsAndInTheMiddleOfARun() {
        checkValues({
            {"defaults and names",
             "function f input Real a, b = 2*a, c = 1; output Real r = a + b + c; end f; Real y = f(time, c = 10);",
             13},
            {"several outputs",
             "function f input Real u; output Real a = u, b = 2*u, c = 3*u; end f; Real x, y; equation (x, , y) = "
             "f(time);",
             3},
            {"element by element",
             "function f input Real u, k; output Real r = k*u; end f; Real y = sum(f({1, 2, 3}*time, 2));", 12},
            {"a loop whose length the run decides",
             "function root input Real u; output Real r = 1; algorithm while abs(r*r - u) > 1e-12 loop r := (r + "
             "u/r)/2; end while; end root; Real y = root(1 + 8*time);",
             3},
            {"recursion",
             "function f input Real u; output Real r = if u < 1 then 1 else u*f(u - 1); end f; Real y = f(5*time);",
             120},
            {"a long loop over an array",
             "function f input Real u; output Real r = 0; protected Real v[1000]; algorithm for i in 1:1000 loop v[i] "
             ":= i*u; end for;"
             "while r < 10 loop r := r + v[1000] + 1; end while; end f; Real y = f(time);",
             1001},
            {"an array that grows",
             "function f input Integer n; output Integer r[:]; algorithm for i in 1:n loop r := cat(1, r, {i}); end "
             "for; end f; Real y = sum(f(4));",
             10},
            {"records",
             "record R Real a; Real b[2] = {a, 2*a}; end R; function f input Real u; output R r(a = u); algorithm "
             "r.b[1] := 7; end f; R r = f(time); Real y = sum(r.b);",
             9},
            {"a field of open size",
             "record R Real v[:]; end R; function f input Real u; output Real s; protected R r; algorithm r.v := {u, "
             "2}; s := sum(r.v); end f; Real y = f(time);",
             3},
            {"a function as an argument",
             "partial function F input Real u; output Real r; end F; function scaled extends F; input Real k; "
             "algorithm r := k*u; end scaled;"
             "function twice input F f; input Real u; output Real r = f(f(u)); end twice; Real y = twice(function "
             "scaled(k = 1 + 2*time), 1);",
             9},
            {"a failing call in a branch that is never taken",
             R"(function f input Real u; output Real r = u; algorithm assert(u > 0, "negative"); end f; Real y = if time > 2 then f(-1) else 4;)",
             4},
            {"a mathematical function of C",
             R"(function f input Real u; output Real r; external "C" r = exp(u); end f; Real y = log(f(3*time));)", 3},
        });
    }

    void derivativesComeFromAnnotationsAndDefinitions() {
        checkValues({
            {"annotation",
             "function f input Real u, t; output Real r = u; annotation(derivative(noDerivative = u) = g); end f;"
             "function g input Real u, t, dt; output Real dr = 42*dt; end g; Real y = der(f(time, time));",
             42},
            {"partial derivative",
             "function g input Real a, b; output Real r = a^3*b; end g; function f = der(g, a, a); Real y = f(2*time, "
             "2*time);",
             24},
        });
    }

    void operatorRecordsOverloadOperators() {
        checkValues({
            {"with an implicit constructor and a sum",
             "operator record C Real re, im;"
             "operator function 'constructor' input Real re, im = 0; output C c(re = re, im = "
             "im); end 'constructor';"
             "operator function '+' input C a, b; output C c = C(a.re + b.re, a.im + b.im); "
             "end '+';"
             "operator function '*' input C a, b; output C c = C(a.re*b.re - a.im*b.im, "
             "a.re*b.im + a.im*b.re); end '*';"
             "end C; C z = sum({C(1, time), C(1, 2)})*C(0, 1) + 10; Real y = z.re;",
             7},
        });
    }

    void refusesWrongCallsAndEndlessOnes() {
        checkFaults({
            {"missing argument", "function f input Real a, b; output Real r = a; end f; Real y = f(1);", "input 'b'"},
            {"unknown function", "Real y = sqr(2);", "did you mean 'sqrt'?"},
            {"assigned input", "function f input Real a; output Real r; algorithm a := 1; end f; Real y = f(1);",
             "cannot be assigned"},
            {"assertion",
             R"(function f output Real r = 1; algorithm assert(false, "no good"); end f; parameter Real p = f();)",
             "no good"},
            {"endless recursion", "function f input Real u; output Real r = f(u + 1); end f; parameter Real p = f(1);",
             "limit"},
            {"endless loop",
             "function f output Real r = 0; algorithm while true loop end while; end f; parameter Real p = f();",
             "limit"},
            {"a warning for an output without a value", "function f output Real r; end f; Real y = f();",
             "never gives 'r' a value", 0},
            {"a string that doubles",
             R"(function f output String s = "ab"; algorithm for i in 1:60 loop s := s + s; end for; end f; parameter String s = f();)",
             "limit"},
            {"large arrays in a long loop",
             "function f output Real r = 0; algorithm for i in 1:100000 loop r := size(ones(100000), 1); end for; end "
             "f; parameter Real p = f();",
             "limit"},
            {"foreign code", R"(function f output Real r; external "C" r = launch(); end f; Real y = f();)", "launch",
             4},
            {"a size that the run decides",
             "function f input Integer n; output Real r = sum(ones(n)); end f; Real y = f(integer(time));", "size", 4},
        });
    }

    /// With a constant argument the flattener runs the function itself; with a variable one it inlines or compiles it.
    void aFunctionGivesTheSameValueHoweverItIsEvaluated() {
        QVERIFY(rc::check([] {
            const std::string argument = std::to_string(*rc::gen::resize(100, rc::gen::inRange(0, 9)));
            const std::string text =
                "model M function f input Real u; output Real r; protected Real a = 1, b = u, v[3] = {u, 2, 3};"
                "Integer n1, n2; algorithm " +
                randomStatements(2, false) +
                " r := a + 20*b + v*{400, 8000, 160000}; end f;"
                "Real folded = f(" +
                argument + "), run = f(" + argument + "*time); end M;";
            const Trial trial =
                runModel(text, {.model = "M", .experiment = {.interval = 1}, .columns = {"folded", "run"}});
            RC_LOG() << text << trial.messages();
            RC_ASSERT(trial.status() == 0);
            RC_ASSERT(trial.last("folded") == trial.last("run"));
        }));
    }
};

WEIR_TEST(FunctionsTest)
#include "functions_test.moc"
