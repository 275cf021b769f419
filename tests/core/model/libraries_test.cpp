#include "core/model/members.h"
#include "core/notation/notations.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

#include <future>

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

void writeLibrary(const Folder& folder, const std::string& name, const std::string& doc = {}) {
    folder.write(name + "/package.mo", "package Lib \"" + doc + "\" model Inner end Inner; end Lib;");
    folder.write(name + "/package.order", "Sub\r\nInner\r\nGone\r\n");
    folder.write(name + "/Broken.mo", "within Lib; model Broken Real end Broken;");
    folder.write(name + "/Astray.mo", "within Other; model Astray end Astray;");
    folder.write(name + "/Resources/notes.txt", "");
    folder.write(name + "/Sub/package.mo", "within Lib; package Sub end Sub;");
    folder.write(name + "/Sub/Leaf.mo", "within Lib.Sub; model Leaf extends Inner; end Leaf;");
}

} // namespace

class LibrariesTest : public QObject {
    Q_OBJECT

private slots:
    void readsOnlyTheFilesThatAreAskedFor() {
        const Folder folder;
        writeLibrary(folder, "Lib");
        const SnapshotPtr snapshot = Store(notation::allNotations(), {folder.path()}).snapshot();
        QCOMPARE(dotted(snapshot->memberNames(findClass(*snapshot, nullptr, "Lib"))), "Sub.Inner.Astray.Broken");
        QCOMPARE(findClass(*snapshot, nullptr, "Lib.Sub.Leaf").fullName(), "Lib.Sub.Leaf");
        WEIR_VERIFY_HOLDS(errorOf([&] { findClass(*snapshot, nullptr, "Lib.Broken"); }), "reserved word 'end'");
        WEIR_VERIFY_HOLDS(errorOf([&] { findClass(*snapshot, nullptr, "Lib.Astray"); }), "within Other");
    }

    void takesTheNewestVersionOrTheLibraryThatIsNamed() {
        const Folder folder;
        writeLibrary(folder, "Lib 4.9.0", "older");
        writeLibrary(folder, "Lib 4.10.0", "newer");
        writeLibrary(folder, "lib-main", "named");
        const auto docThrough = [](const std::string& path) {
            return findClass(*Store(notation::allNotations(), {path}).snapshot(), nullptr, "Lib").definition->doc;
        };
        QCOMPARE(docThrough(folder.path()), "newer");
        QCOMPARE(docThrough(folder.path("lib-main/")), "named");
    }

    void putsAnOpenFileInThePackageAroundIt() {
        const Folder folder;
        writeLibrary(folder, "Lib");
        folder.write("Beside.mo", "record Beside end Beside;");
        Store store(notation::allNotations(), {});
        const DocumentId id = store.open(folder.path("Lib/Sub/Leaf.mo"));
        store.apply(id, edit::SetDoc{splitDotted("Lib.Sub.Leaf"), {}, "unsaved"});
        const Snapshot& snapshot = *store.snapshot();
        const ClassEntry& leaf = *snapshot.classesOf(*store.document(id)).front();
        QCOMPARE(&findClass(snapshot, nullptr, "Lib.Sub.Leaf"), &leaf);
        QCOMPARE(superclassesOf(snapshot, leaf).front()->fullName(), "Lib.Inner");
        QVERIFY(resolve(snapshot, leaf, "Beside"));
        QCOMPARE(dotted(snapshot.globalNames(nullptr)), "Lib");
    }

    void readsALibraryOfWeirFilesAndKeepsItReadOnly() {
        const Folder folder;
        folder.write("Kit/package.weir", "weir: 1\nclasses: {Kit: {kind: package, classes: {Base: {}}}}");
        const std::string member = folder.write("Kit/Part.weir", "weir: 1\nclasses: {Part: {extends: Base}}");
        Store store(notation::allNotations(), {folder.path()});
        const DocumentId id = store.open(member);
        const ClassEntry& part = findClass(*store.snapshot(), store.document(id).get(), "Part");
        QCOMPARE(part.fullName(), "Kit.Part");
        QCOMPARE(superclassesOf(*store.snapshot(), part).front()->fullName(), "Kit.Base");
        WEIR_VERIFY_HOLDS(errorOf([&] { store.apply(id, edit::SetDoc{part.path(), {}, "x"}); }), "read-only");
    }

    void sharesParsedFilesBetweenSnapshotsAndThreads() {
        const Folder folder;
        writeLibrary(folder, "Lib");
        Store store(notation::allNotations(), {folder.path()});
        const auto find = [](const SnapshotPtr& snapshot) {
            return findClass(*snapshot, nullptr, "Lib.Sub.Leaf").definition;
        };
        auto first = std::async(std::launch::async, find, store.snapshot());
        auto second = std::async(std::launch::async, find, store.snapshot());
        store.create("new.weir");
        const Class* leaf = find(store.snapshot());
        QCOMPARE(first.get(), leaf);
        QCOMPARE(second.get(), leaf);
    }
};

WEIR_TEST(LibrariesTest)
#include "libraries_test.moc"
