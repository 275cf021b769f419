#include "core/export/export.h"
#include "core/model/members.h"
#include "core/study/translation.h"
#include "tests/core/model/draft.h"
#include "tests/core/notation/mdl/definitions.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <numbers>

using namespace weir;
using namespace weir::test;
using namespace weir::test::mdl;

namespace {

const double decay = std::exp(-1);
const std::string i = variable("i", "index");

/// The class `m` of the text, whose variables must have these values at time 1.
struct Example {
    const char* name;
    std::string text;
    std::vector<std::pair<std::string, double>> values;
    std::vector<std::string> settings;
};

std::string cascade() {
    return lag() + module("m", ":variables (" + i + variable("n", "structure-parameter", "1") +
                                   ") :modules ((`s` :is-a `lag` " + over("i", "0", "n") + ")) :links ((`l` " +
                                   over("i", "1", "n") +
                                   " :terminals (`s[i-1].out` `s[i].in`))) :terminals ((`in` :is-eq-to `s[0].in`) "
                                   "(`out` :is-eq-to `s[n].out`))");
}

std::vector<Example> structures() {
    const std::string rate = variable("rate", "real-parameter", "2");
    return {
        {"a top-level input is free", lag() + module("m", "", "`lag`"), {{"x", 3 - 2 * decay}, {"in.q", 3}}, {"u=3"}},
        {"indexed modules and links",
         cascade(),
         {{"s[0].x", decay}, {"s[2].x", 2.5 * decay}, {"out.q", 2.5 * decay}},
         {"n=2"}},
        {"an input behind a weak terminal", cascade(), {{"s[0].x", 1}, {"s[1].x", 1}}, {"s[0].u=1"}},
        {"one element set", cascade(), {{"s[0].x", decay}, {"s[1].x", 2 - decay}}, {"s[1].k=0"}},
        {"a link of three",
         lag() +
             module("m",
                    ":modules ((`a` :is-a `lag`) (`b` :is-a `lag`) (`c` :is-a `lag` :variables ((`x` :value `0`)))) "
                    ":links ((`l` :terminals (`a.out` `b.in` `c.in`))) :terminals ((`in` :is-eq-to `a.in`))"),
         {{"b.x", 2 * decay}, {"c.x", decay}}},
        {"fluxes sum by their directions",
         heatParts() + module("m", ":modules ((`w` :is-a `wall`) (`h` :is-a `heater`) (`g` :is-a `heater`)) :links "
                                   "((`l` :terminals (`h.p` `w.p` `g.p`)))"),
         {{"w.T", 6 * (1 - decay * decay)}, {"h.p.q", 6 * decay * decay}, {"w.q", 12 * decay * decay}}},
        {"an outer equation gives an input",
         lag() + module("m", ":modules ((`a` :is-a `lag`)) :equations ((`feed` :relation `a.in.q = a.y + t`))"),
         {{"a.x", 1.5}}},
        {"a shared parameter",
         lag() + module("m", ":variables (" + rate +
                                 ") :modules ((`a` :is-a `lag` :variables ((`k` :is-eq-to `parent.rate`)))) :terminals "
                                 "((`in` :is-eq-to `a.in`))"),
         {{"a.x", std::exp(-3)}},
         {"rate=3"}},
        {"values by the index of the module",
         lag() + module("m", ":variables (" + i + variable("r", "real-parameter", "(`1` `2`)", over("i", "4", "5")) +
                                 ") :modules ((`a` :is-a `lag` " + over("i", "4", "5") +
                                 " :variables ((`k` :is-eq-to `parent.r[i]`) (`x` :value `10*i`)))) :terminals ((`in` "
                                 ":is-eq-to `a.in`))"),
         {{"a[4].x", 40 * decay}, {"a[5].x", 50 * decay * decay}, {"in[5].q", 0}}},
        {"a class that reaches up two levels",
         module("leaf",
                ":variables ((`T` :is-eq-to `parent.parent.T`)) :equations ((`e` :relation `diff<t>(T) = -T`))") +
             module("twig", ":modules ((`l` :is-a `leaf`))") +
             module("m", ":variables (" + variable("T", "state", "5") + ") :modules ((`b` :is-a `twig`))"),
         {{"T", 5 * decay}, {"b.l.T", 5 * decay}}},
        {"a weak module",
         lag() +
             module("probe", ":modules ((`seen` :is-eq-to `parent.a`)) :variables (" +
                                 variable("twice", "help", "2*seen.x") + ")") +
             module("m", ":modules ((`a` :is-a `lag`) (`p` :is-a `probe`)) :terminals ((`in` :is-eq-to `a.in`))"),
         {{"p.twice", 2 * decay}}},
        {"neighbours in an array",
         module("m", ":variables (" + i + ") :modules ((`c` " + over("i", "1", "3") + " :variables (" +
                         variable("h", "help", "cond(i == 1, t, 2*parent.c[i-1].h)") + ")))"),
         {{"c[3].h", 4}}},
        {"a terminal class with indices",
         define("terminal", "inlets",
                over("i", "1", "n") + " :variables (" + i + variable("n", "structure-parameter", "2") +
                    variable("q", "input", "i") + ")") +
             module("m", ":terminals ((`a` :is-a `inlets`) (`b` :is-a `inlets` :variables ((`n` :is-eq-to "
                         "`parent.count`)))) :variables (" +
                             i + variable("count", "structure-parameter", "3") +
                             variable("total", "help", "a[2].q + sum<i,1,count>(b[i].q)") + ")"),
         {{"total", 12}},
         {"count=4"}},
    };
}

std::vector<Example> behaviours() {
    const std::string grid = ":indices ((:index `i` :lower `-1` :upper `0`) (:index `j` :lower `n` :upper `n + 2`))";
    const std::string base =
        module("base", ":variables (" + variable("a", "real-parameter", "1") + variable("b", "real-parameter", "1") +
                           variable("y", "state") + ") :equations ((`e` :relation `y = 10*a + b`))");
    return {
        {"two dimensions with any lower bound",
         module("m", ":variables (" + i + variable("j", "index") + variable("n", "structure-parameter", "3") +
                         variable("x", "state", "((`1` `2` `3`) (`4` `5` `6`))", grid) + ") :equations ((`e` " + grid +
                         " :relation `diff<t>(x[i,j]) = i*j`))"),
         {{"x[-1,2]", -1}, {"x[-1,4]", -1}, {"x[0,3]", 5}},
         {"n=2"}},
        {"only differentiated elements start at their value",
         module("m",
                ":variables (" + i + variable("x", "state", "(`1` `7`)", over("i", "1", "2")) +
                    ") :equations ((`e` :relation `diff<t>(x[1]) = -x[1]`) (`f` :relation `sum<i,1,2>(x[i]) = 1`))"),
         {{"x[2]", 1 - decay}}},
        {"a help variable may build on its earlier elements",
         module("m", ":variables (" + i + variable("j", "index") +
                         variable("h", "help", "1 + sum<j,1,i-1>(h[j])", over("i", "1", "4")) + ")"),
         {{"h[4]", 8}}},
        {"classes of equations and variables",
         define("variable", "amount", ":system-theoretic `state` :value `3` :unit `mol`") +
             define("equation", "decay",
                    ":relation `diff<t>(store) = -rate*store*gain` :variables (" +
                        variable("gain", "real-parameter", "1") + ")") +
             module("m", ":variables ((`n` :is-a `amount`)" + variable("rate", "real-parameter", "2") +
                             ") :equations ((`e` :is-a `decay` :variables ((`store` :is-eq-to `parent.n`) (`gain` "
                             ":value `0.5`))))"),
         {{"n", 3 * decay}}},
        {"the first superclass wins, and a shared one yields to both",
         base + module("left", ":variables ((`a` :value `2`))", "`base`") +
             module("right", ":variables ((`a` :value `3`) (`b` :value `4`))", "`base`") +
             module("m", "", "`left` `right`"),
         {{"y", 24}}},
        {"an equation is replaced by name, and a type overridden",
         base + module("m", ":variables (" + variable("b", "help", "5*t") + ") :equations ((`e` :relation `y = b`))",
                       "`base`"),
         {{"y", 5}}},
        {"an inherited module narrows its class",
         base + module("other", ":variables ((`b` :value `7`))", "`base`") +
             module("holder", ":modules ((`p` :is-a `base` :variables ((`a` :value `2`))))") +
             module("m", ":modules ((`p` :is-a `other`))", "`holder`"),
         {{"p.y", 27}}},
        {"a later definition replaces an earlier one",
         module("m", ":variables (" + variable("h", "help", "1") + ")") +
             module("m", ":variables (" + variable("h", "help", "2") + ")"),
         {{"h", 2}}},
        {"a slot may be named time",
         module("m",
                ":variables (" + variable("time", "real-parameter", "5") + variable("h", "help", "time + t") + ")"),
         {{"h", 6}}},
    };
}

std::vector<Example> examples() {
    std::vector<Example> all = structures();
    std::ranges::move(behaviours(), std::back_inserter(all));
    return all;
}

/// Empty if the run gives the example's values.
std::string misses(const Example& example, const Trial& trial) {
    std::string found = trial.messages();
    for (const auto& [name, value] : example.values) {
        if (!(std::abs(trial.last(name) - value) < 1e-4 * (1 + std::abs(value)))) {
            found += name + " is " + std::to_string(trial.last(name)) + ", not " + std::to_string(value) + '\n';
        }
    }
    return found.empty() ? "" : example.name + (": " + found);
}

/// The text of the export, or its messages.
std::string exported(const std::string& text, std::string_view format, const std::string& model,
                     std::vector<std::string> settings = {}) {
    const Draft draft(text);
    const model::SnapshotPtr snapshot = draft.store.snapshot();
    const study::Request request{.snapshot = snapshot,
                                 .model = &model::findClass(*snapshot, draft.store.document(draft.id).get(), model),
                                 .settings = std::move(settings)};
    Diagnostics diagnostics;
    const std::optional<exports::Files> files =
        exports::exportFiles(exports::findFormat(format), {request}, diagnostics);
    return files ? files->front().bytes : render(diagnostics.all().back());
}

} // namespace

