#include "gui/source/highlighting.h"
#include "tests/gui/driver.h"

#include <QImage>

using namespace weir;
using weir::test::Driver;

namespace {

constexpr const char* plant = R"mdl(; Two stores.
(define-terminal :class "inlet" :super-classes ("terminal") :geometry-side "top" :link-color "blue")
(define-module :class "store" :super-classes ("module") :icon "store.png"
  :terminals (("in" :is-a "inlet" :variables (("q" :is-eq-to "parent.u")))
              ("out" :geometry-side "bottom" :variables (("q" :is-eq-to "parent.x"))))
  :variables (("x" :system-theoretic "state" :value "1") ("u" :system-theoretic "input" :value "0")
              ("k" :system-theoretic "real-parameter" :value "1"))
  :equations (("law" :relation "diff<t>(x) = u - k*x")))
(define-module :class "plant" :super-classes ("module") :geometry-width "400" :geometry-height "400"
  :modules (("a" :is-a "store" :geometry-x "100" :geometry-y "120") ; upper
            ("b" :is-a "store" :geometry-x "260" :geometry-y "280"))
  :terminals (("feed" :geometry-side "top" :geometry-position "0.25")))
)mdl";

/// How many pixels of the window have this colour.
int pixelsOf(const Driver& driver, const std::function<bool(QColor)>& isIt) {
    const QImage picture = driver.flowsheet().views().front()->grab().toImage();
    int count = 0;
    for (int y = 0; y < picture.height(); ++y) {
        for (int x = 0; x < picture.width(); ++x) {
            count += isIt(picture.pixelColor(x, y)) ? 1 : 0;
        }
    }
    return count;
}

} // namespace

class MdlDiagramTest : public QObject {
    Q_OBJECT

private slots:
    void isDrawnFromItsGeometryIconsAndColours() {
        const Driver driver(plant, "plant.mdl");
        QCOMPARE(driver.node("b").pos(), QPointF(260, 280));
        QCOMPARE(driver.node("feed").pos(), QPointF(100, 0));
        QVERIFY(driver.pin("a.in").y() < driver.at("a").y() && driver.pin("a.out").y() > driver.at("a").y());

        const auto isBlue = [](QColor each) {
            return each.blue() > each.red() + 100 && each.blue() > each.green() + 100;
        };
        const auto isOrange = [](QColor each) { return each == QColor(255, 128, 0); };
        const int pins = pixelsOf(driver, isBlue);
        QCOMPARE(pixelsOf(driver, isOrange), 0);
        QImage icon(60, 40, QImage::Format_RGB32);
        icon.fill(QColor(255, 128, 0));
        QVERIFY(icon.save(driver.path("store.png")));
        driver.link("a.out", "b.in");
        driver.click(driver.at(QPointF(340, 60)));
        QVERIFY(pixelsOf(driver, isBlue) > pins + 100);
        QVERIFY(pixelsOf(driver, isOrange) > 2000);
    }

    void gesturesChangeTheTextInPlaceAndTheModelRuns() {
        const Driver driver(plant, "plant.mdl");
        driver.link("a.out", "b.in");
        WEIR_VERIFY_HOLDS(driver.text(), "(\"a_out_b_in\" :terminals (\"a.out\" \"b.in\"))");
        driver.link("a.in", "feed");
        WEIR_VERIFY_HOLDS(driver.text(), ":geometry-position \"0.25\" :is-eq-to \"a.in\")");
        QCOMPARE(driver.flowsheet().links().size(), 2U);
        driver.drag(driver.at("b"), driver.at(QPointF(300, 280)));
        WEIR_VERIFY_HOLDS(driver.text(), ":geometry-x \"300\" :geometry-y \"280\"");
        driver.setProperty("k", "0");
        WEIR_VERIFY_HOLDS(driver.text(), "(\"k\" :value \"0\")");
        WEIR_VERIFY_HOLDS(driver.text(), "; upper");

        driver.runToEnd();
        QVERIFY(std::abs(driver.curve("b.x").back().y() - (2 - std::exp(-1))) < 1e-4);
    }

    void itsTextIsHighlighted() {
        using enum gui::Highlight;
        const std::string text =
            "(define-equation :class \"e1\" :relation \"diff<t>(x) = 2.5d0\" :documentation \"sum 3\") ; a";
        const std::vector<gui::Highlight> highlights = gui::highlightsOf(text, gui::Language::Mdl);
        for (const auto& [part, highlight] :
             {std::pair("define", Keyword), std::pair(":class", Key), std::pair("1\"", Text),
              std::pair("diff", Keyword), std::pair("x)", Plain), std::pair("d0", Number), std::pair("sum", Text),
              std::pair("; a", Comment)}) {
            QVERIFY2(highlights[text.find(part)] == highlight, part);
        }
    }
};

WEIR_TEST(MdlDiagramTest)
#include "mdl_diagram_test.moc"
