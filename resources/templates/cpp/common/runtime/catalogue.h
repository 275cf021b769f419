// The variables of a model by their names, and the defaults of its runs.
#pragma once

#include <array>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace weir {

/// A name, a value or an option that makes no sense.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The run cannot go on.
struct RunError : std::runtime_error {
    RunError(double time, const std::string& reason);
};

/// A view of a constant table.
template <typename Item>
class List {
public:
    template <std::size_t count>
    constexpr List(const std::array<Item, count>& items) : first_(items.data()), size_(count) {}

    const Item* begin() const { return first_; }
    const Item* end() const { return first_ + size_; }
    std::size_t size() const { return size_; }
    const Item& operator[](std::size_t index) const { return first_[index]; }

private:
    const Item* first_;
    std::size_t size_;
};

enum class Kind : unsigned char { real, integer, boolean };

/// Where a value is within the model's `Variables`.
struct Place {
    std::size_t offset;
    Kind kind;

    double read(const void* variables) const;
    void write(void* variables, double value) const;
};

enum class Role : unsigned char {
    fixed, ///< A constant, or a parameter that has decided the form of the equations.
    parameter,
    input,
    start, ///< Its initial value can be set.
    computed,
};

struct Entry {
    const char* name;
    Place place;
    Role role;
    bool is_negated;
    bool is_reported;

    double read(const void* variables) const {
        return is_negated ? 0.0 - place.read(variables) : place.read(variables);
    }
};

/// An input over time. Two rows with the same time make a jump.
struct InputTable {
    Place place;
    List<double> times;
    List<double> values;
    bool is_interpolated;
    bool has_slope; ///< The model reads its derivative too.
    Place slope;
};

struct Experiment {
    double start;
    double stop;
    double interval; ///< Zero stands for a 500th of the run.
    double tolerance;
};

struct Setting {
    const Entry* entry;
    double value;
};

struct Catalogue {
    const char* model;
    Experiment experiment;
    const char* columns; ///< As `--vars` takes them.
    List<Entry> entries;
    List<InputTable> input_tables;

    /// `*` stands for any text, and a name without its subscripts for all its elements. Throws `UsageError`.
    std::vector<const Entry*> find(const std::string& name) const;
    /// One value serves for all that the name stands for. Throws `UsageError`.
    std::vector<Setting> settings(const std::string& name, const std::vector<double>& values) const;
};

/// Follows the input tables through a run.
class TableInputs {
public:
    TableInputs(List<InputTable> tables, double start);

    void write(void* variables, double time) const;
    /// The time of the first row that has not been passed.
    double next_row() const;
    /// Returns whether there were any rows up to this time.
    bool pass_rows(double time);

private:
    List<InputTable> tables_;
    std::vector<std::size_t> passed_;
};

/// Times that are this near to `time` differ only by rounding, and count as one instant.
double slack_at(double time);

/// To seven digits, for a message.
std::string shown(double number);

} // namespace weir
