// The explorer, and what a click does in each of its modes (the ProMoT manual, 7.5 and appendix F).
#pragma once

#include "core/relations/link_distance.h"
#include "gui/graphs/class_view.h"
#include "gui/graphs/explorer_level.h"

class QLabel;

namespace weir::gui {

class ExplorerCanvas;

class ExplorerView : public ClassView {
    Q_OBJECT

public:
    ExplorerView(Session& session, SymbolCache& symbols, RunControl& run);

    void zoomBy(double factor) override;
    void fit() override;
    void savePicture(const QString& path) override;

protected:
    void refresh(bool isAnother) override;

private:
    enum class Mode { Hierarchy, Focus, Fisheye, Distance };

    QToolButton* addMode(Mode mode, const QString& text, const QString& help);
    void click(const Trail& trail, Qt::KeyboardModifiers modifiers);
    void zoomInOrOut(const Trail& trail);
    void measureFrom(const Trail& trail, Qt::KeyboardModifiers modifiers);
    void showDistances();

    ExplorerCanvas* canvas_;
    QLabel* help_;
    Mode mode_ = Mode::Hierarchy;
    std::optional<relations::LinkNetwork> network_; ///< Made when it is first needed.
    std::vector<std::string> origins_;
    std::string destination_; ///< If there is one, only the way to it from the last origin is shown.
};

} // namespace weir::gui
