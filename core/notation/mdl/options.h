// Takes typed values from MDL's forms, and goes on after a fault so that one pass finds them all.
#pragma once

#include "core/model/entity.h"
#include "core/notation/mdl/forms.h"

#include <functional>

namespace weir::notation::mdl {

/// The option of a container that lists its slots of each kind, in the order of `EntityKind`.
constexpr std::array<std::string_view, 5> slotLists{"modules", "terminals", "variables", "equations", "links"};
constexpr std::array<std::string_view, 4> sideWords{"left", "right", "top", "bottom"};
constexpr std::array<std::string_view, 11> colourWords{"black",  "blue", "cyan", "gray",  "green", "magenta",
                                                       "orange", "pink", "red",  "white", "yellow"};

constexpr std::string_view listOf(model::EntityKind kind) {
    return slotLists[static_cast<std::size_t>(kind)];
}

/// The beginnings of the options that are kept and have no effect, unless they have been asked for by name.
constexpr std::array<std::string_view, 4> keptPrefixes{"diva-", "model-name", "geometry-", "abstract"};

bool isKeptOption(std::string_view option);

/// The option for an attribute such as `start` or `min`; empty for any other name.
std::string_view optionFor(Name attribute);

// Each of these throws an `Error` if the form is something else. A bare word serves as well as a string.

const Excerpt& excerptIn(const Form& form);
std::string textIn(const Form& form);
double numberIn(const Form& form);
bool flagIn(const Form& form);
/// The place of the word among `words`.
std::size_t wordIn(const Form& form, std::span<const std::string_view> words);
/// Anything but a list is a list of one.
std::span<const Form> itemsIn(const Form& form);

/// The options of a command, a slot or an index. Those that are asked for are the ones that are known.
class Options {
public:
    /// `what` is such as "a variable".
    Options(std::span<const Form> items, std::string what, std::vector<Diagnostic>& faults);

    /// Calls `work` with the option's value, if it is there.
    void with(std::string_view option, const std::function<void(const Form&)>& work);
    void eachItem(std::string_view option, const std::function<void(const Form&)>& work);
    /// Calls `work` for each option not asked for so far whose name begins so.
    void withRest(std::string_view prefix, const std::function<void(const std::string&, const Form&)>& work);
    /// Records what `work` throws.
    void attempt(const std::function<void()>& work);
    /// Reports the options that were never asked for.
    void finish();

private:
    struct Option {
        std::string name;
        const Form* key = nullptr;
        bool isKnown = false;
    };

    std::string what_;
    std::vector<Diagnostic>& faults_;
    std::vector<Option> options_;
    std::vector<std::string_view> known_;
};

} // namespace weir::notation::mdl
