// Which variables are plotted. The choice outlasts a run, for as long as the model is the same.
#pragma once

#include "gui/session/location.h"

#include <QObject>

namespace weir::gui {

class RunControl;

class CurveChoice : public QObject {
    Q_OBJECT

public:
    explicit CurveChoice(const RunControl& run);

    /// Columns of the present recording, in the order chosen.
    const std::vector<std::size_t>& columns() const { return columns_; }
    const std::vector<std::string>& names() const { return names_; }
    void setPlotted(std::size_t column, bool isPlotted);

signals:
    /// Also sent for each new recording.
    void changed();

private:
    void takeUpRecording();

    const RunControl& run_;
    Location model_;
    std::vector<std::string> given_; ///< By the model's experiment.
    std::vector<std::string> names_;
    std::vector<std::size_t> columns_;
};

} // namespace weir::gui
