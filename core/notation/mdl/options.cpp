#include "core/notation/mdl/options.h"

#include "core/base/limits.h"
#include "core/base/suggestion.h"
#include "core/model/expression_text.h"
#include "core/notation/mdl/formula_parser.h"

#include <fmt/format.h>

#include <algorithm>

namespace weir::notation::mdl {

bool isKeptOption(std::string_view option) {
    return std::ranges::any_of(keptPrefixes, [&](std::string_view prefix) { return option.starts_with(prefix); });
}

std::string_view optionFor(Name attribute) {
    return attribute == "start"  ? "value"
           : attribute == "min"  ? "minimum"
           : attribute == "max"  ? "maximum"
           : attribute == "unit" ? "unit"
                                 : "";
}

const Excerpt& excerptIn(const Form& form) {
    if (form.isList()) {
        throw Error(form.range, "a string is needed here, and not a list");
    }
    return form.content;
}

std::string textIn(const Form& form) {
    return excerptIn(form).text;
}

double numberIn(const Form& form) {
    const std::optional<double> number = model::literalNumber(*parseValue(excerptIn(form)));
    if (!number) {
        throw Error(form.range, "a number is needed here");
    }
    return *number;
}

bool flagIn(const Form& form) {
    constexpr std::array<std::string_view, 6> words{"yes", "no", "true", "false", "t", "nil"};
    return !form.isNil() && wordIn(form, words) % 2 == 0;
}

std::size_t wordIn(const Form& form, std::span<const std::string_view> words) {
    const std::string word = usualName(textIn(form));
    const auto found = std::ranges::find(words, word);
    if (found == words.end()) {
        throw Error({Severity::Invalid, fmt::format("'{}' is none of {}", form.text(), fmt::join(words, ", ")),
                     form.range, didYouMean(word, std::vector<std::string>(words.begin(), words.end()))});
    }
    return static_cast<std::size_t>(found - words.begin());
}

std::span<const Form> itemsIn(const Form& form) {
    return form.isList() || form.isNil() ? std::span(form.items) : std::span(&form, 1);
}

Options::Options(std::span<const Form> items, std::string what, std::vector<Diagnostic>& faults)
    : what_(std::move(what)), faults_(faults) {
    attempt([&] {
        for (std::size_t at = 0; at < items.size(); at += 2) {
            const Form& key = items[at];
            if (!key.isOption()) {
                throw Error(key.range, "an option is needed here, which begins with a colon");
            }
            const std::string name = usualName(key.text());
            // A word with a colon may be a value, as in `:report :all`, unless its own value follows.
            const bool hasValue = at + 1 < items.size() &&
                                  (!items[at + 1].isOption() || at + 2 == items.size() || items[at + 2].isOption());
            if (!hasValue) {
                throw Error(key.range, fmt::format("the option {} has no value", key.text()));
            }
            if (std::ranges::count(options_, name, &Option::name) > 0) {
                throw Error(key.range, fmt::format("the option {} is given twice", key.text()));
            }
            options_.push_back({name, &key});
        }
    });
}

void Options::attempt(const std::function<void()>& work) {
    try {
        work();
    } catch (const Error& error) {
        if (faults_.size() < limits::messages) {
            faults_.push_back(error.diagnostic());
        }
    }
}

void Options::with(std::string_view option, const std::function<void(const Form&)>& work) {
    known_.push_back(option);
    if (const auto found = std::ranges::find(options_, option, &Option::name); found != options_.end()) {
        found->isKnown = true;
        attempt([&] { work(*(found->key + 1)); });
    }
}

void Options::eachItem(std::string_view option, const std::function<void(const Form&)>& work) {
    with(option, [&](const Form& list) {
        for (const Form& item : itemsIn(list)) {
            attempt([&] { work(item); });
        }
    });
}

void Options::withRest(std::string_view prefix, const std::function<void(const std::string&, const Form&)>& work) {
    for (Option& option : options_) {
        if (!option.isKnown && option.name.starts_with(prefix)) {
            option.isKnown = true;
            attempt([&] { work(option.name, *(option.key + 1)); });
        }
    }
}

void Options::finish() {
    for (const Option& option : options_) {
        if (!option.isKnown) {
            attempt([&] {
                const std::string_view written = option.key->range.text();
                throw Error({Severity::Invalid,
                             fmt::format("{} has no option '{}'", what_, written.empty() ? option.name : written),
                             option.key->range,
                             didYouMean(option.name, std::vector<std::string>(known_.begin(), known_.end()))});
            });
        }
    }
}

} // namespace weir::notation::mdl
