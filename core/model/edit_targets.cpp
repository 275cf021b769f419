#include "core/model/edit_targets.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::model {
namespace {

void collectLinks(std::span<const Equation> equations, std::vector<const Link*>& links) {
    for (const Equation& equation : equations) {
        if (const auto* link = std::get_if<Link>(&equation.node)) {
            links.push_back(link);
        } else if (const auto* loop = std::get_if<For<Equation>>(&equation.node)) {
            collectLinks(loop->body, links);
        } else if (const auto* choice = std::get_if<If<Equation>>(&equation.node)) {
            for (const Branch<Equation>& branch : choice->branches) {
                collectLinks(branch.body, links);
            }
            collectLinks(choice->otherwise, links);
        }
    }
}

} // namespace

std::span<const Name> pathWithin(const Document& document, std::span<const Name> fullName) {
    const NamePath& within = document.within;
    const bool hasPackage =
        fullName.size() > within.size() && std::equal(within.begin(), within.end(), fullName.begin());
    return fullName.subspan(hasPackage ? within.size() : 0);
}

const Class& classIn(const Document& document, std::span<const Name> fullName) {
    const Class* found = nullptr;
    for (const Name name : pathWithin(document, fullName)) {
        const std::vector<ClassPtr>& classes = found != nullptr ? found->classes : document.classes;
        const auto next = std::ranges::find(classes, name, &Class::name);
        found = next != classes.end() ? next->get() : nullptr;
        if (found == nullptr) {
            break;
        }
    }
    if (found == nullptr) {
        throw Error(Place(document.source->path()), fmt::format("the file has no class named '{}'", dotted(fullName)));
    }
    return *found;
}

const Component& componentIn(const Class& definition, Name name) {
    const auto found = std::ranges::find(definition.components, name, &Component::name);
    if (found == definition.components.end()) {
        throw Error(definition.nameRange,
                    fmt::format("{} does not declare '{}' itself", definition.name.text(), name.text()));
    }
    return *found;
}

std::vector<const Link*> linksWithin(const Equation& equation) {
    std::vector<const Link*> links;
    collectLinks({&equation, 1}, links);
    return links;
}

const Link& onlyLinkOf(const Equation& equation) {
    const std::vector<const Link*> links = linksWithin(equation);
    if (links.size() != 1) {
        throw Error(equation.range, "this is not a single link, so it can be changed only in the text");
    }
    return *links.front();
}

} // namespace weir::model
