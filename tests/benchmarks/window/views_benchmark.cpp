// Times the browser and the heritage view with the whole Modelica Standard Library, which must be on MODELICAPATH, and
// plots of ten million points: `build/bin/gui_tests views_benchmark`. CTest does not run it.
#include "gui/browser/library_pane.h"
#include "gui/browser/uses_pane.h"
#include "gui/graphs/graph_canvas.h"
#include "gui/shell/graph_commands.h"
#include "tests/benchmarks/window/processor_time.h"
#include "tests/gui/cards.h"

#include <QScrollBar>

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;
using weir::test::report;

namespace {

constexpr auto plant = "weir: 1\nclasses:\n  Plant:\n    extends: [Modelica.Icons.Example]\n";

/// The noise fills every pixel of its pane, which is the worst that a curve can do.
constexpr auto longRun = R"(weir: 1
classes:
  Long:
    variables: {slow: {unit: m}, noise: {unit: V}, copy: Real, negated: Real, steady: Real}
    equations: [slow = sin(time), noise = sin(1e5*time*time), copy = slow, negated = -noise, steady = 4]
    experiment: {stop: 10, interval: 1e-6, plot: [slow, noise]}
)";

/// Asleep between events, so that waiting costs no time.
void waitFor(const std::function<bool()>& isDone) {
    QTimer heartbeat;
    heartbeat.start(20);
    while (!isDone()) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

/// Also prints what it costs the other threads.
void reportWithBackground(const char* what, int repeats, const std::function<void(int)>& work) {
    const auto others = [] { return test::processorSeconds(CLOCK_PROCESS_CPUTIME_ID) - test::processorSeconds(); };
    const double before = others();
    report(what, repeats, work);
    qInfo("%-32s %7.1f ms", "  and in the background", 1e3 * (others() - before) / repeats);
}

Location libraryClass(std::string_view name) {
    return {{}, splitDotted(name), {}};
}

void timeBrowser(const Driver& user) {
    auto& pane = user.find<LibraryPane>();
    auto& tree = *pane.findChild<QTreeWidget*>();
    reportWithBackground("first order by inheritance, reading all", 1, [&](int) {
        pane.setOrder(LibraryPane::Order::Inheritance);
        waitFor([&] { return tree.topLevelItemCount() > 0; });
    });
    report("switch the order", 10, [&](int round) {
        pane.setOrder(round % 2 == 0 ? LibraryPane::Order::Library : LibraryPane::Order::Inheritance);
    });
    reportWithBackground("take up a new class", 5, [&](int round) {
        const std::string name = "New" + std::to_string(round);
        user.window().session().store().apply(user.tab().document(), model::edit::AddClass{{}, Name(name)});
        waitFor([&] { return !tree.findItems(name.c_str(), Qt::MatchRecursive).empty(); });
    });
    pane.reveal(libraryClass("Modelica.Icons.Example"));
    report("select the subclasses of Icons.Example", 1, [&](int) { user.choose("select subclasses"); });
    qInfo("%zu classes are selected", pane.selection().size());
    report("scroll by a page", 20,
           [&](int) { tree.verticalScrollBar()->triggerAction(QScrollBar::SliderPageStepAdd); });
    user.choose("quick source");
    tree.setFocus();
    report("step to a class, with its source", 20, [&](int) { user.keys("Down"); });
    pane.setOrder(LibraryPane::Order::Library);
    pane.reveal(libraryClass("Modelica.Electrical.Analog.Basic.Resistor"));
    report("select the dependencies of Resistor", 1, [&](int) { user.choose("select dependencies"); });
    pane.focusSearch();
    user.type("resistor");
    waitFor([&] { return !tree.findItems("Resistor", Qt::MatchRecursive).empty(); });
    user.keys("Ctrl+A");
    report("type a letter of a search", 8, [&](int round) { user.type(QString("capacito"[round])); });
    pane.setOrder(LibraryPane::Order::Library);
    user.window().editors().open(libraryClass("Modelica.Electrical.Analog.Interfaces.PositivePin"));
    reportWithBackground("find the uses of PositivePin", 1, [&](int) {
        user.choose("find uses");
        waitFor([&] { return user.find<UsesPane>().topLevelItemCount() > 0; });
    });
}

void timeHeritage(const Driver& user, const char* name, const char* command) {
    user.window().editors().open(libraryClass(name));
    QCoreApplication::processEvents();
    report(qPrintable(QString("%1 of %2").arg(command, QString(name).section('.', -1))), 1, [&](int) {
        user.choose(command);
        waitFor([&] { return !test::cardsOf(user).empty(); });
    });
    const auto zoomToAndFro = [&](int round) { viewOf(&user.tab())->zoomBy(round % 2 == 0 ? 1.02 : 1 / 1.02); };
    report("  frame while zooming", 20, zoomToAndFro);
    for (const CardItem* card : test::cardsOf(user)) {
        if (card->content().look == CardItem::Look::Offer && card->content().title.section(' ', 0, 0).toInt() > 200) {
            const QPoint place = test::placeOf(user, *card);
            report("  show the rest", 1, [&](int) { user.click(place); });
            report("  frame while zooming", 20, zoomToAndFro);
            break;
        }
    }
    qInfo("  %zu cards", test::cardsOf(user).size());
}

} // namespace

class ViewsBenchmark : public QObject {
    Q_OBJECT

private slots:
    void theStandardLibrary() {
        const Driver user(plant);
        if (!user.window().session().find(libraryClass("Modelica"))) {
            QSKIP("the Modelica Standard Library is not on MODELICAPATH");
        }
        timeBrowser(user);
        timeHeritage(user, "Modelica.Media.Water.StandardWater", "superclasses");
        timeHeritage(user, "Modelica.Fluid.Pipes.DynamicPipe", "superclasses");
        timeHeritage(user, "Modelica.Blocks.Icons.Block", "subclasses");
        timeHeritage(user, "Modelica.Icons.Example", "subclasses");
        timeHeritage(user, "Modelica.Icons.Function", "subclasses");
    }

    void tenMillionPoints() {
        const Driver user(longRun);
        const Recording& recording = user.window().runControl().recording();
        int frames = 0;
        connect(&user.window().runControl(), &RunControl::grew, this, [&] { ++frames; });
        reportWithBackground("run and plot", 1, [&](int) {
            user.keys("F5");
            waitFor([&] { return user.isIdle(); });
        });
        qInfo("%d frames; %zu rows of %zu columns and time in %zu numbers; %lld points drawn", frames,
              recording.rowCount(), recording.plan().columns.size(), recording.size(), user.curve("noise").size());
        const QPoint middle = user.plotAt(5);
        report("frame while moving the cursor", 20, [&](int round) { user.click(middle + QPoint(20 * round, 0)); });
        report("frame while zooming in", 40, [&](int) { test::turnWheel(user, middle, 1); });
        report("frame while zooming out", 40, [&](int) { test::turnWheel(user, middle, -1); });
    }
};

WEIR_TEST(ViewsBenchmark)
#include "views_benchmark.moc"
