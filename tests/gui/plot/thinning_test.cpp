#include "gui/plot/thinned_curve.h"
#include "gui/run/recording.h"
#include "tests/gui/cards.h"

#include <rapidcheck.h>

#include <random>

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;

namespace {

int anyOf(int least, int most) {
    return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
}

/// Rows of a time and one value, which changes as often as a drawn chance has it. Some times come twice.
std::vector<double> anyRows(int count) {
    std::mt19937 random(anyOf(0, 1'000'000));
    const unsigned steadiness = anyOf(1, 4) * anyOf(1, 4);
    std::vector<double> rows{0, 0};
    for (int row = 1; row < count; ++row) {
        const double value = random() % steadiness == 0 ? static_cast<double>(random() % 2001) - 1000 : rows.back();
        rows.insert(rows.end(), {rows[rows.size() - 2] + (random() % 8 == 0 ? 0 : 1), value});
    }
    return rows;
}

std::vector<double> extremesOf(const std::set<double>& values) {
    return values.empty() ? std::vector<double>() : std::vector{*values.begin(), *values.rbegin()};
}

Recording oneColumn() {
    return Recording({.columns = {{.name = "x"}}});
}

} // namespace

class ThinningTest : public QObject {
    Q_OBJECT

private slots:
    void aliasesAndConstantsAreKeptOnce() {
        Recording recording(
            {.columns = {{.name = "x"}, {.name = "steady"}, {.name = "minus", .original = 0, .sign = -1}}});
        for (int row = 0; row < 1000; ++row) {
            recording.append(std::array{1.0 * row, 2.0 * row, 7.0, -2.0 * row});
        }
        QCOMPARE(recording.size(), 2001U);
        QCOMPARE(recording.value(1, 999), 7.0);
        QCOMPARE(recording.value(2, 400), -800.0);
        QVERIFY(!std::signbit(recording.value(2, 0)));
    }

    void aRecordingGivesBackEveryValueAndEveryChange() {
        QVERIFY(rc::check([] {
            const std::vector<double> rows = anyRows(anyOf(1, 300));
            Recording recording = oneColumn();
            const std::size_t split = 2 * static_cast<std::size_t>(anyOf(0, static_cast<int>(rows.size() / 2)));
            recording.append(std::span(rows).first(split));
            recording.append(std::span(rows).subspan(split));
            RC_ASSERT(recording.size() <= rows.size() + 16);
            for (std::size_t row = rows.size() / 2, change = row; row-- > 0;) {
                RC_ASSERT(recording.value(0, row) == rows[2 * row + 1]);
                RC_ASSERT(recording.nextChange(0, row) == change);
                change = row > 0 && rows[2 * row - 1] != rows[2 * row + 1] ? row : change;
            }
        }));
    }

    void eachPixelKeepsItsExtremesAsTheRunGrows() {
        QVERIFY(rc::check([] {
            const std::vector<double> rows = anyRows(anyOf(2, 6000));
            Recording recording = oneColumn();
            ThinnedCurve curve(recording, 0);
            const int pixels = anyOf(1, 12);
            const int width = anyOf(1, 1500);
            const double first = anyOf(-20, 500) + 0.5;
            recording.append(std::span(rows).first(rows.size() / 4 * 2));
            curve.points(0, 1e4, 2);
            recording.append(std::span(rows).subspan(rows.size() / 4 * 2));
            const QPolygonF points = curve.points(first, first + pixels * width, pixels);
            RC_ASSERT(points.size() <= 4 * pixels + 2);
            RC_ASSERT(std::ranges::is_sorted(points, {}, &QPointF::x));
            std::map<int, std::set<double>> all;
            std::map<int, std::set<double>> kept;
            const auto pixelOf = [&](double time) { return static_cast<int>(std::floor((time - first) / width)); };
            for (std::size_t row = 0; row < rows.size(); row += 2) {
                all[pixelOf(rows[row])].insert(rows[row + 1]);
            }
            for (const QPointF& point : points) {
                kept[pixelOf(point.x())].insert(point.y());
            }
            for (int pixel = 0; pixel < pixels; ++pixel) {
                RC_ASSERT(extremesOf(kept[pixel]) == extremesOf(all[pixel]));
            }
        }));
    }

    void aSpikeOfOneRowIsPlottedAndZoomingBringsBackEveryRow() {
        const Driver user(R"(weir: 1
classes:
  Spike:
    variables: {x: Real, copy: Real}
    equations: [x = exp(-1e12*(time - 0.5)^2), copy = x]
    experiment: {stop: 1, interval: 1e-5, plot: [copy]}
)");
        user.runToEnd();
        const Recording& recording = user.window().runControl().recording();
        QCOMPARE(recording.rowCount(), 100'001U);
        QVERIFY(recording.size() < 100'100);
        QVERIFY(user.curve("copy").size() < 6000);
        QCOMPARE(user.curve("copy").boundingRect().bottom(), 1.0);
        for (int notch = 0; notch < 20; ++notch) {
            test::turnWheel(user, user.plotAt(0.5), 1);
        }
        QCoreApplication::processEvents();
        const QPolygonF near = user.curve("copy");
        QVERIFY(near.boundingRect().width() < 0.02);
        QCOMPARE(near.size(), qRound(near.boundingRect().width() / 1e-5) + 1);
    }
};

WEIR_TEST(ThinningTest)
#include "thinning_test.moc"
