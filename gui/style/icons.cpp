#include "gui/style/icons.h"

#include <QApplication>
#include <QFile>
#include <QHash>
#include <QIconEngine>
#include <QPainter>
#include <QRegularExpression>
#include <QSvgRenderer>

namespace weir::gui {
namespace {

class DrawnIconEngine : public QIconEngine {
public:
    explicit DrawnIconEngine(IconDrawing drawing) : drawing_(std::move(drawing)) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        const double scale = painter->device()->devicePixelRatioF();
        painter->drawPixmap(rect, pixmap(rect.size() * scale, mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        const Theme& theme = Theme::of(QApplication::palette());
        const bool isDisabled = mode == QIcon::Disabled;
        QPixmap& picture = pictures_[QString::asprintf("%d %d %d %d", size.width(), size.height(),
                                                       static_cast<int>(isDisabled), static_cast<int>(theme.isDark))];
        if (picture.isNull() && !size.isEmpty()) {
            picture = QPixmap(size);
            picture.fill(Qt::transparent);
            QPainter painter(&picture);
            painter.setRenderHint(QPainter::Antialiasing);
            drawing_(painter, picture.rect(), theme);
            if (isDisabled) {
                painter.setCompositionMode(QPainter::CompositionMode_SourceIn);
                painter.fillRect(picture.rect(), theme.tint(theme.ink, 0.3));
            }
        }
        return picture;
    }

    QIconEngine* clone() const override { return new DrawnIconEngine(drawing_); }

private:
    IconDrawing drawing_;
    QHash<QString, QPixmap> pictures_;
};

} // namespace

QIcon drawnIcon(IconDrawing drawing) {
    return QIcon(new DrawnIconEngine(std::move(drawing)));
}

QIcon actionIcon(const QString& name) {
    return drawnIcon([name](QPainter& painter, const QRectF& area, const Theme& theme) {
        drawActionIcon(painter, area, theme, name);
    });
}

void drawActionIcon(QPainter& painter, const QRectF& area, const Theme& theme, const QString& name) {
    QFile file(":/icons/actions/" + name + ".svg");
    if (file.open(QIODevice::ReadOnly)) {
        QSvgRenderer(inked(file.readAll(), theme)).render(&painter, area);
    }
}

QByteArray inked(const QByteArray& svg, const Theme& theme) {
    static const QRegularExpression black(R"(((?:fill|stroke)\s*(?:="|='|:)\s*)(?:#000000|#000|black)\b)");
    static const QRegularExpression white(R"(((?:fill|stroke)\s*(?:="|='|:)\s*)(?:#ffffff|#fff|white)\b)",
                                          QRegularExpression::CaseInsensitiveOption);
    return QString::fromUtf8(svg)
        .replace(white, "\\1" + theme.paper.name())
        .replace(black, "\\1" + theme.ink.name())
        .toUtf8();
}

} // namespace weir::gui
