#include "gui/graphs/explorer_canvas.h"
#include "gui/graphs/incidence_item.h"
#include "gui/source/source_view.h"
#include "tests/gui/cards.h"

#include <QSlider>
#include <QTableView>

using namespace weir;
using namespace weir::gui;
using weir::test::cardsOf;
using weir::test::Driver;
using weir::test::patience;
using weir::test::placeOf;

namespace {

const QString devices = R"(weir: 1
classes:
  Device:
    parameters: {rho: 1}
    variables: {n: {start: 1}}
    equations: {balance: der(n) = rho}
  Barrel: {extends: [Device], set: {rho: 3}}
  Acid: {extends: [Device]}
  Both: {extends: [Barrel, Acid]}
  Twins:
    modules:
      left: {class: Both, at: [0, 0]}
    variables: {total: {refers: left.n}, a: {start: 1}, b: {start: 1}}
    equations: [a + sin(a*b) = left.n, b + cos(a*b) = 2]
)";

/// A supply, two stages of two units each, and a drain. A unit is a tank with its valve.
const QString cascade = R"(weir: 1
classes:
  Unit:
    terminals: {inlet: {class: Process.Liquid, side: left}, outlet: {class: Process.Liquid, side: right}}
    modules:
      tank: {class: Process.Tank, at: [100, 0]}
      valve: {class: Process.HandValve, at: [200, 100]}
    links: [[inlet, tank.inlet], [tank.outlet, valve.inlet], [valve.outlet, outlet]]
  Stage:
    terminals: {inlet: {class: Process.Liquid, side: left}, outlet: {class: Process.Liquid, side: right}}
    modules:
      first: {class: Unit, at: [100, 0]}
      second: {class: Unit, at: [300, 0]}
    links: [[inlet, first.inlet], [first.outlet, second.inlet], [second.outlet, outlet]]
  Plant:
    modules:
      supply: {class: Process.FlowSource, set: {q: 0.1}, at: [0, 0]}
      upper: {class: Stage, at: [300, 0]}
      lower: {class: Stage, at: [600, 200]}
      drain: {class: Process.Drain, at: [900, 300]}
    links: [[supply.outlet, upper.inlet], [upper.outlet, lower.inlet], [lower.outlet, drain.inlet]]
    experiment: {stop: 20}
)";

QString titles(const Driver& user) {
    QStringList all;
    for (const CardItem* card : cardsOf(user)) {
        all << card->content().title;
    }
    all.sort();
    return all.join(' ');
}

const CardItem& card(const Driver& user, const QString& title) {
    const std::vector<CardItem*> cards = cardsOf(user);
    return *cards.at(std::ranges::find(cards, title, [](const CardItem* each) { return each->content().title; }) -
                     cards.begin());
}

std::vector<const ArrowItem*> arrows(const Driver& user, ArrowItem::Kind kind) {
    std::vector<const ArrowItem*> found;
    for (const QGraphicsItem* item : user.find<GraphCanvas>().scene()->items()) {
        if (const auto* arrow = dynamic_cast<const ArrowItem*>(item); arrow != nullptr && arrow->kind() == kind) {
            found.push_back(arrow);
        }
    }
    return found;
}

void clickButton(const Driver& user, const QString& name) {
    user.click(user.at(user.find<QToolButton>(name)));
}

void apply(const Driver& user, const model::Edit& edit) {
    user.window().session().store().apply(user.tab().document(), edit);
}

