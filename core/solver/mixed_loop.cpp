#include "core/solver/mixed_loop.h"

#include "core/flat/printing.h"

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

namespace weir::solver {
namespace {

using Guess = std::vector<double>;

/// Takes the result of each guess as the next. When that goes round in circles it changes one value at a time
/// (Murty's rule, which ends for any network of passive switches), and at last tries the neighbours of all it has seen.
class GuessSearch {
public:
    GuessSearch(kernel::Machine& machine, const kernel::MixedLoop& loop)
        : machine_(machine), loop_(loop), variables_(loop.source->iterated), effectCount_(machine.effects.size()),
          first_(present()) {}

    bool run() {
        if (iterate()) {
            return true;
        }
        // Values that are right at their thresholds may agree with no guess until the band is widened.
        // It stays wide until the next event, or that one would come at once.
        const double hysteresis = machine_.hysteresis;
        for (const double wider : {hysteresis, 1e2, 1e4, 1e6}) {
            machine_.hysteresis = wider;
            if (wider >= hysteresis && explore()) {
                return true;
            }
        }
        machine_.hysteresis = hysteresis;
        return fail();
    }

private:
    Guess present() const {
        Guess values(variables_.size());
        std::transform(variables_.begin(), variables_.end(), values.begin(),
                       [&](flat::VariableId id) { return machine_[id]; });
        return values;
    }

    void impose(const Guess& guess) {
        for (std::size_t index = 0; index < guess.size(); ++index) {
            machine_[variables_[index]] = guess[index];
        }
    }

    /// What follows from the guess, or nothing on a fault.
    std::optional<Guess> resultOf(const Guess& guess) {
        impose(guess);
        machine_.effects.resize(effectCount_);
        if (machine_.run(loop_.body)) {
            return present();
        }
        if (!firstFault_) {
            firstFault_ = machine_.fault;
        }
        return std::nullopt;
    }

    static bool agree(const Guess& a, const Guess& b) { return std::equal(a.begin(), a.end(), b.begin(), isSame); }

    bool iterate() {
        Guess guess = first_;
        Guess earlier;
        for (std::size_t round = 0; round < 20 + 2 * variables_.size(); ++round) {
            std::optional<Guess> result = resultOf(guess);
            if (!result || agree(*result, guess)) {
                return result.has_value();
            }
            if (round > 0 && agree(*result, earlier)) {
                break;
            }
            earlier = std::exchange(guess, std::move(*result));
        }
        return false;
    }

    bool explore() {
        const std::size_t mostTries =
            std::clamp<std::size_t>(4'000'000 / (variables_.size() * variables_.size()), 4, 2000);
        const flat::Model& model = machine_.program().system->dae.model;
        std::set<std::string> tried;
        std::deque<Guess> pending{first_};
        while (!pending.empty() && tried.size() < mostTries) {
            const Guess guess = std::move(pending.front());
            pending.pop_front();
            if (!tried.emplace(reinterpret_cast<const char*>(guess.data()), guess.size() * sizeof(double)).second) {
                continue;
            }
            const std::optional<Guess> result = resultOf(guess);
            if (result && agree(*result, guess)) {
                return true;
            }
            for (std::size_t index = guess.size(); index-- > 0;) {
                if (result && !isSame((*result)[index], guess[index])) {
                    pending.emplace_front(guess)[index] = (*result)[index];
                    restless_.insert(variables_[index]);
                } else if (model.variables[variables_[index]].type == flat::Type::Boolean) {
                    pending.emplace_back(guess)[index] = 1 - guess[index];
                }
            }
        }
        return false;
    }

    bool fail() {
        impose(first_);
        if (firstFault_) {
            return machine_.fail(std::move(*firstFault_));
        }
        const analysis::Dae& dae = machine_.program().system->dae;
        const std::vector<flat::VariableId> culprits(restless_.begin(), restless_.end());
        return machine_.fail(
            analysis::diagnosticAt(dae.model, dae.originOf(culprits.front()),
                                   "these conditions and the values that depend on them agree in no combination: " +
                                       flat::listed(dae.model, culprits),
                                   Severity::RunFailed));
    }

    kernel::Machine& machine_;
    const kernel::MixedLoop& loop_;
    const std::vector<flat::VariableId>& variables_;
    std::size_t effectCount_;
    Guess first_;
    std::optional<Diagnostic> firstFault_;
    std::set<flat::VariableId> restless_;
};

} // namespace

bool settleMixedLoop(kernel::Machine& machine, const kernel::MixedLoop& loop) {
    return GuessSearch(machine, loop).run();
}

} // namespace weir::solver
