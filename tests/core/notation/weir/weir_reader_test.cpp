#include "core/model/expression_text.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

/// The body begins on line 4.
Draft classWith(const std::string& body) {
    return Draft("weir: 1\nclasses:\n  A:\n    " + body);
}

} // namespace

class WeirReaderTest : public QObject {
    Q_OBJECT

private slots:
    void tellsATypeFromAValue() {
        const Draft draft =
            classWith("parameters: {R: 1, a: R, b: Integer, c: SI.Length, d: True, e: [[1, 2]], f: {1, 1},"
                      " g: {start: false}, h: Constants.pi, i: '\"x\"', j: }");
        std::string found;
        for (const Component& each : draft.definition("A").components) {
            found += dotted(each.type.path) + std::string(each.dimensions.size(), ':') +
                     (each.modifier.value ? '=' + textOf(*each.modifier.value) : "") + ' ';
        }
        WEIR_COMPARE_TEXT(found, "Real=1 Real=R Integer SI.Length Boolean=true Real::={{1, 2}} Real:={1, 1} Boolean "
                                 "Real=Constants.pi String=\"x\" Real ");
    }

    void readsModulesAndLinks() {
        const Draft draft = classWith(R"(modules:
      operator: {class: T, size: [N], set: {v.start: 0, w: {unit: m/s}}, at: [1, 2], rotation: 90, flip: true}
    inputs: {u: {side: left, position: 0.25}}
    links: [{for: k in 1:N, join: ["operator[k].p", u], route: [[3, 4]]}])");
        WEIR_COMPARE_TEXT(draft.problems(), "");
        const Class& a = draft.definition("A");
        const Modifier& set = a.components[0].modifier;
        QVERIFY(a.nameClash == NameClash::FirstWins && a.components[1].isSignal && set.elements[0].modifier.broadcasts);
        QCOMPARE(textOf(*set.find("w")->find("unit")->value), "\"m/s\"");
        QVERIFY(a.components[0].placement == (Placement{.at = Point{1, 2}, .rotation = 90, .isFlipped = true}));
        const Link& link = std::get<Link>(std::get<For<Equation>>(a.equations[0].node).body[0].node);
        QVERIFY(link.ends[0]->range.text() == "operator[k].p" && link.route.size() == 1);
    }

    void readsFunctionsTypesAndRedeclarations() {
        const Draft draft(R"(weir: 1
classes:
  Mode: {kind: type, literals: [off, on]}
  twice: {kind: function, inputs: {u: }, variables: {t: }, outputs: {y: }, algorithm: [t := u, y := 2*t]}
  B:
    imports: [SI = Modelica.Units.SI]
    extends: [{class: A, replace: {m: Pump, Medium: {kind: package, extends: Water}}, without: [x]}]
    properties: {author: me}
    equations:
      - balance: a = b
      - when a > 1 then reinit(a, 0); end when)");
        WEIR_COMPARE_TEXT(draft.problems(), "");
        QCOMPARE(draft.definition("Mode").literals.size(), 2U);
        const Class& twice = draft.definition("twice");
        QVERIFY(!twice.components[0].isSignal && twice.components[1].prefixes.isProtected);
        QCOMPARE(twice.algorithms[0].statements.size(), 2U);
        const Class& b = draft.definition("B");
        QVERIFY(b.superclasses[0].modifier.elements[0].component && b.superclasses[0].modifier.elements[1].definition);
        QVERIFY(b.equations[0].name == "balance" && std::holds_alternative<When<Equation>>(b.equations[1].node));
    }

    void readsCharts() {
        const Draft draft = classWith(R"(kind: chart
    steps:
      m: {kind: macro, parameters: {limit: 1}, steps: {in: {enter: true, actions: S x = 1; X x = 0;}}}
      p: {kind: process, call: Job, with: V id = 1;}
    transitions: [{from: p, to: [m.in, p], when: "!go", priority: 2}]
    procedures: {Job: {capacity: 3}}
    workspaces: {Slow: {every: 4}})");
        WEIR_COMPARE_TEXT(draft.problems(), "");
        const ChartContents& chart = draft.definition("A").chart->contents;
        QCOMPARE(chart.steps[0].contents.steps[0].actions.size(), 2U);
        QVERIFY(chart.transitions[0].to[0].port == "in" && chart.transitions[0].conditionText == "!go");
        QVERIFY(chart.procedures[0].capacity == 3 && chart.workspaces[0].every == 4);
    }

