// The parts, equations and attributes of a class, each with the class that supplies it and those that it overrides.
#pragma once

#include "core/relations/features.h"

#include <QWidget>

class QLabel;
class QLineEdit;

namespace weir::gui {

class HintedTree;

class FeatureList : public QWidget {
    Q_OBJECT

public:
    /// Names a feature in any class that has it.
    struct Choice {
        relations::FeatureKind kind = relations::FeatureKind::Part;
        std::string name;
        std::string attribute; ///< Empty for the feature itself.

        /// Null if it is not among them.
        const relations::Feature* within(std::span<const relations::Feature> features) const;
        bool operator==(const Choice&) const = default;
    };

    FeatureList();

    /// What was picked stays so, if it is still there. The classes must outlive the next call.
    void display(std::vector<relations::Feature> features);
    const std::optional<Choice>& choice() const { return choice_; }
    /// Null if nothing is picked.
    const relations::Feature* picked() const;

signals:
    void pickChanged();
    void textRequested(const weir::Place& place);

private:
    void rebuild();
    void showContributions();

    std::vector<relations::Feature> features_;
    std::optional<Choice> choice_;
    HintedTree* tree_;
    QLineEdit* search_;
    QLabel* contributions_;
};

} // namespace weir::gui
