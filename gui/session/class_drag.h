// How a class travels in a drag from the library to a diagram.
#pragma once

#include "gui/session/location.h"
#include "gui/style/wording.h"

#include <QMimeData>

namespace weir::gui {

constexpr auto classMimeType = "application/x-weir-class";

inline std::unique_ptr<QMimeData> classDrag(const Location& location) {
    QStringList fields{QString::number(location.document.value())};
    for (const Name name : location.root) {
        fields << toQt(name);
    }
    auto data = std::make_unique<QMimeData>();
    data->setData(classMimeType, fields.join('\n').toUtf8());
    data->setText(toQt(dotted(location.root)));
    return data;
}

inline std::optional<Location> draggedClass(const QMimeData& data) {
    if (!data.hasFormat(classMimeType)) {
        return std::nullopt;
    }
    QStringList fields = QString::fromUtf8(data.data(classMimeType)).split('\n');
    Location location{model::DocumentId(fields.takeFirst().toUInt())};
    for (const QString& name : fields) {
        location.root.push_back(toName(name));
    }
    return location;
}

} // namespace weir::gui
