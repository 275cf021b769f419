// One column of a recording as few points that draw the same picture: the first, least, greatest and last of the rows
// that fall on each pixel. The work for a picture grows with its width, and hardly with the number of rows.
#pragma once

#include <QPolygonF>

#include <vector>

namespace weir::gui {

class Recording;

class ThinnedCurve {
public:
    /// The recording may grow, but must not be replaced while this is in use.
    ThinnedCurve(const Recording& recording, std::size_t column) : recording_(&recording), column_(column) {}

    /// Times and values of rows in their order, with one beyond each end so that the line leaves the picture.
    QPolygonF points(double first, double last, std::size_t pixels);

private:
    struct Sample {
        std::size_t row = 0;
        double value = 0;
    };

    struct Extremes {
        Sample least;
        Sample most;

        void include(const Extremes& other);
    };

    /// Level 0 is the rows themselves.
    Extremes element(std::size_t level, std::size_t index) const;
    /// Of the rows from `begin` up to but without `end`. There must be one.
    Extremes extremesOf(std::size_t begin, std::size_t end) const;
    void summariseNewRows();

    const Recording* recording_;
    std::size_t column_;
    /// From level 1 on. Each element stands for a full group of those in the level below.
    std::vector<std::vector<Extremes>> levels_;
};

} // namespace weir::gui
