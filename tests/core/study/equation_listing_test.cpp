#include "core/study/equation_listing.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <set>

using namespace weir;
using namespace weir::study;
using weir::test::Draft;

namespace {

constexpr auto reactor = R"(model Heater
  Real power;
equation
  power = 2*time;
end Heater;
model Reactor
  parameter Real k = 3;
  Heater heater;
  Real x(start = 1, fixed = true), a, b, copy, negated;
equation
  der(x) = a - k*x;
  a + sin(a*b) = heater.power;
  b + cos(a*b) = x;
  copy = x;
  negated = -x;
end Reactor;
)";

std::optional<EquationListing> listingOf(const Draft& draft, const char* name, Diagnostics& diagnostics) {
    return listEquations({.snapshot = draft.store.lastGoodSnapshot(), .model = &draft.entry(name)}, diagnostics);
}

const EquationRow& rowAt(const EquationTable& table, int line) {
    const auto isThere = [&](const EquationRow& row) { return Place(row.range).line == line; };
    return table.rows.at(std::ranges::find_if(table.rows, isThere) - table.rows.begin());
}

std::string unknownsOf(const EquationTable& table, const EquationRow& row) {
    std::set<std::string> names;
    for (const std::uint32_t column : row.columns) {
        names.insert(table.unknowns.at(column));
    }
    std::string text;
    for (const std::string& name : names) {
        text += (text.empty() ? "" : " ") + name;
    }
    return text;
}

} // namespace

class EquationListingTest : public QObject {
    Q_OBJECT

private slots:
    void equationsHaveTheirPlacesAndUnknownsInBothOrders() {
        Diagnostics diagnostics;
        // The listing outlives the store that it came from.
        const EquationListing listing = listingOf(Draft(reactor), "Reactor", diagnostics).value();
        QCOMPARE(listing.written.lineCount(), 6U);
        QCOMPARE(listing.written.unknowns.size(), 6U);
        QCOMPARE(rowAt(listing.written, 4).component, "heater");
        QCOMPARE(rowAt(listing.written, 11).text, "der(x) = a - k*x");
        QCOMPARE(rowAt(listing.written, 11).component, "");
        QCOMPARE(unknownsOf(listing.written, rowAt(listing.written, 11)), "a x");
        QCOMPARE(unknownsOf(listing.written, rowAt(listing.written, 12)), "a b heater.power");

        const EquationTable& table = listing.sorted.value();
        QCOMPARE(listing.stateCount, 1U);
        QCOMPARE(table.lineCount(), 4U);
        QCOMPARE(table.unknowns.front(), "heater.power");
        QCOMPARE(table.unknowns.back(), "der(x)");
        QCOMPARE(table.loops.size(), 1U);
        QCOMPARE(table.loops[0].firstLine, 1U);
        QCOMPARE(table.loops[0].description, "nonlinear loop of 2 equations");
        QCOMPARE(unknownsOf(table, rowAt(table, 13)), "a b");
        QCOMPARE(unknownsOf(table, rowAt(table, 11)), "a der(x)");
    }

    void anAlgorithmTakesALineForEachOutput() {
        Diagnostics diagnostics;
        const Draft draft("model M Real u = sin(time), a, b, c = a*b;\nalgorithm a := u; b := a + 1; end M;");
        const EquationTable table = listingOf(draft, "M", diagnostics).value().written;
        QCOMPARE(table.rows.size(), 3U);
        QCOMPARE(table.rows[2].text, "algorithm for a and b");
        QCOMPARE(unknownsOf(table, table.rows[2]), "a b u");
        QCOMPARE(table.lineCount(), 4U);
    }

    void aModelThatCannotBeSolvedStillShowsItsEquations() {
        Diagnostics diagnostics;
        const auto listing = listingOf(Draft(test::replaced(reactor, "copy = x;", "")), "Reactor", diagnostics);
        QVERIFY(diagnostics.hasErrors() && !listing.value().sorted);
        QCOMPARE(listing->written.lineCount(), 5U);
        QCOMPARE(listing->written.unknowns.size(), 6U);
        QVERIFY(!listingOf(Draft(test::replaced(reactor, "copy = x;", "copy = y;")), "Reactor", diagnostics));
    }

    void aRunTellsWhichColumnsAreAliases() {
        const test::Trial trial = test::runModel(reactor, {.columns = {"negated", "a", "x", "copy"}});
        WEIR_VERIFY_DONE(trial);
        const std::vector<Column>& columns = trial.plan.columns;
        QVERIFY(!columns[0].original && !columns[1].original);
        QVERIFY(columns[2].original == 0U && columns[2].sign == -1);
        QVERIFY(columns[3].original == 0U && columns[3].sign == -1);
    }
};

WEIR_TEST(EquationListingTest)
#include "equation_listing_test.moc"
