#include "gui/definition/class_sheets.h"

#include "core/model/edit_checks.h"
#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/notation/modelica/clause_text.h"
#include "gui/browser/class_catalogue.h"
#include "gui/flowsheet/hierarchy_edits.h"
#include "gui/properties/declaration_fields.h"
#include "gui/properties/value_check.h"
#include "gui/session/subject_members.h"
#include "gui/style/wording.h"

#include <QObject>

namespace weir::gui {
namespace {

using model::Role;

Cell cellOf(Field field, bool isOpen) {
    Cell cell{field.text, {}, field.choices};
    if (isOpen && !field.isLocked) {
        cell.editsFor = [editFor = std::move(field.editFor)](const QString& text) { return Edits{editFor(text)}; };
    }
    return cell;
}

SheetRow rowToAdd(const QString& prompt, const std::function<Edits(const QString&)>& editsFor) {
    return {{Cell{.editsFor = editsFor, .prompt = prompt}}};
}

/// Those that the class has already, then those of its file, then those of the shipped libraries.
QStringList terminalClassesFor(const Subject& subject) {
    const model::Snapshot& snapshot = *subject.snapshot;
    std::vector<const model::ClassEntry*> candidates;
    for (const model::Member& member : membersOf(subject)) {
        candidates.push_back(member.role == Role::Terminal ? member.type : nullptr);
    }
    std::ranges::copy(model::allClassesOf(snapshot, *subject.entry->document), std::back_inserter(candidates));
    for (const Name name : libraryNames(snapshot)) {
        const model::ClassEntry* library =
            isShipped(name) ? model::findByFullName(snapshot, nullptr, {&name, 1}) : nullptr;
        for (const model::ClassPtr& each :
             library != nullptr ? library->definition->classes : std::vector<model::ClassPtr>()) {
            candidates.push_back(snapshot.findMember(*library, each->name));
        }
    }
    QStringList names;
    for (const model::ClassEntry* candidate : candidates) {
        if (candidate != nullptr && isTerminal(*candidate->definition) && !candidate->definition->isPartial) {
            names << toQt(model::shortestName(snapshot, *subject.entry, *candidate).value_or(""));
        }
    }
    names.removeAll(QString());
    names.removeDuplicates();
    return names;
}

/// The cells of one component.
class Declaration {
public:
    Declaration(const Subject& subject, const model::Member& member)
        : subject_(subject), member_(member), component_(*member.component), isOwn_(member.supplier == subject.entry) {}

    SheetRow row(std::vector<Cell> middle) const {
        const NamePath owner = subject_.entry->path();
        Cell name{toQt(component_.name)};
        if (isOwn_) {
            name.editsFor = [owner, from = component_.name](const QString& to) {
                return Edits{model::edit::RenameComponent{owner, from, toName(to)}};
            };
        }
        middle.insert(middle.begin(), name);
        middle.push_back(cellOf(descriptionField(subject_, component_.name, component_.doc), isOwn_));
        return {middle, isOwn_ ? Edits{model::edit::RemoveComponent{owner, component_.name}} : Edits(),
                isOwn_ ? QString() : QObject::tr("Inherited from %1").arg(toQt(member_.supplier->definition->name)),
                !isOwn_};
    }

    Cell type(const QStringList& choices = {"Real", "Integer", "Boolean"}) const {
        return cellOf({.text = toQt(dotted(component_.type.path)),
                       .editFor = [subject = subject_, name = component_.name](const QString& text) -> model::Edit {
                           if (text.isEmpty()) {
                               throw Error({}, "this needs the name of a class");
                           }
                           return model::edit::SetType{subject.entry->path(), name, classNameFor(subject, text)};
                       },
                       .choices = choices},
                      isOwn_);
    }

    Cell side() const { return cellOf(sideField(subject_, component_), isOwn_); }
    Cell value() const { return cellOf(valueField(subject_, member_, {component_.name}, {component_.name}), true); }

    /// A start that is typed here is the value at which a run begins, and no mere guess.
    Cell start() const {
        Field field = valueField(subject_, member_, {component_.name}, pathTo("start"));
        return {
            field.text,
            [editFor = field.editFor, owner = subject_.entry->path(), fixed = pathTo("fixed")](const QString& text) {
                return Edits{editFor(text),
                             model::edit::SetValue{owner, fixed,
                                                   text.isEmpty() ? std::nullopt : std::optional<std::string>("true")}};
            },
            field.choices};
    }

