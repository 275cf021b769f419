// How the model's names, numbers, units and documentation are written in the window.
#pragma once

#include "core/base/name.h"

#include <QString>

namespace weir::gui {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline QString toQt(Name name) {
    return toQt(name.text());
}

inline Name toName(const QString& text) {
    return Name(text.toStdString());
}

/// `m3/s` as `m³/s`; nothing for the unit 1.
QString unitText(std::string_view unit);

/// With at most so many significant digits, and a true minus sign.
QString numberText(double value, int digits = 6);

/// A number of steady width for a display that changes many times a second, with its unit.
QString readingText(double value, std::string_view unit);

/// A message of the compiler's with its first letter raised.
QString sentence(std::string_view message);

/// The first line of a class's documentation.
QString summaryOf(std::string_view doc);

/// Documentation as rich text: empty lines part paragraphs, and indented lines are equations.
QString documentationHtml(std::string_view doc);

} // namespace weir::gui
