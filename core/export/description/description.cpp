#include "core/export/description/description.h"

#include "core/export/description/listing.h"
#include "core/export/description/program_data.h"
#include "core/export/program/identifiers.h"

#include <fmt/format.h>

namespace weir::exports {

Data describe(const Subject& subject, const Language& language) {
    const analysis::System& system = *subject.system;
    const std::string& name = system.dae.model.name;
    const auto number = [&](double value) {
        return Data::deferred([&language, value] { return Code{language.literal(value).text}; });
    };
    const Data model = Data::record({{"name", name},
                                     {"identifier", Code{Identifiers(language).add(name)}},
                                     {"doc", subject.doc},
                                     {"is_chart", subject.isChart},
                                     {"variable_count", Data::count(system.counts.variables)},
                                     {"equation_count", Data::count(system.counts.equations)},
                                     {"state_count", Data::count(system.counts.states)}});
    const Data experiment = Data::record({{"start", number(subject.plan.start)},
                                          {"stop", number(subject.plan.stop)},
                                          {"interval", number(subject.plan.interval)},
                                          {"is_interval_stated", subject.isIntervalStated},
                                          {"tolerance", number(subject.plan.tolerance)},
                                          {"columns", fmt::format("{}", fmt::join(subject.columns, ","))}});
    return Data::record(listingOf(system, language))
        .with({{"model", model},
               {"experiment", experiment},
               {"program", Data::deferred([&] { return describeProgram(subject, language); })},
               {"controller", Data::deferred([&] { return describeController(subject, language); })}});
}

} // namespace weir::exports
