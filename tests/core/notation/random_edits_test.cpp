#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "core/notation/modelica/clause_text.h"
#include "tests/core/model/draft.h"
#include "tests/core/notation/samples.h"
#include "tests/support/registry.h"

#include <QStringEncoder>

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
    Traits traits;
    std::map<std::string, std::string> values;
    bool operator==(const Part&) const = default;
};

struct Wire {
    std::vector<NamePath> ends;
    std::vector<Point> route;
    bool isInLoop = false;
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
    std::string replacement;
    std::string icon;
    std::optional<Area> border;
    std::vector<std::pair<std::string, Area>> notes;
    std::vector<std::string> equations;
    bool operator==(const Picture&) const = default;
};

Picture pictureOf(const Draft& draft) {
    const Class& plant = draft.definition("Plant");
    Picture picture{.doc = plant.doc,
                    .inherited = valueOf(draft.snapshot(), draft.entry("Plant"), splitDotted("k"))->text,
                    .stop = plant.experiment.value_or(Experiment()).stop,
                    .icon = plant.icon,
                    .border = plant.border};
    for (const Superclass& superclass : plant.superclasses) {
        for (const ElementModifier& each : superclass.modifier.elements) {
            picture.replacement += each.component ? dotted(each.component->type.path) : "";
        }
    }
    for (const DiagramNote& each : plant.notes) {
        picture.notes.emplace_back(each.text, each.area);
    }
    for (const Equation& each : plant.equations) {
        if (linksWithin(each).empty()) {
            picture.equations.push_back(notation::modelica::equationText(each));
        }
    }
    for (const Component& each : plant.components) {
        // MDL gives an inherited parameter its value in a slot.
        if (each.name == "k") {
            continue;
        }
        Part& part =
            picture.parts[each.name.text()] = {dotted(each.type.path), each.doc, each.placement, traitsOf(each)};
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
        Wire& wire = picture.wires.emplace_back(Wire{.route = each.link->route, .isInLoop = each.isEnclosed});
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

Area anyArea() {
    return {anyPoint(), {10.0 + below(200), 10.0 + below(200)}};
}

std::string anyEquation() {
    return *rc::gen::element<std::string>("x = 1", "der(x) = f(a0, 1:3)", "{x, y} = {1, 2}", "'x: y' = 2",
                                          "when x > 1 then\n  y = 2;\nend when");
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
    Author(Picture& picture, const Draft& draft)
        : picture_(picture), draft_(draft), isMdl_(draft.definition("Plant").entity != nullptr) {}

    Edit next() {
        const int kind = below(isMdl_ ? 3 : 5);
        return kind == 3                             ? ofDiagram()
               : kind == 4                           ? ofEquation()
               : picture_.parts.empty() || kind == 0 ? ofClass()
               : kind == 1                           ? ofPart()
                                                     : ofLink();
    }

private:
    /// The place among all equations of the link, or of the other equation, with this number.
    std::size_t placeOf(std::size_t number, bool isLink) const {
        const std::vector<Equation>& all = draft_.definition("Plant").equations;
        return std::ranges::find_if(
                   all, [&](const Equation& each) { return linksWithin(each).empty() != isLink && number-- == 0; }) -
               all.begin();
    }

    Edit ofDiagram() {
        auto& notes = picture_.notes;
        const std::string text = anyDoc();
        switch (below(6)) {
        case 0: return edit::SetBorder{owner, picture_.border.emplace(anyArea())};
        case 1:
            return edit::SetIcon{
                owner, picture_.icon = *rc::gen::element<std::string>("", "a.svg", "<svg a=\"#0\">\n  <g/>\n</svg>")};
        case 2:
            picture_.replacement = *rc::gen::element<std::string>("", "Lib.Pump", "Lib.Valve");
            return edit::Redeclare{
                owner, {Name("r")}, picture_.replacement.empty() ? std::nullopt : std::optional(picture_.replacement)};
        default: break;
        }
        if (notes.empty() || below(2) == 0) {
            notes.emplace_back(text + '.', anyArea());
            return edit::AddNote{owner, notes.back().first, notes.back().second};
        }
        const std::size_t index = below(notes.size());
        const Area area = (notes[index] = {text, anyArea()}).second;
        std::erase_if(notes, [](const auto& note) { return note.first.empty(); });
        return edit::SetNote{owner, index, text, area};
    }

    Edit ofEquation() {
        std::vector<std::string>& equations = picture_.equations;
        if (equations.empty() || below(2) == 0) {
            return edit::AddEquation{owner, equations.emplace_back(anyEquation())};
        }
        const int number = below(equations.size());
        if (below(2) == 0) {
            return edit::SetEquation{owner, placeOf(number, false), equations[number] = anyEquation()};
        }
        equations.erase(equations.begin() + number);
        return edit::SetEquation{owner, placeOf(number, false)};
    }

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
        switch (below(isMdl_ ? 8 : 9)) {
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
            part.placement = {.at = anyPoint(),
                              .rotation = 90.0 * below(4),
                              .isFlipped = below(2) == 0,
                              .extent = below(2) == 0 ? std::nullopt
                                                      : std::optional(Extent{70.0 + below(99), 10.0 + below(99)})};
            return edit::PlaceComponent{owner, name, part.placement};
        case 8:
            part.traits = {std::vector<std::string>(below(3), "N"), *rc::gen::element<std::string>("", "on", "not on"),
                           Coupling::Potential, below(2) == 0, below(2) == 0};
            return edit::SetTraits{owner, name, part.traits};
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
            const Wire& wire = wires.emplace_back(Wire{{end(), end()}, anyRoute(), !isMdl_ && below(4) == 0});
            return edit::AddLink{
                owner, {nameText(wire.ends[0]), nameText(wire.ends[1])}, wire.route, wire.isInLoop ? "i in 1:N" : ""};
        }
        const std::size_t index = below(wires.size());
        if (below(2) == 0) {
            return edit::RouteLink{owner, placeOf(index, true), wires[index].route = anyRoute()};
        }
        wires[index].ends.erase(wires[index].ends.begin());
        std::erase_if(wires, [](const Wire& wire) { return wire.ends.size() < 2; });
        return edit::RemoveLink{owner, placeOf(index, true), 0};
    }

    Picture& picture_;
    const Draft& draft_;
    bool isMdl_;
    int count_ = 0;
};

void editAtRandom(const std::string& original, QStringConverter::Encoding encoding) {
    const auto count = [](const std::string& text, const char* part) {
        return QByteArray::fromStdString(text).count(part);
    };
    const Folder folder;
    const auto bytesOf = [&](const std::string& text) {
        const auto mark =
            encoding == QStringConverter::Utf16LE ? QStringConverter::Flag::WriteBom : QStringConverter::Flag::Default;
        return QByteArray(QStringEncoder(encoding, mark).encode(QString::fromStdString(text))).toStdString();
    };
    Draft draft(original);
    const std::string name = draft.store.path(draft.id);
    draft.id = draft.store.open(folder.write(name, bytesOf(original)));
    RC_ASSERT(draft.problems().empty());
    Picture expected = pictureOf(draft);
    Author author(expected, draft);
    for (int step = below(30); step > 0; --step) {
        const Edit edit = author.next();
        const std::string before = draft.text();
        const std::string refusal = draft.refusal(edit);
        if (!refusal.empty() || pictureOf(draft) != expected) {
            RC_FAIL(fmt::format("{}: {}\n{}\nbecame\n{}", labelOf(edit), refusal, before, draft.text()));
        }
    }
    const std::string edited = draft.text();
    draft.store.save(draft.id);
    RC_ASSERT(folder.read(name) == bytesOf(edited));
    const bool readsBack = pictureOf(Draft(edited)) == expected;
    RC_ASSERT(readsBack);
    RC_ASSERT(count(edited, "keep") == count(original, "keep"));
    for (const char* end : {"\r", "\n"}) {
        const bool isKept = count(original, "\r\n") > 0 ? count(edited, end) == count(edited, "\r\n")
                                                        : (count(edited, end) == 0) == (count(original, end) == 0);
        RC_ASSERT(isKept);
    }
    while (draft.store.undoLabel(draft.id)) {
        draft.store.undo(draft.id);
    }
    draft.store.save(draft.id);
    RC_ASSERT(folder.read(name) == bytesOf(original));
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
            QVERIFY(rc::check([&] {
                // Only a text with letters beyond ASCII tells of its code page.
                const bool tells = sample.find("ö") != std::string::npos;
                editAtRandom(sample, *rc::gen::element(QStringConverter::Utf8, QStringConverter::Utf16LE,
                                                       tells ? QStringConverter::Latin1 : QStringConverter::Utf8));
            }));
        }
    }

    void soItDoesInMdl() {
        for (const std::string& sample : samplePlantsInMdl()) {
            QVERIFY(rc::check([&] { editAtRandom(sample, QStringConverter::Utf8); }));
        }
    }
};

WEIR_TEST(RandomEditsTest)
#include "random_edits_test.moc"
