#include "gui/definition/drawing_board.h"
#include "tests/gui/driver.h"

#include <QScrollArea>

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;

namespace {

const QString file = R"(weir: 1
classes:
  Plant:
    modules:
      source: {class: Process.FlowSource, set: {q: 0.5}, at: [0, 0]}
      vat: {class: Vat, at: [200, 0]}
    experiment: {stop: 2, plot: [vat.h]}
  Vat: {}
)";

/// Types each text into one cell after another, with the Tab key between them.
void fill(const Driver& user, const QString& firstCell, const QStringList& texts) {
    QLineEdit& cell = user.find<QLineEdit>(firstCell);
    user.tab().findChild<QScrollArea*>()->ensureWidgetVisible(&cell);
    user.click(user.at(cell));
    user.keys("Ctrl+A");
    for (const QString& text : texts) {
        user.type(text);
        user.keys(&text == &texts.back() ? "Return" : "Tab");
    }
}

QPoint onBoard(const Driver& user, QPointF place) {
    const auto& board = user.find<DrawingBoard>();
    return board.mapTo(&user.window(), board.view().map(place).toPoint());
}

void draw(const Driver& user, const QString& tool, QPointF from, QPointF to) {
    user.click(user.at(user.find<QToolButton>(tool)));
    user.drag(onBoard(user, from), onBoard(user, to));
}

} // namespace

class DefinitionTest : public QObject {
    Q_OBJECT

private slots:
    void aComponentIsMadeInTheWindowRunsAndShowsItsLevel() {
        Driver user(file);
        user.doubleClick(user.at("vat"));
        user.click(user.at(user.find<QToolButton>("Definition")));
        fill(user, "Terminals 1 Name", {"inlet"});
        fill(user, "Parameters 1 Name", {"area", "", "2", "m2", "Of the floor"});
        fill(user, "Variables 1 Name", {"h", "", "0", "m"});
        fill(user, "Equations 1", {"area*der(h) = inlet.q"});
        fill(user, "Equations 2", {"inlet.head = h"});
        WEIR_VERIFY_HOLDS(user.text(), R"(  Vat:
    parameters:
      area: {value: 2, unit: m2, doc: Of the floor}
    variables:
      h: {start: 0, fixed: true, unit: m}
    terminals:
      inlet: {class: Process.Liquid, side: left}
    equations:
      - area*der(h) = inlet.q
      - inlet.head = h
)");
        user.click(user.at(user.find<QToolButton>("Symbol")));
        draw(user, "rectangle", {0, 0}, {80, 80});
        user.setProperty("fill", "#00f");
        user.setProperty("level", "hh");
        QVERIFY(user.find<QLineEdit>("level").property("wrong").toBool());
        user.setProperty("level", "h");
        user.setProperty("colour", "2*h");
        user.setProperty("colour at 1", "#f00");
        draw(user, "text", {40, 15}, {40, 15});
        user.setProperty("number", "h");
        WEIR_VERIFY_HOLDS(user.text(), R"(<rect x="0" y="0" width="80" height="80" fill="#00f" weir:level="h")");
        WEIR_VERIFY_HOLDS(user.text(), R"(weir:value="h")");

        user.click(user.at(user.find<QToolButton>("Diagram")));
        user.keys("Alt+Up");
        user.link("source.outlet", "vat.inlet");
        user.runToEnd();
        QTRY_COMPARE_WITH_TIMEOUT(user.problems(), "", weir::test::patience);
        QVERIFY(std::abs(user.curve("vat.h").back().y() - 0.5) < 1e-6);
        const QImage picture = user.window().grab().toImage();
        QCOMPARE(picture.pixelColor(user.at(QPointF(211, 11))), QColor(Qt::red));
        QCOMPARE(picture.pixelColor(user.at(QPointF(211, -9))), QColor(Qt::white));
    }

    void aWrongEntryIsExplainedAndChangesNothing() {
        const QString before =
            QString(file).replace("Vat: {}", "Vat:\n    variables: {h: Real}\n    equations: [h = 1]");
        Driver user(before);
        user.doubleClick(user.at("vat"));
        user.choose("edit definition");
        fill(user, "Parameters 1 Name", {"h"});
        WEIR_VERIFY_HOLDS(user.find<QLabel>("complaint").text(), "already has something named 'h'");
        fill(user, "Equations 2", {"h == 2"});
        QCOMPARE(user.text(), before);
        fill(user, "Variables 1 Name", {"level"});
        WEIR_VERIFY_HOLDS(user.text(), "[level = 1]");
        user.keys("Ctrl+Z");
        user.click(user.at(user.find<QToolButton>("delete Equations 1")));
        QCOMPARE(user.text(), QString(before).remove("\n    equations: [h = 1]"));
    }

    void aTerminalClassHasFlowsAndAClassSuperclasses() {
        Driver user("connector Port\nend Port;\nconnector Duct\nend Duct;\n", "port.mo");
        user.choose("edit definition");
        fill(user, "Variables 1 Name", {"m", "", "flow", "kg/s"});
        fill(user, "Extends 1", {"Duct"});
        WEIR_VERIFY_HOLDS(user.text(), "connector Port\n  extends Duct;\n  flow Real m(unit=\"kg/s\");\nend Port;");
    }

    void shapesAndTerminalsAreMovedOnTheSymbol() {
        const QString before =
            QString(file).replace("Vat: {}", "Vat:\n    terminals: {inlet: {class: Process.Liquid, side: left}}");
        Driver user(before);
        user.doubleClick(user.at("vat"));
        user.choose("edit symbol");
        draw(user, "ellipse", {20, 20}, {40, 60});
        user.drag(onBoard(user, {30, 40}), onBoard(user, {41, 40}));
        user.drag(onBoard(user, {50, 60}), onBoard(user, {70, 60}));
        WEIR_VERIFY_HOLDS(user.text(), R"(<ellipse cx="50" cy="40" rx="20" ry="20"/>)");
        user.keys("Del");
        QCOMPARE(user.text(), before);
        user.click(user.at(user.find<QToolButton>("polygon")));
        for (const QPointF corner : {QPointF(10, 10), {70, 10}, {40, 70}, {10, 10}}) {
            user.click(onBoard(user, corner));
        }
        WEIR_VERIFY_HOLDS(user.text(), R"(<polygon points="10,10 70,10 40,70"/>)");
        user.drag(onBoard(user, {0, 40}), onBoard(user, {20, 2}));
        WEIR_VERIFY_HOLDS(user.text(), "side: top, position: 0.25");
    }

    void theSourceIsSearchedAndReplacedInOneStep() {
        Driver user(file);
        user.keys("Ctrl+E");
        user.keys("Ctrl+F");
        user.type("vat");
        QCOMPARE(user.find<QLabel>("matches").text(), "1 of 4");
        user.keys("Shift+Return");
        QCOMPARE(user.find<QLabel>("matches").text(), "4 of 4");
        user.click(user.at(user.find<QToolButton>("match case")));
        user.keys("Tab");
        user.type("tub");
        user.click(user.at(user.find<QToolButton>("replace all")));
        QCOMPARE(user.text(), QString(file).replace("vat", "tub"));
        user.keys("Esc");
        user.keys("Ctrl+Z");
        QCOMPARE(user.text(), file);
    }
};

WEIR_TEST(DefinitionTest)
#include "definition_test.moc"
