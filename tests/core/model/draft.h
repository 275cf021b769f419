// A document in a store of its own, and a folder of files, for the tests of the store and the notations.
#pragma once

#include "core/model/store.h"

#include <QTemporaryDir>
#include <QTest>

namespace weir::test {

class Draft {
public:
    /// The text is `.weir` if it has `weir: `, and else Modelica.
    explicit Draft(const std::string& text);

    const std::string& text() const { return store.text(id); }
    const model::Snapshot& snapshot() const { return *store.lastGoodSnapshot(); }
    const model::ClassEntry& entry(std::string_view name) const;
    const model::Class& definition(std::string_view name) const { return *entry(name).definition; }
    /// Each as `line:column: message`, and its notes after semicolons, on a line of its own.
    std::string problems() const;
    /// The text after the edit, which is then undone.
    std::string after(const model::Edit& edit);
    /// Empty if the edit is made.
    std::string refusal(const model::Edit& edit);

    model::Store store;
    model::DocumentId id;
};

class Folder {
public:
    std::string path(const std::string& name = {}) const;
    /// Returns the file's path.
    std::string write(const std::string& name, const std::string& bytes) const;
    std::string read(const std::string& name) const;

private:
    QTemporaryDir directory_;
};

/// The message of the `Error` that `work` throws, or empty.
std::string errorOf(const std::function<void()>& work);

/// The text with the first `part` replaced. That must be there.
std::string replaced(std::string text, std::string_view part, std::string_view by);

// These are empty if all is well, and else show the whole of the texts, which `QCOMPARE` would cut short.

std::string mismatch(std::string_view actual, std::string_view expected);
std::string absence(std::string_view text, std::string_view part);

} // namespace weir::test

#define WEIR_VERIFY_NO(fault)                                                                                          \
    do {                                                                                                               \
        const std::string description = (fault);                                                                       \
        QVERIFY2(description.empty(), description.c_str());                                                            \
    } while (false)
#define WEIR_COMPARE_TEXT(actual, expected) WEIR_VERIFY_NO(weir::test::mismatch(actual, expected))
#define WEIR_VERIFY_HOLDS(text, part) WEIR_VERIFY_NO(weir::test::absence(text, part))
