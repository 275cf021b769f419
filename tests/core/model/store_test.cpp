#include "core/model/members.h"
#include "core/notation/notations.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

const std::string plant =
    "weir: 1\nclasses:\n  Tank: {}\n  Plant:\n    modules:\n      a: {class: Tank}\n      b: Tank\n";

Edit moveOf(const char* name, Point to) {
    return edit::PlaceComponent{{Name("Plant")}, Name(name), {.at = to}};
}

void type(Draft& draft, std::size_t at, std::string_view text) {
    for (const char c : text) {
        const auto offset = static_cast<std::uint32_t>(at++);
        draft.store.replaceText(draft.id, {offset, offset, {c}});
    }
}

} // namespace

class StoreTest : public QObject {
    Q_OBJECT

private slots:
    void tellsMovesFromOtherChangesAlsoWhenUndone() {
        Draft draft(plant);
        std::vector<ChangeKind> kinds;
        std::string copy = plant;
        Store::Subscription subscription = draft.store.subscribe([&](const Change& change) {
            kinds.push_back(change.kind);
            applyChanges(change.text, copy);
        });
        draft.store.apply(draft.id, moveOf("a", {1, 2}));
        draft.store.apply(draft.id, edit::RemoveComponent{{Name("Plant")}, Name("b")});
        WEIR_COMPARE_TEXT(copy, draft.text());
        draft.store.undo(draft.id);
        draft.store.undo(draft.id);
        subscription.reset();
        draft.store.redo(draft.id);
        QCOMPARE(kinds, (std::vector{ChangeKind::Layout, ChangeKind::Model, ChangeKind::Model, ChangeKind::Layout}));
        WEIR_COMPARE_TEXT(copy, plant);
    }

    void makesAGroupOneStep() {
        Draft draft(plant);
        draft.store.beginGroup(draft.id, "Arrange");
        draft.store.apply(draft.id, moveOf("a", {1, 2}));
        draft.store.apply(draft.id, moveOf("b", {3, 4}));
        draft.store.endGroup(draft.id);
        QVERIFY(draft.store.isModified(draft.id));
        QVERIFY(draft.store.undoLabel(draft.id) == "Arrange");
        draft.store.undo(draft.id);
        QVERIFY(!draft.store.isModified(draft.id));
        QVERIFY(!draft.store.undoLabel(draft.id));
    }

    void makesAllOfSeveralEditsOrNone() {
        Draft draft(plant);
        const std::vector<Edit> edits{edit::RemoveComponent{{Name("Plant")}, Name("a")}, moveOf("a", {1, 2})};
        WEIR_VERIFY_HOLDS(errorOf([&] { draft.store.apply(draft.id, edits, "Both"); }), "does not declare 'a'");
        WEIR_COMPARE_TEXT(draft.text(), plant);
        draft.store.apply(draft.id, std::vector{moveOf("a", {1, 2}), moveOf("b", {3, 4}), moveOf("a", {5, 6})}, "Move");
        WEIR_VERIFY_HOLDS(draft.text(), "a: {class: Tank, at: [5, 6]}\n      b: {class: Tank, at: [3, 4]}");
    }

    void undoesTypingALineAtATime() {
        Draft draft(plant);
        type(draft, plant.size(), "# one\n# two");
        draft.store.undo(draft.id);
        WEIR_COMPARE_TEXT(draft.text(), plant + "# one\n");
        draft.store.undo(draft.id);
        WEIR_COMPARE_TEXT(draft.text(), plant);
    }

    void keepsTheLastGoodClassesWhileTheTextIsBroken() {
        Draft draft(plant);
        type(draft, plant.find("  Plant"), "[");
        QCOMPARE(draft.definition("Plant").components.size(), 2U);
        QVERIFY_THROWS_EXCEPTION(Error, draft.store.snapshot()->classesOf(*draft.store.document(draft.id)));
        WEIR_VERIFY_HOLDS(draft.refusal(moveOf("a", {1, 2})), "must be mended first");
        const Folder folder;
        draft.store.saveAs(draft.id, folder.path("broken.weir"));
        WEIR_COMPARE_TEXT(folder.read("broken.weir"), draft.text());
    }

