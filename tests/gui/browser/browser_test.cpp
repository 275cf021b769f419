#include "gui/browser/library_pane.h"
#include "gui/browser/quick_source.h"
#include "gui/browser/uses_pane.h"
#include "gui/style/wording.h"
#include "tests/gui/driver.h"

#include <QListWidget>
#include <QPushButton>
#include <QStatusBar>

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;
using weir::test::patience;

namespace {

const QString devices = R"(weir: 1
classes:
  Site:
    modules:
      unit: {class: Both, at: [0, 0]}
  Both:
    extends: [Barrel, Acid]
  Barrel:
    doc: Holds a liquid
    extends: [Device] # the usual one
  Acid:
    extends: [Device]
  Device:
    parameters: {rho: 1}
)";

QTreeWidget& treeOf(const Driver& user) {
    return *user.find<LibraryPane>().findChild<QTreeWidget*>();
}

/// The rows above each row with this text, one way a line.
QString waysTo(const Driver& user, const QString& name) {
    QStringList ways;
    for (const QTreeWidgetItem* item : treeOf(user).findItems(name, Qt::MatchExactly | Qt::MatchRecursive)) {
        QString way;
        while ((item = item->parent()) != nullptr) {
            way.prepend(item->text(0) + '/');
        }
        ways << way;
    }
    ways.sort();
    return ways.join(' ');
}

QString selection(const Driver& user) {
    QStringList names;
    for (const Location& location : user.find<LibraryPane>().selection()) {
        names << toQt(location.root.back());
    }
    names.sort();
    return names.join(' ');
}

QString rowsOf(const QTreeWidget& list) {
    QString rows;
    for (int index = 0; index < list.topLevelItemCount(); ++index) {
        const QTreeWidgetItem& item = *list.topLevelItem(index);
        rows += item.text(0) + ' ' + item.text(1) + ' ' + item.text(2) + '\n';
    }
    return rows;
}

void press(QWidget& dialog, const QString& text) {
    for (QPushButton* button : dialog.findChildren<QPushButton*>()) {
        if (button->text().remove('&') == text) {
            QTest::mouseClick(button, Qt::LeftButton);
        }
    }
}

void chooseWithName(const Driver& user, const QString& row, const QString& entry, const QString& name) {
    user.withDialog([&] { user.chooseFromMenuAt(user.libraryRow(row), entry); },
                    [&](QWidget& dialog) {
                        QTest::keyClicks(dialog.findChild<QLineEdit*>(), name);
                        QTest::keyClick(&dialog, Qt::Key_Return);
                    });
}

} // namespace

class BrowserTest : public QObject {
    Q_OBJECT

private slots:
    void byInheritanceAClassStandsUnderEachSuperclassAndFollowsEdits() {
        const Driver user(devices);
        user.click(user.at(user.find<QToolButton>("by inheritance")));
        QTRY_COMPARE_WITH_TIMEOUT(waysTo(user, "Device"), "Modules/", patience);
        user.chooseFromMenuAt(user.libraryRow("Device"), "Select Subclasses");
        QCOMPARE(waysTo(user, "Both"), "Modules/Device/Acid/ Modules/Device/Barrel/");
        QCOMPARE(selection(user), "Acid Barrel Both Device");
        QCOMPARE(treeOf(user).selectedItems().size(), 5);

        user.doubleClick(user.libraryRow("Both"));
        QCOMPARE(user.tab().title(), "Both");
        user.choose("remove Acid");
        QTRY_COMPARE_WITH_TIMEOUT(waysTo(user, "Both"), "Modules/Device/Barrel/", patience);
        user.chooseWithFile("export tree", "tree.svg");
        WEIR_VERIFY_HOLDS(user.read("tree.svg"), ">Barrel<");
        user.chooseWithFile("export tree", "tree.png");
        QVERIFY(QImage(user.path("tree.png")).height() > 300);
    }

