#include "core/flatten/functions/resources.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/expressions/constants.h"

#include <algorithm>
#include <cctype>

namespace weir::flatten {
namespace {

bool removeScheme(std::string_view& address, std::string_view scheme) {
    const bool has =
        std::ranges::equal(address.substr(0, scheme.size()), scheme, [](unsigned char one, unsigned char other) {
            return std::tolower(one) == std::tolower(other);
        });
    address.remove_prefix(has ? scheme.size() : 0);
    return has;
}

} // namespace

bool isResourceLoader(const Signature& signature) {
    const Frame* body = signature.bodyFrame;
    return body != nullptr && body->definition().name == "loadResource" && signature.inputs.size() == 1 &&
           fullName(*body->body) == "ModelicaServices.ExternalReferences.loadResource";
}

Value locateResource(const Site& site, const Value& address) {
    std::string_view rest =
        site.algebra().textOf(requireConstant(site.translation, address, site.range, "the address of a resource"));
    if (!removeScheme(rest, "modelica://")) {
        removeScheme(rest, "file://");
        return site.algebra().text(rest);
    }
    const std::size_t slash = std::min(rest.find('/'), rest.size());
    const model::TypeName name{splitDotted(rest.substr(0, slash)), true, site.range};
    const std::string& file =
        lookUpClass(site.translation, scopeIn(*site.environment.frame), name).document->source->path();
    const std::size_t folderEnd = file.rfind('/');
    return site.algebra().text(
        (folderEnd == std::string::npos ? "." : file.substr(0, folderEnd)).append(rest.substr(slash)));
}

} // namespace weir::flatten
