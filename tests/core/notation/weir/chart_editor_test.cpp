#include "core/model/chart_change.h"
#include "core/model/chart_names.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

const std::string mixer = R"(weir: 1
classes:
  Mixer:
    kind: chart
    inputs:
      go: true  # the button
    variables: {salt: Real}
    steps:
      Idle: {initial: true, at: [0.0, 0]}  # waits
      Mix:
        kind: macro
        variables: {limit: 3}
        steps: {Idle: {enter: true}, Done: {exit: true}}
        transitions:
          - {from: Idle, to: Done, when: Idle.s > limit | Mixer.Idle.x}
      Salt: {kind: procedure, call: Dose, with: V amount = Mix.limit;}
    transitions:
      # the start
      - {from: Idle, to: [Mix.Idle, Salt], when: go & Idle.t > 1}
      - {from: [Mix, Salt], to: Idle, when: Salt.amount > 0}
    procedures:
      Dose: {variables: {amount: Real}, steps: {Pour: {enter: true, exit: true, actions: S salt = amount;}}}
)";

template <typename Change>
Edit changing(const char* container, Change change) {
    return chartEdit({Name("Mixer")}, *container != 0 ? splitDotted(container) : NamePath(), std::move(change));
}

Edit renaming(const char* container, const char* name, const char* to) {
    return changing(container, chart_change::Rename{Name(name), Name(to)});
}

std::string with(std::initializer_list<std::pair<const char*, const char*>> replacements) {
    std::string text = mixer;
    for (const auto& [part, by] : replacements) {
        text = replaced(text, part, by);
    }
    return text;
}

} // namespace

class ChartEditorTest : public QObject {
    Q_OBJECT

private slots:
    void addsElementsAfterThoseOfTheirLevel() {
        Draft draft(mixer);
        const ChartContents elements{
            .steps = {{.name = Name("Rest"), .actionText = "S salt = 0;"}},
            .transitions = {{.from = {{Name("Idle")}}, .to = {{Name("Rest")}}, .conditionText = "!go"}}};
        WEIR_COMPARE_TEXT(draft.after(changing("", chart_change::Add{elements})),
                          with({{"limit;}\n", "limit;}\n      Rest: {actions: S salt = 0;}\n"},
                                {"> 0}\n", "> 0}\n      - {from: Idle, to: Rest, when: \"!go\"}\n"}}));
        WEIR_VERIFY_HOLDS(draft.refusal(changing("", chart_change::Add{{.steps = {{.name = Name("salt")}}}})),
                          "already something named 'salt'");
    }

    void writesOnlyTheKeysThatDiffer() {
        Draft draft(mixer);
        const ChartContents contents = draft.definition("Mixer").chart->contents;
        Step idle = contents.steps[0];
        idle.isInitial = false;
        idle.actionText = "N go;";
        WEIR_COMPARE_TEXT(draft.after(changing("", chart_change::Revise{idle})),
                          with({{"initial: true", "actions: N go;"}}));
        Step mix = contents.steps[1];
        mix.resumption = Resumption::Always;
        WEIR_COMPARE_TEXT(draft.after(changing("", chart_change::Revise{mix})),
                          with({{"macro\n", "macro\n        resume: always\n"}}));
        Transition first = contents.transitions[0];
        first.priority = 2;
        first.hasPostsAfter = true;
        WEIR_COMPARE_TEXT(draft.after(changing("", chart_change::ReviseTransition{0, first})),
                          with({{"> 1}", "> 1, priority: 2, posts: to}"}}));
        WEIR_COMPARE_TEXT(draft.after(changing("", chart_change::Configure{0.1, Socket{.port = 4001}})),
                          with({{"chart\n", "chart\n    scan: 0.1\n    socket: {port: 4001}\n"}}));
    }

    void keepsAVariablesTypeAndComment() {
        Draft draft(mixer);
        Component go = draft.definition("Mixer").components[0];
        go.modifier = {};
        go.control = Control::Button;
        WEIR_COMPARE_TEXT(draft.after(changing("", chart_change::Revise{go})),
                          with({{"go: true", "go: {type: Boolean, control: button}"}}));
        draft.store.apply(draft.id, edit::PlaceStep{{Name("Mixer")}, splitDotted("Mix.limit"), {.at = Point{10, 20}}});
        WEIR_VERIFY_HOLDS(draft.text(), "limit: {value: 3, at: [10, 20]}");
    }

    void takesARemovedStepOutOfItsTransitions() {
        Draft draft(mixer);
        WEIR_COMPARE_TEXT(draft.after(changing("", chart_change::Remove{{Name("Salt")}})),
                          with({{"      Salt: {kind: procedure, call: Dose, with: V amount = Mix.limit;}\n", ""},
                                {"[Mix.Idle, Salt]", "Mix.Idle"},
                                {"[Mix, Salt]", "Mix"}}));
        draft.store.apply(draft.id, changing("Mix", chart_change::Remove{{Name("Done")}}));
        QVERIFY(levelIn(draft.definition("Mixer"), splitDotted("Mix")).transitions.empty());
    }

    void renamesWhatANameMeansAndNotItsNamesakes() {
        Draft draft(mixer);
        WEIR_COMPARE_TEXT(draft.after(renaming("", "Idle", "Wait")), with({{"Idle: {initial", "Wait: {initial"},
                                                                           {"Mixer.Idle", "Mixer.Wait"},
                                                                           {"Idle, to: [", "Wait, to: ["},
                                                                           {"Idle.t", "Wait.t"},
                                                                           {"to: Idle", "to: Wait"}}));
        WEIR_COMPARE_TEXT(draft.after(renaming("Mix", "Idle", "Stir")),
                          with({{"Idle: {enter", "Stir: {enter"},
                                {"Idle, to: Done, when: Idle", "Stir, to: Done, when: Stir"},
                                {"Mix.Idle", "Mix.Stir"}}));
        WEIR_COMPARE_TEXT(
            draft.after(renaming("Dose", "amount", "mass")),
            with({{"V amount", "V mass"}, {"Salt.amount", "Salt.mass"}, {"{amount", "{mass"}, {"= amount", "= mass"}}));
        draft.store.apply(draft.id, renaming("", "Mix", "Mix well"));
        WEIR_VERIFY_HOLDS(draft.text(), "V amount = 'Mix well'.limit;");
        QCOMPARE(draft.definition("Mixer").chart->contents.transitions[0].to[0].step.text(), "Mix well");
    }

    void refusesANameThatIsTakenOrWouldHideAnother() {
        Draft draft(mixer);
        WEIR_VERIFY_HOLDS(draft.refusal(renaming("", "Idle", "go")), "already something named 'go'");
        WEIR_VERIFY_HOLDS(draft.refusal(renaming("Dose", "amount", "salt")), "one would hide the other");
        QCOMPARE(draft.text(), mixer);
    }
};

WEIR_TEST(ChartEditorTest)
#include "chart_editor_test.moc"