    void aClassHasATipAndAQuickSourceThatFollowsEdits() {
        const Driver user(devices);
        user.choose("quick source");
        user.click(user.libraryRow("Barrel"));
        WEIR_VERIFY_HOLDS(treeOf(user).currentItem()->toolTip(0), "module, a subclass of Device</i><br>Holds a liquid");
        QCOMPARE(user.find<QuickSource>().text().trimmed(), "Barrel:\n  doc: Holds a liquid\n  extends: [Device]");
        user.window().session().store().apply(user.tab().document(),
                                              model::edit::SetDoc{{Name("Barrel")}, {}, "Leaks"});
        WEIR_VERIFY_HOLDS(user.find<QuickSource>().text(), "doc: Leaks");
    }

    void aClassIsExtendedCopiedRenamedAndGivenAnIcon() {
        const Driver user(devices);
        chooseWithName(user, "Barrel", "Add Subclass…", "Keg");
        WEIR_VERIFY_HOLDS(user.text(), "  Keg:\n    extends: [Barrel]\n");
        chooseWithName(user, "Barrel", "Copy…", "Drum");
        WEIR_VERIFY_HOLDS(user.text(), "  Drum:\n    doc: Holds a liquid\n    extends: [Device]");
        QCOMPARE(user.tab().title(), "Drum");
        chooseWithName(user, "Barrel", "Rename…", "Cask");
        WEIR_VERIFY_HOLDS(user.text(), "extends: [Cask, Acid]");
        user.withDialog([&] { user.chooseFromMenuAt(user.libraryRow("Drum"), "Change Icon…"); },
                        [](QWidget& dialog) {
                            auto& list = *dialog.findChild<QListWidget*>();
                            list.setCurrentItem(list.findItems("pump", Qt::MatchExactly).front());
                            press(dialog, "Choose");
                        });
        WEIR_VERIFY_HOLDS(user.text(), "icon: pump.svg");
        for (int step = 0; step < 4; ++step) {
            user.choose("undo");
        }
        QCOMPARE(user.text(), devices);
    }

    void aModelicaClassIsCopiedWithinItsPackageAndGivenAnIcon() {
        const Driver user(
            "package Kit\n  model Base\n  end Base;\n  model Part \"A part\"\n    extends Base; // as ever\n"
            "  end Part;\nend Kit;\n",
            "kit.mo");
        user.chooseWithName("duplicate class", "Twin");
        WEIR_VERIFY_HOLDS(user.text(), "  model Twin \"A part\"\n    extends Base; // as ever\n  end Twin;\nend Kit;");
        user.window().session().apply(*user.tab().subject()->entry,
                                      model::edit::SetIcon{splitDotted("Kit.Twin"), "tank.svg"});
        QCOMPARE(user.tab().subject()->entry->definition->icon, "tank.svg");
    }

    void aClassOfMdlIsExtendedCopiedAndDeleted() {
        const QString text = "(define-module :class \"holder\" :super-classes (\"module\") ; the first\n"
                             "  :variables ((\"speed\" :system-theoretic \"real-parameter\" :value \"1\")))\n";
        const Driver user(text, "plant.mdl");
        chooseWithName(user, "holder", "Copy…", "twin");
        WEIR_VERIFY_HOLDS(user.text(), QString(text).replace("holder", "twin").trimmed());
        chooseWithName(user, "twin", "Add Subclass…", "cask");
        user.keys("Alt+1");
        QCOMPARE(user.find<QTreeWidget>("features").topLevelItem(0)->text(1), "twin");
        user.answer([&] { user.chooseFromMenuAt(user.libraryRow("twin"), "Delete"); }, "Delete These Too");
        QCOMPARE(user.text().trimmed(), text.trimmed());
    }

