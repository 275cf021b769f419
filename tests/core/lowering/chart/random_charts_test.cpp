// Random charts, run by Weir and by an interpreter that follows the rules of docs/charts.md word for word.

#include "tests/core/lowering/chart/chart_trial.h"

#include <fmt/core.h>
#include <rapidcheck.h>

#include <map>
#include <random>
#include <set>

using namespace weir::test;

namespace {

constexpr int none = -1;
constexpr int modulus = 1000003;

/// Steps are numbered outer before inner. The first step in a macro step is its entry, and the last its exit.
struct Step {
    int parent = none;
    std::vector<int> children;
    bool isInitial = false;
    bool hasLamp = false;
};

/// Its condition is that the scan's number, divided by `period`, leaves `phase`.
struct Transition {
    std::set<int> from;
    std::set<int> to;
    int period = 1;
    int phase = 0;
    int priority = none;
    bool isException = false;
    bool entersHistory = false;
};

class RandomChart {
public:
    explicit RandomChart(unsigned seed) : random_(seed) { roots = addSteps(none, 0); }

    std::vector<Step> steps;
    std::vector<Transition> transitions;
    std::vector<int> roots;

    std::string path(int step) const {
        return (steps[step].parent == none ? "" : path(steps[step].parent) + '.') + fmt::format("s{}", step);
    }

    std::string text() const { return "variables: {log: Integer, lamp: Boolean}\n" + contents(roots, "\n"); }

private:
    int below(int count) { return static_cast<int>(random_() % count); }

    std::vector<int> addSteps(int parent, int depth) {
        std::vector<int> added;
        for (int count = 2 + below(3); count > 0; --count) {
            added.push_back(static_cast<int>(steps.size()));
            steps.push_back({parent, {}, parent == none && (added.size() == 1 || below(5) == 0), below(3) == 0});
            if (depth < 2 && below(3) == 0) {
                std::vector<int> children = addSteps(added.back(), depth + 1);
                steps[added.back()].children = std::move(children);
            }
        }
        const auto any = [&] { return added[below(static_cast<int>(added.size()))]; };
        for (std::size_t at = 0; at < 2 * added.size(); ++at) {
            const bool isInRing = at < added.size();
            Transition transition{{isInRing ? added[at] : any()}, {isInRing ? added[(at + 1) % added.size()] : any()}};
            transition.period = 1 + below(isInRing ? 3 : 7);
            transition.phase = below(transition.period);
            transition.priority = below(3) - 1;
            if (!isInRing) {
                (below(2) == 0 ? transition.from : transition.to)
                    .insert(below(2) == 0 ? any() : *transition.to.begin());
                transition.isException = below(2) == 0;
                transition.entersHistory = !steps[*transition.to.begin()].children.empty() && below(2) == 0;
            }
            transitions.push_back(transition);
        }
        return added;
    }

    static std::string names(const std::set<int>& chosen) {
        std::string text;
        for (const int step : chosen) {
            text += fmt::format("s{}, ", step);
        }
        return text;
    }

    std::string contents(const std::vector<int>& level, const std::string& separator) const {
        std::string text = "steps: {";
        for (const int at : level) {
            const Step& step = steps[at];
            std::string actions = step.hasLamp ? "N lamp;" : "";
            for (const char qualifier : {'S', 'P', 'X', 'A'}) {
                actions += fmt::format(" {} log = (log*31 + {}) % {};", qualifier, 100 * at + qualifier, modulus);
            }
            text +=
                fmt::format("s{}: {{initial: {}, enter: {}, exit: {}, actions: '{}'{}}}, ", at, step.isInitial,
                            step.parent != none && at == level.front(), step.parent != none && at == level.back(),
                            actions, step.children.empty() ? "" : ", kind: macro, " + contents(step.children, ", "));
        }
        text += "}" + separator + "transitions: [";
        for (const Transition& each : transitions) {
            if (steps[*each.from.begin()].parent == steps[level.front()].parent) {
                text += fmt::format(
                    "{{from: [{}], to: [{}], when: 'round(time) % {} == {}', exception: {}, history: {}{}}}, ",
                    names(each.from), names(each.to), each.period, each.phase, each.isException, each.entersHistory,
                    each.priority == none ? "" : fmt::format(", priority: {}", each.priority));
            }
        }
        return text + "]";
    }

    std::mt19937 random_;
};

class Interpreter {
public:
    explicit Interpreter(const RandomChart& chart) : chart_(chart) {
        for (const int root : chart.roots) {
            if (chart.steps[root].isInitial) {
                noteEntry(root);
            }
        }
        finishScan({});
    }

    void scan(int number) {
        std::set<int> leaving;
        std::set<int> aborted;
        std::set<int> resumed;
        entering_.clear();
        for (const Transition* transition : firing(number)) {
            for (const int step : transition->isException ? within(transition->from) : preceding(*transition)) {
                if (timers.contains(step)) {
                    leaving.insert(step);
                }
                if (timers.contains(step) && transition->isException) {
                    aborted.insert(step);
                }
            }
            for (const int step : transition->to) {
                if (transition->entersHistory && !chart_.steps[step].children.empty()) {
                    resumed.insert(step);
                } else {
                    noteEntry(step);
                }
            }
        }
        for (const int step : innerFirst(chart_.roots)) {
            if (leaving.contains(step)) {
                act(step, aborted.contains(step) ? 'A' : 'X');
            }
            if (aborted.contains(step)) {
                std::erase_if(history_[step] = within({step}), [&](int inner) { return !timers.contains(inner); });
            }
        }
        for (const int step : resumed) {
            entering_.insert(history_[step].begin(), history_[step].end());
        }
        finishScan(leaving);
    }