class MdlRunningTest : public QObject {
    Q_OBJECT

private slots:
    void examplesRunToTheirClosedForms() {
        for (const Example& example : examples()) {
            WEIR_VERIFY_NO(misses(example, runModel(example.text, {.model = "m", .settings = example.settings})));
        }
    }

    void examplesSurviveAnExport_data() {
        QTest::addColumn<QString>("format");
        for (const char* format : {"mdl", "weir", "modelica"}) {
            QTest::newRow(format) << format;
        }
    }

    void examplesSurviveAnExport() {
        QFETCH(QString, format);
        std::string missed;
        for (const Example& example : examples()) {
            const std::string text = exported(example.text, format.toStdString(), "m", example.settings);
            const std::string miss = misses(example, runModel(text));
            missed += miss.empty() ? "" : miss + text;
        }
        QVERIFY2(missed.empty(), missed.c_str());
    }

    void formulasTakeEverySpelling_data() {
        QTest::addColumn<QString>("formula");
        QTest::addColumn<double>("value");
        for (const auto& [formula, value] :
             std::initializer_list<std::pair<const char*, double>>{{"1.5d1 + 2.D-1 + .5e0", 15.7},
                                                                   {"2^3**2", 512},
                                                                   {"-2^2 + 3*-1 + 2^-1", -6.5},
                                                                   {"7/2", 3.5},
                                                                   {"sum<i,1,3>(i*i)", 14},
                                                                   {":sum<i=1:3>(i) + 1", 7},
                                                                   {"SUM<i;1;4/2> i*2 + 1", 7},
                                                                   {"sum<i,2,1>(i)", 0},
                                                                   {"prod<i,1,4>(i)", 24},
                                                                   {"cond(t > 2, 1, t > 0.5, 2, 3)", 2},
                                                                   {":cond((t < 0, 1), (t, 5))", 5},
                                                                   {"cond(k = 3; 4; else 5)", 4},
                                                                   {"cond<t > 0.5>(6, 7)", 6},
                                                                   {"cond(t == 7 .or. k /= 3, 1, 2)", 2},
                                                                   {"cond(k, 8, 9)", 8},
                                                                   {"if t > 0.5 and not k < 2 then 1 else 0", 1},
                                                                   {"(t > 0.5)*4", 4},
                                                                   {"ln(dexp(2)) + max(1, 5, 3) + pow(2, 3)", 15},
                                                                   {":t + pi", 1 + std::numbers::pi}}) {
            QTest::newRow(formula) << formula << value;
        }
    }

