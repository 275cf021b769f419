#include "tests/core/notation/mdl/definitions.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

using namespace weir::test;
using namespace weir::test::mdl;

namespace {

/// The class `m` of the text must be refused with the message.
void breach(const char* rule, const std::string& text, const char* message) {
    QTest::newRow(rule) << QString::fromStdString(text) << message;
}

void addColumns() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("message");
}

void checkBreach() {
    QFETCH(QString, text);
    QFETCH(QString, message);
    const Trial trial = checkModel(text.toStdString(), {.model = "m"});
    QVERIFY2(trial.status() == 1, trial.messages().c_str());
    const auto& all = trial.diagnostics.all();
    const auto isIt = [&](const weir::Diagnostic& each) {
        return each.isError() && each.place.line > 0 && QString::fromStdString(each.message).contains(message);
    };
    QVERIFY2(std::ranges::any_of(all, isIt), trial.messages().c_str());
}

std::string withVariables(const std::string& variables, const std::string& more = {}) {
    return module("m", ":variables (" + variable("i", "index") + variables + ") " + more);
}

std::string linked(const std::string& first, const std::string& second) {
    const auto part = [](const std::string& name, const std::string& variables) {
        return module(name, ":terminals ((`p` :variables (" + variable("i", "index") + variables + ")))");
    };
    return part("one", first) + part("other", second) +
           module("m", ":modules ((`a` :is-a `one`) (`b` :is-a `other`)) :links ((`l` :terminals (`a.p` `b.p`)))");
}

} // namespace

class MdlRulesTest : public QObject {
    Q_OBJECT

private slots:
    void commandsAndNames_data() {
        addColumns();
        breach("superclasses are needed", "(define-module :class \"m\")", "needs the option :super-classes");
        breach("options are known", module("m", ":varables ()"), "a module has no option ':varables'");
        breach("options come once", module("m", ":icon `a` :icon `b`"), "the option :icon is given twice");
        breach("slot names", withVariables(variable("a-b", "state")), "'a-b' cannot name a slot");
        breach("t is the time", withVariables(variable("t", "state")), "the name 't' is reserved for the time");
        breach("one name space", withVariables(variable("e", "state"), ":equations ((`e` :relation `e = 1`))"),
               "two parts of m are named 'e'");
        breach("one-of", module("m", ":properties ((`phase` :one-of (`gas` `solid`) :value `mud`))"),
               "the property 'phase' cannot be 'mud'; it is one of gas, solid");
        breach("inherited one-of",
               module("base", ":properties ((`phase` :one-of (`gas`)))") +
                   module("m", ":properties ((`phase` :value `mud`))", "`base`"),
               "cannot be 'mud'");
        breach("colours", module("m", ":terminals ((`p` :link-color `mauve`))"), "'mauve' is none of black");
        breach("open bracket", "(define-module :class \"m\" :super-classes (\"module\"\n" + lag(),
               "this bracket is never closed");
        breach("early bracket", "(define-module :class \"m\" :super-classes (\"module\")) :variables ())",
               "but more of it follows");
        breach("relations", withVariables("", ":equations ((`e` :relation `1 + 1`))"),
               "a relation needs an equal sign");
        breach("one equal sign", withVariables("", ":equations ((`e` :relation `1 = 1 = 1`))"), "only one equal sign");
        breach("derivatives",
               withVariables(variable("p", "real-parameter", "1"), ":equations ((`e` :relation `diff<t>(p) = 1`))"),
               "only a state can be differentiated");
        breach("equations have a relation", withVariables("", ":equations ((`e`))"),
               "the equation 'e' has no relation");
        breach("depth", withVariables(variable("p", "real-parameter", "-" + std::string(300, '(') + "1")),
               "passes the limit of 200 brackets");
    }
    void commandsAndNames() { checkBreach(); }

