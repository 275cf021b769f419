#include "gui/browser/class_wording.h"

#include "gui/style/wording.h"

#include <QFileInfo>

namespace weir::gui {

QString kindText(model::ClassKind kind) {
    using enum model::ClassKind;
    switch (kind) {
    case Chart: return QObject::tr("chart");
    case Terminal:
    case ExpandableTerminal: return QObject::tr("terminal");
    case Record:
    case Type: return QObject::tr("variable type");
    case Equation: return QObject::tr("equation");
    case Package: return QObject::tr("package");
    case Function:
    case Operator: return QObject::tr("function");
    default: return QObject::tr("module");
    }
}

QString homeOf(const model::ClassEntry& entry) {
    return entry.parent != nullptr ? toQt(entry.parent->fullName())
                                   : QFileInfo(toQt(entry.document->source->path())).fileName();
}

QString tipFor(const model::ClassEntry& entry) {
    const model::Class& definition = *entry.definition;
    QStringList superclasses;
    for (const model::Superclass& superclass : definition.superclasses) {
        superclasses << toQt(superclass.type.path.back());
    }
    const QString kind = (definition.isPartial ? QObject::tr("partial ") : "") + kindText(definition.kind) +
                         (superclasses.empty() ? "" : QObject::tr(", a subclass of %1").arg(superclasses.join(", ")));
    return "<b>" + toQt(entry.fullName()).toHtmlEscaped() + "</b><br><i>" + kind.toHtmlEscaped() + "</i>" +
           (definition.doc.empty() ? "" : "<br>" + summaryOf(definition.doc).toHtmlEscaped());
}

} // namespace weir::gui
