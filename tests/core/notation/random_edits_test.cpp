#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "tests/core/model/draft.h"
#include "tests/core/notation/samples.h"
#include "tests/support/registry.h"

#include <fmt/format.h>
#include <rapidcheck.h>

#include <map>
#include <set>

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

const NamePath owner{Name("Plant")};
const std::vector<std::string> settable{"area", "h", "h.start", "h.unit"};

struct Part {
    std::string type;
    std::string doc;
    Placement placement;
    std::map<std::string, std::string> values;
    bool operator==(const Part&) const = default;
};

struct Wire {
    std::vector<NamePath> ends;
    std::vector<Point> route;
    bool operator==(const Wire&) const = default;
};

/// What the user sees of the plant. The test changes it by itself, and compares it with what the text reads as.
struct Picture {
    std::map<std::string, Part> parts;
    std::vector<Wire> wires;
    std::set<std::string> classes;
    std::vector<std::string> superclasses;
    std::string doc;
    std::string inherited;
    std::optional<double> stop;
    bool operator==(const Picture&) const = default;
};

Picture pictureOf(const Draft& draft) {
    const Class& plant = draft.definition("Plant");
    Picture picture{.doc = plant.doc,
                    .inherited = valueOf(draft.snapshot(), draft.entry("Plant"), splitDotted("k"))->text,
                    .stop = plant.experiment.value_or(Experiment()).stop};
    for (const Component& each : plant.components) {
        // MDL gives an inherited parameter its value in a slot.
        if (each.name == "k") {
            continue;
        }
        Part& part = picture.parts[each.name.text()] = {dotted(each.type.path), each.doc, each.placement};
        part.placement.side.reset();
        part.placement.position.reset();
        for (const std::string& path : settable) {
            const auto given =
                valueOf(draft.snapshot(), draft.entry("Plant"), splitDotted(nameText({&each.name, 1}) + '.' + path));
            if (given && !(each.entity && path == "h")) {
                part.values[path] = given->text;
            }
        }
    }
    for (const LinkMember& each : linksOf(draft.snapshot(), draft.entry("Plant"))) {
        Wire& wire = picture.wires.emplace_back(Wire{.route = each.link->route});
        for (const ExpressionPtr& end : each.link->ends) {
            wire.ends.push_back(pathOf(*end));
        }
    }
    for (const ClassPtr& each : draft.store.document(draft.id)->classes) {
        picture.classes.insert(each->name.text());
    }
    for (const Superclass& each : plant.superclasses) {
        picture.superclasses.push_back(dotted(each.type.path));
    }
    return picture;
}

int below(std::size_t count) {
    return *rc::gen::resize(100, rc::gen::inRange(0, static_cast<int>(count)));
}

template <typename Items>
auto& anyOf(Items& items) {
    return *std::next(items.begin(), below(items.size()));
}

Point anyPoint() {
    return {below(400) - 200.0, below(400) / 2.0};
}

std::vector<Point> anyRoute() {
    std::vector<Point> route(below(3));
    std::generate(route.begin(), route.end(), anyPoint);
    return route;
}

std::string anyDoc() {
    return *rc::gen::element<std::string>("", "Plain", "a: b # c", "Two\n\n  lines", " \"it's\" \\ ", "null", "- [ö]",
                                          "\ttab");
}

std::optional<std::string> anyValue(bool isMdl) {
    if (isMdl && below(3) > 0) {
        return *rc::gen::element<std::string>("1", "-2.5", "2*k", "{1, 2}", "if k > 1 then k else 0");
    }
    return isMdl || below(3) == 0
               ? std::nullopt
               : std::optional(*rc::gen::element<std::string>("1", "-2.5", "f(a0, 1:3)", "{1, 2}", "'x y'"));
}

/// Makes up edits, and makes each to the picture. In MDL names are plain, a variable has one value that is also its
/// start, and a terminal is in one link only.
class Author {
public:
    Author(Picture& picture, bool isMdl) : picture_(picture), isMdl_(isMdl) {}

    Edit next() {
        const int kind = below(3);
        return picture_.parts.empty() || kind == 0 ? ofClass() : kind == 1 ? ofPart() : ofLink();
    }

private:
    std::string freshName() {
        if (isMdl_) {
            return *rc::gen::element<std::string>("m", "flow", "Tank_") + std::to_string(++count_);
        }
        return *rc::gen::element<std::string>("m", "flow", "tank ", "hö", "a.b", "it's, ", "#", "- ") +
               std::to_string(++count_);
    }

    Edit ofClass() {
        const std::string name = freshName();
        switch (below(7)) {
        case 0: return edit::SetDoc{owner, {}, picture_.doc = anyDoc()};
        case 1:
            return edit::SetExperiment{
                owner, {.stop = picture_.stop = below(2) == 0 ? std::nullopt : std::optional(below(9))}};
        case 2: return edit::SetValue{owner, {Name("k")}, picture_.inherited = std::to_string(below(9))};
        case 3:
            if (picture_.superclasses.size() > 1) {
                picture_.superclasses.pop_back();
                return edit::RemoveSuperclass{owner, 1};
            }
            return edit::AddSuperclass{owner, picture_.superclasses.emplace_back("Lib.More")};
        case 4: return ofOtherClass(name);
        default:
            const Part& part = picture_.parts[name] = {.type = "Lib.Pump", .placement = {anyPoint()}};
            return edit::AddComponent{owner, Name(name), below(2) == 0 ? Role::Module : Role::Terminal, part.type,
                                      part.placement};
        }
    }