    /// Section 5.1.3 of the manual.
    void variables_data() {
        addColumns();
        const std::string real = variable("r", "real-parameter", "2");
        const std::string state = variable("x", "state", "1");
        breach("a type is needed", withVariables("(`x` :value `1`)"), "the variable 'x' has no system-theoretic type");
        breach("types are known", withVariables(variable("x", "sate")), "'sate' is none of state, input");
        breach("directions", withVariables(variable("x", "state", "", ":positive-vector-direction `up`")),
               "'up' is none of in, out");
        breach("reports", withVariables(variable("x", "state", "", ":report `some`")), "'some' is none of all, lumped");
        breach("dont-optimize", withVariables(variable("x", "state", "", ":dont-optimize `maybe`")),
               "'maybe' is none of yes, no");
        breach("no array for structure",
               withVariables(variable("n", "structure-parameter", "(`1` `2`)", over("i", "1", "2"))),
               "the structure parameter 'n' cannot take an array");
        breach("no array for help", withVariables(variable("h", "help", "(`1` `2`)", over("i", "1", "2"))),
               "the help variable 'h' cannot take an array");
        breach("no value for an index", withVariables(variable("j", "index", "1")),
               "the index 'j' cannot have a value");
        breach("array rank", withVariables(variable("p", "real-parameter", "(`1` `2`)")),
               "must match the indices of 'p'");
        breach("array length", withVariables(variable("p", "real-parameter", "(`1` `2`)", over("i", "0", "2"))),
               "runs from 0 to 2, but this array has 2 values");
        breach("array length by parameter",
               withVariables(variable("n", "structure-parameter", "3") +
                             variable("x", "input", "(`1` `2`)", over("i", "1", "n"))),
               "'x' is Real[3], but this value is");
        breach("ragged array", withVariables(variable("p", "real-parameter", "((`1` `2`) (`3`))")),
               "must all have the same length");
        breach("structure on integer",
               withVariables(variable("k", "integer-parameter", "1") + variable("n", "structure-parameter", "k")),
               "may depend on structure parameters only, and not on the integer parameter 'k'");
        breach("integer on real", withVariables(real + variable("k", "integer-parameter", "r")),
               "may depend on structure and integer parameters only, and not on the real parameter 'r'");
        breach("whole numbers", withVariables(variable("k", "integer-parameter", "2.5")), "takes a whole number");
        breach("real on state", withVariables(state + variable("p", "real-parameter", "x")),
               "the real parameter 'p' may depend on parameters only, and not on the state 'x'");
        breach("real on time", withVariables(variable("p", "real-parameter", "t")), "and not on the time");
        breach("state on help", withVariables(variable("h", "help", "1") + variable("x", "state", "h")),
               "the state 'x' may depend on parameters only, and not on the help variable 'h'");
        breach("input on state", withVariables(state + variable("u", "input", "x")),
               "the input 'u' may depend on parameters only");
        breach("output on input", withVariables(variable("u", "input") + variable("y", "output", "u")),
               "and not on the input 'u'");
        breach("bounds on state", withVariables(state + variable("y", "state", "", ":maximum `x`")),
               "the maximum of the state 'y' may depend on parameters only");
        breach("errors are positive", withVariables(variable("h", "help", "1", ":relative-error `0`")),
               "a relative error must be above zero");
        breach("help needs a value", withVariables(variable("h", "help")), "the help variable 'h' has no value");
        breach(
            "help circle",
            withVariables(variable("a", "help", "b") + variable("b", "help", "c + 1") + variable("c", "help", "2*a")),
            "in a circle: a needs b needs c needs a");
        breach("indexed help circle", withVariables(variable("a", "help", "a[i]/2", over("i", "1", "2"))),
               "in a circle: a needs a");
        breach("help circle through a part",
               module("inner", ":variables ((`a` :is-eq-to `parent.a`)" + variable("b", "help", "a") + ")") +
                   withVariables(variable("a", "help", "s.b"), ":modules ((`s` :is-a `inner`))"),
               "in a circle: a needs s.b needs a");
        breach("parameter circle",
               withVariables(variable("a", "real-parameter", "b") + variable("b", "real-parameter", "a")),
               "depends on itself");
        breach("values are no relations", withVariables(variable("h", "help", "1 = 2")), "a value has no equal sign");
        breach("index bounds", withVariables(real + variable("x", "input", "", over("i", "1", "r"))),
               "depend on structure parameters, and 'r' is none");
        breach("index type", withVariables(real + variable("x", "input", "", over("r", "1", "2"))),
               "its system-theoretic type must be 'index'");
        breach("index without range", withVariables(variable("h", "help", "i")),
               "the index 'i' runs through no range here");
        breach("subscript range",
               withVariables(variable("x", "input", "", over("i", "0", "2")) + variable("h", "help", "x[3]")),
               "the subscript 3 is outside the array, which runs from 0 to 2");
        breach("subscript count",
               withVariables(variable("x", "input", "", over("i", "0", "2")) + variable("h", "help", "x[1, 1]")),
               "'x' takes 1 index, not 2");
    }
    void variables() { checkBreach(); }

