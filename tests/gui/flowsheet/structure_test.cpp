#include "gui/flowsheet/border_item.h"
#include "gui/flowsheet/note_item.h"
#include "tests/gui/driver.h"

#include <QClipboard>
#include <QGraphicsPathItem>
#include <QSlider>

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;

namespace {

const QString plant = R"(weir: 1
classes:
  Plant:
    parameters: {N: 3, isFed: true}
    modules:
      tank: {class: Process.Tank, at: [100, 100]}  # the big one
      valve: {class: Process.OnOffValve, at: [240, 200]}
      drain: {class: Process.Drain, at: [460, 260]}
    links:
      - [tank.outlet, valve.inlet]
)";

const QString circuit = R"(model Small parameter Real k = 1; end Small;
model Large parameter Real k = 2; parameter Boolean isOn = true; end Large;
model Unit
  replaceable Small part annotation(Placement(transformation(extent={{-10,-10},{10,10}})));
end Unit;
model Plant
  Process.Tank tank annotation(Placement(transformation(extent={{-60,20},{-40,40}})));
  Process.Drain drain annotation(Placement(transformation(extent={{20,-40},{40,-20}})));
  Unit unit annotation(Placement(transformation(extent={{60,20},{80,40}})));
end Plant;
)";

QString edited(const QString& before, const QString& after) {
    return QString(plant).replace(before, after);
}

QPointF handleOf(const NodeItem& node) {
    return node.pos() + node.body().bottomRight() + QPointF(5, 5);
}

void makeRoom(const Driver& user) {
    user.tab().canvas().zoomBy(0.6);
}

void typeOver(const Driver& user, const QString& text) {
    user.type(text);
    user.keys("Return");
}

} // namespace

class StructureTest : public QObject {
    Q_OBJECT

private slots:
    void aPartIsResizedFromItsCornerAndItsPinsFollow() {
        Driver user(plant);
        makeRoom(user);
        user.click(user.at("tank"));
        const QPointF corner = handleOf(user.node("tank"));
        user.drag(user.at(corner), user.at(corner + QPointF(42, 18)));
        QCOMPARE(user.text(), edited("[100, 100]", "[120, 110], extent: [120, 100]"));
        QCOMPARE(user.flowsheet().links().front()->route().front(), QPointF(120, 160));
        user.choose("reset size");
        QCOMPARE(user.text(), edited("[100, 100]", "[120, 110]"));
    }

    void aGuideShowsWhileAPartIsLevelWithAnother() {
        Driver user(plant);
        const auto guides = [&] {
            QRectF all;
            for (const QGraphicsItem* item : user.flowsheet().items()) {
                const auto* lines = qgraphicsitem_cast<const QGraphicsPathItem*>(item);
                all |= lines != nullptr ? lines->path().boundingRect() : QRectF();
            }
            return all;
        };
        user.press(user.at("valve"));
        user.moveTo(user.at(QPointF(300, 150)));
        QVERIFY(guides().isNull());
        user.moveTo(user.at(QPointF(303, 98)));
        QCOMPARE(guides(), QRectF(100, 100, 200, 0));
        user.release(user.at(QPointF(303, 98)));
        QVERIFY(guides().isNull());
    }

    void shiftAddsToTheSelectionAndTerminalsCanBeNamed() {
        Driver user(plant);
        user.click(user.at("tank"));
        user.click(user.at("drain"), Qt::ShiftModifier);
        QCOMPARE(user.flowsheet().selectedParts().size(), 2U);
        user.choose("terminal names");
        QCOMPARE(user.flowsheet().parts().back()->pinNames().front().second, "inlet");
    }

