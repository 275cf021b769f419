// Where a class is used, in the open files and in the libraries. The search runs off the window's thread, and again
// after each change.
#pragma once

#include "gui/browser/use_list.h"
#include "gui/session/background_job.h"
#include "gui/session/location.h"

#include <QTimer>

namespace weir::gui {

class ClassCatalogue;
class Session;

class UsesPane : public UseList {
    Q_OBJECT

public:
    UsesPane(Session& session, ClassCatalogue& catalogue);

    void findUsesOf(const Location& location);

signals:
    void found(const QString& title);
    void chosen(const weir::Place& place);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void search();

    Session& session_;
    ClassCatalogue& catalogue_;
    Location used_;
    bool isStale_ = false;
    QTimer rest_;
    BackgroundJob job_;
};

} // namespace weir::gui