    /// Section 6.1.
    void aggregations_data() {
        addColumns();
        const auto holding = [](const std::string& options) { return lag() + module("m", options); };
        breach("a terminal holds no module", module("m", ":terminals ((`p` :modules ((`a`))))"),
               "a terminal can contain variables, but not a module");
        breach("a terminal holds no equation", define("terminal", "m", ":equations ((`e`))"),
               "a terminal can contain variables, but not an equation");
        breach("an equation holds no terminal", module("m", ":equations ((`e` :terminals ((`p`))))"),
               "an equation can contain variables, but not a terminal");
        breach("a slot's class is of its kind", holding(":terminals ((`p` :is-a `lag`))"),
               "'p' is a terminal, but lag is no subclass of terminal");
        breach("a slot's basic class", holding(":variables ((`v` :is-a `module`))"),
               "'v' is a variable, so it cannot be a module");
        breach("a slot's class exists", holding(":modules ((`a` :is-a `lagg`))"), "no class named 'lagg'");
        breach("no part of itself", holding(":modules ((`a` :is-a `m`))"), "m cannot be a strong part of itself");
        breach("nor indirectly", module("n", ":modules ((`b` :is-a `m`))") + module("m", ":modules ((`a` :is-a `n`))"),
               "n contains m contains n");
        breach("nor through a subclass", module("n", "", "`m`") + module("m", ":modules ((`a` :is-a `n`))"),
               "n cannot be a strong part of itself");
        breach("paths lead somewhere", holding(":modules ((`a` :is-a `lag`)) :terminals ((`p` :is-eq-to `a.inn`))"),
               "a has no part named 'inn'");
        breach("the top has no parent", holding(":variables ((`v` :is-eq-to `parent.parent.w`))"),
               "this path leads out of m");
        breach("a weak part is of its kind", holding(":modules ((`a` :is-a `lag`)) :terminals ((`p` :is-eq-to `a.x`))"),
               "the terminal 'p' cannot refer to a.x, which is a variable");
        breach("weak parts end in a strong one", holding(":variables ((`v` :is-eq-to `w`) (`w` :is-eq-to `v`))"),
               "refers to itself");
        breach("a weak part is no copy", withVariables(variable("u", "input") + "(`v` :is-eq-to `u` :value `1`)"),
               "'v' is a weak part, so its value and its parts are those of u");
        breach("formulas name variables",
               holding(":modules ((`a` :is-a `lag`)) :equations ((`e` :relation `a.in = 1`))"),
               "'a.in' is a terminal, where a variable is needed");
    }
    void aggregations() { checkBreach(); }

    /// Section 6.2.
    void couplings_data() {
        addColumns();
        const std::string potential = variable("v", "state");
        const auto sized = [](const char* upper) { return variable("v", "state", "", over("i", "1", upper)); };
        const auto lags = [](const std::string& links) {
            return lag() + module("m", ":variables (" + variable("i", "index") + ") :modules ((`a` :is-a `lag` " +
                                           over("i", "1", "3") + ")) :links (" + links + ")");
        };
        breach("one link to a terminal",
               lags("(`k` :terminals (`a[1].out` `a[2].in`)) (`l` :terminals (`a[1].out` `a[3].in`))"),
               "a terminal can be in only one link, and a[1].out is in another");
        breach("also by an index", lags("(`k` " + over("i", "2", "3") + " :terminals (`a[1].out` `a[i].in`))"),
               "a[1].out is in another");
        breach("also through a weak part",
               lag() +
                   module("pair", ":modules ((`a` :is-a `lag`) (`b` :is-a `lag`)) :links ((`l` :terminals (`a.out` "
                                  "`b.in`))) :terminals ((`tap` :is-eq-to `a.out`))") +
                   module("m",
                          ":modules ((`p` :is-a `pair`) (`c` :is-a `lag`)) :links ((`l` :terminals (`p.tap` `c.in`)))"),
               "p.a.out is in another");
        breach("two ends", lags("(`k` :terminals (`a[1].out`))"), "a link needs at least two terminals");
        breach("ends are terminals", lags("(`k` :terminals (`a[1].out` `a[2].x`))"),
               "a[2].x is a variable, and no terminal");
        breach("the same variables", linked(potential, potential + variable("w", "state")),
               "must have the same variables, but b.p has 'w' and a.p has not");
        breach("by name", linked(potential, variable("w", "state")), "a.p has 'v' and b.p has not");
        breach("no flux with a potential",
               linked(potential, variable("v", "state", "", ":positive-vector-direction `in`")),
               "the flux b.p.v cannot be coupled with the potential a.p.v");
        breach("no scalar with an array", linked(potential, sized("2")),
               "the dimensions of coupled variables must match");
        breach("the same sizes", linked(sized("3"), sized("2")), "'v' has the sizes [3] and [2]");
    }
    void couplings() { checkBreach(); }

