// An XML file whose elements and attributes know their places in its text.
#pragma once

#include "core/base/source.h"

#include <pugixml.hpp>

#include <optional>

namespace weir::notation::jgrafchart {

class XmlSource {
public:
    /// Throws an `Error` if the text is not well formed. It never opens another file.
    explicit XmlSource(const SourceFile& file);

    pugi::xml_node root() const { return document_.document_element(); }
    /// Of the element's tag name.
    SourceRange rangeOf(pugi::xml_node element) const;
    /// Empty, and at the element, if it has no such attribute.
    Excerpt attribute(pugi::xml_node element, const char* name) const;
    /// Nothing if it is absent or blank. Throws an `Error` if it is no finite number.
    std::optional<double> number(pugi::xml_node element, const char* name) const;

private:
    std::uint32_t offsetOf(const char* parsed) const { return static_cast<std::uint32_t>(parsed - buffer_.data()); }

    const SourceFile& file_;
    std::string buffer_; ///< Parsed in place, so that each string starts where it does in the file.
    pugi::xml_document document_;
};

/// Throws an `Error` at `range` unless all of the text, but for blanks around it, is a finite number.
double numberIn(std::string_view text, SourceRange range);

bool isBlank(std::string_view text);

} // namespace weir::notation::jgrafchart
