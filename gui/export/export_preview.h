// Shows the files of an export before they are saved: text with its colours, and a picture as a picture.
#pragma once

#include "core/export/format.h"

#include <QSplitter>

class QLabel;
class QListWidget;
class QStackedWidget;

namespace weir::gui {

class ExportPreview : public QSplitter {
    Q_OBJECT

public:
    ExportPreview();

    void showFiles(exports::Files files);
    /// In place of any files.
    void showHint(const QString& text);
    const exports::Files& files() const { return files_; }

private:
    class Text;
    class Picture;

    void showFile(int row);

    exports::Files files_;
    QListWidget* list_;
    QStackedWidget* pages_;
    QLabel* hint_;
    Text* text_;
    Picture* picture_;
};

} // namespace weir::gui
