// What the window shows while nothing is open: how to begin, the examples with their pictures, and recent files.
#pragma once

#include "gui/session/location.h"

#include <QScrollArea>

class QVBoxLayout;

namespace weir::gui {

class FileCommands;
class Session;
class SymbolCache;

class WelcomePage : public QScrollArea {
    Q_OBJECT

public:
    WelcomePage(Session& session, SymbolCache& symbols, FileCommands& files);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void build();
    void addExamples(QVBoxLayout& column);
    QWidget* cardFor(const Subject& example);

    Session& session_;
    SymbolCache& symbols_;
    FileCommands& files_;
};

} // namespace weir::gui
