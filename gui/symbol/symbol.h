// How a class looks as a part of a diagram: its artwork, and the pins at which it is linked.
#pragma once

#include "core/model/edit.h"
#include "gui/canvas/router.h"
#include "gui/style/theme.h"

#include <QTransform>

namespace weir::gui {

class PartValues;

/// Has its own coordinates, in diagram units.
class Artwork {
public:
    virtual ~Artwork() = default;

    /// The frame on whose sides the pins stand.
    virtual QRectF frame() const = 0;
    /// What is drawn, which links keep clear of.
    virtual QRectF body() const { return frame(); }
    /// All that may be painted, with texts outside the body.
    virtual QRectF reach() const { return frame(); }
    /// Whether it follows variables during a run.
    virtual bool isLive() const { return false; }
    /// Whether a Modelica placement gives its size.
    virtual bool isElastic() const { return false; }
    /// Whether it writes the part's name itself.
    virtual bool showsName() const { return false; }
    /// Its first colour, if it has one. The links of a terminal take it.
    virtual QColor colour() const { return {}; }
    /// `placement` turns and moves the drawing. Text stays readable, whatever it is.
    virtual void paint(QPainter& painter, const QTransform& placement, const Theme& theme,
                       const PartValues& values) const = 0;
    /// For a painter that shrinks the drawing by `scale`. Lines that would fade may be drawn heavier.
    virtual void paintSmall(QPainter& painter, const Theme& theme, double scale) const;
};

using ArtworkPtr = std::shared_ptr<const Artwork>;

/// A terminal, input or output on a symbol.
struct Pin {
    Name name;
    model::Role role = model::Role::Terminal;
    Anchor anchor;
    QColor colour; ///< Invalid for the ink.
    QString tip;
    bool isBoolean = false;
    model::ExpressionPtr condition; ///< The pin is there only if this holds. May be null.
    ArtworkPtr artwork;             ///< Null for the plain mark.
    QTransform placement;           ///< Of the artwork, within the symbol.
};

struct Symbol {
    ArtworkPtr artwork;
    std::vector<Pin> pins;
    bool isBox = false; ///< The class has no symbol of its own.

    void paint(QPainter& painter, const QTransform& placement, const Theme& theme, const PartValues& values) const;
};

using SymbolPtr = std::shared_ptr<const Symbol>;

bool exists(const Pin& pin, const PartValues& values);

Anchor placed(const Anchor& anchor, const QTransform& placement);

/// Paints the artwork as large as fits, for a list or a button.
void paintThumbnail(QPainter& painter, const QRectF& area, const Theme& theme, const Artwork& artwork);

/// Draws text in a rectangle that is placed with a symbol, but never mirrored and never upside down.
void drawReadable(QPainter& painter, const QTransform& placement, const QRectF& area, Qt::Alignment alignment,
                  const QString& text);

} // namespace weir::gui
