#include "core/flat/outline.h"
#include "core/flatten/flatten.h"
#include "core/notation/notations.h"
#include "core/study/model_choice.h"
#include "tests/core/flatten/cases.h"
#include "tests/support/registry.h"

#include <fmt/core.h>
#include <rapidcheck.h>

using namespace weir;
using namespace weir::test;

namespace {

constexpr auto parts = R"(
connector Port Real p; flow Real q; end Port;
record Data parameter Real k = 1; parameter Integer m = 1; end Data;
function twice input Real u; output Real y; algorithm y := 2*u; end twice;
model World parameter Real g = 9; parameter Boolean isOn = true; end World;
model Leaf
  parameter Real a(min = 0) = 1;
  parameter Real b = twice(a);
  parameter Integer n = 1;
  parameter Boolean hasSide = false;
  parameter Real table[:] = {1, 2};
  parameter Data data;
  outer World world;
  input Real u = 0;
  Port left, right;
  Port side if hasSide;
  Real x[n](each start = a);
  Real z(start = b);
  discrete Real held;
  Integer links = cardinality(left);
equation
  for i in 1:n loop
    der(x[i]) = (if a > 2 then u else -x[i]) + table[end]*data.k + (if world.isOn then world.g else 0);
  end for;
  left.p = right.p;
  left.q + right.q = x[data.m];
  when x[1] > b then held = pre(held) + 1; reinit(x[1], 0); end when;
algorithm
  z := z + x[1];
end Leaf;
model Pair
  parameter Real a = 1;
  parameter Integer n = 2;
  Port port;
  Leaf leaf[n](a = {a*i for i in 1:n});
  Leaf last(n = n);
  Real y = leaf[n].x[1];
equation
  connect(port, leaf[1].left);
  for i in 1:n - 1 loop connect(leaf[i].right, leaf[i + 1].left); end for;
  connect(leaf[n].right, last.left);
  connect(last.side, port);
end Pair;
model Planet
  parameter Boolean isOn = false;
  inner World world(isOn = isOn);
  Port port;
  Pair pair;
equation
  connect(port, pair.port);
end Planet;
)";

struct Flattened {
    std::optional<flat::Model> model;
    Diagnostics diagnostics;

    std::string messages() const {
        std::string text;
        for (const Diagnostic& each : diagnostics.all()) {
            const std::set<std::string> components(each.components.begin(), each.components.end());
            text += render(each);
            for (const std::string& component : components) {
                text += component + '\n';
            }
        }
        return text;
    }
};

Flattened flattened(const std::string& text, flatten::Sharing sharing) {
    model::Store store = notation::makeStore();
    const model::DocumentId id = store.create("test.mo", text);
    const model::SnapshotPtr snapshot = store.snapshot();
    Flattened result;
    result.model = flatten::flatten(snapshot, study::chooseModel(*snapshot, store.document(id).get(), "M"), {},
                                    result.diagnostics, {}, sharing);
    return result;
}

/// Empty if sharing changes nothing, but that it may take more parameters for structural.
std::string effectOfSharing(const std::string& text) {
    Flattened shared = flattened(text, flatten::Sharing::On);
    const Flattened plain = flattened(text, flatten::Sharing::Off);
    if (shared.messages() != plain.messages() || !shared.model || !plain.model) {
        return shared.messages() == plain.messages() ? "" : shared.messages() + "instead of\n" + plain.messages();
    }
    if (shared.model->variables.size() != plain.model->variables.size()) {
        return "the variables differ";
    }
    for (const flat::VariableId id : plain.model->variables.ids()) {
        flat::Variable& variable = shared.model->variables[id];
        variable.isStructural = variable.isStructural && plain.model->variables[id].isStructural;
    }
    return outlineOf(*shared.model).fingerprint == outlineOf(*plain.model).fingerprint ? "" : "the models differ";
}

int below(std::size_t count) {
    return *rc::gen::resize(100, rc::gen::inRange(0, static_cast<int>(count)));
}

/// Up to two modifiers, each with the same value or with its own for each element.
std::string randomModifiers(const std::vector<std::pair<std::string, std::vector<std::string>>>& menu, int size) {
    std::string text;
    const int first = below(menu.size());
    for (int count = below(3), index = 0; index < count; ++index) {
        const auto& [name, values] = menu[(first + index) % menu.size()];
        const bool isForEach = size > 0 && (below(2) == 0 || name == "table");
        std::string value = values[below(values.size())];
        for (int element = 1; element < size && !isForEach; ++element) {
            value += ", " + values[below(values.size())];
        }
        text += fmt::format("{}{}{} = {}", text.empty() ? "" : ", ", isForEach ? "each " : "", name,
                            size > 0 && !isForEach ? "{" + value + "}" : value);
    }
    return text.empty() ? text : "(" + text + ")";
}

std::string randomModel() {
    using Menu = std::vector<std::pair<std::string, std::vector<std::string>>>;
    const std::vector<std::tuple<std::string, std::string, Menu>> classes{
        {"Leaf",
         "left",
         {{"a", {"1", "3", "-1", "p"}},
          {"n", {"1", "2", "m"}},
          {"hasSide", {"true", "false"}},
          {"table", {"{3, 4}", "{1, 2, p}"}},
          {"data", {"Data(2, 1)", "shared"}},
          {"u", {"time", "1", "first[1].z"}},
          {"z.start", {"1", "2"}},
          {"right.p.nominal", {"1", "10"}}}},
        {"Pair",
         "port",
         {{"a", {"1", "2", "3"}}, {"n", {"1", "2", "3"}}, {"last.a", {"1", "4"}}, {"last.hasSide", {"true", "false"}}}},
        {"Planet", "port", {{"isOn", {"true", "false"}}, {"pair.last.b", {"1", "2"}}, {"pair.n", {"2", "3"}}}}};
    std::string text = "model M inner World world; parameter Real p = 3; parameter Integer m = 2;\n"
                       "parameter Data shared(k = 5); Port hub;\n";
    text += fmt::format("Leaf first[2]{};\n", randomModifiers(std::get<2>(classes.front()), 2));
    std::string links;
    for (int count = 2 + below(5), index = 0; index < count; ++index) {
        const auto& [name, port, menu] = classes[below(classes.size())];
        const int size = below(2) * (2 + below(2));
        text += fmt::format("{} c{}{}{};\n", name, index, size > 0 ? fmt::format("[{}]", size) : "",
                            randomModifiers(menu, size));
        if (below(2) == 0) {
            links += fmt::format("connect(hub, c{}{}.{});\n", index, size > 0 ? "[2]" : "", port);
        }
    }
    return text + "equation\n" + links + "end M;";
}

} // namespace

