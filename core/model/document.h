// One file, read: its text and the classes that the text defines.
#pragma once

#include "core/base/diagnostic.h"
#include "core/model/class.h"

namespace weir::model {

/// Another file whose classes this one sees, by a path relative to this one.
struct Use {
    std::string path;
    SourceRange range;
    /// MDL's `include`: the two files share their classes as if they were one text, in which a later definition
    /// replaces an earlier one.
    bool isInclusion = false;
};

/// Reading never fails as a whole: what could not be read is among the problems.
struct Document {
    std::shared_ptr<const SourceFile> source;
    NamePath within; ///< The package that the classes belong to; empty at the top level.
    std::vector<Use> uses;
    std::vector<ClassPtr> classes;
    std::vector<Diagnostic> problems;
    /// What the notation keeps of its reading, so that an edit need not parse the text again. May be null.
    std::shared_ptr<const void> syntax;
};

using DocumentPtr = std::shared_ptr<const Document>;

} // namespace weir::model
