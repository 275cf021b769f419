// The page on which a class's symbol is drawn. The SVG is kept in the class itself, so it shares the class's history.
#pragma once

#include "gui/properties/fields.h"
#include "gui/shell/class_page.h"

namespace weir::gui {

class DrawingBoard;
class Session;
class SymbolCache;

class SymbolPage : public ClassPage {
public:
    SymbolPage(Session& session, SymbolCache& symbols);

    void display(const Subject& subject) override;
    /// Those of the selected shape, with the variables that it follows; else the size of the symbol.
    std::optional<Properties> properties() const override;

private:
    QWidget* makeBar();
    void setIcon(const QString& svg);
    void movePin(Name pin, const model::Placement& place);
    void import();

    Session& session_;
    SymbolCache& symbols_;
    Subject subject_;
    DrawingBoard* board_;
};

} // namespace weir::gui