    /// Section 6.3.
    void inheritance_data() {
        addColumns();
        const std::string kinds =
            define("variable", "flux", ":system-theoretic `input`") +
            define("variable", "share", ":system-theoretic `input`") +
            module("base", ":variables ((`c` :is-a `share`) (`f` :is-a `flux`) (`w` :is-eq-to `c`))");
        const auto special = [&](const std::string& options) { return kinds + module("m", options, "`base`"); };
        breach("superclasses exist", module("m", "", "`absent`"), "no class named 'absent'");
        breach("unrelated superclasses", lag() + module("slow", "", "`lag`") + module("m", "", "`lag` `slow`"),
               "m cannot have both slow and lag as superclasses, since slow inherits from lag");
        breach("nor the basic class besides", lag() + module("m", "", "`lag` `module`"),
               "cannot have both lag and module");
        breach("each once", lag() + module("m", "", "`lag` `lag`"), "lag is listed twice");
        breach("not its own superclass", module("m", "", "`m`"), "m cannot be its own superclass");
        breach("no cycle", module("n", "", "`m`") + module("m", "", "`n`"), "the inheritance forms a cycle");
        breach("one basic class", module("m", "", "`module` `variable`"), "the module m cannot inherit from variable");
        breach("also indirectly", lag() + define("terminal", "port", "") + module("m", "", "`lag` `port`"),
               "cannot inherit from port, which is a terminal");
        breach("weak stays weak", special(":variables ((`w` :is-a `share`))"),
               "'w' is inherited as a weak part, so it cannot be overridden by a strong part");
        breach("also in a slot", kinds + module("m", ":modules ((`b` :is-a `base` :variables ((`w` :value `1`))))"),
               "cannot be overridden by a strong part");
        breach("the class can only narrow", special(":variables ((`c` :is-a `flux`))"),
               "'c' is inherited as a share, and flux is no subclass of that");
        breach("nor be more general", special(":variables ((`c` :is-a `variable`))"),
               "and variable is no subclass of that");
        breach("a weak part must match too", special(":variables ((`c` :is-eq-to `f`))"),
               "'c' is inherited as a share, so it cannot refer to f, which is a flux");
        breach("the kind stays", special(":terminals ((`c`))"),
               "'c' is inherited as a variable, so it cannot be redefined as a terminal");
    }
    void inheritance() { checkBreach(); }

    void aWrongDefinitionIsReportedAndTheOthersRun() {
        const Trial trial =
            runModel(module("typo", ":documentation `never closed") + module("twice", "", "`lag` `slow`") +
                         module("part", ":variables ((`v` :is-eq-to `parent.v`) (`untyped`))") + lag() +
                         module("slow", "", "`lag`"),
                     {.model = "lag"});
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("x"), std::exp(-1), 1e-4);
        WEIR_VERIFY_MENTIONS(trial, "warning: typo cannot be used: a quote is missing");
        WEIR_VERIFY_MENTIONS(trial, "warning: twice cannot be used: twice cannot have both slow and lag");
        QVERIFY2(!trial.mentions("part cannot"), "a class that is only incomplete is not wrong");
    }

    void anUnusedClassThatDoublesWithEachLevelIsNotUnfolded() {
        std::string text = lag() + module("c0", "", "`lag`");
        for (int level = 1; level <= 30; ++level) {
            const std::string slot = " :is-a `c" + std::to_string(level - 1) + "` :variables ((`k` :value `2`)))";
            text += module("c" + std::to_string(level),
                           std::string(":modules ((`a`").append(slot).append(" (`b`").append(slot) + ")", "`lag`");
        }
        QCOMPARE(checkModel(text, {.model = "lag"}).messages(), "");
    }

    void petriNetsAreNamedAsUnsupported() {
        const Trial trial = checkModel(module("m", ":places ((`idle`))"));
        QCOMPARE(trial.status(), 4);
        WEIR_VERIFY_MENTIONS(trial, "places and transitions");
    }
};

WEIR_TEST(MdlRulesTest)
#include "mdl_rules_test.moc"
