// What each byte of a model's text is, for colouring it. It works on broken text too.
#pragma once

#include "core/base/source.h"

#include <string_view>
#include <vector>

namespace weir::gui {

enum class Highlight : char { Plain, Keyword, Key, Number, Text, Comment };

enum class Language { Weir, Modelica, Mdl, Other };

Language languageOf(const SourceFile& file);

/// One for each byte.
std::vector<Highlight> highlightsOf(std::string_view text, Language language);

} // namespace weir::gui
