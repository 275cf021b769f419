#include "core/analysis/units/unit_system.h"

#include <udunits2.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace weir::analysis {
namespace {

/// Modelica's symbols that UDUNITS-2 lacks, or gives another meaning.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> synonyms{{
    {"deg", "arc_degree"},
    {"rev", "turn"},
    {"var", "W"},
    {"kvar", "kW"},
    {"Mvar", "MW"},
    {"degRk", "degR"},
    {"pH", "(1)"},
}};

std::string inUdunitsWords(std::string_view text) {
    constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
    std::string result;
    while (!text.empty()) {
        const std::string_view word = text.substr(0, std::max<std::size_t>(text.find_first_not_of(letters), 1));
        const auto* const synonym =
            std::find_if(synonyms.begin(), synonyms.end(), [&](const auto& each) { return each.first == word; });
        result += synonym != synonyms.end() ? synonym->second : word;
        text.remove_prefix(word.size());
    }
    return result;
}

std::string definitionOf(const ut_unit* unit) {
    std::array<char, 256> text{};
    const int length = ut_format(unit, text.data(), text.size(), UT_ASCII | UT_DEFINITION);
    return length > 0 && length < std::ssize(text) ? text.data() : "";
}

std::mutex& libraryMutex() {
    static std::mutex mutex;
    return mutex;
}

ut_system* readSystem() {
    ut_set_error_message_handler(ut_ignore);
    return ut_read_xml(nullptr);
}

} // namespace

UnitSystem::UnitSystem() : lock_(libraryMutex()), system_(readSystem(), ut_free_system) {}

UnitId UnitSystem::parse(Name text) {
    constexpr std::size_t longest = 100;
    if (!system_ || text.empty() || text.text().size() > longest) {
        return {};
    }
    const auto [known, isNew] = parsed_.try_emplace(text);
    if (isNew) {
        known->second = adopt(ut_parse(system_.get(), inUdunitsWords(text.text()).c_str(), UT_UTF8), text.text());
    }
    return known->second;
}

UnitId UnitSystem::product(UnitId left, UnitId right) {
    if (!left || !right) {
        return {};
    }
    const auto [known, isNew] = products_.try_emplace({left, right});
    if (isNew) {
        known->second = adopt(ut_multiply(units_[left].handle.get(), units_[right].handle.get()));
    }
    return known->second;
}

UnitId UnitSystem::power(UnitId base, double exponent) {
    constexpr double largest = 20;
    if (!base || !(std::abs(exponent) <= largest)) {
        return {};
    }
    const auto [known, isNew] = powers_.try_emplace({base, exponent});
    for (int root = 1; isNew && root <= 4; ++root) {
        if (const double whole = std::round(exponent * root); std::abs(exponent * root - whole) < 1e-12) {
            const Handle raised(ut_raise(units_[base].handle.get(), static_cast<int>(whole)), ut_free);
            known->second = raised ? adopt(ut_root(raised.get(), root)) : UnitId();
            break;
        }
    }
    return known->second;
}

bool UnitSystem::agree(UnitId left, UnitId right) {
    if (!left || !right || left == right) {
        return true;
    }
    const auto [known, isNew] = agreements_.try_emplace({left, right});
    if (isNew) {
        // By their ratio, since UDUNITS-2 also converts a unit to its reciprocal, and a ratio has no offset.
        const Handle ratio(ut_divide(units_[left].handle.get(), units_[right].handle.get()), ut_free);
        const Handle one(ut_get_dimensionless_unit_one(system_.get()), ut_free);
        const std::unique_ptr<cv_converter, void (*)(cv_converter*)> converter(
            ratio ? ut_get_converter(ratio.get(), one.get()) : nullptr, cv_free);
        known->second = !ratio || (converter && std::abs(cv_convert_double(converter.get(), 1) - 1) < 1e-9);
    }
    return known->second;
}

std::string UnitSystem::nameOf(UnitId unit) const {
    return units_[unit].name;
}

UnitId UnitSystem::adopt(ut_unit* unit, const std::string& spelling) {
    Handle handle(unit, ut_free);
    const std::string definition = handle ? definitionOf(unit) : "";
    if (definition.empty()) {
        return {};
    }
    // Each spelling is a unit of its own, so that a message says N.m where the model does, and not J.
    const auto [known, isNew] = byDefinition_.try_emplace(definition, UnitId(units_.size()));
    return isNew || !spelling.empty() ? units_.add({std::move(handle), spelling.empty() ? definition : spelling})
                                      : known->second;
}

} // namespace weir::analysis