/// Whether the view can be saved as an SVG that has this text in it, and as a PNG that is not blank.
bool isSavedWith(const Driver& user, const QString& text) {
    user.chooseWithFile("export", "view.svg");
    user.chooseWithFile("export", "view.png");
    const QImage image = QImage(user.path("view.png")).scaled(40, 40, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    QImage blank = image;
    blank.fill(Qt::white);
    return user.read("view.svg").contains('>' + text + '<') && image != blank;
}

class Explorer {
public:
    explicit Explorer(const Driver& user) : canvas(opened(user)), user_(user) {}

    static Trail trailOf(std::string_view path) {
        Trail trail;
        for (const Name name : path.empty() ? NamePath() : splitDotted(path)) {
            trail.push_back({name});
        }
        return trail;
    }

    QRectF frame(std::string_view path) const { return canvas.frameOf(trailOf(path)); }
    bool sees(std::string_view path) const { return QRectF(canvas.rect()).contains(frame(path)); }
    /// Whether it is drawn, and not hidden within a closed module.
    bool shows(std::string_view path) const {
        return dotted(namesOf(canvas.trailAt(frame(path).center()))).starts_with(path);
    }
    QPoint at(QPointF point) const { return canvas.mapTo(&user_.window(), point.toPoint()); }

    void click(QPointF point, Qt::KeyboardModifiers modifiers = {}) const {
        user_.click(at(point), modifiers);
        QVERIFY(QTest::qWaitFor([this] { return !canvas.isGliding(); }, patience));
    }

    /// Near its corner, where nothing of its inside is.
    void click(std::string_view path, Qt::KeyboardModifiers modifiers = {}) const {
        click(frame(path).topLeft() + QPointF(2, 2), modifiers);
    }

    ExplorerCanvas& canvas;

private:
    static ExplorerCanvas& opened(const Driver& user) {
        user.keys("Alt+4");
        return user.find<ExplorerCanvas>();
    }

    const Driver& user_;
};

QString cell(const Driver& user, int row, int column) {
    return user.find<QTableView>().model()->index(row, column).data().toString();
}

/// The first whose equation begins with this text.
QModelIndex rowWith(const Driver& user, const QString& text) {
    const QAbstractItemModel& rows = *user.find<QTableView>().model();
    return rows.match(rows.index(0, 1), Qt::DisplayRole, text).value(0);
}

void clickCell(const Driver& user, const QModelIndex& row, int column) {
    const auto& table = user.find<QTableView>();
    user.click(table.viewport()->mapTo(&user.window(), table.visualRect(row.siblingAtColumn(column)).center()));
}

} // namespace

class GraphsTest : public QObject {
    Q_OBJECT

private slots:
    void heritageShowsWhoSuppliesAFeatureAndWhomItOverrides() {
        const Driver user(devices);
        user.doubleClick(user.libraryRow("Both"));
        clickButton(user, "Heritage");
        QCOMPARE(titles(user), "Acid Barrel Both Device");
        QCOMPARE(arrows(user, ArrowItem::Kind::Inheritance).size(), 4U);
        QVERIFY(card(user, "Device").rightSide().x() < card(user, "Acid").leftSide().x());
        QVERIFY(card(user, "Acid").rightSide().x() < card(user, "Both").leftSide().x());
        user.click(user.row(user.find<QTreeWidget>("features"), "value = 3"));
        QCOMPARE(card(user, "Barrel").mark(), CardItem::Mark::Supplies);
        QCOMPARE(card(user, "Device").mark(), CardItem::Mark::Overridden);
        QCOMPARE(card(user, "Acid").mark(), CardItem::Mark::None);
        QVERIFY(isSavedWith(user, "overridden"));

        apply(user, model::edit::RemoveSuperclass{{Name("Both")}, 0});
        QTRY_COMPARE(titles(user), "Acid Both Device");
        QCOMPARE(card(user, "Device").mark(), CardItem::Mark::Supplies);
        user.chooseFromMenuAt(placeOf(user, card(user, "Device")), "Subclasses");
        QTRY_COMPARE_WITH_TIMEOUT(titles(user), "Acid Barrel Both Device", patience);
        auto& features = user.find<QTreeWidget>("features");
        features.expandAll();
        user.click(user.row(features, "value = 1"));
        QCOMPARE(card(user, "Barrel").mark(), CardItem::Mark::Overrides);
        user.doubleClick(placeOf(user, card(user, "Acid")));
        QCOMPARE(user.tab().title(), "Acid");
    }

    void aLibraryClassShowsTheUsersSubclassesAndManyOnRequest() {
        const Driver user("weir: 1\nclasses:\n  Plant: {}\n");
        const model::DocumentId file = user.tab().document();
        user.window().open({}, "Process.Drain");
        user.keys("Alt+2");
        QTRY_COMPARE_WITH_TIMEOUT(titles(user), "Drain", patience);
        for (int number = 0; number < 30; ++number) {
            user.window().session().store().apply(
                file, model::edit::AddClass{
                          {}, Name("D" + std::to_string(number)), model::ClassKind::Module, {"Process.Drain"}});
        }
        QTRY_COMPARE_WITH_TIMEOUT(cardsOf(user).size(), 26U, patience);
        user.click(placeOf(user, card(user, "6 more…")));
        QCOMPARE(cardsOf(user).size(), 31U);
    }