    Cell unit() const {
        const auto given = model::valueOf(*subject_.snapshot, *subject_.entry, pathTo("unit"));
        const auto* literal = given ? given->expression->as<model::StringLiteral>() : nullptr;
        return {
            literal != nullptr ? toQt(literal->value) : QString(),
            [owner = subject_.entry->path(), path = pathTo("unit")](const QString& text) {
                return Edits{model::edit::SetValue{
                    owner, path, text.isEmpty() ? std::nullopt : std::optional(model::stringText(text.toStdString()))}};
            }};
    }

    Cell coupling() const {
        const QStringList words{"potential", "flow", "stream"}; // In the order of `Coupling`.
        return cellOf({.text = words[static_cast<int>(component_.coupling)],
                       .editFor = [words, owner = subject_.entry->path(), name = component_.name,
                                   traits = model::traitsOf(component_)](const QString& text) -> model::Edit {
                           if (!words.contains(text)) {
                               throw Error({}, "potentials are equal across a link, and flows sum to zero; choose one");
                           }
                           model::Traits changed = traits;
                           changed.coupling = static_cast<model::Coupling>(words.indexOf(text));
                           return model::edit::SetTraits{owner, name, changed};
                       },
                       .choices = words},
                      isOwn_);
    }

private:
    NamePath pathTo(std::string_view attribute) const { return {component_.name, Name(attribute)}; }

