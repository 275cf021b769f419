// A tree or table that says what it is for while it is empty.
#pragma once

#include <QGuiApplication>
#include <QPainter>
#include <QTreeWidget>

namespace weir::gui {

class HintedTree : public QTreeWidget {
public:
    explicit HintedTree(QString hint) : hint_(std::move(hint)) { setUniformRowHeights(true); }

    void setHint(const QString& hint) {
        hint_ = hint;
        viewport()->update();
    }

protected:
    void paintEvent(QPaintEvent* event) override {
        QTreeWidget::paintEvent(event);
        if (topLevelItemCount() == 0) {
            QPainter painter(viewport());
            painter.setPen(QGuiApplication::palette().color(QPalette::PlaceholderText));
            painter.drawText(viewport()->rect().adjusted(12, 0, -12, 0), Qt::AlignCenter | Qt::TextWordWrap, hint_);
        }
    }

private:
    QString hint_;
};

} // namespace weir::gui
