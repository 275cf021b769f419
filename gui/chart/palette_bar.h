// The strip of elements above a chart. An element is dragged onto the canvas, or chosen and then placed with a click.
#pragma once

#include <QPointer>
#include <QToolBar>

namespace weir::gui {

class ChartScene;
struct PaletteEntry;

class PaletteBar : public QToolBar {
    Q_OBJECT

public:
    PaletteBar();

    /// It is hidden unless the scene can be edited, or saved as a file that can.
    void serve(ChartScene* scene);

signals:
    void savingRequested();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QAction* actionFor(const PaletteEntry& entry);
    void uncheck();

    QPointer<ChartScene> scene_;
    QAction* save_;
    QHash<const QObject*, const PaletteEntry*> dragged_; ///< By their buttons.
};

} // namespace weir::gui
