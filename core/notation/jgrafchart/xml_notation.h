// The XML files that JGrafchart saves. Each is read as one chart.
#pragma once

#include "core/model/notation.h"

namespace weir::notation::jgrafchart {

class XmlNotation final : public model::Notation {
public:
    std::string_view suffix() const override { return ".xml"; }
    bool recognises(std::string_view text) const override;
    /// What cannot be carried over is a warning, or an error if the chart would behave differently without it.
    model::Document read(std::shared_ptr<const SourceFile> source) const override;
};

} // namespace weir::notation::jgrafchart
