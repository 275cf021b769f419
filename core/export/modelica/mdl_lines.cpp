#include "core/export/modelica/mdl_lines.h"

#include "core/export/modelica/graphics.h"

namespace weir::exports::modelica {
namespace {

using namespace model;

/// No link that is left after the lowering is exclusive, so that marks the ones which are put back.
bool wasPutBack(const Equation& equation) {
    const auto* link = std::get_if<Link>(&equation.node);
    return link != nullptr && link->isExclusive;
}

} // namespace

Bundle withMdlLinksPutBack(const Bundle& bundle, const Bundle& written) {
    return bundle.changed([&](const ClassEntry& entry, Class& definition) {
        const ClassEntry* original = written.namesakeOf(entry);
        if (original != nullptr && original->definition->entity) {
            for (const LinkMember& each : linksOf(*written.snapshot(), *original)) {
                definition.equations.push_back({Link{each.link->ends, each.link->route, true}});
            }
        }
    });
}

Bundle withMdlLinksAsGraphics(const Bundle& bundle) {
    return bundle.changed([](const ClassEntry& /*entry*/, Class& definition) {
        for (const Equation& equation : definition.equations) {
            if (wasPutBack(equation)) {
                keepLine(equation, definition);
            }
        }
        std::erase_if(definition.equations, wasPutBack);
    });
}

} // namespace weir::exports::modelica