    void findsTheExactPlaceWithinEveryStyleOfScalar() {
        for (const char* scalar :
             {"ä = b +\n        here", "'''ä b'' = 2 *\r\n        here'", R"("f(\"\u00e4\\n\") =\t\n here")",
              "\"a = \\\n        here\"", "| # c\n        a =\n\n          here\n", ">-\n        ä = b\n        + here",
              "&anchor a = here", "!!str a = here"}) {
            const Draft draft = classWith(std::string("doc: Größe\n    equations:\n      - ") + scalar);
            WEIR_COMPARE_TEXT(draft.problems(), "");
            const ExpressionPtr right = std::get<Equality>(draft.definition("A").equations[0].node).right;
            WEIR_COMPARE_TEXT((right->as<Binary>() != nullptr ? right->as<Binary>()->right : right)->range.text(),
                              "here");
        }
    }

    void reportsEveryFaultInOnePass() {
        WEIR_COMPARE_TEXT(classWith(R"(variables:
      h: {strat: 1, side: lfet}
      h: {}
    outputs: {h: Real}
    modules: {m: {at: [1]}}
    equations: [a = (1, b = )])")
                              .problems(),
                          "5:11: unknown key 'strat' in the variable 'h'; did you mean 'start'?\n"
                          "5:27: expected one of left, right, top, bottom, found 'lfet'; did you mean 'left'?\n"
                          "6:7: 'h' is given twice; it is first given here\n"
                          "7:15: 'h' is declared twice; it is first declared here\n"
                          "8:18: the module 'm' needs the key 'class'\n"
                          "8:23: expected a point, as in [120, 40]\n"
                          "9:17: within [...] or {...} a comma ends this text; put the whole of it in quotes\n"
                          "9:29: expected an expression, found ')'\n");
    }

    void explainsTheTrapsOfYaml() {
        for (const char* when : {"[{when: !Start}]", "[{when: !Start, to: a}]", "\n      - when: !a and b",
                                 "\n      - when: ! a", "\n      - when: !!a"}) {
            WEIR_VERIFY_HOLDS(classWith(std::string("kind: chart\n    transitions: ") + when).problems(), "in quotes");
        }
        WEIR_VERIFY_HOLDS(classWith("links: [[r[1].p, b]]").problems(), "needs quotes");
        WEIR_VERIFY_HOLDS(classWith("doc: a\n\ticon: b").problems(), "not tabs");
        WEIR_VERIFY_HOLDS(classWith("doc:\u00A0a").problems(), "no-break space");
        WEIR_VERIFY_HOLDS(classWith("steps: {}").problems(), "'kind: chart'");
        WEIR_VERIFY_HOLDS(classWith("partial: yes").problems(), "true or false");
        WEIR_VERIFY_HOLDS(classWith("experiment: {stop: 1,5}").problems(), "a comma ends a value");
        WEIR_VERIFY_HOLDS(classWith("doc: a\n---\nweir: 1").problems(), "second YAML document");
    }

    void saysOnlyThatANewerFormatIsNewer() {
        const std::string problems = Draft("weir: 2\nnovelty: 1").problems();
        QVERIFY(problems.starts_with("1:7: the file has format 2, which is newer") &&
                problems.find("novelty") == std::string::npos);
        WEIR_VERIFY_HOLDS(Draft("# weir: \nclasses: {}").problems(), "'weir: 1'");
    }

    void followsAliasesUpToALimit() {
        const Draft draft = classWith("parameters: {a: &usual {value: 3}, b: *usual}");
        QCOMPARE(textOf(*draft.definition("A").components[1].modifier.value), "3");
        QString bomb = "weir: 1\nl0: &l0 [x, x]\n";
        for (int level = 1; level < 60; ++level) {
            bomb += QString("l%1: &l%1 [*l%2, *l%2]\n").arg(level).arg(level - 1);
        }
        WEIR_VERIFY_HOLDS(Draft(bomb.toStdString()).problems(), "limit");
        WEIR_VERIFY_HOLDS(Draft("weir: 1\nclasses: &c {A: {classes: *c}}").problems(), "no anchor");
        WEIR_VERIFY_HOLDS(Draft("weir: " + std::string(100000, '[')).problems(), "limit");
    }
};

WEIR_TEST(WeirReaderTest)
#include "weir_reader_test.moc"