    void formulasTakeEverySpelling() {
        QFETCH(QString, formula);
        QFETCH(double, value);
        const std::string text = module("m", ":variables (" + i + variable("k", "integer-parameter", "3.0d0") +
                                                 variable("h", "help", " " + formula.toStdString()) + ")");
        for (const std::string& each : {text, exported(text, "mdl", "m")}) {
            const Trial trial = runModel(each);
            WEIR_VERIFY_DONE(trial);
            WEIR_COMPARE_NEAR(trial.last("h"), value, 1e-9);
        }
    }

    void derivativesTakeEverySpelling() {
        for (const std::string relation :
             {"diff<t>(x) = -x", ":diff<t>(x) == -x", "0 = x + :DIFF(x, t)", "2*diff<:t>x + x = -x"}) {
            const Trial trial =
                runModel("; Options have any case and order.\n(DEFINE-MODULE :equations ((e :relation \"" + relation +
                         "\")) #| bare words |# :Variables ((x :system_theoretic :state :value 1)) :class m "
                         ":super-classes (module) :diva-cg-file-name \"m.cg\")");
            WEIR_VERIFY_DONE(trial);
            WEIR_COMPARE_NEAR(trial.last("x"), decay, 1e-4);
        }
    }

    void anOpenInnerInputKeepsItsValueWithAWarning() {
        const Trial trial =
            runModel(lag() + module("m", ":modules ((`a` :is-a `lag` :variables ((`u` :value `1`)))) :variables (" +
                                             variable("seen", "help", "a.u") + ")"));
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("a.x"), 1, 1e-6);
        WEIR_VERIFY_MENTIONS(trial, "nothing is linked to the input 'u' of 'a'");
    }

    void anInputTableDrivesAnInputBehindAWeakTerminal() {
        const Trial trial = runModel(cascade(), {.inputTable = "time,s[0].u\n0,1\n1,2\n"});
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("s[0].x"), 1 + decay, 1e-4);
    }

    void reportChoosesTheColumnsUnlessOthersAreAskedFor() {
        const std::string text = lag() + module("m", ":variables ((`y` :report `all`))", "`lag`");
        const Trial reported = runModel(text);
        QVERIFY(reported.hasColumn("y") && !reported.hasColumn("x"));
        QVERIFY(runModel(text, {.columns = {"x"}}).hasColumn("x"));
        const Trial silenced = runModel(lag() + module("m", ":variables ((`y` :report `none`))", "`lag`"));
        QVERIFY(!silenced.hasColumn("y") && silenced.hasColumn("x"));
    }

    void errorBoundsTightenTheRun() {
        const std::string tiny = lag() + module("m",
                                                ":variables ((`x` :value `1d-9` :absolute-error `1d-16` "
                                                ":relative-error `1d-9` :unit `furlong`) (`k` :value `10`))",
                                                "`lag`");
        const Trial trial = runModel(tiny);
        QCOMPARE(trial.messages(), "");
        QCOMPARE(trial.plan.tolerance, 1e-9);
        WEIR_COMPARE_NEAR(trial.last("x") / (1e-9 * std::exp(-10)), 1, 1e-3);
        QCOMPARE(runModel(tiny, {.experiment = {.tolerance = 1e-3}}).plan.tolerance, 1e-3);
    }

    void boundsChooseAmongTheRootsOfAnEquation() {
        for (const auto& [bound, root] : {std::pair(":minimum `1`", 3), std::pair(":maximum `-1`", -3)}) {
            const Trial trial = runModel(module("m", ":variables (" + variable("x", "state", "", bound) +
                                                         ") :equations ((`e` :relation `x*x = 9`))"));
            WEIR_COMPARE_NEAR(trial.last("x"), root, 1e-6);
        }
    }

    void dontOptimizeKeepsAVariableAsTheState() {
        for (const std::string kept : {"x", "y"}) {
            const std::string text =
                module(
                    "base",
                    ":variables (" + variable("x", "state") + variable("y", "state") +
                        ") :equations ((`e` :relation `diff<t>(x) + diff<t>(y) = 1`) (`f` :relation `y = x + x^3`))") +
                module("m",
                       ":variables ((`" + kept + "` :dont-optimize `yes` :value `" + (kept == "x" ? "1" : "2") + "`))",
                       "`base`");
            const Draft draft(text);
            const model::SnapshotPtr snapshot = draft.store.snapshot();
            Diagnostics diagnostics;
            const auto flat = study::flatModelOf(
                {snapshot, &model::findClass(*snapshot, draft.store.document(draft.id).get(), "m")}, diagnostics, {});
            for (const flat::Variable& each : flat->variables) {
                QCOMPARE(each.stateSelect == flat::StateSelect::Prefer, each.name == kept);
            }
        }
    }

    void includedFilesShareTheirClassesAndALaterOneWins() {
        const Folder folder;
        folder.write("parts/lag.mdl", lag());
        folder.write("parts/plant.mdl", module("plant", "", "`fast`"));
        folder.write("parts/fast.mdl", module("fast", ":variables ((`k` :value `5`))", "`lag`"));
        const Trial trial = runModel(
            "(cd :dir \"" + folder.path() +
                "\") (cd \"parts\") (include :file \"lag.mdl\") (include \"fast.mdl\") (include \"plant.mdl\")\n" +
                module("fast", ":variables ((`k` :value `2`))", "`lag`"),
            {.model = "plant"});
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("x"), decay * decay, 1e-4);
    }

    void aCycleOfIncludesIsAnError() {
        const Folder folder;
        folder.write("b.mdl", "(include \"a.mdl\")");
        const Trial trial = runModel("(include \"" + folder.write("a.mdl", "(include \"b.mdl\")") + "\")" + lag());
        QCOMPARE(trial.status(), 1);
        WEIR_VERIFY_MENTIONS(trial, "the includes form a cycle: a.mdl includes b.mdl includes a.mdl");
    }

    void otherNotationsUseAndExtendItsClasses() {
        const Folder folder;
        const std::string file =
            folder.write("parts.mdl", lag() + heatParts() + define("variable", "amount", ":value `4`"));
        const Trial trial = runModel("weir: 1\nuses: [" + file + "]" + R"(
classes:
  Port: {kind: terminal, variables: {T: Real, q: {flow: true}}}
  Block: {terminals: {p: Port}, equations: [der(p.T) = p.q], initial: [p.T = 0]}
  Ramp: {outputs: {y: Real}, equations: [y = 2]}
  Still: {extends: [lag], set: {u: 5}, equations: {drain: y = 0}}
  Plant:
    variables: {n: {type: amount, fixed: true}}
    modules: {a: lag, b: {class: lag, set: {x.start: 0}}, c: lag, ramp: Ramp, s: Still, h: heater, k: Block}
    links: [[a.out, b.in], [ramp.y, c.u], [h.p, k.p]]
    equations: [der(n) = 1]
)");
        WEIR_VERIFY_NO(misses(
            {"mixed", "", {{"b.x", decay}, {"c.x", 2 - decay}, {"s.x", 6}, {"k.p.T", 6 * (1 - decay)}, {"n", 5}}},
            trial));
    }

    void itsClassesUseAndExtendThoseOfModelica() {
        const Folder folder;
        const std::string file = folder.write("Lib.mo", R"(package Lib
  connector Port Real T; flow Real q; end Port;
  model Mass parameter Real C = 1; Real T(start = 0, fixed = true); Port p; equation p.T = T; C*der(T) = p.q; end Mass;
  function twice input Real x; output Real y; algorithm y := 2*x; end twice;
end Lib;)");
        const Trial trial =
            runModel("(include \"" + file + "\")" + heatParts() +
                     module("warm", ":variables ((`T` :value `3`)) :terminals ((`face` :is-eq-to `p`))", "`Lib.Mass`") +
                     module("m", ":variables (" + variable("size", "real-parameter", "0.5") +
                                     variable("h", "help", "Lib.twice(a.T)") +
                                     ") :modules ((`a` :is-a `Lib.Mass` :variables ((`C` :is-eq-to `parent.size`))) "
                                     "(`b` :is-a `warm`) (`f` :is-a `heater`) (`g` :is-a `heater`))"
                                     " :links ((`k` :terminals (`a.p` `f.p`)) (`l` :terminals (`g.p` `b.p`)))"));
        WEIR_VERIFY_NO(misses({"mixed", "", {{"h", 12 * (1 - decay * decay)}, {"b.T", 6 - 3 * decay}}}, trial));
    }

    void aModelOfAnotherNotationIsExportedAsOneModule() {
        const std::string text =
            R"(model Cell parameter Real k = 1; Real x(start = 1, fixed = true); equation der(x) = if time < 2 then -k*x else 0; end Cell;
model M parameter Real r = 1; Cell c[3](k = {r, 2*r, 0}); Real y[2] = {c[1].x, max(c[2].x, 0.5)}; end M;
model Timed discrete Real n(start = 0, fixed = true); equation when time > 1 then n = 1; end when; end Timed;)";
        WEIR_VERIFY_NO(
            misses({"flat", "", {{"c[2].x", std::exp(-4)}, {"c[3].x", 1}, {"y[1]", decay * decay}, {"y[2]", 0.5}}},
                   runModel(exported(text, "mdl", "M"), {.settings = {"r=2"}})));
        WEIR_VERIFY_HOLDS(exported(text, "mdl", "Timed"), "MDL has no way to say");
    }

    void anExportKeepsWhatHasNoEffectOnARun() {
        const std::string text =
            define("terminal", "pipe", ":geometry-side `top` :link-color `blue`") +
            module(
                "m",
                R"(:documentation `says \`so\`` :icon `m.gif` :geometry-width `200` :geometry-height `100` :model-name `mm` :diva-latex-file-name `m.tex`
                                     :properties ((`phase` :one-of (`gas` `solid`) :value `gas`)) :terminals ((`p` :is-a `pipe` :geometry-position `0.25`)) :variables ()" +
                    variable("h", "help", "t", ":minimum `0` :unit `s` :report `lumped` :dont-optimize `yes`") + ")");
        const std::string direct = exported(text, "mdl", "m");
        for (const char* kept : {"says \\\"so", "m.gif", "m.tex", "\"mm\"", "\"solid\"", "\"blue\"", "\"top\"",
                                 "\"0.25\"", "\"200\"", "lumped"}) {
            WEIR_VERIFY_HOLDS(direct, kept);
        }
        WEIR_COMPARE_TEXT(exported(direct, "mdl", "m"), direct);
        WEIR_COMPARE_TEXT(exported(exported(text, "weir", "m"), "mdl", "m"),
                          exported(exported(exported(direct, "weir", "m"), "mdl", "m"), "mdl", "m"));
        WEIR_VERIFY_HOLDS(exported(exported(text, "weir", "m"), "mdl", "m"), "m.tex");
    }
};

WEIR_TEST(MdlRunningTest)
#include "mdl_running_test.moc"