    void aggregationShowsStrongPartsInColumnsAndWeakOnesAsArrows() {
        const Driver user(devices);
        user.keys("Alt+3");
        QCOMPARE(card(user, "rho").content().subtitle, "defined in Device");
        QVERIFY(card(user, "left").x() == card(user, "total").x() && card(user, "left").x() < card(user, "n").x());
        const auto target = [&] {
            return cardAt(*card(user, "left").scene(),
                          arrows(user, ArrowItem::Kind::Weak).at(0)->curve().currentPosition())
                ->content()
                .title;
        };
        QCOMPARE(target(), "n");
        QVERIFY(isSavedWith(user, "defined in Device"));
        clickButton(user, "Equations filter");
        clickButton(user, "Parameters filter");
        QCOMPARE(titles(user), "Twins a b left n total");
        user.click(placeOf(user, card(user, "left"), card(user, "left").rightSide() - card(user, "left").pos()));
        QCOMPARE(target(), "left");
        clickButton(user, "Weak Parts filter");
        QCOMPARE(titles(user), "Twins a b left");
        apply(user, model::edit::RenameComponent{{Name("Twins")}, Name("a"), Name("c")});
        QTRY_COMPARE(titles(user), "Twins b c left");
        user.doubleClick(placeOf(user, card(user, "c")));
        QVERIFY(user.tab().showsSource());
    }

    void zoomingInRevealsEachLevelAndTheMapLeadsElsewhere() {
        const Driver user(cascade);
        const Explorer explorer(user);
        QVERIFY(explorer.shows("upper") && !explorer.shows("upper.first"));
        for (int notch = 0; notch < 22; ++notch) {
            test::turnWheel(user, explorer.at(explorer.frame("upper.first.tank").center()), 1);
        }
        QVERIFY(explorer.shows("upper.first.tank") && !explorer.sees("lower"));
        QVERIFY(isSavedWith(user, "tank"));
        user.keys("Ctrl+0");
        const QRectF all = explorer.frame("");
        const QPointF share((explorer.frame("drain").center().x() - all.x()) / all.width(),
                            (explorer.frame("drain").center().y() - all.y()) / all.height());
        explorer.click("upper");
        const QRectF map = explorer.canvas.overview();
        explorer.click(map.topLeft() + QPointF(share.x() * map.width(), share.y() * map.height()));
        QVERIFY(explorer.frame("drain").contains(explorer.canvas.rect().center()));
    }

    void eachZoomModeKeepsItsPromise() {
        const Driver user(cascade);
        const Explorer explorer(user);
        const QRectF resting = explorer.frame("upper");
        const auto fills = [&](std::string_view path) {
            const QSizeF size = explorer.frame(path).size();
            return explorer.sees(path) &&
                   (size.width() > 0.9 * explorer.canvas.width() || size.height() > 0.9 * explorer.canvas.height());
        };
        explorer.click("upper");
        QVERIFY(fills("upper"));
        explorer.click("upper.second");
        QVERIFY(fills("upper.second") && explorer.shows("upper.second.valve"));
        explorer.click(QPointF(3, 3));
        QVERIFY(fills("upper"));
        explorer.click(QPointF(3, 3), Qt::ShiftModifier);
        QVERIFY(QLineF(explorer.frame("upper").center(), resting.center()).length() < 1);

        clickButton(user, "Focus");
        const QPointF middle = explorer.frame("lower").center();
        explorer.click("lower");
        QVERIFY(explorer.sees("lower") && explorer.shows("lower.first"));
        QVERIFY(QLineF(explorer.frame("lower").center(), middle).length() < 1);

        user.keys("Ctrl+0");
        clickButton(user, "Fisheye");
        explorer.click("upper");
        QVERIFY(explorer.frame("upper").width() > 3 * resting.width() && explorer.shows("upper.first"));
        QVERIFY(explorer.frame("lower").width() < resting.width());
        for (const char* other : {"supply", "lower", "drain"}) {
            QVERIFY(explorer.sees(other) && !explorer.frame(other).intersects(explorer.frame("upper")));
        }
        apply(user, model::edit::RenameComponent{{Name("Stage")}, Name("first"), Name("head")});
        QTRY_VERIFY(!explorer.frame("upper.head").isNull() && explorer.shows("upper.head"));
        explorer.click("upper", Qt::ShiftModifier);
        QVERIFY(std::abs(explorer.frame("upper").width() - resting.width()) < 1);
    }