    void aNoteIsWrittenMovedResizedCopiedAndDeleted() {
        for (const auto& [text, name] : {std::pair(plant, "plant.weir"), std::pair(circuit, "plant.mo")}) {
            Driver user(text, name);
            makeRoom(user);
            const auto note = [&]() -> const NoteItem& { return *user.flowsheet().notes().at(0); };
            user.keys("Ctrl+/");
            typeOver(user, "Check the seal");
            WEIR_VERIFY_HOLDS(user.text(), "Check the seal");
            user.flowsheet().move({{&note(), QPointF(210, -60) - note().body().topLeft() - note().pos()}});
            user.doubleClick(user.at(note().pos()));
            typeOver(user, "Seal is new");
            QCOMPARE(note().note().text, "Seal is new");
            const QRectF before = note().body().translated(note().pos());
            user.drag(user.at(note().pos()), user.at(note().pos() + QPointF(0, 30)));
            user.drag(user.at(handleOf(note())), user.at(handleOf(note()) + QPointF(30, 0)));
            QCOMPARE(note().body().translated(note().pos()), before.adjusted(0, 30, 30, 30));
            user.keys("Ctrl+C");
            user.keys("Ctrl+V");
            QCOMPARE(user.text().count("Seal is new"), 2);
            user.keys("Del");
            user.click(user.at(note().pos()));
            user.keys("Del");
            QCOMPARE(user.text().remove("  annotation();\n"), text);
        }
    }

    void terminalsStandOnTheBorderAndKeepTheirPlaceWhenItGrows() {
        Driver user(plant);
        makeRoom(user);
        const QRectF border = user.flowsheet().border().area();
        user.drag(user.pin("valve.outlet"), user.at(QPointF(border.right(), border.center().y())));
        WEIR_VERIFY_HOLDS(user.text(), "outlet: {class: Process.Liquid, side: right, position: 0.5");
        WEIR_VERIFY_HOLDS(user.text(), "[outlet, valve.outlet]");
        user.drop("Liquid", {border.left() + 4, 100});
        QCOMPARE(user.node("liquid1").pos(), QPointF(border.left(), 100));
        user.drag(user.at("liquid1") - QPoint(3, 0), user.at(QPointF(200, border.top() + 6)));
        WEIR_VERIFY_HOLDS(user.text(), "liquid1: {class: Process.Liquid, side: top");
        user.drag(user.at(border.bottomRight()), user.at(border.bottomRight() + QPointF(40, 0)));
        WEIR_VERIFY_HOLDS(user.text(), "border: {at: [");
        QCOMPARE(user.node("outlet").x(), border.right() + 40);
    }