    Edit ofOtherClass(const std::string& name) {
        const std::string other = anyOf(picture_.classes);
        const bool isNeeded = other == "Plant" || other == "Base";
        if (!isNeeded) {
            picture_.classes.erase(other);
        }
        if (!isNeeded && below(2) == 0) {
            return edit::RemoveClass{{Name(other)}};
        }
        picture_.classes.insert(name);
        if (isNeeded) {
            return edit::AddClass{{}, Name(name), below(2) == 0 ? ClassKind::Module : ClassKind::Terminal};
        }
        for (auto& [unused, part] : picture_.parts) {
            part.type = part.type == other ? name : part.type;
        }
        return edit::RenameClass{{Name(other)}, Name(name)};
    }

    Edit ofPart() {
        auto& [text, part] = anyOf(picture_.parts);
        const Name name(text);
        switch (below(8)) {
        case 0: return edit::SetDoc{owner, name, part.doc = anyDoc()};
        case 1: return edit::SetType{owner, name, part.type = "Lib.Valve"};
        case 2: return renamed(name);
        case 3:
            picture_.parts.erase(name.text());
            for (Wire& wire : picture_.wires) {
                std::erase_if(wire.ends, [&](const NamePath& end) { return end.front() == name; });
            }
            std::erase_if(picture_.wires, [](const Wire& wire) { return wire.ends.size() < 2; });
            return edit::RemoveComponent{owner, name};
        case 4:
            part.placement = {.at = anyPoint(), .rotation = 90.0 * below(4), .isFlipped = below(2) == 0};
            return edit::PlaceComponent{owner, name, part.placement};
        default:
            const std::string& chosen = anyOf(settable);
            const std::string path = isMdl_ && chosen == "h" ? "h.start" : chosen;
            std::optional<std::string> value = anyValue(isMdl_);
            value = value && path == "h.unit" ? stringText(anyDoc()) : value;
            value ? void(part.values[path] = *value) : void(part.values.erase(path));
            return edit::SetValue{owner, splitDotted(nameText({&name, 1}) + '.' + path), value};
        }
    }

    Edit renamed(Name name) {
        const Name to(freshName());
        picture_.parts[to.text()] = picture_.parts.extract(name.text()).mapped();
        for (Wire& wire : picture_.wires) {
            for (NamePath& end : wire.ends) {
                end.front() = end.front() == name ? to : end.front();
            }
        }
        return edit::RenameComponent{owner, name, to};
    }

    Edit ofLink() {
        std::vector<Wire>& wires = picture_.wires;
        if (wires.empty() || below(2) == 0) {
            const auto end = [&] {
                return NamePath{Name(anyOf(picture_.parts).first), Name(isMdl_ ? freshName() : "p")};
            };
            const Wire& wire = wires.emplace_back(Wire{{end(), end()}, anyRoute()});
            return edit::AddLink{owner, {nameText(wire.ends[0]), nameText(wire.ends[1])}, wire.route};
        }
        const std::size_t index = below(wires.size());
        if (below(2) == 0) {
            return edit::RouteLink{owner, index, wires[index].route = anyRoute()};
        }
        wires[index].ends.erase(wires[index].ends.begin());
        std::erase_if(wires, [](const Wire& wire) { return wire.ends.size() < 2; });
        return edit::RemoveLink{owner, index, 0};
    }

    Picture& picture_;
    bool isMdl_;
    int count_ = 0;
};

void editAtRandom(const std::string& original) {
    const auto count = [](const std::string& text, const char* part) {
        return QByteArray::fromStdString(text).count(part);
    };
    Draft draft(original);
    RC_ASSERT(draft.problems().empty());
    Picture expected = pictureOf(draft);
    Author author(expected, draft.definition("Plant").entity != nullptr);
    for (int step = below(30); step > 0; --step) {
        const Edit edit = author.next();
        const std::string before = draft.text();
        const std::string refusal = draft.refusal(edit);
        if (!refusal.empty() || pictureOf(draft) != expected) {
            RC_FAIL(fmt::format("{}: {}\n{}\nbecame\n{}", labelOf(edit), refusal, before, draft.text()));
        }
    }
    const std::string edited = draft.text();
    RC_ASSERT(count(edited, "keep") == count(original, "keep"));
    for (const char* end : {"\r", "\n"}) {
        const bool isKept = count(original, "\r\n") > 0 ? count(edited, end) == count(edited, "\r\n")
                                                        : (count(edited, end) == 0) == (count(original, end) == 0);
        RC_ASSERT(isKept);
    }
    while (draft.store.undoLabel(draft.id)) {
        draft.store.undo(draft.id);
    }
    RC_ASSERT(draft.text() == original);
    while (draft.store.redoLabel(draft.id)) {
        draft.store.redo(draft.id);
    }
    RC_ASSERT(draft.text() == edited);
}

} // namespace

class RandomEditsTest : public QObject {
    Q_OBJECT

private slots:
    void textReadsBackAsTheModelAndUndoRestoresEveryByte() {
        for (const std::string& sample : samplePlants()) {
            QVERIFY(rc::check([&] { editAtRandom(sample); }));
        }
    }

    void soItDoesInMdl() {
        for (const std::string& sample : samplePlantsInMdl()) {
            QVERIFY(rc::check([&] { editAtRandom(sample); }));
        }
    }
};

WEIR_TEST(RandomEditsTest)
#include "random_edits_test.moc"
