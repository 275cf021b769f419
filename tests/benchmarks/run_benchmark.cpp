// What each of the solver's means gains, as ratios of processor time within this one process.
// From the project's root: build/bin/run_benchmark
#include "core/notation/notations.h"
#include "core/study/model_choice.h"
#include "core/study/translation.h"

#include <fmt/core.h>

#include <cmath>
#include <ctime>

namespace {

using namespace weir;

class Discard : public study::RunObserver {
    void begin(const study::RunPlan& /*plan*/) override {}
    void row(double /*time*/, std::span<const double> /*values*/) override {}
    void print(double /*time*/, std::string_view /*line*/) override {}
};

double processorSeconds() {
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

struct Times {
    double translation = HUGE_VAL;
    double run = HUGE_VAL;
};

struct Variant {
    int size = 2000;
    solver::Method method = solver::Method::Automatic;
    kernel::Engine engine = kernel::Engine::Automatic;
    bool isRerun = false; ///< With another value of a parameter each time.
};

/// The best of three.
Times measure(study::Request request, const Variant& variant) {
    request.columns = {"y"};
    request.method = variant.method;
    request.last = variant.isRerun ? std::make_shared<study::LastTranslation>() : nullptr;
    Times best;
    for (int round = 0; round < 3; ++round) {
        request.settings = {fmt::format("N={}", variant.size), fmt::format("first=1.0{}", round + 1)};
        Diagnostics diagnostics;
        const double start = processorSeconds();
        const auto run = [&](study::Translation& translation) {
            const double translated = processorSeconds();
            translation.settings.engine = variant.engine;
            Discard discard;
            const study::Outcome outcome = simulate(translation, discard, diagnostics);
            best = {std::min(best.translation, translated - start),
                    std::min(best.run, processorSeconds() - translated)};
            return outcome;
        };
        if (withTranslation(request, diagnostics, {}, run, study::Reuse::AndKeep) != study::Outcome::Finished) {
            throw Error(diagnostics.all().front());
        }
    }
    return best;
}

void compare(const study::Request& request) {
    const Times usual = measure(request, {});
    fmt::print("{}, N = 2000: translation {:.3f} s, run {:.3f} s\n", request.model->fullName(), usual.translation,
               usual.run);
    const auto show = [](std::string_view name, double ratio) { fmt::print("  {:<34}{:6.2f}\n", name, ratio); };
    show("run, interpreted", measure(request, {.engine = kernel::Engine::Interpreter}).run / usual.run);
    show("run, BDF alone", measure(request, {.method = solver::Method::Bdf}).run / usual.run);
    show("translation for another value", measure(request, {.isRerun = true}).translation / usual.translation);
    const Times large = measure(request, {.size = 20'000});
    show("translation, ten times the size", large.translation / usual.translation);
    show("run, ten times the size", large.run / usual.run);
}

} // namespace

int main() {
    try {
        model::Store store = notation::makeStore();
        const model::DocumentPtr file = store.document(store.open("tests/benchmarks/Plants.mo"));
        const model::SnapshotPtr snapshot = store.snapshot();
        for (const char* name : {"Train", "Tube"}) {
            compare({snapshot, &study::chooseModel(*snapshot, file.get(), name)});
        }
    } catch (const Error& error) {
        std::fputs(render(error.diagnostic()).c_str(), stderr);
        return 1;
    }
}
