// The part of the description from which a program is made: its storage, its routines as code, and the tables that a
// run needs.
#pragma once

#include "core/export/description/subject.h"
#include "core/export/templates/data.h"
#include "core/export/templates/language.h"

namespace weir::exports {

/// The subject must outlive the result. Throws an `Error` for what the language cannot say.
Data describeProgram(const Subject& subject, const Language& language);

/// Likewise for a class that is scanned. False unless the subject is a chart that does nothing between its scans.
Data describeController(const Subject& subject, const Language& language);

} // namespace weir::exports
