// A further view of the class in a tab, beside its diagram and its source.
#pragma once

#include "gui/properties/fields.h"

#include <QWidget>

namespace weir::gui {

class ClassPage : public QWidget {
    Q_OBJECT

public:
    /// Called when the page comes to the front, and after each change of the store while it is there.
    virtual void display(const Subject& subject) = 0;
    /// What the properties pane shows for the page's selection. Nothing for those of the class.
    virtual std::optional<Properties> properties() const { return std::nullopt; }

signals:
    void selected();
};

/// What a tab needs to offer a page. The page is made when it is first shown.
struct PageOffer {
    QString title;
    QString tip;
    std::function<bool(const Subject&)> suits;
    std::function<ClassPage*()> make;
};

} // namespace weir::gui
