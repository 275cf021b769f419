#include "tests/gui/driver.h"

#include <QPlainTextEdit>

using namespace weir;
using weir::test::Driver;

namespace {

constexpr auto plant = R"(weir: 1
classes:
  Lag:
    parameters: {rate: 1, order: {type: Integer, value: 1}}
    variables: {x: {start: 1, fixed: true, size: order}}
    equations: [der(x) = -rate*x]
  Plant:
    modules:
      lag: {class: Lag, at: [100, 100]}
    experiment: {stop: 1, plot: ['lag.x[1]']}
)";

} // namespace

class EditingValuesTest : public QObject {
    Q_OBJECT

private slots:
    void onlyAValueThatDecidesTheStructureIsTranslatedAgain() {
        const Driver user(plant);
        const auto* log = user.window().findChild<QPlainTextEdit*>("run log");
        user.runToEnd();

        user.click(user.at("lag"));
        user.setProperty("rate", "3");
        user.runToEnd();
        QCOMPARE(log->toPlainText().count("Translated in"), 1);
        QCOMPARE(log->toPlainText().count("Reused the last translation"), 1);
        QVERIFY(std::abs(user.curve("lag.x[1]").back().y() - std::exp(-3)) < 1e-4);

        user.setProperty("order", "2");
        user.runToEnd();
        QCOMPARE(log->toPlainText().count("Translated in"), 2);
    }
};

WEIR_TEST(EditingValuesTest)
#include "editing_values_test.moc"
