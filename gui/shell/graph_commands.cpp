#include "gui/shell/graph_commands.h"

#include "core/model/members.h"
#include "core/study/model_choice.h"
#include "gui/graphs/aggregation_view.h"
#include "gui/graphs/equations_view.h"
#include "gui/graphs/explorer_view.h"
#include "gui/graphs/heritage_view.h"
#include "gui/session/session.h"
#include "gui/shell/class_commands.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/command.h"
#include "gui/shell/editor_area.h"

namespace weir::gui {
namespace {

enum Offer { Heritage, Aggregation, Explorer, Equations };

bool isAnyClass(const Subject& /*subject*/) {
    return true;
}

bool hasParts(const Subject& subject) {
    return subject.entry->definition->kind != model::ClassKind::Package;
}

bool isModule(const Subject& subject) {
    const model::Class& definition = *subject.entry->definition;
    return study::isRunnable(definition) || definition.kind == model::ClassKind::Module ||
           definition.kind == model::ClassKind::Block;
}

bool translates(const Subject& subject) {
    return study::isRunnable(*subject.root->definition);
}

} // namespace

GraphCommands::GraphCommands(const Sources& sources, EditorArea& editors, ClassCommands& classes, QMenu& menu,
                             QWidget& window)
    : QObject(&window), editors_(editors), classes_(classes) {
    offers_.push_back(
        offerOf(tr("Heritage"), tr("Show the superclasses or subclasses, and who supplies what"), isAnyClass,
                [sources] { return new HeritageView(sources.session, sources.symbols, sources.catalogue); }));
    offers_.push_back(offerOf(tr("Aggregation"), tr("Show the tree of parts, each with the class that defines it"),
                              hasParts, [sources] { return new AggregationView(sources.session, sources.symbols); }));
    offers_.push_back(offerOf(tr("Explorer"), tr("Show all levels on one canvas, and zoom into them"), isModule,
                              [sources] { return new ExplorerView(sources.session, sources.symbols, sources.run); }));
    offers_.push_back(offerOf(tr("Equations"), tr("Show the whole model's equations and their computing order"),
                              translates, [sources] { return new EquationsView(sources.session); }));
    addWays(menu);
    connect(&editors, &EditorArea::changed, this, &GraphCommands::update);
    connect(&editors, &EditorArea::tabAdded, this, [this](ClassTab& tab) {
        for (const PageOffer& offer : offers_) {
            tab.offerPage(offer);
        }
    });
    connect(&classes, &ClassCommands::viewsWanted, this, [this, sources](QMenu& popup, const Location& location) {
        popup.addSeparator();
        for (const Way& way : ways_) {
            if (way.offer->suits(*sources.session.find(location))) {
                popup.addAction(way.action->text(), this, [this, &way, location] { go(way, editors_.open(location)); });
            }
        }
    });
    update();
}

PageOffer GraphCommands::offerOf(const QString& title, const QString& tip, bool (*suits)(const Subject&),
                                 const std::function<ClassView*()>& make) {
    const auto makeConnected = [this, make] {
        ClassView* view = make();
        connect(view, &ClassView::menuRequested, &classes_, &ClassCommands::popUpFor);
        connect(view, &ClassView::openRequested, this, [this](const Location& location) { editors_.open(location); });
        connect(view, &ClassView::textRequested, &editors_, &EditorArea::revealText);
        connect(view, &ClassView::componentRequested, this,
                [this](const Location& model, const std::string& component) {
                    editors_.reveal({.components = {component}}, model, true);
                });
        return view;
    };
    return {title, tip, suits, makeConnected};
}

void GraphCommands::addWays(QMenu& menu) {
    const auto add = [&](Offer offer, const Command& command, const std::function<void(ClassPage&)>& prepare) {
        QAction* action =
            addCommand(menu, *this, command, [this, number = ways_.size()] { go(ways_[number], *editors_.current()); });
        ways_.push_back({&offers_[offer], action, prepare});
    };
    const auto towards = [](HeritageView::Direction direction) {
        return [direction](ClassPage& page) { static_cast<HeritageView&>(page).setDirection(direction); };
    };
    menu.addSeparator();
    add(Heritage,
        {"superclasses", tr("Superc&lasses"), QKeySequence("Alt+1"),
         tr("Show all that the class inherits from, and who supplies what")},
        towards(HeritageView::Direction::Superclasses));
    add(Heritage, {"subclasses", tr("Subclasses"), QKeySequence("Alt+2"), tr("Show all that inherits from the class")},
        towards(HeritageView::Direction::Subclasses));
    add(Aggregation, {"aggregation", tr("Aggrega&tion"), QKeySequence("Alt+3"), offers_[Aggregation].tip}, {});
    add(Explorer, {"explorer", tr("E&xplorer"), QKeySequence("Alt+4"), offers_[Explorer].tip}, {});
    add(Equations, {"equations", tr("E&quations"), QKeySequence("Alt+5"), offers_[Equations].tip}, {});
    menu.addSeparator();
}

void GraphCommands::go(const Way& way, ClassTab& tab) {
    tab.showOffered(way.offer->title);
    if (way.prepare) {
        way.prepare(*tab.page());
    }
}

void GraphCommands::update() {
    for (const Way& way : ways_) {
        const ClassTab* tab = editors_.current();
        way.action->setEnabled(tab != nullptr && tab->offers(way.offer->title));
    }
}

ClassView* viewOf(const ClassTab* tab) {
    return tab != nullptr ? qobject_cast<ClassView*>(tab->page()) : nullptr;
}

} // namespace weir::gui
