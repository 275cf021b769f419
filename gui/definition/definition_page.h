// The page on which a component is made without its source: its terminals, variables and equations as tables.
#pragma once

#include "gui/definition/sheet.h"
#include "gui/shell/class_page.h"

class QVBoxLayout;

namespace weir::gui {

class Session;

class DefinitionPage : public ClassPage {
public:
    explicit DefinitionPage(Session& session);

    static bool suits(const Subject& subject);
    void display(const Subject& subject) override;

protected:
    /// A class that is dropped on the page becomes a superclass.
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void apply(const Edits& edits);

    Session& session_;
    Subject subject_;
    QVBoxLayout* column_;
    std::vector<Sheet*> sheets_;
};

} // namespace weir::gui