    const Subject& subject_;
    const model::Member& member_;
    const model::Component& component_;
    bool isOwn_;
};

/// Inputs come in on the left and outputs leave on the right. Terminals take turns.
model::Side sideFor(const Subject& subject, Role role) {
    const auto count = std::ranges::count(membersOf(subject), Role::Terminal, &model::Member::role);
    return role == Role::Input || (role == Role::Terminal && count % 2 == 0) ? model::Side::Left : model::Side::Right;
}

SheetContents componentSheet(const Subject& subject, Role role, const QString& title, const QString& prompt) {
    const bool isOfTerminal = isTerminal(*subject.entry->definition);
    const bool isSignal = role == Role::Input || role == Role::Output;
    const QStringList terminals = role == Role::Terminal ? terminalClassesFor(subject) : QStringList();
    const QString third = role == Role::Terminal || isSignal ? QObject::tr("Side")
                          : role == Role::Parameter          ? QObject::tr("Value")
                          : isOfTerminal                     ? QObject::tr("Kind")
                                                             : QObject::tr("Start");
    SheetContents sheet{title, {{QObject::tr("Name"), 4}}};
    if (role == Role::Terminal) {
        sheet.columns.insert(sheet.columns.end(), {{QObject::tr("Class"), 5}, {third, 3}});
    } else {
        sheet.columns.insert(sheet.columns.end(), {{QObject::tr("Type"), 3}, {third, 3}, {QObject::tr("Unit"), 2}});
    }
    sheet.columns.push_back({QObject::tr("Description"), 7});
    for (const model::Member& member : membersOf(subject)) {
        if (const Declaration cells(subject, member); member.role == role && role == Role::Terminal) {
            sheet.rows.push_back(cells.row({cells.type(terminals), cells.side()}));
        } else if (member.role == role) {
            sheet.rows.push_back(cells.row({cells.type(),
                                            isSignal                  ? cells.side()
                                            : role == Role::Parameter ? cells.value()
                                            : isOfTerminal            ? cells.coupling()
                                                                      : cells.start(),
                                            cells.unit()}));
        }
    }
    sheet.rows.push_back(rowToAdd(prompt, [subject, role, isSignal, terminals](const QString& text) {
        const Name name = toName(text);
        model::requireFreeName(*subject.snapshot, *subject.entry, name);
        if (role == Role::Terminal && terminals.empty() && !subject.entry->definition->entity) {
            throw Error({}, "there is no terminal class yet; make one with Model > New Class");
        }
        model::edit::AddComponent addition = isSignal
                                                 ? signalFor(subject, name, role, "Real")
                                                 : model::edit::AddComponent{subject.entry->path(), name, role,
                                                                             terminals.value(0, "Real").toStdString()};
        if (isSignal || role == Role::Terminal) {
            addition.placement.side = sideFor(subject, role);
        }
        return Edits{addition};
    }));
    return sheet;
}

SheetContents superclassSheet(const Session& session, const Subject& subject) {
    SheetContents sheet{QObject::tr("Extends"), {{}}};
    const std::vector<model::Superclass>& superclasses = subject.entry->definition->superclasses;
    for (std::size_t index = 0; index < superclasses.size(); ++index) {
        sheet.rows.push_back({{Cell{toQt(dotted(superclasses[index].type.path))}},
                              {model::edit::RemoveSuperclass{subject.entry->path(), index}}});
    }
    sheet.rows.push_back(rowToAdd(QObject::tr("Type a superclass, or drop one here"), [&session,
                                                                                       subject](const QString& text) {
        const model::ClassEntry* near = model::resolve(*subject.snapshot, *subject.entry, text.toStdString());
        return inheritance(
            session, subject,
            near != nullptr ? *near : model::findClass(*subject.snapshot, subject.entry->document, text.toStdString()));
    }));
    return sheet;
}

/// As it was typed, if the file has it plainly; on one line.
QString textOf(const model::Equation& equation) {
    const std::string normal = notation::modelica::equationText({equation.node});
    try {
        const std::string written(equation.range.text());
        const std::vector<model::Equation> read = notation::modelica::equationsIn(written);
        return toQt(read.size() == 1 && notation::modelica::equationText({read[0].node}) == normal ? written : normal)
            .simplified();
    } catch (const Error&) {
        return toQt(normal).simplified();
    }
}

SheetRow equationRow(const Subject& subject, const model::ClassEntry& supplier, std::size_t index) {
    const model::Equation& equation = supplier.definition->equations[index];
    const NamePath owner = subject.entry->path();
    const bool isOwn = &supplier == subject.entry;
    SheetRow row{{Cell{textOf(equation)}}, {}, toQt(equation.name), !isOwn};
    if (equation.range.text().find("//") != std::string_view::npos) {
        row.cells[0].text = toQt(notation::modelica::equationText({equation.node})).simplified();
        row.remark = QObject::tr("This has comments, so change it under Source");
    } else if (isOwn) {
        row.cells[0].editsFor = [owner, index](const QString& text) {
            return Edits{model::edit::SetEquation{
                owner, index,
                text.isEmpty() ? std::nullopt
                               : std::optional(notation::modelica::checkedEquation(text.toStdString()))}};
        };
    } else if (!equation.name.empty() && !isModelica(*subject.entry)) {
        row.remark = QObject::tr("%1, from %2. A change replaces it in this class")
                         .arg(toQt(equation.name), toQt(supplier.definition->name));
        row.cells[0].editsFor = [owner, name = equation.name](const QString& text) {
            return Edits{
                model::edit::AddEquation{owner, notation::modelica::checkedEquation(text.toStdString()), name}};
        };
    } else {
        row.remark = QObject::tr("Inherited from %1").arg(toQt(supplier.definition->name));
    }
    if (isOwn) {
        row.removal = {model::edit::SetEquation{owner, index}};
    }
    return row;
}

SheetContents equationSheet(const Subject& subject) {
    SheetContents sheet{QObject::tr("Equations"), {{}}};
    std::unordered_set<Name> named;
    for (const model::ClassEntry* supplier : model::lineageOf(*subject.snapshot, *subject.entry)) {
        const std::vector<model::Equation>& equations = supplier->definition->equations;
        std::vector<SheetRow> rows;
        for (std::size_t index = 0; index < equations.size(); ++index) {
            const Name name = equations[index].name;
            if (model::linksWithin(equations[index]).empty() && (name.empty() || named.insert(name).second)) {
                rows.push_back(equationRow(subject, *supplier, index));
            }
        }
        sheet.rows.insert(sheet.rows.begin(), rows.begin(), rows.end());
    }
    sheet.rows.push_back(rowToAdd(
        QObject::tr("New equation, such as der(x) = -k*x"), [owner = subject.entry->path()](const QString& text) {
            return Edits{model::edit::AddEquation{owner, notation::modelica::checkedEquation(text.toStdString())}};
        }));
    return sheet;
}

} // namespace

std::vector<SheetContents> sheetsOf(const Session& session, const Subject& subject) {
    std::vector<SheetContents> sheets;
    const auto add = [&](Role role, const QString& title, const QString& prompt) {
        sheets.push_back(componentSheet(subject, role, title, prompt));
    };
    const bool isModule = !isTerminal(*subject.entry->definition);
    if (isModule) {
        add(Role::Terminal, QObject::tr("Terminals"), QObject::tr("New terminal"));
        add(Role::Input, QObject::tr("Inputs"), QObject::tr("New input"));
        add(Role::Output, QObject::tr("Outputs"), QObject::tr("New output"));
        add(Role::Parameter, QObject::tr("Parameters"), QObject::tr("New parameter"));
    }
    add(Role::Variable, QObject::tr("Variables"), QObject::tr("New variable"));
    if (isModule) {
        sheets.push_back(equationSheet(subject));
    }
    sheets.push_back(superclassSheet(session, subject));
    Cell description = cellOf(descriptionField(subject, {}, subject.entry->definition->doc), true);
    description.prompt = QObject::tr("What it is, in one line");
    sheets.push_back({QObject::tr("Description"), {{}}, {{{description}}}});
    return sheets;
}

} // namespace weir::gui
