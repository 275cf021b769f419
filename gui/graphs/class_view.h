// What the heritage, aggregation, explorer and equations views share: a bar of choices above a picture that follows
// the store, can be zoomed, and can be saved.
#pragma once

#include "gui/shell/class_page.h"

#include <QTimer>

class QHBoxLayout;
class QToolButton;

namespace weir::gui {

class Session;

class ClassView : public ClassPage {
    Q_OBJECT

public:
    void display(const Subject& subject) final;

    virtual void zoomBy(double factor) = 0;
    virtual void fit() = 0;
    /// The suffix chooses SVG, PNG or PDF. Throws an `Error` if nothing is saved.
    virtual void savePicture(const QString& path) = 0;

signals:
    void openRequested(const weir::gui::Location& location);
    void menuRequested(const weir::gui::Location& location, const QPoint& onScreen);
    void textRequested(const weir::Place& place);
    /// By its instance path within the model.
    void componentRequested(const weir::gui::Location& model, const std::string& component);

protected:
    enum class Button { OneOfSeveral, Switch };

    explicit ClassView(Session& session);

    /// Called only while the view can be seen, and once for a run of changes. `isAnother` tells that it is no longer
    /// the same place that is shown. The last subject stays good until it returns.
    virtual void refresh(bool isAnother) = 0;
    /// Its entry is null before the first refresh.
    const Subject& subject() const { return subject_; }
    Session& session() const { return session_; }

    /// In the bar.
    QToolButton* addButton(Button kind, const QString& text, const QString& tip, const std::function<void()>& perform);
    QHBoxLayout& bar() const { return *bar_; }
    void setBody(QWidget* body, QWidget& focus);

    void showEvent(QShowEvent* event) override;

private:
    void catchUp();

    Session& session_;
    Location wanted_;
    Subject subject_;
    QTimer soon_;
    QHBoxLayout* bar_;
};

} // namespace weir::gui
