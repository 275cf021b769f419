#include "gui/browser/library_pane.h"
#include "tests/gui/driver.h"

#include <QDockWidget>
#include <QMenuBar>
#include <QSvgRenderer>

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;
using weir::test::patience;

namespace {

const QString plant =
    "weir: 1\r\nclasses:\r\n  Plant:   # mine\r\n    modules:\r\n      tank: {class: Process.Tank, at: [100, 100]}\r\n";

void nudgeTheTank(const Driver& user) {
    user.click(user.at("tank"));
    user.keys("Right");
}

QList<QAction*> commandsOf(const QWidget& menu) {
    QList<QAction*> commands;
    for (QAction* action : menu.actions()) {
        commands += action->menu() != nullptr ? commandsOf(*action->menu())
                    : action->isSeparator()   ? QList<QAction*>()
                                              : QList{action};
    }
    return commands;
}

} // namespace

class FilesTest : public QObject {
    Q_OBJECT

private slots:
    void savingChangesOnlyWhatWasEdited() {
        Driver user(plant);
        nudgeTheTank(user);
        QVERIFY(user.window().isWindowModified());
        user.keys("Ctrl+S");
        QCOMPARE(user.read("plant.weir"), QString(plant).replace("[100,", "[110,"));
        QVERIFY(!user.window().isWindowModified());
        user.keys("Ctrl+Z");
        user.keysWithFile("Ctrl+Shift+S", "other.weir");
        QCOMPARE(user.read("other.weir"), plant);
    }

    void closingAsksBeforeChangesAreLost() {
        Driver user(plant);
        nudgeTheTank(user);
        user.answer([&] { user.keys("Ctrl+Q"); }, "Cancel");
        QVERIFY(user.window().isVisible());
        user.answer([&] { user.keys("Ctrl+W"); }, "Discard");
        QVERIFY(user.window().editors().tabs().empty());
        QCOMPARE(user.read("plant.weir"), plant);
        user.click(user.at(user.find<QToolButton>("plant.weir")));
        nudgeTheTank(user);
        user.answer([&] { user.keys("Ctrl+Q"); }, "Save");
        QVERIFY(!user.window().isVisible());
        WEIR_VERIFY_HOLDS(user.read("plant.weir"), "[110, 100]");
    }

    void aLibraryClassIsReadOnlyAndItsCopyRunsAlike() {
        Driver user;
        user.click(user.at(user.find<QToolButton>("LevelControl")));
        const QPointF place = user.node("tank").pos();
        user.drag(user.at("tank"), user.at("tank") + QPoint(40, 0));
        QCOMPARE(user.node("tank").pos(), place);
        WEIR_VERIFY_HOLDS(user.hint(), "read-only");
        user.choose("copy class");
        WEIR_VERIFY_HOLDS(user.text(), "{class: Process.Examples.Parts.LevelController,");
        nudgeTheTank(user);
        QCOMPARE(user.node("tank").pos(), place + QPointF(10, 0));
        user.setProperty("initialLevel", "0.1");
        user.click(user.at(QPointF(100, 250)));
        user.setProperty("speed", "1000");
        user.runToEnd();
        QVERIFY(std::abs(user.curve("tank.level").value(500).y() - 1.2) < 0.2);
    }

    void aCopyMadeWithinAModuleTakesThatModulesPlace() {
        Driver user(plant);
        user.doubleClick(user.at("tank"));
        user.choose("copy class");
        QVERIFY(user.tab().subject()->isEditable);
        WEIR_VERIFY_HOLDS(user.text(), "tank: {class: Tank,");
        WEIR_VERIFY_HOLDS(user.text(), "extends: [Process.Base.Vessel]\r\n");
        user.keys("Ctrl+Z");
        QCOMPARE(user.text(), plant);
    }

