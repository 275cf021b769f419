// What the properties pane shows of a class or a part, and the edit that changes each value.
#pragma once

#include "core/model/members.h"
#include "gui/session/location.h"

#include <QStringList>

namespace weir::gui {

struct Field {
    QString section;
    QString label;
    QString text;
    QString unit;
    QString doc;
    QString giver;      ///< The class whose value holds, unless that is the one being edited.
    bool isOwn = false; ///< The value is given here, so it can be reset.
    bool isLocked = false;
    /// From what was typed, where empty resets. Throws an `Error` if that cannot be the value.
    std::function<model::Edit(const QString&)> editFor;
    QStringList choices; ///< Offered in a list. Other text can still be typed.
};

struct Properties {
    QString title;
    QString subtitle;
    QString documentation; ///< Rich text.
    std::vector<Field> fields;
};

/// For the value at `path`, which is that of `variable` or of one of its attributes.
Field valueField(const Subject& subject, const model::Member& member, const NamePath& variable, const NamePath& path);

/// Of a module or terminal of the subject, or with an empty name of the subject's class itself.
Properties propertiesOf(const Subject& subject, Name part);

} // namespace weir::gui