    void aTerminalIsBroughtOutFromTheMenu() {
        Driver user(plant);
        user.click(user.at("valve"));
        auto* menu = user.window().findChild<QMenu*>("bring out");
        menu->popup({});
        const QList<QAction*> offers = menu->actions();
        const auto open = std::ranges::find(offers, "open", &QAction::text);
        QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(*open).center());
        WEIR_VERIFY_HOLDS(user.text(), "open: {type: Boolean, side: top");
        QCOMPARE(user.node("open").pos(), QPointF(240, user.flowsheet().border().area().top()));
    }

    void anIndexedModuleIsMadeLinkedInALoopAndCopied() {
        Driver user(plant + "    experiment: {stop: 1}\n");
        user.drop("Pipe", {360, 120});
        user.setProperty("size", "M");
        QVERIFY(user.find<QLineEdit>("size").property("wrong").toBool());
        user.setProperty("size", "3");
        user.link("valve.outlet", "pipe1.inlet");
        user.keys("Return");
        WEIR_VERIFY_HOLDS(user.text(), R"([valve.outlet, "pipe1[1].inlet"])");
        user.link("pipe1.outlet", "pipe1.inlet");
        typeOver(user, "pipe1[k].outlet, pipe1[k+1].inlet for k in 1:2");
        user.link("pipe1.outlet", "drain.inlet");
        typeOver(user, "pipe1[3].outlet, drain.inlet");
        user.runToEnd();
        QTRY_COMPARE_WITH_TIMEOUT(user.problems(), "", weir::test::patience);

        user.click(user.at("pipe1"));
        user.setProperty("exists if", "isFed");
        user.click(user.at("pipe1"));
        user.keys("Ctrl+C");
        user.keys("Ctrl+V");
        QVERIFY2(user.text().contains(QRegularExpression("pipe2: .*size: 3, condition: isFed")),
                 qPrintable(user.text()));
        WEIR_VERIFY_HOLDS(user.text(), R"({join: ["pipe2[k].outlet", "pipe2[k + 1].inlet"], for: "k in 1:2"})");
    }

    void terminalsThatAreCloseOnTheBorderStayApartOnABox() {
        const Driver user(R"(weir: 1
classes:
  Unit:
    terminals:
      low: {class: Process.Liquid, side: left, position: 0.52}
      high: {class: Process.Liquid, side: left, position: 0.48}
  Plant: {modules: {unit: {class: Unit, at: [0, 0]}}}
)");
        QCOMPARE(user.pin("unit.high"), user.at(QPointF(-40, -10)));
        QCOMPARE(user.pin("unit.low"), user.at(QPointF(-40, 10)));
    }

    void aCopyGoesToAnotherWindow() {
        {
            const Driver first(plant);
            first.keys("Ctrl+A");
            first.keys("Ctrl+C");
        }
        const Driver second;
        second.keys("Ctrl+N");
        second.keys("Ctrl+V");
        QCOMPARE(second.flowsheet().parts().size(), 3U);
        WEIR_VERIFY_HOLDS(second.text(), "[tank.outlet, valve.inlet]");
    }

    void aClassOfAnotherOpenFileIsUsedAndAPartialOneExtended() {
        Driver user("weir: 1\nclasses:\n  Gadget: {}\n  Frame: {partial: true}\n", "parts/kit.weir");
        user.window().open(user.write("plant.weir", plant));
        user.drop("Gadget", {300, 100});
        WEIR_VERIFY_HOLDS(user.text(), "uses: [parts/kit.weir]");
        user.drop("Frame", {400, 100});
        WEIR_VERIFY_HOLDS(user.text(), "extends: [Frame]");
        user.keys("Ctrl+Z");
        user.keys("Ctrl+Z");
        QCOMPARE(user.text(), plant);
    }

    void aNewModelicaLinkHasItsWholeLineAndMovesKeepToModelicasGrid() {
        Driver user(circuit, "plant.mo");
        user.link("tank.outlet", "drain.inlet");
        QVERIFY2(user.text().contains(QRegularExpression(
                     R"(connect\(tank.outlet, drain.inlet\) annotation\(Line\(points=\{\{-50,16.667\},.*color=)")),
                 qPrintable(user.text()));
        user.keys("Ctrl+Z");
        QCOMPARE(user.text(), circuit);
        user.click(user.at("tank"));
        user.keys("Right");
        QCOMPARE(user.text(), QString(circuit).replace("{{-60,20},{-40,40}}", "{{-58,20},{-38,40}}"));
    }

    void aRedeclarationIsMadeInThePropertiesAndSeenInside() {
        Driver user(circuit, "plant.mo");
        user.click(user.at("unit"));
        QCOMPARE(user.find<QLineEdit>("part").text(), "Small");
        user.setProperty("part", "Large");
        QCOMPARE(user.text(), QString(circuit).replace("Unit unit", "Unit unit(redeclare Large part)"));
        user.doubleClick(user.at("unit"));
        user.click(user.at("part"));
        QCOMPARE(user.flowsheet().parts().front()->member().type->fullName(), "Large");
        user.setProperty("isOn", "1");
        QVERIFY(user.find<QLineEdit>("isOn").property("wrong").toBool());
    }

    void anotherProgramsChangeIsTakenUpOrAskedAbout() {
        const Driver user(plant);
        user.write("plant.weir", edited("big", "biggest"));
        QTRY_COMPARE(user.text(), edited("big", "biggest"));
        user.click(user.at("tank"));
        user.keys("Right");
        user.write("plant.weir", plant);
        user.answer([&] { user.keys("Ctrl+S"); }, "Cancel");
        QCOMPARE(user.read("plant.weir"), plant);
        user.answer([&] { user.choose("save all"); }, "Yes");
        QCOMPARE(user.read("plant.weir"), user.text());
    }

    void theSpeedStaysInSightInANarrowWindow() {
        const Driver user(plant);
        for (const int width : {900, 700, 1500}) {
            user.window().resize(width, 700);
            QTRY_VERIFY(user.window().findChild<QSlider*>("speed")->isVisible());
            QTRY_VERIFY(user.at(user.find<QSlider>("speed")).x() + 70 < user.window().width());
        }
    }
};

WEIR_TEST(StructureTest)
#include "structure_test.moc"
