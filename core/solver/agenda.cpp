#include "core/solver/agenda.h"

#include "core/solver/intervention.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace weir::solver {

double slackAt(double time) {
    return 16 * std::numeric_limits<double>::epsilon() * std::abs(time);
}

void Agenda::start() {
    const kernel::Machine& machine = instance_.machine();
    const analysis::Dae& dae = instance_.system().dae;
    const double now = machine.time();
    for (const kernel::Sample& sample : instance_.program().samples) {
        const double start = machine[sample.start];
        const double interval = machine[sample.interval];
        if (!(interval > 0)) {
            instance_.fail(analysis::diagnosticAt(
                dae.model, dae.originOf(sample.variable),
                fmt::format("the interval of a sample must be above zero, and is {:.6g}", interval)));
        }
        const double count = std::ceil((now - slackAt(std::max(std::abs(now), std::abs(start))) - start) / interval);
        tickers_.push_back({sample.variable, start, interval, std::max(count, 0.0)});
    }
    if (intervention_ != nullptr) {
        intervention_->attach(instance_.machine());
    }
}

Agenda::Next Agenda::next() const {
    const kernel::Machine& machine = instance_.machine();
    const auto forEachTime = [&](const auto& visit) {
        visit(instance_.nextBreak(), true);
        for (const kernel::Register instant : instance_.program().instants) {
            if (machine[instant] > machine.time()) {
                visit(machine[instant], true);
            }
        }
        for (const Ticker& ticker : tickers_) {
            visit(ticker.next(), false);
        }
    };
    Next earliest{HUGE_VAL, HUGE_VAL};
    forEachTime([&](double time, bool isFirm) {
        earliest = {std::min(earliest.any, time), isFirm ? std::min(earliest.firm, time) : earliest.firm};
    });
    Next latest = earliest;
    forEachTime([&](double time, bool /*isFirm*/) {
        latest.any = time <= earliest.any + slackAt(earliest.any) ? std::max(latest.any, time) : latest.any;
        latest.firm = time <= earliest.firm + slackAt(earliest.firm) ? std::max(latest.firm, time) : latest.firm;
    });
    return latest;
}

bool Agenda::raiseSamples() {
    kernel::Machine& machine = instance_.machine();
    const double now = machine.time() + slackAt(machine.time());
    due_.clear();
    for (Ticker& ticker : tickers_) {
        if (ticker.next() > now) {
            continue;
        }
        machine[ticker.variable] = 1;
        due_.push_back(ticker.variable);
        ++ticker.count;
        if (ticker.next() <= now) {
            const analysis::Dae& dae = instance_.system().dae;
            instance_.fail(analysis::diagnosticAt(
                dae.model, dae.originOf(ticker.variable),
                fmt::format("the sample interval {:.6g} is lost in the rounding of time", ticker.interval)));
        }
    }
    if (intervention_ != nullptr && !due_.empty()) {
        intervention_->beforeSamples(due_);
    }
    return !due_.empty();
}

void Agenda::lowerSamples() {
    for (const Ticker& ticker : tickers_) {
        instance_.machine()[ticker.variable] = 0;
    }
}

} // namespace weir::solver