    void aSubclassTakesNewValuesButKeepsItsInheritedParts() {
        Driver user;
        user.window().open({}, "Process.Examples.DrainingTank");
        user.choose("extend class");
        user.click(user.at("valve"));
        user.keys("Del");
        WEIR_VERIFY_HOLDS(user.hint(), "inherited from DrainingTank");
        user.setProperty("opening", "0.5");
        WEIR_VERIFY_HOLDS(user.text(), "valve.opening: 0.5");
    }

    void aLibraryIsReadOnlyWhenItIsOpenedOrSearched() {
        Driver user;
        user.write("libraries/Kit/package.mo", "package Kit\nend Kit;");
        user.restart();
        user.write("libraries/Kit/Gadget.mo", "within Kit;\nmodel Gadget \"Turns a crank\"\nend Gadget;");
        user.keys("Ctrl+F");
        user.type("crank");
        auto& tree = *user.find<LibraryPane>().findChild<QTreeWidget*>();
        QTRY_COMPARE_WITH_TIMEOUT(tree.topLevelItemCount(), 1, patience);
        user.doubleClick(user.libraryRow("Gadget"));
        QCOMPARE(user.tab().title(), "Gadget");
    }

    void theSplitComesAndGoes() {
        Driver user(plant);
        user.click(user.at("tank"));
        user.keys("Alt+Right");
        QCOMPARE(user.window().editors().visibleTabs().size(), 2U);
        QCOMPARE(user.tab().title(), "Tank");
        user.keys("Ctrl+\\");
        QCOMPARE(user.window().editors().visibleTabs().size(), 1U);
        QCOMPARE(user.window().editors().tabs().size(), 2U);
    }

    void panesAndAppearanceAreRemembered() {
        Driver user(plant);
        user.choose("dark");
        QVERIFY(user.tab().canvas().grab().toImage().pixelColor(5, 5).lightness() < 70);
        user.window().addDockWidget(Qt::LeftDockWidgetArea, &user.find<QDockWidget>("variables"));
        applyTheme(Theme::light());
        user.restart();
        QCOMPARE(user.window().dockWidgetArea(&user.find<QDockWidget>("variables")), Qt::LeftDockWidgetArea);
        QVERIFY(Theme::of(QApplication::palette()).isDark);
        user.choose("light");
    }

    void aDiagramIsExportedInEachFormat() {
        Driver user(plant);
        for (const char* name : {"figure.svg", "figure.png", "figure.pdf"}) {
            user.keysWithFile("Ctrl+Shift+E", name);
        }
        QVERIFY(QSvgRenderer(user.path("figure.svg")).isValid());
        WEIR_VERIFY_HOLDS(user.read("figure.svg"), ">tank</text>");
        const QImage picture(user.path("figure.png"));
        QVERIFY(picture.width() > 240 && !picture.allGray());
        QVERIFY(user.read("figure.pdf").startsWith("%PDF"));
    }

    void everyCommandHasATipAndAKeyOfItsOwn() {
        const Driver user;
        QSet<QKeySequence> keys;
        for (const QAction* command : commandsOf(*user.window().menuBar())) {
            QVERIFY2(!command->statusTip().isEmpty(), qPrintable(command->text()));
            for (const QKeySequence& key : command->shortcuts()) {
                QVERIFY2(!keys.contains(key) || key == Qt::Key_Insert, qPrintable(key.toString()));
                keys << key;
            }
        }
        QVERIFY(keys.contains(QKeySequence("F5")));
        // Insert adds to a flowsheet and to a chart, so on either just one command may answer it.
        for (const QString kind : {"module", "chart"}) {
            user.window().open(user.write(kind + ".weir", "weir: 1\nclasses: {A: {kind: " + kind + "}}"));
            const auto answers = [](const QAction* command) {
                return command->isEnabled() && command->shortcuts().contains(Qt::Key_Insert);
            };
            QCOMPARE(std::ranges::count_if(commandsOf(*user.window().menuBar()), answers), 1);
        }
    }
};

WEIR_TEST(FilesTest)
#include "files_test.moc"
