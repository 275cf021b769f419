// What can be told of a typed expression before the model is translated.
#pragma once

#include "core/model/members.h"
#include "gui/session/location.h"

#include <QStringList>

namespace weir::gui {

/// Throws an `Error` for the first name in it that the subject does not know, with the nearest spelling.
void requireKnownNames(const Subject& subject, const model::Expression& expression);

/// Throws an `Error` if the text is no expression, has an unknown name, or is a literal of another type than `target`.
void checkValue(const Subject& subject, const model::Member& target, const std::string& text);

/// The values to choose from, as the subject would write them: those of a Boolean or of an enumeration.
QStringList choicesFor(const Subject& subject, const model::Member& target);

/// The name by which the subject knows the class that the user means. Throws an `Error` if there is none.
std::string classNameFor(const Subject& subject, const QString& typed);

} // namespace weir::gui
