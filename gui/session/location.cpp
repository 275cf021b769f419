#include "gui/session/location.h"

#include "core/model/members.h"
#include "core/study/model_choice.h"
#include "gui/session/subject_members.h"

#include <algorithm>

namespace weir::gui {
namespace {

template <typename Element>
const Element* findNamed(const std::vector<Element>& elements, Name name) {
    const auto found =
        std::find_if(elements.begin(), elements.end(), [&](const Element& element) { return element.name == name; });
    return found == elements.end() ? nullptr : &*found;
}

const model::ChartContents* chartOf(const model::Snapshot& snapshot, const model::ClassEntry& entry) {
    for (const model::ClassEntry* ancestor : model::lineageOf(snapshot, entry)) {
        if (const auto& chart = ancestor->definition->chart; chart && !chart->contents.steps.empty()) {
            return &chart->contents;
        }
    }
    return entry.definition->chart ? &entry.definition->chart->contents : nullptr;
}

class Descent {
public:
    explicit Descent(Subject& subject) : subject_(subject) { showClass(*subject.root); }

    bool enter(Name name) {
        const std::optional<std::string> step = subject_.chart != nullptr ? enterInChart(name) : enterModule(name);
        if (step) {
            subject_.instance += (subject_.instance.empty() ? "" : ".") + *step;
            subject_.location.inside.push_back(name);
        }
        return step.has_value();
    }

private:
    struct Scope {
        const model::ChartContents* contents;
        NamePath container;
    };

    void showClass(const model::ClassEntry& entry) {
        subject_.entry = &entry;
        subject_.chart = chartOf(*subject_.snapshot, entry);
    }

    /// Of an indexed module, the first element is shown.
    std::optional<std::string> enterModule(Name name) {
        const auto member = memberOf(subject_, std::span(&name, 1));
        if (!member || member->type == nullptr || member->role != model::Role::Module) {
            return std::nullopt;
        }
        subject_.holder = member->supplier;
        subject_.part = name;
        showClass(*member->type);
        std::string subscripts;
        for (std::size_t count = member->component->dimensions.size(); count > 0; --count) {
            subscripts += subscripts.empty() ? "[1" : ",1";
        }
        return name.text() + (subscripts.empty() ? "" : subscripts + ']');
    }

    std::optional<std::string> enterInChart(Name name) {
        const Scope here = scopes_.emplace_back(Scope{subject_.chart, subject_.container});
        if (const auto* workspace = findNamed(here.contents->workspaces, name)) {
            showContents(workspace->contents, here, name);
        } else if (const auto* procedure = findNamed(here.contents->procedures, name)) {
            showContents(procedure->contents, here, name);
            return name.text() + "[1]";
        } else if (const auto* step = findNamed(here.contents->steps, name);
                   step != nullptr && step->kind == model::StepKind::Macro) {
            showContents(step->contents, here, name);
        } else if (step == nullptr || !enterCall(*step)) {
            return std::nullopt;
        }
        return name.text();
    }

    bool enterCall(const model::Step& step) {
        const NamePath called = step.procedure ? model::pathOf(*step.procedure) : NamePath();
        for (auto scope = scopes_.rbegin(); called.size() == 1 && scope != scopes_.rend(); ++scope) {
            if (const auto* procedure = findNamed(scope->contents->procedures, called.front())) {
                showContents(procedure->contents, *scope, called.front());
                return true;
            }
        }
        return false;
    }

    void showContents(const model::ChartContents& contents, const Scope& owner, Name name) {
        subject_.chart = &contents;
        subject_.container = owner.container;
        subject_.container.push_back(name);
    }

    Subject& subject_;
    std::vector<Scope> scopes_;
};

} // namespace

Location Location::within(const NamePath& path) const {
    Location deeper = *this;
    deeper.inside.insert(deeper.inside.end(), path.begin(), path.end());
    return deeper;
}

Subject descend(model::SnapshotPtr snapshot, const model::ClassEntry& root, const Location& location) {
    Subject subject{.location = location.top(), .snapshot = std::move(snapshot), .root = &root};
    Descent descent(subject);
    for (const Name name : location.inside) {
        if (!descent.enter(name)) {
            break;
        }
    }
    return subject;
}

bool isTerminal(const model::Class& definition) {
    return definition.kind == model::ClassKind::Terminal || definition.kind == model::ClassKind::ExpandableTerminal;
}

std::optional<std::string> whyNoPart(const model::Class& definition) {
    if (definition.isPartial) {
        return definition.name.text() + " is partial: it can be extended, but not used as it is";
    }
    if (!study::isRunnable(definition) && !isTerminal(definition)) {
        return definition.name.text() + " is neither a module nor a terminal";
    }
    return std::nullopt;
}

} // namespace weir::gui
