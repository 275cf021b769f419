// Weir's own implementations of the external functions that the Modelica Standard Library calls.
// Flattening calls them on constants, and a run on its values.
#pragma once

#include "core/flat/expression.h"

#include <deque>
#include <functional>
#include <memory>
#include <stdexcept>

namespace weir::natives {

/// What an external function's constructor makes, such as a table.
class Object {
public:
    virtual ~Object() = default;
};

/// The strings and objects of one translation or one run, which values refer to by handle.
class Context {
public:
    Context() { handleOf(""); }

    /// Equal strings have equal handles, and that of the empty string is 0.
    double handleOf(std::string_view text) {
        const auto found = handles_.find(text);
        if (found != handles_.end()) {
            return found->second;
        }
        const auto handle = static_cast<double>(texts_.size());
        handles_.emplace(texts_.emplace_back(text), handle);
        return handle;
    }
    const std::string& text(double handle) const { return texts_.at(static_cast<std::size_t>(handle)); }

    /// Handles of objects count from 1.
    double adopt(std::unique_ptr<Object> object) {
        objects_.push_back(std::move(object));
        return static_cast<double>(objects_.size());
    }
    Object& object(double handle) const { return *objects_.at(static_cast<std::size_t>(handle) - 1); }

    /// The one object of this class that the natives share between their calls. It is made when first asked for.
    template <typename State>
    State& shared() {
        for (const std::unique_ptr<Object>& each : shared_) {
            if (auto* const state = dynamic_cast<State*>(each.get())) {
                return *state;
            }
        }
        return static_cast<State&>(*shared_.emplace_back(std::make_unique<State>()));
    }

    /// Takes each line that the model prints. Unset, the lines are dropped.
    std::function<void(std::string_view)> print;

private:
    std::deque<std::string> texts_;
    std::unordered_map<std::string_view, double> handles_;
    std::vector<std::unique_ptr<Object>> objects_;
    std::vector<std::unique_ptr<Object>> shared_;
};

/// A scalar or an array, last index fastest, read and written in place.
struct Argument {
    flat::Type type = flat::Type::Real;
    std::span<const int> shape;
    std::span<double> values;
};

/// Thrown by a native function for a fault in what it was given. The caller adds the place.
class Failure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The arguments are those of the external call, in order, and then its result if it has one.
using Function = void (*)(Context&, std::span<const Argument>);

struct Native {
    Function function = nullptr;
    std::size_t argumentCount = 0; ///< With the result.
    /// It prints, makes or uses an Object, or keeps state. So it is called only in a run, never while flattening.
    bool needsRun = false;
};

/// By the name in the external call, such as `ModelicaStrings_length`. Null if Weir has none.
const Native* find(std::string_view name);

} // namespace weir::natives