class SharingTest : public QObject {
    Q_OBJECT

private slots:
    void copiesSayWhatEachInstanceWouldByItself() {
        QVERIFY(rc::check([] {
            const std::string text = randomModel();
            RC_LOG(text);
            RC_ASSERT(flattened(parts + text, flatten::Sharing::Off).model.has_value());
            RC_ASSERT(effectOfSharing(parts + text) == "");
        }));
    }

    // Each instance has a class of its own for a local function, so the count of functions shows who did the work.
    void theWorkIsSharedWhateverTheValues() {
        const std::string text = R"(
model A
  function f input Real u; output Real y = 0; algorithm while y < u loop y := y + 1; end while; end f;
  parameter Real k = 1;
  Real x(start = k);
equation
  x = if k > 0 then f(k*time) else 0;
end A;
model M A a[3](k = {1, 2, 3}), b(k = 4), c(x(nominal = 1)); end M;)";
        QCOMPARE(flattened(text, flatten::Sharing::Off).model->functions.size(), 5U);
        QCOMPARE(flattened(text, flatten::Sharing::On).model->functions.size(), 1U);
    }

    void aCopyKeepsWhatIsItsOwn() {
        checkValues({
            {"a value that names the first element",
             "model A input Real u; parameter Real k; Real v = k; Real w = u; end A; A a[3](k = {1, 2, 3}, each u = "
             "a[1].v); Real y = a[3].w;",
             1},
            {"a branch that a parameter decides",
             "model A parameter Real k; Real x; equation if k > 1 then x = 10*k; else x = k; end if; end A; A a[4](k = "
             "{1, 2, 0.5, 3}); Real y = sum(a.x);",
             51.5},
            {"its name",
             "model A parameter String s = getInstanceName(); Real x = if s == \"M.b\" then 1 else 0; end A; "
             "A a, b; Real y = b.x - a.x;",
             1},
            {"its inner",
             "model A outer parameter Real g; Real x = g; end A; model B inner parameter Real g = 2; A a; end B; inner "
             "parameter Real g = 1; A a; B b; A c; Real y = a.x + 10*b.a.x + 100*c.x;",
             121},
            {"its redeclarations",
             "package P constant Real c = 1; end P; package Q constant Real c = 2; end Q; model A replaceable package "
             "R "
             "= P; Real x = R.c; end A; A a, b(redeclare package R = Q), c(redeclare package R = Q), d; Real y = a.x + "
             "10*b.x + 100*c.x + 1000*d.x;",
             1221},
            {"a constant of a local package",
             "package P constant Real c = 1; end P; model A constant Real k = 1; package R = P(c = k); parameter Real "
             "p "
             "= R.c; Real x; equation x = R.c; end A; A a, b(k = 2); Real y = b.x + 10*b.p;",
             22},
            {"a size that its own parameter gives",
             "model A parameter Integer k = 2, n = 1; Real x[n] = fill(1, n); end A; A a(n = 2), b(k = 3, n = b.k); "
             "Real "
             "y = sum(b.x);",
             3},
            {"the streams that reach it",
             "connector C Real p; flow Real q; stream Real h; end C; model A parameter Real k; C c; Real got = "
             "inStream(c.h); equation c.h = k; c.q = c.p - k; end A; A a[4](k = {1, 2, 3, 4}); Real y = a[4].got + "
             "10*a[3].got; equation connect(a[1].c, a[2].c); connect(a[3].c, a[4].c);",
             43},
        });
    }

    void aSettingReachesOneCopy() {
        const Trial trial =
            runModel("model M model A parameter Integer n = 1; Real x[n] = ones(n); Real s = sum(x); end "
                     "A; A a[3]; Real y = a[1].s + 10*a[2].s + 100*a[3].s; end M;",
                     {.model = "M", .settings = {"a[2].n=4"}});
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.last("y"), 141.0);
    }

    void aFaultInOneCopyIsFound() {
        checkFaults({
            {"final", "model A final parameter Real k = 1; end A; A a, b(k = 2);", "is final"},
            {"final within",
             "model A parameter Real k = 1; end A; model B A a, b(final k = 2); end B; B c, d(b.k = 3);", "is final"},
            {"type", "model A parameter Integer k = 1; end A; A a, b(k = 2.5);", "is Integer"},
            {"variability", "model A parameter Real k = 1; end A; A a, b(k = time);", "changes during the run"},
            {"name", "model A Real x = 1; end A; model B A a; end B; B b, c(a(z = 1));", "nothing named 'z'"},
            {"attribute", "model A Real x = 1; end A; A a, b(x(strat = 1));", "no attribute 'strat'"},
        });
        QCOMPARE(effectOfSharing("model A Real x = z; end A; model M A a[3]; end M;"), "");
    }
};

WEIR_TEST(SharingTest)
#include "sharing_test.moc"
