#include "core/flatten/classes/lower_bounds.h"

#include "core/base/limits.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/model/entity.h"

#include <cmath>

namespace weir::flatten {
namespace {

const model::Expression* writtenBound(const model::Component& component, std::size_t position) {
    if (component.entity) {
        const std::vector<model::IndexRange>& indices = component.entity->indices;
        return position < indices.size() ? indices[position].lower.get() : nullptr;
    }
    const model::Modifier* kept = component.annotation.find("__Weir_first");
    const auto* bounds = kept != nullptr && kept->value ? kept->value->as<model::ArrayConstructor>() : nullptr;
    return bounds != nullptr && position < bounds->elements.size() ? bounds->elements[position].get() : nullptr;
}

} // namespace

void findLowerBound(Translation& translation, const Member& member, std::size_t position, Dimension& dimension) {
    const model::Expression* written = writtenBound(*member.declaration, position);
    if (written == nullptr) {
        return;
    }
    const Value bound = evaluateScalar(translation, {member.frame}, *written, integerType, "a lower bound");
    const double first = requireConstant(translation, bound, written->range, "a lower bound").number;
    if (std::abs(first) > limits::arrayElements) {
        fail(written->range, "this lower bound passes the limit of {}", limits::arrayElements);
    }
    dimension.firstName = static_cast<int>(first);
    dimension.firstSubscript = member.declaration->entity ? dimension.firstName : 1;
}

} // namespace weir::flatten
