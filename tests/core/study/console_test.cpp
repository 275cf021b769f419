#include "core/study/console.h"
#include "core/study/run.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::test;

namespace {

const std::string plant = R"(weir: 1
classes:
  Control:
    kind: chart
    scan: 1
    inputs: {go: false, level: Real, word: '"idle"'}
    outputs: {open: Boolean}
    variables: {seen: Real, echo: String, orders: {type: IntegerList, start: [4, 7]}}
    steps:
      Wait: {initial: true, actions: P seen = level; P echo = word + "!";}
      Fill: {actions: N open;}
    transitions:
      - {from: Wait, to: Fill, when: /go}
      - {from: Fill, to: Wait, when: 'orders.contains(7) & level % 2 > 1.5 & word != "hold"'}
  Plant:
    variables: {h: {start: 0, fixed: true}}
    outputs: {clock: time}
    modules: {first: Control, second: Control}
    links: [[clock, first.level, second.level]]
    equations: der(h) = if first.open then 1 else 0
)";

/// Makes changes at the scans that it is told, and keeps the values after each.
class Script : public study::Console, public study::RunObserver {
public:
    explicit Script(std::map<double, std::vector<study::InputChange>> changes) : changes_(std::move(changes)) {
        Diagnostics diagnostics;
        const study::Request request{.snapshot = draft_.store.lastGoodSnapshot(),
                                     .model = &draft_.entry("Plant"),
                                     .experiment = {.stop = 5, .interval = 1},
                                     .columns = {"*"},
                                     .console = this};
        if (study::run(request, *this, diagnostics) != study::Outcome::Finished) {
            QTest::qFail(render(diagnostics.all().at(0)).c_str(), __FILE__, __LINE__);
        }
    }

    QString trace(const std::string& name) {
        QStringList texts;
        for (auto& [time, values] : rows) {
            texts << QString::number(std::get<double>(values[name]), 'g', 5);
        }
        return texts.join(' ');
    }

    study::RunningCharts charts;
    std::map<double, std::map<std::string, study::LiveValue>> rows;

private:
    void meet(const study::RunningCharts& all) override { charts = all; }
    std::vector<study::InputChange> beforeScan(double time) override { return changes_[time]; }
    void text(double time, const std::string& variable, std::string_view value) override {
        rows[time][variable] = latest_[variable] = std::string(value);
    }
    void begin(const study::RunPlan& plan) override { columns_ = plan.columns; }
    void print(double /*time*/, std::string_view /*line*/) override {}
    void row(double time, std::span<const double> values) override {
        for (std::size_t column = 0; column < values.size(); ++column) {
            latest_[columns_.at(column).name] = values[column];
        }
        rows[time] = latest_;
    }

    Draft draft_{plant};
    std::map<double, std::vector<study::InputChange>> changes_;
    std::vector<study::Column> columns_;
    std::map<std::string, study::LiveValue> latest_;
};

} // namespace

class ConsoleTest : public QObject {
    Q_OBJECT

private slots:
    void aForcedInputReachesThePlantAtThatVeryScan() {
        Script run({{2, {{"first.go", 1.0}}}, {4, {{"first.level", 1.75}}}});
        QCOMPARE(run.trace("first.go"), "0 0 1 1 1 1");
        QCOMPARE(run.trace("first.Fill.x"), "0 0 1 1 0 0");
        QCOMPARE(run.trace("h"), "0 0 0 1 2 2");
    }

    void forcingLeavesTheOtherEndsOfALinkAloneAndCanBeEnded() {
        Script run({{2, {{"first.level", 9.0}}}, {4, {{"first.level", std::nullopt}}}});
        QCOMPARE(run.trace("first.seen"), "0 1 9 9 4 5");
        QCOMPARE(run.trace("first.level"), "0 1 9 9 4 5");
        QCOMPARE(run.trace("second.seen"), "0 1 2 3 4 5");
    }

    void carriesStringsBothWaysAndPassesOverWhatDoesNotFit() {
        Script run({{1, {{"first.word", 3.0}, {"h", 1.0}}}, {2, {{"first.word", "mix"}}}});
        QCOMPARE(std::get<std::string>(run.rows[1]["first.echo"]), "idle!");
        QCOMPARE(std::get<std::string>(run.rows[2]["first.echo"]), "mix!");
        QCOMPARE(std::get<std::string>(run.rows[2]["second.echo"]), "idle!");
    }

    void tellsFromTheResultsWhetherAConditionHolds() {
        Script run({{2, {{"first.level", 3.75}}}, {3, {{"first.word", "hold"}}}, {4, {{"first.go", 1.0}}}});
        const study::RunningChart& chart = *run.charts.at(0);
        const auto verdicts = [&](const std::string& condition) {
            QString text;
            for (const auto& [time, values] : run.rows) {
                const std::optional<bool> holds = chart.holds(
                    *chart.levels().at("").at(0).conditions.at(condition), [&row = values](const std::string& name) {
                        return row.contains(name) ? std::optional(row.at(name)) : std::nullopt;
                    });
                text += !holds ? '?' : *holds ? '1' : '0';
            }
            return text;
        };
        QCOMPARE(verdicts(R"(orders.contains(7) & level % 2 > 1.5 & word != "hold")"), "001000");
        QCOMPARE(verdicts("/go"), "0000??");
    }
};

WEIR_TEST(ConsoleTest)
#include "console_test.moc"
