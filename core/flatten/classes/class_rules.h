// What each kind of class may hold and extend (Modelica 3.6, sections 4.7, 7.1.3 and 12.2).
#pragma once

#include "core/base/diagnostic.h"
#include "core/model/class.h"

namespace weir::flatten {

/// Classes of other notations share Modelica's semantics, but not its restrictions on style.
inline bool isStrict(const model::Class& definition) {
    return definition.nameClash == model::NameClash::MustAgree;
}

/// The user's word for the kind: "model", "terminal", ...
std::string_view describe(model::ClassKind kind);

bool mayExtend(model::ClassKind kind, model::ClassKind superclassKind);

/// Reports what can be seen to be wrong from the class's own text.
void checkClassRules(const model::Class& definition, Diagnostics& diagnostics);

} // namespace weir::flatten
