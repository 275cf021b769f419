#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

const std::string plant = R"(weir: 1
classes:
  Left: {parameters: {k: 1}}
  Right: {parameters: {w: 1}}

  Plant:
    extends: [Left, Right]
    parameters: {gain: 2.50, on: true, count: Integer}
    modules:
      a: {class: Tank, set: {area: 2, h: {start: 1}}, at: [40.0,  80]}  # first
      # the spare
      b:
        class: Tank
      c: Tank
    links:
      - [a.p, b.p, c.p]
      - [a.n, b.n]  # return

  Chart:
    kind: chart
    steps:
      m: {kind: macro, steps: {s: }}
    transitions:
      - from: m
        when: 1
)";

const NamePath owner{Name("Plant")};

Edit setting(const char* path, std::optional<std::string> value) {
    return edit::SetValue{owner, splitDotted(path), std::move(value)};
}

Edit placing(const char* name, Placement placement) {
    return edit::PlaceComponent{owner, Name(name), placement};
}

} // namespace

#define WEIR_COMPARE_CHANGE(change, from, to) WEIR_COMPARE_TEXT(Draft(plant).after(change), replaced(plant, from, to))

class WeirEditorTest : public QObject {
    Q_OBJECT

private slots:
    void movesByChangingOnlyThePosition() {
        WEIR_COMPARE_CHANGE(placing("a", {Point{40, 95.5}}), "80", "95.5");
        WEIR_COMPARE_CHANGE(placing("a", {.at = Point{40, 80}, .rotation = 90, .isFlipped = true}), "80]",
                            "80], rotation: 90, flip: true");
        WEIR_COMPARE_CHANGE(placing("b", {Point{1, -2}}), "      c:", "        at: [1, -2]\n      c:");
        WEIR_COMPARE_CHANGE(placing("c", {Point{1, 2}}), "c: Tank", "c: {class: Tank, at: [1, 2]}");
    }

    void movesStepsAndTransitions() {
        const NamePath chart{Name("Chart")};
        WEIR_COMPARE_CHANGE((edit::PlaceStep{chart, splitDotted("m.s"), {Point{1, 2}}}), "{s: }", "{s: {at: [1, 2]} }");
        WEIR_COMPARE_CHANGE((edit::PlaceTransition{chart, {}, 0, {Point{1, 2}}}), "when: 1",
                            "when: 1\n        at: [1, 2]");
    }

    void setsValuesWhereTheyBelong() {
        WEIR_COMPARE_CHANGE(setting("gain", "max(1, k)"), "2.50", "\"max(1, k)\"");
        WEIR_COMPARE_CHANGE(setting("gain.unit", "\"m/s\""), "2.50", "{value: 2.50, unit: m/s}");
        WEIR_COMPARE_CHANGE(setting("count", "3"), "Integer", "{type: Integer, value: 3}");
        WEIR_COMPARE_CHANGE(setting("a.h.start", "5"), "start: 1", "start: 5");
        WEIR_COMPARE_CHANGE(setting("a.h", "5"), "{start: 1}", "5, h.start: 1");
        WEIR_COMPARE_CHANGE(setting("k", "5"), "Right]\n", "Right]\n    set: {k: 5}\n");
        WEIR_COMPARE_CHANGE(setting("w", "5"), "Right]", "{class: Right, set: {w: 5}}]");
        WEIR_COMPARE_CHANGE(setting("a.h.start", std::nullopt), ", h: {start: 1}", "");
    }

    void keepsATypeThatTheOldValueImplied() {
        WEIR_COMPARE_CHANGE(setting("on", "gain > 1"), "on: true", "on: {value: gain > 1, type: Boolean}");
        WEIR_COMPARE_CHANGE(setting("gain", "Lib.G"), "2.50", "{value: Lib.G}");
    }

    void takesAModuleOutOfItsLinks() {
        std::string expected = replaced(plant, "      b:\n        class: Tank\n", "");
        expected = replaced(replaced(expected, "b.p, ", ""), "      - [a.n, b.n]  # return\n", "");
        WEIR_COMPARE_TEXT(Draft(plant).after(edit::RemoveComponent{owner, Name("b")}), expected);
    }

    void givesALinkARouteAndTakesItAway() {
        Draft draft(plant);
        draft.store.apply(draft.id, edit::RouteLink{owner, 1, {{1, 2}}});
        WEIR_COMPARE_TEXT(draft.text(), replaced(plant, "[a.n, b.n]", "{join: [a.n, b.n], route: [[1, 2]]}"));
        WEIR_COMPARE_TEXT(draft.after(edit::RouteLink{owner, 1, {}}), plant);
    }

    void removesAClassWithOneOfTheBlankLinesAroundIt() {
        WEIR_COMPARE_TEXT(Draft(plant).after(edit::RemoveClass{{Name("Chart")}}),
                          plant.substr(0, plant.find("\n  Chart")));
    }

    void refusesWhatWouldBeWrong() {
        Draft draft(plant);
        WEIR_VERIFY_HOLDS(draft.refusal(setting("gain", "1 +")), "expected an expression");
        WEIR_VERIFY_HOLDS(draft.refusal(setting("absent", "1")), "has no 'absent'");
        WEIR_VERIFY_HOLDS(draft.refusal(edit::AddComponent{owner, Name("k")}), "already has");
        WEIR_VERIFY_HOLDS(draft.refusal(edit::AddSuperclass{{Name("Left")}, "Plant"}), "inherit from itself");
        WEIR_COMPARE_TEXT(draft.text(), plant);
        Draft shared("weir: 1\nclasses: {Plant: {modules: {a: &t {class: T}, b: *t}}}");
        WEIR_VERIFY_HOLDS(shared.refusal(placing("b", {Point{1, 2}})), "anchor");
    }

    void buildsAModelAsAPersonWouldWriteIt() {
        Draft draft("weir: 1\nclasses:\n");
        draft.store.apply(
            draft.id,
            std::vector<Edit>{edit::AddClass{{}, Name("Plant")},
                              edit::SetExperiment{owner, {.stop = 5, .plot = {"a.h"}}},
                              edit::AddLink{owner, {"a.p", "r[1].n"}},
                              edit::AddComponent{owner, Name("a"), Role::Module, "Lib.Tank", {Point{30, 0}}},
                              edit::AddComponent{owner, Name("u"), Role::Input, "Real", {.side = Side::Left}},
                              edit::SetDoc{owner, {}, "One\n\ntwo"},
                              edit::AddClass{{}, Name("Pin"), ClassKind::Terminal}, edit::SetUses{{}, {"parts.weir"}}},
            "Build");
        WEIR_COMPARE_TEXT(draft.text(), R"(weir: 1
uses: [parts.weir]
classes:
  Plant:
    doc: |
      One

      two
    inputs:
      u: {side: left}
    modules:
      a: {class: Lib.Tank, at: [30, 0]}
    links:
      - [a.p, "r[1].n"]
    experiment: {stop: 5, plot: [a.h]}

  Pin:
    kind: terminal
)");
    }
};

WEIR_TEST(WeirEditorTest)
#include "weir_editor_test.moc"
