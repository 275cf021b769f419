// Messages to the user. Each is a self-contained value, so it can outlive its file and cross threads.
#pragma once

#include "core/base/source.h"

#include <exception>
#include <span>
#include <string>
#include <vector>

namespace weir {

/// The value of each is the exit status that it leads to.
enum class Severity {
    Warning = 0,
    Invalid = 1,     ///< The model or file is wrong, or past a stated limit.
    Usage = 2,       ///< The request is wrong: an unknown column, a negative interval.
    RunFailed = 3,   ///< The model compiled, and its run could not go on.
    Unsupported = 4, ///< The model is valid, and uses something that Weir lacks.
};

/// A source range resolved for display. With line 0 it is a whole file; with no path, nowhere.
struct Place {
    Place() = default;
    Place(SourceRange range); // Implicit, so that a range can be given wherever a place is asked for.
    explicit Place(std::string file) : path(std::move(file)) {}

    std::string path;
    int line = 0;
    int column = 0;
    int width = 0; ///< Characters marked on that line.
    std::string lineText;
};

struct Note {
    std::string message;
    Place place;
};

struct Diagnostic {
    Severity severity = Severity::Invalid;
    std::string message; ///< Lower case, no full stop, in the user's terms.
    Place place;
    std::vector<Note> notes;
    /// Instance paths of the components at fault, such as `plant.tank1`. The window puts badges on them.
    std::vector<std::string> components;

    bool isError() const { return severity != Severity::Warning; }
};

/// `file:line:column: error: message`, the line with a caret beneath it, and the notes. Ends with a line break.
std::string render(const Diagnostic& diagnostic);

/// Gathers what one pass finds. The same message at the same place is kept once, with all its components.
class Diagnostics {
public:
    void add(Diagnostic diagnostic);
    void add(std::span<const Diagnostic> diagnostics);
    void error(Place place, std::string message) { add({Severity::Invalid, std::move(message), std::move(place)}); }
    void warning(Place place, std::string message) { add({Severity::Warning, std::move(message), std::move(place)}); }

    const std::vector<Diagnostic>& all() const { return all_; }
    bool hasErrors() const { return errorCount_ > 0; }
    std::size_t errorCount() const { return errorCount_; }
    /// 0 without errors, else the status of the first: later ones may only follow from it.
    int exitStatus() const;

private:
    std::vector<Diagnostic> all_;
    std::size_t errorCount_ = 0;
};

/// Abandons the piece of work in hand. Each stage catches it, records the diagnostic, and goes on where it can.
class Error : public std::exception {
public:
    explicit Error(Diagnostic diagnostic) : diagnostic_(std::move(diagnostic)) {}
    Error(Place place, std::string message, Severity severity = Severity::Invalid)
        : diagnostic_{severity, std::move(message), std::move(place)} {}

    const Diagnostic& diagnostic() const { return diagnostic_; }
    Diagnostic& diagnostic() { return diagnostic_; }
    const char* what() const noexcept override { return diagnostic_.message.c_str(); }

private:
    Diagnostic diagnostic_;
};

} // namespace weir
