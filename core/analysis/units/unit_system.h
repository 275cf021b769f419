// Arithmetic on units, by UDUNITS-2.
#pragma once

#include "core/base/index.h"
#include "core/base/name.h"

#include <map>
#include <memory>
#include <mutex>
#include <unordered_map>

struct ut_system;
union ut_unit;

namespace weir::analysis {

/// No unit stands for one that is not known. Every result is then unknown too.
using UnitId = Index<struct UnitTag>;

/// UDUNITS-2 has state of its own, so a second system waits until the first is gone. Each result is computed once.
class UnitSystem {
public:
    UnitSystem();

    /// From Modelica's syntax, such as `kg.m2/s2`. Unknown if it has a symbol that UDUNITS-2 lacks.
    UnitId parse(Name text);
    UnitId product(UnitId left, UnitId right);
    UnitId quotient(UnitId left, UnitId right) { return product(left, power(right, -1)); }
    /// Unknown unless every exponent of the result is whole.
    UnitId power(UnitId base, double exponent);

    /// An unknown unit agrees with any. Angles count as numbers, and degrees Celsius as kelvins.
    bool agree(UnitId left, UnitId right);
    /// As the model spells it, if it does anywhere.
    std::string nameOf(UnitId unit) const;

private:
    using Handle = std::unique_ptr<ut_unit, void (*)(ut_unit*)>;

    struct Unit {
        Handle handle;
        std::string name;
    };

    UnitId adopt(ut_unit* unit, const std::string& spelling = {});

    std::unique_lock<std::mutex> lock_;
    std::unique_ptr<ut_system, void (*)(ut_system*)> system_;
    IndexedVector<UnitId, Unit> units_;
    std::unordered_map<std::string, UnitId> byDefinition_;
    std::unordered_map<Name, UnitId> parsed_;
    std::map<std::pair<UnitId, UnitId>, UnitId> products_;
    std::map<std::pair<UnitId, double>, UnitId> powers_;
    std::map<std::pair<UnitId, UnitId>, bool> agreements_;
};

} // namespace weir::analysis