    void aChartOfJGrafchartIsCopiedAndExtendedInWeirFiles() {
        const Driver user(R"(<GCDocument name="Lamp"><GCInitialStep id="1" name="Dark" x="0" y="0"/></GCDocument>)",
                          "lamp.xml");
        const Location original = user.tab().location();
        user.chooseWithName("duplicate class", "Torch");
        QCOMPARE(user.tab().title(), "Torch");
        WEIR_VERIFY_HOLDS(user.text(), "Dark");
        user.window().editors().open(original);
        user.chooseWithName("add subclass", "Lantern");
        QCOMPARE(user.tab().title(), "Lantern");
        QCOMPARE(user.node("Dark").path().size(), 1U);
    }

    void deletingShowsWhatDependsOnAClassFirst() {
        const Driver user(devices);
        QString shown;
        const auto deleteAcid = [&](const QString& button) {
            user.withDialog([&] { user.chooseFromMenuAt(user.libraryRow("Acid"), "Delete"); },
                            [&](QWidget& dialog) {
                                shown = rowsOf(*dialog.findChild<QTreeWidget*>());
                                press(dialog, button);
                            });
        };
        deleteAcid("Cancel");
        QCOMPARE(shown, "Both inherits from Acid plant.weir:7\nSite has the part unit : Both plant.weir:5\n");
        QCOMPARE(user.text(), devices);
        deleteAcid("Delete");
        QVERIFY(!user.text().contains("Acid:") && user.text().contains("Both:"));
        user.choose("undo");
        deleteAcid("Delete These Too");
        QVERIFY(!user.text().contains("Acid") && !user.text().contains("Both") && user.text().contains("Barrel:"));
        user.choose("undo");
        QCOMPARE(user.text(), devices);
    }

    void usesAreListedInFilesAndLibrariesAndLeadToTheirLines() {
        const Driver user(devices);
        user.chooseFromMenuAt(user.libraryRow("Device"), "Find Uses");
        auto& uses = user.find<UsesPane>();
        QTRY_COMPARE_WITH_TIMEOUT(
            rowsOf(uses), "Barrel inherits from Device plant.weir:10\nAcid inherits from Device plant.weir:12\n",
            patience);
        user.click(user.row(uses, "Acid"));
        QVERIFY(user.tab().showsSource());
        user.window().session().store().apply(user.tab().document(), model::edit::RemoveSuperclass{{Name("Acid")}, 0});
        QTRY_COMPARE_WITH_TIMEOUT(uses.topLevelItemCount(), 1, patience);

        user.window().open({}, "Process.Tank");
        user.keys("Ctrl+Shift+U");
        QTRY_VERIFY_WITH_TIMEOUT(rowsOf(uses).contains("Process.Examples.DrainingTank has the part tank : Tank"),
                                 patience);
    }

    void aSelectionIsSavedInDependencyOrder() {
        const Driver user(devices);
        user.chooseFromMenuAt(user.libraryRow("Both"), "Select Superclasses");
        QTRY_COMPARE_WITH_TIMEOUT(selection(user), "Acid Barrel Both Device", patience);
        user.click(user.libraryRow("Site"));
        user.choose("select dependencies");
        QCOMPARE(selection(user), "Acid Barrel Both Device Site");
        user.chooseWithFile("save selection", "sorted.weir");
        QVERIFY(user.window().open(user.path("sorted.weir")));
        NamePath order;
        for (const model::ClassPtr& each : user.tab().subject()->entry->document->classes) {
            order.push_back(each->name);
        }
        QCOMPARE(dotted(order), "Device.Barrel.Acid.Both.Site");
    }

    void aLibraryExampleIsSavedWithItsDependenciesAndTranslates() {
        const Driver user;
        user.window().open({}, "Process.Examples.DrainingTank");
        user.choose("select dependencies");
        WEIR_VERIFY_HOLDS(selection(user), "Vessel");
        user.chooseWithFile("save selection", "own.weir");
        QVERIFY(!user.read("own.weir").contains("Process."));
        QVERIFY(user.window().open(user.path("own.weir"), "DrainingTank"));
        user.keys("F4");
        QTRY_VERIFY_WITH_TIMEOUT(user.window().statusBar()->currentMessage().contains("is sound"), patience);
    }
};

WEIR_TEST(BrowserTest)
#include "browser_test.moc"
