#include "core/notation/notations.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

/// The text with each `@` replaced by the name.
std::string with(const std::string& text, const char* name) {
    return QString::fromStdString(text).replace('@', name).toStdString();
}

} // namespace

class RenamingTest : public QObject {
    Q_OBJECT

private slots:
    void renamesAComponentWhereverItIsMeantAndNowhereElse() {
        const std::string text = R"(weir: 1
classes:
  Tank:
    doc: h is the level
    variables: {@: {start: 1}, v: 2*@}
    equations:
      h: "der(@) =
        -@ + sum(h for h in 1:3) + 1" # h
  Other: {variables: {h: 1}}
  Plant:
    modules:
      t: {class: Tank, set: {@.start: 2}}
      o: {class: Other, set: {h: t.@}}
    experiment: {plot: [t.@, o.h]}
)";
        Draft draft(with(text, "h"));
        WEIR_COMPARE_TEXT(draft.after(edit::RenameComponent{{Name("Tank")}, Name("h"), Name("höhe")}),
                          with(text, "höhe"));
        WEIR_VERIFY_HOLDS(draft.refusal(edit::RenameComponent{{Name("Tank")}, Name("h"), Name("v")}), "already has");
    }

    void quotesANameThatNeedsItAndShedsTheQuotesAgain() {
        const std::string text = "weir: 1\nclasses:\n  P: {modules: {a: T, b: T}, links: [[a.p, b.p]]}\n";
        Draft draft(text);
        draft.store.apply(draft.id, edit::RenameComponent{{Name("P")}, Name("a"), Name("tank, 1")});
        WEIR_VERIFY_HOLDS(draft.text(), R"({"tank, 1": T, b: T}, links: [["'tank, 1'.p", b.p]])");
        WEIR_COMPARE_TEXT(draft.after(edit::RenameComponent{{Name("P")}, Name("tank, 1"), Name("a")}), text);
    }

    void renamesInTheActionsOfAChartUnlessAStepHidesTheName() {
        const std::string text = R"(weir: 1
classes:
  C:
    kind: chart
    variables: {@: Integer}
    steps:
      a: {actions: S @ = @ + 1;}
      m: {kind: macro, variables: {n: Real}, steps: {b: {actions: S n = 0;}}}
    transitions: [{from: a, to: m, when: 2 < @}]
)";
        WEIR_COMPARE_TEXT(Draft(with(text, "n")).after(edit::RenameComponent{{Name("C")}, Name("n"), Name("count")}),
                          with(text, "count"));
    }

    void renamesAClassInModelica() {
        const std::string text = R"(package P
  model @ constant Real c = 1; end @;
  model U
    import P.{@};
    import Old = P.@;
    extends .P.@;
    @ a, b; Old o;
    Real x = P.@.c "T";
  end U;
  model V model T end T; T own; end V;
end P;)";
        Draft draft(with(text, "T"));
        WEIR_COMPARE_TEXT(draft.after(edit::RenameClass{splitDotted("P.T"), Name("Tank")}), with(text, "Tank"));
        WEIR_VERIFY_HOLDS(draft.refusal(edit::RenameClass{splitDotted("P.T"), Name("U")}), "already");
    }

    void followsIntoOtherOpenFiles() {
        const Folder folder;
        const std::string parts = folder.write("parts.mo", "model T end T;");
        Store store(notation::allNotations(), {});
        const DocumentId user =
            store.open(folder.write("a.weir", "weir: 1\nuses: parts.mo\nclasses: {P: {extends: T}}"));
        store.apply(store.open(parts), edit::RenameClass{{Name("T")}, Name("Tank")});
        WEIR_VERIFY_HOLDS(store.text(user), "{extends: Tank}");
    }
};

WEIR_TEST(RenamingTest)
#include "renaming_test.moc"