    void leavesAnEarlierSnapshotAsItWas() {
        Draft draft(plant);
        const SnapshotPtr before = draft.store.snapshot();
        const ClassEntry& entry = findClass(*before, draft.store.document(draft.id).get(), "Plant");
        draft.store.close(draft.id);
        QCOMPARE(componentsOf(*before, entry).back().type->fullName(), "Tank");
    }

    void savesInTheEncodingThatItRead() {
        const Folder folder;
        Store store(notation::allNotations(), {});
        const DocumentId id = store.open(folder.write("a.mo", "model A \"h\xF6he\"\r\nend A;"));
        store.apply(id, edit::SetDoc{{Name("A")}, {}, "Größe"});
        store.save(id);
        QVERIFY(!store.isModified(id));
        QVERIFY(folder.read("a.mo") == "model A \"Gr\xF6\xDF"
                                       "e\"\r\nend A;");
        store.apply(id, edit::SetDoc{{Name("A")}, {}, "Ω"});
        store.save(id);
        WEIR_COMPARE_TEXT(folder.read("a.mo"), "model A \"Ω\"\r\nend A;");
    }

    void followsUsesThroughCyclesAndNotations() {
        const Folder folder;
        folder.write("sub/b.weir", "weir: 1\nuses: [../a.weir, c.mo]\nclasses: {Own: {doc: hidden}}");
        folder.write("sub/c.mo", "model Far end Far;");
        Store store(notation::allNotations(), {});
        const DocumentId id = store.open(folder.write("a.weir", "weir: 1\nuses: [sub/b.weir]\nclasses: {Own: {}}"));
        QCOMPARE(store.documents().size(), 3U);
        QVERIFY(store.snapshot()->findGlobal(Name("Far"), store.document(id).get()));
        QVERIFY(store.snapshot()->findGlobal(Name("Own"), store.document(id).get())->definition->doc.empty());
        store.close(id);
        QVERIFY(store.documents().empty());
    }

    void placesAMissingUseAtItsName() {
        const Draft draft("weir: 1\nuses: [absent.weir]\n");
        WEIR_VERIFY_HOLDS(draft.problems(), "2:8: 'absent.weir': cannot read the file");
    }

    void keepsUsesPointingAtTheSameFilesWhenSavedElsewhere() {
        const Folder folder;
        folder.write("sub/parts.weir", "weir: 1");
        Store store(notation::allNotations(), {});
        const DocumentId id = store.open(folder.write("sub/a.weir", "weir: 1\nuses: [parts.weir]\n"));
        store.saveAs(id, folder.path("b.weir"));
        WEIR_COMPARE_TEXT(folder.read("b.weir"), "weir: 1\nuses: [sub/parts.weir]\n");
        QVERIFY(store.problems(id).empty());
        WEIR_VERIFY_HOLDS(errorOf([&] { store.saveAs(id, folder.path("b.mo")); }), "must end in .weir");
    }

    void reloadsAsAStepThatCanBeUndone() {
        const Folder folder;
        Store store(notation::allNotations(), {});
        const DocumentId id = store.open(folder.write("a.mo", "model A end A;"));
        folder.write("a.mo", "model B end B;");
        store.reload(id);
        QVERIFY(!store.isModified(id));
        WEIR_COMPARE_TEXT(store.text(id), "model B end B;");
        store.undo(id);
        WEIR_COMPARE_TEXT(store.text(id), "model A end A;");
    }

    void knowsANotationByItsTextIfNotByItsSuffix() {
        const Folder folder;
        Store store(notation::allNotations(), {});
        QCOMPARE(store.document(store.open(folder.write("a.yaml", plant)))->classes.size(), 2U);
        QCOMPARE(store.document(store.open(folder.write("a.txt", "// c\nmodel A end A;")))->classes.size(), 1U);
        WEIR_VERIFY_HOLDS(errorOf([&] { store.open(folder.write("a.csv", "time,x")); }), "none of the notations");
    }
};

WEIR_TEST(StoreTest)
#include "store_test.moc"
