#include "tests/core/model/draft.h"

#include "core/model/members.h"
#include "core/notation/notations.h"

#include <fmt/core.h>

#include <QFile>

namespace weir::test {

Draft::Draft(const std::string& text)
    : store(notation::allNotations(), {}), id(store.create(text.starts_with('(') || text.starts_with(';') ? "test.mdl"
                                                           : text.find("weir: ") != std::string::npos     ? "test.weir"
                                                                                                          : "test.mo",
                                                           text)) {}

const model::ClassEntry& Draft::entry(std::string_view name) const {
    return model::findClass(snapshot(), store.lastGoodDocument(id).get(), name);
}

std::string Draft::problems() const {
    std::string lines;
    for (const Diagnostic& each : store.problems(id)) {
        lines += fmt::format("{}:{}: {}", each.place.line, each.place.column, each.message);
        for (const Note& note : each.notes) {
            lines += "; " + note.message;
        }
        lines += '\n';
    }
    return lines;
}

std::string Draft::after(const model::Edit& edit) {
    std::string result = refusal(edit);
    if (result.empty()) {
        result = text();
        store.undo(id);
    }
    return result;
}

std::string Draft::refusal(const model::Edit& edit) {
    return errorOf([&] { store.apply(id, edit); });
}

std::string Folder::path(const std::string& name) const {
    return directory_.filePath(QString::fromStdString(name)).toStdString();
}

std::string Folder::write(const std::string& name, const std::string& bytes) const {
    QFile file(QString::fromStdString(path(name)));
    QDir().mkpath(QFileInfo(file).path());
    file.open(QIODevice::WriteOnly);
    file.write(QByteArray::fromStdString(bytes));
    return path(name);
}

std::string Folder::read(const std::string& name) const {
    QFile file(QString::fromStdString(path(name)));
    file.open(QIODevice::ReadOnly);
    return file.readAll().toStdString();
}

std::string errorOf(const std::function<void()>& work) {
    try {
        work();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

std::string replaced(std::string text, std::string_view part, std::string_view by) {
    return text.replace(text.find(part), part.size(), by);
}

std::string mismatch(std::string_view actual, std::string_view expected) {
    return actual == expected ? "" : fmt::format("\n{}\nis not\n{}", actual, expected);
}

std::string absence(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos ? "" : fmt::format("\n{}\nlacks\n{}", text, part);
}

} // namespace weir::test
