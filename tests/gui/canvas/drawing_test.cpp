#include "tests/gui/driver.h"

#include <rapidcheck.h>

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;

namespace {

bool isRightAngled(const QPolygonF& route) {
    return std::adjacent_find(route.begin(), route.end(), [](QPointF from, QPointF to) {
               return from.x() != to.x() && from.y() != to.y();
           }) == route.end();
}

bool passesThrough(const QPolygonF& route, const QRectF& area) {
    return std::adjacent_find(route.begin(), route.end(), [&](QPointF from, QPointF to) {
               return QRectF(from, to)
                          .normalized()
                          .adjusted(-0.1, -0.1, 0.1, 0.1)
                          .intersects(area.adjusted(3, 3, -3, -3)) &&
                      area.width() > 6 && area.height() > 6;
           }) != route.end();
}

/// Whatever a draughtsman would not let pass: a slanted link, a link through a symbol or a text, or an overlap.
QString blemishesOf(const DiagramScene& scene) {
    std::vector<std::pair<const NodeItem*, QRectF>> areas;
    for (const NodeItem* node : scene.nodes()) {
        for (const QRectF& area : node->obstacles()) {
            areas.emplace_back(node, area.translated(node->pos()));
        }
        if (const auto* part = dynamic_cast<const PartItem*>(node)) {
            areas.emplace_back(node, part->label().translated(part->pos()));
        }
    }
    std::string found;
    for (const auto& [node, area] : areas) {
        for (const auto& [other, otherArea] : areas) {
            found += node < other && area.intersects(otherArea)
                         ? dotted(node->path()) + " covers " + dotted(other->path()) + '\n'
                         : "";
        }
        for (const WireItem* wire : scene.wires()) {
            found += passesThrough(wire->route(), area) ? "a link passes through " + dotted(node->path()) + '\n' : "";
            found += isRightAngled(wire->route()) ? "" : "a link is slanted\n";
        }
    }
    return QString::fromStdString(found);
}

const QString charts = R"(weir: 1
classes:
  Recipe:
    kind: chart
    variables: {ready: Boolean, heater: Boolean, count: Integer}
    procedures:
      Rinse:
        steps: {wet: {enter: true}, dry: {exit: true}}
        transitions: [{from: wet, to: dry, when: wet.s > 1}]
    steps:
      wait: {initial: true}
      heat: {actions: N heater; S count = count + 1;}
      hold: {}
      stir: {}
      rinse: {kind: procedure, call: Rinse}
      skip: {}
      alone: {initial: true}
    transitions:
      - {from: wait, to: [heat, stir], when: ready}
      - {from: heat, to: hold, when: heat.s > 20 and count < 1000}
      - {from: [hold, stir], to: rinse, when: 1}
      - {from: wait, to: skip, when: not ready, priority: 2}
      - {from: skip, to: rinse, when: 1}
      - {from: rinse, to: wait, when: 1}
      - {from: alone, to: alone, when: alone.t > 3}
)";

} // namespace

class DrawingTest : public QObject {
    Q_OBJECT

private slots:
    void aRouteJoinsItsEndsAtRightAnglesClearOfEveryBox() {
        QVERIFY(rc::check([] {
            // Boxes of any size stand in the cells of a coarse lattice, so that there is always a way between them.
            std::vector<QRectF> boxes;
            for (const int cell :
                 *rc::gen::unique<std::vector<int>>(8, rc::gen::resize(100, rc::gen::inRange(0, 16)))) {
                const auto size = [] { return *rc::gen::resize(100, rc::gen::inRange(20, 100)); };
                boxes.emplace_back(QPointF(cell % 4 * 160, (cell - cell % 4) * 40), QSizeF(size(), size()));
            }
            Router router;
            for (const QRectF& box : boxes) {
                router.addObstacle(box);
            }
            const auto anchorOn = [](const QRectF& box) {
                const QPoint out = *rc::gen::element(QPoint(1, 0), QPoint(-1, 0), QPoint(0, 1), QPoint(0, -1));
                return Anchor{box.center() + QPointF(out.x() * box.width(), out.y() * box.height()) / 2, out};
            };
            const Wire wire{anchorOn(boxes[0]), anchorOn(boxes[1])};
            const QPolygonF route = router.route(wire);
            RC_ASSERT(route.front() == wire.from.point && route.back() == wire.to.point && isRightAngled(route));
            RC_ASSERT(
                std::none_of(boxes.begin(), boxes.end(), [&](const QRectF& box) { return passesThrough(route, box); }));
        }));
    }

