// Makes the small widgets that `resources/themes/window.qss` styles by their role.
#pragma once

#include "gui/style/icons.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QStyle>
#include <QToolButton>

namespace weir::gui {

template <typename Widget>
Widget* withRole(Widget* widget, const char* role) {
    widget->setProperty("role", role);
    widget->setAttribute(Qt::WA_StyledBackground);
    return widget;
}

inline QLabel* labelAs(const char* role, const QString& text = {}) {
    auto* label = withRole(new QLabel(text), role);
    label->setTextFormat(Qt::PlainText);
    label->setIndent(0);
    return label;
}

inline QToolButton* buttonAs(const char* role, const QString& text) {
    auto* button = withRole(new QToolButton, role);
    button->setText(QString(text).replace('&', "&&"));
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

/// Sets a flag that the style sheet looks at.
inline void setStyleFlag(QWidget& widget, const char* flag, bool value) {
    if (widget.property(flag).toBool() != value) {
        widget.setProperty(flag, value);
        widget.style()->unpolish(&widget);
        widget.style()->polish(&widget);
        widget.update();
    }
}

/// Fills `pane` with a search field above `list`, and returns the field.
inline QLineEdit* layOutSearchable(QWidget& pane, const QString& prompt, QWidget* list) {
    auto* search = new QLineEdit;
    search->setPlaceholderText(prompt);
    search->setClearButtonEnabled(true);
    search->addAction(actionIcon("search"), QLineEdit::LeadingPosition);
    auto* column = new QVBoxLayout(withRole(&pane, "paper"));
    column->setContentsMargins(6, 6, 6, 0);
    column->addWidget(search);
    column->addWidget(list);
    return search;
}

/// Deletes what a layout holds. A widget may be in the middle of an event, so it is only hidden until later.
inline void clearLayout(QLayout& layout) {
    while (const std::unique_ptr<QLayoutItem> item{layout.takeAt(0)}) {
        if (QWidget* widget = item->widget()) {
            widget->blockSignals(true);
            widget->setObjectName({});
            widget->hide();
            widget->deleteLater();
        }
    }
}

} // namespace weir::gui
