#include "core/model/members.h"
#include "core/notation/notations.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

const NamePath owner{Name("Plant")};

const std::string modelica = R"(model Small parameter Real k = 1; end Small;
model Large parameter Real k = 2; end Large;
model Unit
  replaceable model Kind = Small;
  replaceable Small part;
  Kind kind;
  Small fixed;
end Unit;
model Plant
  Unit a(part(k=3)), b;
  input Real q "Flow";
equation
  q = 1 "Given"; // for now
end Plant;
)";

const std::string weirText = R"(weir: 1
classes:
  Small: {parameters: {k: 1}}
  Large: {parameters: {k: 2}}
  Unit:
    classes: {Kind: {is: Small, replaceable: true}}
    modules: {part: {class: Small, replaceable: true}, kind: Kind, fixed: Small}
  Plant:
    modules:
      a: Unit  # first
      b: Unit
      c: Unit
    links:
      - [a.p, b.p, c.p]
      - [a.n, b.n]
    equations: |
      x = 1; // one
      y = 2
)";

Edit replacing(const char* path, std::optional<std::string> type) {
    return edit::Redeclare{owner, splitDotted(path), std::move(type)};
}

std::string classOf(const Draft& draft, const char* path) {
    return findComponent(draft.snapshot(), draft.entry("Plant"), splitDotted(path)).value().type->fullName();
}

} // namespace

class DeclarationEditsTest : public QObject {
    Q_OBJECT

private slots:
    void aRedeclarationIsWrittenFollowedAndTakenBack() {
        for (const std::string& text : {modelica, weirText}) {
            Draft draft(text);
            draft.store.apply(draft.id, replacing("b.part", "Large"));
            draft.store.apply(draft.id, replacing("b.Kind", "Large"));
            QCOMPARE(classOf(draft, "b.part"), "Large");
            QCOMPARE(classOf(draft, "b.kind"), "Large");
            QCOMPARE(classOf(draft, "a.part"), "Small");
            QCOMPARE(valueOf(draft.snapshot(), draft.entry("Plant"), splitDotted("b.part.k"))->text, "2");
            QCOMPARE(
                componentsWithin(draft.snapshot(), draft.entry("Plant"), splitDotted("b")).front().type->fullName(),
                "Large");
            draft.store.apply(draft.id, replacing("b.part", std::nullopt));
            draft.store.apply(draft.id, replacing("b.Kind", std::nullopt));
            WEIR_COMPARE_TEXT(draft.text(), text == modelica ? text : replaced(text, "b: Unit", "b: {class: Unit}"));
            WEIR_VERIFY_HOLDS(draft.refusal(replacing("b.fixed", "Large")), "not replaceable");
        }
        WEIR_VERIFY_HOLDS(Draft(modelica).after(replacing("a.part", "Large")), "a(redeclare Large part(k=3))");
    }

    void traitsGoWhereModelicaWantsThem() {
        Draft draft(modelica);
        draft.store.apply(draft.id, edit::SetTraits{owner, Name("q"), {{"N", ":"}, "on", Coupling::Flow, true}});
        WEIR_COMPARE_TEXT(draft.text(), replaced(modelica, "input Real q", "inner flow input Real q[N, :] if on"));
        draft.store.apply(draft.id, edit::SetTraits{owner, Name("q"), {}});
        WEIR_COMPARE_TEXT(draft.text(), modelica);
        WEIR_VERIFY_HOLDS(draft.refusal(edit::SetTraits{owner, Name("b"), {.isInner = true}}), "share this clause");
    }

    void anEquationKeepsItsNeighboursAndItsComments() {
        WEIR_COMPARE_TEXT(Draft(modelica).after(edit::SetEquation{owner, 0, "q = 2;"}),
                          replaced(modelica, "q = 1", "q = 2"));
        WEIR_COMPARE_TEXT(Draft(weirText).after(edit::SetEquation{owner, 1, "y = 3"}),
                          replaced(weirText, "y = 2", "y = 3"));
        WEIR_COMPARE_TEXT(Draft(weirText).after(edit::AddEquation{owner, "z = 3"}),
                          replaced(weirText, "y = 2", "y = 2;\n      z = 3;"));
        WEIR_COMPARE_TEXT(Draft(weirText).after(edit::SetEquation{owner, 0}), replaced(weirText, "x = 1; ", ""));
        for (const std::string& text : {modelica, weirText}) {
            WEIR_VERIFY_HOLDS(Draft(text).refusal(edit::AddEquation{owner, "x = 1; y = 2"}), "one equation");
        }
    }

    void namedEquationsStayAMap() {
        const std::string text = "weir: 1\nclasses:\n  Plant:\n    equations:\n      fall: x = 1\n";
        WEIR_COMPARE_TEXT(Draft(text).after(edit::AddEquation{owner, "y = 2"}), text + "      equation2: y = 2\n");
        WEIR_VERIFY_HOLDS(Draft(text).refusal(edit::AddEquation{owner, "y = 2", Name("fall")}), "already");
    }

    void partsThatShareLinksAreRemovedTogether() {
        Draft draft(weirText);
        const std::vector<Edit> removals{edit::RemoveComponent{owner, Name("a")},
                                         edit::RemoveComponent{owner, Name("b")}};
        draft.store.apply(draft.id, removals, "Delete");
        WEIR_VERIFY_HOLDS(draft.text(), "    modules:\n      c: Unit\n    equations: |");
    }

    void aRenameIsUndoneInAllItsFilesOrInNone() {
        const Folder folder;
        Store store(notation::allNotations(), {});
        const DocumentId parts = store.open(folder.write("parts.mo", "model Tank end Tank;"));
        const std::string text = "weir: 1\nuses: [parts.mo]\nclasses: {Plant: {modules: {a: Tank}}}";
        const DocumentId plant = store.open(folder.write("plant.weir", text));
        store.apply(parts, edit::RenameClass{{Name("Tank")}, Name("Vat")});
        store.apply(plant, edit::SetDoc{owner, {}, "Later"});
        WEIR_VERIFY_HOLDS(errorOf([&] { store.undo(parts); }), "undo 'Change documentation' there first");
        store.undo(plant);
        store.undo(plant);
        WEIR_COMPARE_TEXT(store.text(parts), "model Tank end Tank;");
        WEIR_COMPARE_TEXT(store.text(plant), text);
        store.redo(parts);
        WEIR_VERIFY_HOLDS(store.text(plant), "a: Vat");
    }

    void iconsAreStillFoundWhenSavedElsewhere() {
        const Folder folder;
        folder.write("sub/own.svg", "<svg/>");
        Store store(notation::allNotations(), {});
        const std::string text = "weir: 1\nclasses: {A: {icon: own.svg}, B: {icon: tank.svg}}";
        store.saveAs(store.open(folder.write("sub/a.weir", text)), folder.path("b.weir"));
        WEIR_COMPARE_TEXT(folder.read("b.weir"), replaced(text, "own.svg", "sub/own.svg"));
    }
};

WEIR_TEST(DeclarationEditsTest)
#include "declaration_edits_test.moc"