    void linksOfDifferentNetsDoNotShareALane() {
        const std::vector<Wire> wires{{{{0, 0}, {1, 0}}, {{200, 200}, {-1, 0}}, 1},
                                      {{{0, 20}, {1, 0}}, {{200, 220}, {-1, 0}}, 2}};
        const std::vector<QPolygonF> routes = Router().routeAll(wires);
        QCOMPARE(routes[0].size(), 4);
        QCOMPARE(routes[1].size(), 4);
        QVERIFY(routes[1][1].x() < routes[0][1].x());
    }

    void everyExampleIsDrawnWithoutBlemish() {
        const Driver user;
        const Subject examples = user.window().session().find({{}, splitDotted("Process.Examples"), {}}).value();
        for (const Name name : examples.snapshot->memberNames(*examples.entry)) {
            QVERIFY(user.window().open({}, QString::fromStdString("Process.Examples." + name.text())));
        }
        QVERIFY(user.window().editors().tabs().size() >= 5);
        for (const ClassTab* tab : user.window().editors().tabs()) {
            QCOMPARE(blemishesOf(*tab->diagram()), "");
        }
    }

    void partsWithoutPlacesAreLaidOutAndStayPutThroughEdits() {
        const Driver user(R"(weir: 1
classes:
  Plant:
    modules:
      feed: {class: Process.FlowSource}
      tank: {class: Process.Tank}
      sensor: {class: Process.LevelSensor}
      controller: {class: Process.Examples.Parts.LevelController}
      valve: {class: Process.ControlValve}
      drain: {class: Process.Drain}
      spare: {class: Process.Pump}
    links:
      - [feed.outlet, tank.inlet]
      - [tank.outlet, valve.inlet, sensor.port]
      - [valve.outlet, drain.inlet]
      - [sensor.level, controller.level]
      - [controller.opening, valve.opening]
)");
        QCOMPARE(blemishesOf(user.flowsheet()), "");
        const QPointF tank = user.node("tank").pos();
        user.click(user.at("feed"));
        user.keys("Del");
        QCOMPARE(user.node("tank").pos(), tank);
    }

    void aChartWithoutPlacesRunsDownwardsWithItsBranchesSideBySide() {
        const Driver user(charts);
        QCOMPARE(blemishesOf(*user.tab().diagram()), "");
        const auto at = [&](const char* step) { return user.node(step).pos(); };
        QCOMPARE(at("heat").x(), at("wait").x());
        QCOMPARE(at("rinse").x(), at("wait").x());
        QCOMPARE(at("stir").y(), at("heat").y());
        QVERIFY(at("wait").y() < at("heat").y() && at("heat").y() < at("hold").y() && at("hold").y() < at("rinse").y());
        QVERIFY(at("heat").x() < at("stir").x() && at("stir").x() < at("skip").x() && at("skip").x() < at("alone").x());
        // The double line of the split reaches over both its branches.
        QVERIFY(user.node("#0").reach().translated(at("#0")).right() > at("stir").x());
    }

    void aStepIsMovedAndAProcedureStepOpensItsProcedure() {
        const Driver user(charts);
        const QPointF place = user.node("hold").pos() + QPointF(-20, 0);
        user.drag(user.at("hold"), user.at(place));
        QCOMPARE(user.text(),
                 QString(charts).replace("hold: {}", QString("hold: {at: [%1, %2]}").arg(place.x()).arg(place.y())));
        QCOMPARE(user.node("hold").pos(), place);
        user.doubleClick(user.at("rinse"));
        QCOMPARE(user.tab().subject()->instance, "rinse");
        QVERIFY(user.node("wet").y() < user.node("dry").y());
    }
};

WEIR_TEST(DrawingTest)
#include "drawing_test.moc"
