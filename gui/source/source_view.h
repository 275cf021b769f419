// The text of the file that holds a class.
#pragma once

#include "core/model/store.h"

#include <QPlainTextEdit>

namespace weir::gui {

class Session;

class SourceView : public QPlainTextEdit {
    Q_OBJECT

public:
    explicit SourceView(Session& session);

    /// An open file, or one of a library. It is called again after each change of the store.
    void display(const model::Document& document);
    /// Both count from 1.
    void goTo(LineColumn position);

private:
    Session& session_;
    QString text_;
};

} // namespace weir::gui
