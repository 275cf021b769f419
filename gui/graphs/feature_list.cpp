#include "gui/graphs/feature_list.h"

#include "gui/style/hinted_tree.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QHeaderView>

namespace weir::gui {
namespace {

using relations::Feature;

constexpr qsizetype longestText = 60;

struct FeatureItem : QTreeWidgetItem {
    FeatureItem(QTreeWidgetItem& parent, const Feature& feature, FeatureList::Choice choice)
        : QTreeWidgetItem(&parent), choice(std::move(choice)) {
        QStringList overridden;
        for (const relations::Contribution& each : std::span(feature.contributions).subspan(1)) {
            overridden << toQt(each.giver->definition->name);
        }
        const relations::Contribution& winner = feature.contributions.front();
        const bool isValue = feature.kind == relations::FeatureKind::Attribute;
        setText(0, toQt(isValue ? feature.name + " = " + winner.text : feature.name).simplified());
        setText(1, toQt(winner.giver->definition->name));
        setText(2, overridden.join(", "));
        setToolTip(0, "<b>" + toQt(feature.name).toHtmlEscaped() + "</b><br>" + toQt(winner.text).toHtmlEscaped());
        setToolTip(1, toQt(winner.giver->fullName()).toHtmlEscaped());
        setToolTip(2, text(2).toHtmlEscaped());
    }

    FeatureList::Choice choice;
};

bool overrides(const Feature& feature) {
    return feature.contributions.size() > 1;
}

} // namespace

const Feature* FeatureList::Choice::within(std::span<const Feature> features) const {
    const auto feature =
        std::ranges::find_if(features, [&](const Feature& each) { return each.kind == kind && each.name == name; });
    if (feature == features.end() || attribute.empty()) {
        return feature == features.end() ? nullptr : &*feature;
    }
    const auto inner = std::ranges::find(feature->attributes, attribute, &Feature::name);
    return inner == feature->attributes.end() ? nullptr : &*inner;
}

FeatureList::FeatureList()
    : tree_(new HintedTree({})), search_(layOutSearchable(*this, tr("Find a part or attribute"), tree_)),
      contributions_(new QLabel) {
    tree_->setObjectName("features");
    tree_->setHeaderLabels({tr("Feature"), tr("Supplied by"), tr("Overrides")});
    tree_->setIndentation(14);
    tree_->header()->setSectionResizeMode(QHeaderView::Stretch);
    tree_->setTextElideMode(Qt::ElideMiddle);
    contributions_->setObjectName("contributions");
    contributions_->setTextFormat(Qt::RichText);
    contributions_->setContentsMargins(6, 6, 6, 10);
    contributions_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    layout()->addWidget(contributions_);
    connect(search_, &QLineEdit::textChanged, this, &FeatureList::rebuild);
    connect(tree_, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
        choice_ = item != nullptr ? std::optional(static_cast<const FeatureItem*>(item)->choice) : std::nullopt;
        showContributions();
        emit pickChanged();
    });
    connect(tree_, &QTreeWidget::itemActivated, this, [this](const QTreeWidgetItem* item) {
        if (picked() != nullptr && item->childCount() == 0) {
            emit textRequested(picked()->contributions.front().range);
        }
    });
    connect(contributions_, &QLabel::linkActivated, this,
            [this](const QString& number) { emit textRequested(picked()->contributions[number.toUInt()].range); });
}

void FeatureList::display(std::vector<Feature> features) {
    features_ = std::move(features);
    rebuild();
    showContributions();
}

const Feature* FeatureList::picked() const {
    return choice_ ? choice_->within(features_) : nullptr;
}

void FeatureList::rebuild() {
    const QSignalBlocker quiet(tree_);
    tree_->clear();
    tree_->setHint(features_.empty() ? tr("This class has no parts or equations.")
                                     : tr("Nothing has that in its name."));
    const QString wanted = search_->text().trimmed();
    const auto fits = [&](const Feature& feature) { return toQt(feature.name).contains(wanted, Qt::CaseInsensitive); };
    QTreeWidgetItem* current = nullptr;
    const auto add = [&](QTreeWidgetItem& parent, const Feature& feature, const Choice& choice) {
        auto* item = new FeatureItem(parent, feature, choice);
        current = choice == choice_ ? item : current;
        return item;
    };
    for (const Feature& feature : features_) {
        if (fits(feature) || std::ranges::any_of(feature.attributes, fits)) {
            QTreeWidgetItem* item = add(*tree_->invisibleRootItem(), feature, {feature.kind, feature.name, {}});
            for (const Feature& attribute : feature.attributes) {
                add(*item, attribute, {feature.kind, feature.name, attribute.name});
            }
            item->setExpanded(!fits(feature) || std::ranges::any_of(feature.attributes, overrides));
        }
    }
    tree_->setCurrentItem(current);
}

void FeatureList::showContributions() {
    const Feature* feature = picked();
    const QString muted = Theme::of(QGuiApplication::palette()).muted.name();
    if (feature == nullptr) {
        contributions_->setText(
            QString("<span style='color:%1'>%2</span>").arg(muted, tr("Pick a row to see where it comes from.")));
        return;
    }
    QString rows;
    for (std::size_t index = 0; index < feature->contributions.size(); ++index) {
        const relations::Contribution& each = feature->contributions[index];
        const QString text = toQt(each.text).simplified();
        rows +=
            QString("<tr><td style='color:%1'><nobr>%2&nbsp;&nbsp;</nobr></td>"
                    "<td><a href='%3' "
                    "style='text-decoration:none'><nobr>%4</nobr></a>&nbsp;&nbsp;</td><td><nobr>%5</nobr></td></tr>")
                .arg(muted, index == 0 ? tr("Supplied by") : tr("Overrides"), QString::number(index),
                     toQt(each.giver->definition->name).toHtmlEscaped(),
                     (text.size() > longestText ? text.left(longestText) + "…" : text).toHtmlEscaped());
    }
    contributions_->setText("<table cellspacing=2>" + rows + "</table>");
}

} // namespace weir::gui
