// The values of the selected part, each with its unit, its meaning and the class that gave it; and its documentation.
#pragma once

#include "gui/properties/fields.h"

#include <QScrollArea>

class QGridLayout;
class QLabel;
class QToolButton;

namespace weir::gui {

class ChoiceEdit;
class Session;

class PropertiesPane : public QScrollArea {
    Q_OBJECT

public:
    explicit PropertiesPane(Session& session);

    /// Without properties it shows those of the class, and with no subject a hint.
    void display(const std::optional<Subject>& subject, std::optional<Properties> properties);

private:
    struct Row {
        ChoiceEdit* editor;
        QToolButton* reset;
        QLabel* note;
    };

    void rebuild();
    void addRow(std::size_t index);
    void showField(std::size_t index);
    /// The edit that the typed text asks for. If there is none, the row says why. With no text it is as at rest.
    std::optional<model::Edit> validate(std::size_t index, const std::optional<QString>& text);
    void commit(std::size_t index, const QString& text);

    Session& session_;
    std::optional<Subject> subject_;
    Properties properties_;
    QGridLayout* grid_ = nullptr;
    std::vector<Row> rows_;
};

} // namespace weir::gui
