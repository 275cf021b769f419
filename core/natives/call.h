// One call of a native function, with checked access to its arguments: any model can declare such a call as it likes.
#pragma once

#include "core/natives/natives.h"

namespace weir::natives {

/// Each function throws a `Failure` if the argument at that position is not of the kind asked for.
class Call {
public:
    Call(Context& context, std::span<const Argument> arguments) : context_(context), arguments_(arguments) {}

    Context& context() const { return context_; }
    std::size_t argumentCount() const { return arguments_.size(); }
    const Argument& argument(std::size_t position) const { return arguments_[position]; }

    double& number(std::size_t position) const { return numbers(position, 1).front(); }
    /// The first `count` elements.
    std::span<double> numbers(std::size_t position, std::size_t count) const;
    int integer(std::size_t position) const;
    /// An integer that is not negative.
    std::size_t size(std::size_t position) const;
    bool flag(std::size_t position) const { return number(position) != 0; }
    const std::string& text(std::size_t position) const;
    void setText(std::size_t position, std::string_view text) const { number(position) = context_.handleOf(text); }
    double& result() const { return number(arguments_.size() - 1); }

    template <typename Kind>
    const Kind& object(std::size_t position) const {
        const auto* const found = dynamic_cast<const Kind*>(&context_.object(number(position)));
        if (found == nullptr) {
            refuse(position);
        }
        return *found;
    }

    void print(std::string_view line) const;

private:
    [[noreturn]] static void refuse(std::size_t position);

    Context& context_;
    std::span<const Argument> arguments_;
};

using Registry = std::unordered_map<std::string_view, Native>;

template <void (*body)(const Call&)>
constexpr Native anywhere(std::size_t argumentCount) {
    return {[](Context& context, std::span<const Argument> arguments) { body({context, arguments}); }, argumentCount};
}

template <void (*body)(const Call&)>
constexpr Native inRun(std::size_t argumentCount) {
    return {anywhere<body>(argumentCount).function, argumentCount, true};
}

// Each is defined in the file of that name.

void addStrings(Registry& registry);
void addStreams(Registry& registry);
void addTables(Registry& registry);
void addRandomNumbers(Registry& registry);
void addFourierTransform(Registry& registry);
void addLapack(Registry& registry);

} // namespace weir::natives
