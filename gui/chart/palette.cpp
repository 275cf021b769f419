#include "gui/chart/palette.h"

#include "gui/chart/chart_clipboard.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/typing.h"

namespace weir::gui {
namespace {

QString tr(const char* text) {
    return QObject::tr(text);
}

QString one(const QString& section, const QString& name, const QString& keys = {}) {
    return QString("%1: {%2: {%3at: [0, 0]}}").arg(section, name, keys.isEmpty() ? keys : keys + ", ");
}

std::vector<PaletteEntry> sequenceEntries() {
    return {
        {"initial step", tr("Initial Step"), tr("A step that is active at the start"),
         one("steps", "Step1", "initial: true")},
        {"step", tr("Step"), tr("A state of the sequence, with its actions"), one("steps", "Step1")},
        {"transition", tr("Transition"), tr("Passes the token on when its condition holds"),
         "transitions: [{when: false, at: [0, 0]}]"},
        {"parallel split", tr("Parallel Split"), tr("A transition that starts two branches at once"),
         "steps: {Step1: {at: [0, 70]}, Step2: {at: [200, 70]}}\ntransitions: [{to: [Step1, Step2], when: false, at: "
         "[0, 0]}]"},
        {"parallel join", tr("Parallel Join"), tr("A transition that waits for two branches"),
         "steps: {Step1: {at: [0, -70]}, Step2: {at: [200, -70]}}\ntransitions: [{from: [Step1, Step2], when: false, "
         "at: [0, 0]}]"},
        {"connection posts", tr("Connection Posts"),
         tr("A transition whose link onward is not drawn, but named at both ends"),
         "transitions: [{when: false, posts: to, at: [0, 0]}]"},
    };
}

std::vector<PaletteEntry> hierarchyEntries() {
    const QString inside =
        "steps: {Begin: {enter: true}, End: {exit: true}}, transitions: [{from: Begin, to: End, when: true}]";
    return {
        {"macro step", tr("Macro Step"), tr("A step that holds a sequence, with an exception and a history port"),
         one("steps", "Macro1", "kind: macro, " + inside)},
        {"enter step", tr("Enter Step"), tr("Where a macro step or a procedure begins"),
         one("steps", "Enter1", "enter: true")},
        {"exit step", tr("Exit Step"), tr("Where a macro step or a procedure ends"),
         one("steps", "Exit1", "exit: true")},
        {"exception", tr("Exception Transition"), tr("Aborts the step before it, and all within that"),
         "transitions: [{when: false, exception: true, at: [0, 0]}]"},
        {"procedure step", tr("Procedure Step"), tr("Calls a procedure, and waits for its end"),
         one("steps", "Call1", "kind: procedure, call: Procedure1")},
        {"process step", tr("Process Step"), tr("Starts a procedure that runs on by itself"),
         one("steps", "Start1", "kind: process, call: Procedure1")},
        {"procedure", tr("Procedure"), tr("A sequence that can be called, several times at once"),
         one("procedures", "Procedure1", inside)},
        {"workspace", tr("Workspace"), tr("A sequence of its own, with its own rate"), one("workspaces", "Workspace1")},
    };
}

std::vector<PaletteEntry> variableEntries() {
    std::vector<PaletteEntry> entries;
    for (const QString type :
         {"Boolean", "Integer", "Real", "String", "BooleanList", "IntegerList", "RealList", "StringList"}) {
        const bool isList = type.endsWith("List");
        const QString text = isList ? tr("%1 List").arg(type.chopped(4)) : tr("%1 Variable").arg(type);
        entries.push_back({text.toLower(), text,
                           isList ? tr("Items that actions add and remove") : tr("Holds a value that actions set"),
                           one("variables", isList ? "list1" : "variable1", "type: " + type)});
    }
    entries.push_back({"constant", tr("Constant"), tr("A parameter, which no action can set"),
                       one("parameters", "constant1", "value: 1")});
    return entries;
}

/// An input has a value, so that the chart runs before it is linked.
std::vector<PaletteEntry> signalEntries(bool isInput) {
    const QString word = isInput ? "input" : "output";
    const auto entry = [&](const QString& kind, const QString& type, bool hasSocket) {
        const QString text = (isInput ? tr("%1 Input") : tr("%1 Output")).arg(kind);
        const QString zero = type == "Boolean" ? "false" : type == "String" ? "'\"\"'" : "0";
        return PaletteEntry{
            text.toLower(), text,
            hasSocket ? tr("Passes through the chart's socket, and can be linked too") : tr("Can be linked to a plant"),
            one(word + 's', word + '1',
                "type: " + type + (isInput ? ", value: " + zero : "") + (hasSocket ? ", socket: true" : ""))};
    };
    std::vector entries{entry(tr("Digital"), "Boolean", false), entry(tr("Analog"), "Real", false)};
    for (const QString type : {"Boolean", "Integer", "Real", "String"}) {
        entries.push_back(entry(tr("Socket %1").arg(type), type, true));
    }
    return entries;
}

std::vector<PaletteEntry> controlEntries() {
    return {
        {"button", tr("Button"), tr("An input that is true while it is pressed in a run"),
         one("inputs", "button1", "type: Boolean, value: false, control: button")},
        {"switch", tr("Switch"), tr("An input that a click turns on or off in a run"),
         one("inputs", "switch1", "type: Boolean, value: false, control: switch")},
        {"slider", tr("Slider"), tr("An input that is dragged between its min and max in a run"),
         one("inputs", "slider1", "value: 0, min: 0, max: 1, control: slider")},
    };
}

} // namespace

const std::vector<PaletteGroup>& chartPalette() {
    static const std::vector<PaletteGroup> groups{
        {tr("Sequence"), {}, sequenceEntries()},         {tr("Hierarchy"), {}, hierarchyEntries()},
        {tr("Variable"), "variable", variableEntries()}, {tr("Input"), "input", signalEntries(true)},
        {tr("Output"), "output", signalEntries(false)},  {tr("Control"), {}, controlEntries()}};
    return groups;
}

void place(ChartScene& scene, const PaletteEntry& entry, QPointF at) {
    const std::size_t transitions = scene.subject().chart->transitions.size();
    const std::vector<Name> names = insert(scene, entry.keys, at, "Add " + entry.text.toLower().toStdString());
    if (scene.subject().chart->transitions.size() > transitions) {
        typeSequence(scene, transitions, {});
    } else if (!names.empty()) {
        typeSequence(scene, std::nullopt, names.front());
    }
}

} // namespace weir::gui