    std::map<int, int> timers; ///< Of the active steps.
    long log = 0;
    bool lamp = false;

private:
    void act(int step, char qualifier) { log = (log * 31 + 100L * step + qualifier) % modulus; }

    void noteEntry(int step) {
        entering_.insert(step);
        if (!chart_.steps[step].children.empty()) {
            noteEntry(chart_.steps[step].children.front());
        }
    }

    std::vector<int> innerFirst(const std::vector<int>& level) const {
        std::vector<int> order;
        for (const int step : level) {
            const std::vector<int> inner = innerFirst(chart_.steps[step].children);
            order.insert(order.end(), inner.begin(), inner.end());
            order.push_back(step);
        }
        return order;
    }

    /// The steps themselves too.
    std::set<int> within(const std::set<int>& steps) const {
        const std::vector<int> all = innerFirst({steps.begin(), steps.end()});
        return {all.begin(), all.end()};
    }

    std::set<int> preceding(const Transition& transition) const {
        std::set<int> steps = transition.from;
        for (int step : transition.from) {
            while (!transition.isException && !chart_.steps[step].children.empty()) {
                steps.insert(step = chart_.steps[step].children.back());
            }
        }
        return steps;
    }

    bool beats(const Transition& one, const Transition& other) const {
        const auto rank = [](const Transition& each) {
            return std::pair(!each.isException, each.priority == none ? 99 : each.priority);
        };
        const auto isShared = [&](int step) { return preceding(other).contains(step); };
        return rank(one) < rank(other) && std::ranges::any_of(preceding(one), isShared);
    }

    std::vector<const Transition*> firing(int number) const {
        std::vector<const Transition*> marked;
        for (const Transition& each : chart_.transitions) {
            if (number % each.period == each.phase &&
                std::ranges::all_of(preceding(each), [&](int step) { return timers.contains(step); })) {
                marked.push_back(&each);
            }
        }
        std::vector<const Transition*> winners = marked;
        std::erase_if(winners, [&](const Transition* each) {
            return std::ranges::any_of(marked, [&](const Transition* rival) { return beats(*rival, *each); });
        });
        std::vector<const Transition*> fired = winners;
        std::erase_if(fired, [&](const Transition* each) {
            return std::ranges::any_of(winners, [&](const Transition* outer) {
                return outer->isException && within(outer->from).contains(chart_.steps[*each->from.begin()].parent);
            });
        });
        return fired;
    }

    void finishScan(const std::set<int>& leaving) {
        const std::map<int, int> before = timers;
        for (const int step : entering_) {
            act(step, 'S');
            timers[step] = 0;
        }
        for (const int step : innerFirst(chart_.roots)) {
            const auto isActive = [&](int inner) { return timers.contains(inner); };
            if (entering_.contains(step) || !isActive(step)) {
                continue;
            }
            if (leaving.contains(step) && std::ranges::none_of(chart_.steps[step].children, isActive)) {
                timers.erase(step);
            } else {
                ++timers[step];
                act(step, 'P');
            }
        }
        for (const bool isNowActive : {false, true}) {
            for (const int step : innerFirst(chart_.roots)) {
                if (chart_.steps[step].hasLamp && timers.contains(step) == isNowActive &&
                    before.contains(step) != isNowActive) {
                    lamp = isNowActive;
                }
            }
        }
    }

    const RandomChart& chart_;
    std::set<int> entering_;
    std::map<int, std::set<int>> history_;
};

} // namespace

class RandomChartsTest : public QObject {
    Q_OBJECT

private slots:
    void runAsTheRulesSay() {
        QVERIFY(rc::check([] {
            constexpr int scans = 40;
            const RandomChart chart(*rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<unsigned>())));
            const Trial trial = runChart(chart.text(), scans);
            RC_LOG() << chart.text() << '\n' << trial.messages();
            RC_ASSERT(trial.status() == 0);
            Interpreter expected(chart);
            for (int scan = 0; scan <= scans; expected.scan(++scan)) {
                const auto found = [&](const std::string& column) { return std::lround(trial.at(column, scan + 0.5)); };
                RC_ASSERT(found("log") == expected.log);
                RC_ASSERT(found("lamp") == long{expected.lamp});
                for (int step = 0; step < std::ssize(chart.steps); ++step) {
                    const long timer = found(chart.path(step) + ".x") == 1 ? found(chart.path(step) + ".t") : none;
                    RC_ASSERT(timer == (expected.timers.contains(step) ? expected.timers.at(step) : none));
                }
            }
        }));
    }
};

WEIR_TEST(RandomChartsTest)
#include "random_charts_test.moc"