    void modulesAreHighlightedByTheirDistance() {
        const Driver user(cascade);
        const Explorer explorer(user);
        clickButton(user, "Distance");
        const QImage plain = explorer.canvas.grab().toImage();
        explorer.click("supply");
        QCOMPARE(explorer.canvas.distances()->at("lower"), 5);
        QCOMPARE(explorer.canvas.distances()->at("drain"), 9);
        QVERIFY(explorer.canvas.grab().toImage() != plain);
        explorer.click("lower", Qt::ControlModifier);
        QVERIFY(explorer.canvas.distances()->contains("upper.second.valve") &&
                !explorer.canvas.distances()->contains("drain"));
        explorer.click("drain", Qt::ShiftModifier);
        QCOMPARE(explorer.canvas.distances()->at("lower"), 1);
        user.keys("Esc");
        QCOMPARE(explorer.canvas.grab().toImage(), plain);
    }

    void theExplorerIsLiveAtEveryDepth() {
        const Driver user(cascade);
        const Explorer explorer(user);
        explorer.click("upper");
        explorer.click("upper.first");
        const auto liquid = [&] {
            const QImage picture = explorer.canvas.grab(explorer.frame("upper.first.tank").toRect()).toImage();
            int count = 0;
            for (int y = 0; y < picture.height(); ++y) {
                const QColor colour = picture.pixelColor(picture.width() / 4, y);
                count += colour.blue() > colour.red() + 40 ? 1 : 0;
            }
            return count;
        };
        user.runToEnd();
        QCOMPARE(user.problems(), "");
        const int atTheEnd = liquid();
        user.click(user.plotAt(1));
        QVERIFY2(atTheEnd > liquid() + 20, qPrintable(QString("%1, %2").arg(atTheEnd).arg(liquid())));
    }

    void theExplorerShowsTheTokenWithinAChart() {
        const Driver user;
        user.window().open({}, "Process.Examples.ControlledTanks");
        const Explorer explorer(user);
        explorer.click("control");
        QVERIFY(explorer.shows("control.Halted"));
        const auto isGreen = [&](std::string_view step) {
            const QColor colour = explorer.canvas.grab(explorer.frame(step).toRect())
                                      .toImage()
                                      .scaled(1, 1, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
                                      .pixelColor(0, 0);
            return colour.green() > colour.red() + 10;
        };
        QVERIFY(!isGreen("control.Batch"));
        user.find<QSlider>("speed").setValue(user.find<QSlider>("speed").maximum());
        user.runToEnd();
        user.click(user.plotAt(3));
        QVERIFY(isGreen("control.Batch") && !isGreen("control.Halted"));
    }

    void equationsLeadBackToTheirComponentsAndLines() {
        const Driver user(devices);
        user.keys("Alt+5");
        const auto& summary = user.find<QLabel>("summary");
        QTRY_COMPARE_WITH_TIMEOUT(summary.text(), "3 equations, 3 unknowns", patience);
        clickButton(user, "Computing Order");
        QCOMPARE(summary.text(), "3 equations, 1 state, 1 loop");
        const QModelIndex balance = rowWith(user, "der(left.n) := left.rho");
        QCOMPARE(cell(user, balance.row(), 2) + ' ' + cell(user, balance.row(), 3), "left plant.weir:6");
        QVERIFY(isSavedWith(user, "der(left.n) := left.rho"));

        auto& canvas = user.find<GraphCanvas>();
        const auto& matrix = dynamic_cast<const IncidenceItem&>(*canvas.scene()->items().front());
        user.click(canvas.viewport()->mapTo(&user.window(), canvas.mapFromScene(matrix.areaOf(1, 1).center())));
        QCOMPARE(user.find<QTableView>().currentIndex().row(), 1);

        clickCell(user, balance, 2);
        QVERIFY(user.node("left").isSelected());
        user.keys("Alt+5");
        clickCell(user, balance, 3);
        int line = 0;
        int column = 0;
        user.find<SourceView>().getCursorPosition(&line, &column);
        QCOMPARE(line + 1, 6);
    }

    void equationsFollowEditsAndSurviveAnImbalance() {
        const Driver user(devices);
        user.keys("Alt+5");
        const auto& summary = user.find<QLabel>("summary");
        apply(user, model::edit::AddComponent{{Name("Twins")}, Name("extra"), model::Role::Variable, "Real", {}});
        QTRY_COMPARE_WITH_TIMEOUT(summary.text(), "3 equations, 4 unknowns", patience);
        WEIR_VERIFY_HOLDS(user.find<QLabel>("trouble").text(), "no computing order");
        user.choose("undo");
        QTRY_COMPARE_WITH_TIMEOUT(summary.text(), "3 equations, 3 unknowns", patience);
        user.click(user.at(*user.tab().page()->findChild<QLineEdit*>()));
        user.type("cos");
        QCOMPARE(user.find<QTableView>().model()->rowCount(), 1);
    }
};

WEIR_TEST(GraphsTest)
#include "graphs_test.moc"
