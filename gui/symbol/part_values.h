// The values that one part's symbol follows: those of the run if there is one, else those that the model gives.
#pragma once

#include "core/model/snapshot.h"
#include "gui/run/recording.h"

#include <QString>

namespace weir::gui {

class PartValues {
public:
    /// Of no part: it knows constants only.
    PartValues() = default;
    /// Of a part of `owner`, or with an empty name of `owner` itself. The snapshot must outlive this.
    PartValues(const model::Snapshot& snapshot, const model::ClassEntry& owner, Name part);
    /// For trying a symbol out: every expression has this value.
    explicit PartValues(double trial) : trial_(trial) {}

    bool isLive() const { return trial_ || readings_.isLive(); }
    /// As `owner` sees them.
    void setReadings(const Readings& readings) { readings_ = readings.within(part_.text()); }
    const Readings& readings() const { return readings_; }

    /// Booleans are 0 and 1. Nothing if a name has no value yet.
    std::optional<double> number(const model::Expression& expression) const;
    /// The branch that holds, through `if` and Modelica's `DynamicSelect`.
    const model::Expression& chosen(const model::Expression& expression) const;
    /// A string expression, with Modelica's `%name`, `%class` and `%parameter` filled in.
    QString text(const model::Expression& expression) const;

private:
    std::optional<double> evaluate(const model::Expression& expression, const NamePath& scope, int depth) const;
    std::optional<double> valueOf(const NamePath& path, int depth) const;
    QString substitute(const QString& name) const;
    NamePath ownScope() const { return part_.empty() ? NamePath() : NamePath{part_}; }

    const model::Snapshot* snapshot_ = nullptr;
    const model::ClassEntry* owner_ = nullptr;
    Name part_;
    Readings readings_;
    std::optional<double> trial_;
    mutable std::unordered_map<std::string, std::optional<double>> given_;
    mutable std::unordered_map<std::string, QString> substitutes_;
};

} // namespace weir::gui
