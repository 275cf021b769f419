#include "tests/gui/driver.h"

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;

namespace {

const QString circuit = R"(package Kit
  connector Pin
    Real v;
    flow Real i;
    annotation(Icon(graphics = {Rectangle(extent = {{-100, -100}, {100, 100}}, lineColor = {255, 0, 255})}));
  end Pin;
  partial model Plate
    annotation(Icon(graphics = {
      Rectangle(extent = {{-80, -80}, {80, 80}}, fillColor = {0, 0, 255}, fillPattern = FillPattern.Solid)}));
  end Plate;
  model Lamp
    extends Plate;
    parameter Boolean hasCap = false;
    Boolean isOn = time > 0.5;
    Pin p annotation(Placement(transformation(extent = {{-110, -10}, {-90, 10}})));
  equation
    p.i = p.v;
    annotation(Icon(graphics = {
      Ellipse(extent = {{10, 10}, {70, 70}}, fillPattern = FillPattern.Solid,
              fillColor = DynamicSelect({255, 0, 0}, if isOn then {0, 255, 0} else {255, 0, 0})),
      Polygon(visible = hasCap, points = {{-70, -70}, {0, -70}, {0, 0}, {-70, 0}}, fillColor = {255, 255, 0},
              fillPattern = FillPattern.Solid)}));
  end Lamp;
  model Circuit
    Lamp a annotation(Placement(transformation(extent = {{-20, -20}, {20, 20}})));
    Lamp b(hasCap = true) annotation(Placement(transformation(origin = {80, 0}, extent = {{20, -20}, {-20, 20}},
                                                              rotation = 90)));
  equation
    connect(a.p, b.p) annotation(Line(points = {{-20, 0}, {-40, 0}, {-40, 50}, {80, 50}, {80, 20}}));
    annotation(experiment(StopTime = 1), Diagram(graphics = {
      Rectangle(extent = {{30, -40}, {50, -30}}, fillColor = {0, 255, 255}, fillPattern = FillPattern.Solid)}));
  end Circuit;
end Kit;
)";

QColor colourAt(const Driver& user, double x, double y) {
    return user.window().grab().toImage().pixelColor(user.at(QPointF(x, y)));
}

} // namespace

class SymbolsTest : public QObject {
    Q_OBJECT

private slots:
    void modelicaIconsAreInheritedPlacedAndConditional() {
        const Driver user(circuit, "Kit.mo");
        QCOMPARE(colourAt(user, -24, 24), QColor(Qt::blue));
        QCOMPARE(colourAt(user, 24, -24), QColor(Qt::red));
        // Mirrored, and then turned a quarter anticlockwise.
        QCOMPARE(colourAt(user, 240 - 24, 24), QColor(Qt::red));
        QCOMPARE(colourAt(user, 240 + 24, -24), QColor(Qt::yellow));
        QCOMPARE(colourAt(user, 120, 105), QColor(Qt::cyan));
        QCOMPARE(user.pin("b.p"), user.at(QPointF(240, -60)));
        QCOMPARE(user.flowsheet().links().front()->route().boundingRect(), QRectF(-120, -150, 360, 150));
    }

    void dynamicSelectFollowsTheCursor() {
        const Driver user(circuit, "Kit.mo");
        user.runToEnd();
        QCOMPARE(colourAt(user, 24, -24), QColor(Qt::green));
        user.click(user.plotAt(0.2));
        QCOMPARE(colourAt(user, 24, -24), QColor(Qt::red));
    }

    void aModelicaPartIsMovedInPlaceAndItsLinkFollows() {
        const Driver user(circuit, "Kit.mo");
        user.drag(user.at("a"), user.at(QPointF(0, 30)));
        QCOMPARE(user.node("a").pos(), QPointF(0, 30));
        QCOMPARE(user.flowsheet().links().front()->route().front(), QPointF(-60, 30));
        user.keys("Ctrl+R");
        QCOMPARE(user.pin("a.p"), user.at(QPointF(0, -30)));
        user.keys("Ctrl+Z");
        user.keys("Ctrl+Z");
        QCOMPARE(user.text(), circuit);
    }

    void theUsersOwnSymbolFollowsItsVariablesAndTheTheme() {
        const Driver user;
        user.write("gauge.svg",
                   R"(<svg xmlns:weir='urn:weir:symbol' viewBox='0 0 120 100'>
  <rect width='120' height='100' fill='#000'/>
  <rect width='30' height='100' fill='#f00' weir:level='x/2'/>
  <rect x='30' width='30' height='100' fill='#0f0' weir:show='x &gt; 0.5'/>
  <rect x='60' width='30' height='100' fill='#00f' weir:opacity='2*x'/>
  <rect x='90' width='30' height='100' fill='#ff0' weir:show='not a ( formula'/>
</svg>)");
        user.window().open(user.write("plant.weir", R"(weir: 1
classes:
  Gauge: {icon: gauge.svg, variables: {x: {value: time}}}
  Plant: {modules: {gauge: {class: Gauge, at: [0, 0]}}}
)"));
        QCOMPARE(colourAt(user, -15, 0), Theme::light().ink);
        user.runToEnd();
        QCOMPARE(colourAt(user, -45, 5), QColor(Qt::red));
        QCOMPARE(colourAt(user, -45, -5), Theme::light().ink);
        QCOMPARE(colourAt(user, -15, 0), QColor(Qt::green));
        QCOMPARE(colourAt(user, 15, 0), QColor(Qt::blue));
        user.choose("dark");
        const QColor inTheDark = colourAt(user, 45, 0);
        user.choose("light");
        QCOMPARE(inTheDark, Theme::dark().ink);
    }

    void aClassWithNoSymbolThatCanBeReadIsABoxWithItsPins() {
        const Driver user;
        user.write("broken.svg", "<svg");
        user.window().open(user.write("plant.weir", R"(weir: 1
classes:
  Mixer: {icon: broken.svg, inputs: {a: Real, b: Real}, outputs: {sum: {value: a + b}}}
  Plant: {modules: {mixer: {class: Mixer, at: [0, 0]}}}
)"));
        const QRectF box = user.node("mixer").body();
        QCOMPARE(user.pin("mixer.a"), user.at(QPointF(box.left(), -10)));
        QCOMPARE(user.pin("mixer.b"), user.at(QPointF(box.left(), 10)));
        QCOMPARE(user.pin("mixer.sum"), user.at(QPointF(box.right(), 0)));
    }
};

WEIR_TEST(SymbolsTest)
#include "symbols_test.moc"
