// The colours and type of the window, in light and in dark.
#pragma once

#include <QColor>
#include <QFont>
#include <QPalette>

namespace weir::gui {

struct Theme {
    bool isDark = false;
    QColor paper;  ///< Behind diagrams, lists and text.
    QColor panel;  ///< Behind bars and titles.
    QColor border; ///< Between panes.
    QColor grid;
    QColor ink;
    QColor muted; ///< Text and lines of lesser weight.
    QColor accent;
    QColor active; ///< A token, or a signal that is true.
    QColor error;
    QColor warning;

    static const Theme& light();
    static const Theme& dark();
    /// The theme that a widget or scene with this palette is drawn in.
    static const Theme& of(const QPalette& palette);

    QPalette palette() const;
    /// `colour` thinned with the paper, to the given strength from 0 to 1.
    QColor tint(const QColor& colour, double strength) const;
    /// A colour that was chosen for white paper, made to read as well on this theme's.
    QColor adapted(const QColor& colour) const;
    /// The colour of the curve with this number.
    QColor curve(std::size_t number) const;
};

/// Chooses the widget style and the typeface. Call it before the first widget is made.
void applyStyle();
/// Gives the whole application these colours.
void applyTheme(const Theme& theme);

/// The type of diagrams. Its size is in diagram units, so that a drawing is the same on every screen.
QFont diagramFont(int size = 12, QFont::Weight weight = QFont::Normal);
QFont codeFont();

} // namespace weir::gui
