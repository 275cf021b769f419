#include "catalogue.h"

#include <cfloat>
#include <cmath>
#include <cstdio>

namespace weir {
namespace {

/// Without what may be written or left out at will: quotes, and blanks in subscripts.
std::string canonical(const std::string& name, bool keeps_subscripts = true) {
    std::string text;
    int depth = 0;
    for (const char c : name) {
        depth += c == '[' ? 1 : 0;
        if (c != '\'' && (depth <= 0 || (keeps_subscripts && c != ' '))) {
            text += c;
        }
        depth -= c == ']' ? 1 : 0;
    }
    return text;
}

bool matches(const char* pattern, const char* name) {
    const char* after_star = nullptr;
    const char* resumed = nullptr;
    while (*name != '\0') {
        if (*pattern == '*') {
            after_star = ++pattern;
            resumed = name;
        } else if (*pattern == *name) {
            ++pattern;
            ++name;
        } else if (after_star != nullptr) {
            pattern = after_star;
            name = ++resumed;
        } else {
            return false;
        }
    }
    while (*pattern == '*') {
        ++pattern;
    }
    return *pattern == '\0';
}

} // namespace

RunError::RunError(double time, const std::string& reason)
    : std::runtime_error("at time " + shown(time) + ", " + reason) {}

double Place::read(const void* variables) const {
    const void* const at = static_cast<const char*>(variables) + offset;
    switch (kind) {
    case Kind::integer: return static_cast<double>(*static_cast<const long long*>(at));
    case Kind::boolean: return *static_cast<const bool*>(at) ? 1 : 0;
    default: return *static_cast<const double*>(at);
    }
}

void Place::write(void* variables, double value) const {
    void* const at = static_cast<char*>(variables) + offset;
    switch (kind) {
    case Kind::integer: *static_cast<long long*>(at) = std::llround(value); break;
    case Kind::boolean: *static_cast<bool*>(at) = value != 0; break;
    default: *static_cast<double*>(at) = value;
    }
}

std::vector<const Entry*> Catalogue::find(const std::string& name) const {
    for (const Entry& entry : entries) {
        if (name == entry.name) {
            return {&entry};
        }
    }
    const std::string wanted = canonical(name);
    std::vector<const Entry*> found;
    for (const Entry& entry : entries) {
        const std::string own = canonical(entry.name);
        if (matches(wanted.c_str(), own.c_str()) || wanted == canonical(own, false) ||
            (!own.empty() && own.back() == ']' && wanted == own.substr(0, own.rfind('[')))) {
            found.push_back(&entry);
        }
    }
    if (found.empty() && name != "*") {
        throw UsageError("no variable named '" + name + "' in " + model);
    }
    return found;
}

std::vector<Setting> Catalogue::settings(const std::string& name, const std::vector<double>& values) const {
    const auto refuse = [&](const std::string& reason) { throw UsageError("cannot set '" + name + "': " + reason); };
    const std::vector<const Entry*> found = find(name);
    if (values.size() != 1 && values.size() != found.size()) {
        refuse("it has " + std::to_string(found.size()) + " elements");
    }
    std::vector<Setting> result;
    for (const Entry* entry : found) {
        const double value = values[values.size() == 1 ? 0 : result.size()];
        if (entry->role == Role::fixed || entry->role == Role::computed) {
            refuse("that would change the equations, so give the setting to 'weir export'");
        }
        if (!std::isfinite(value) || (entry->place.kind == Kind::integer && value != std::floor(value)) ||
            (entry->place.kind == Kind::boolean && value != 0 && value != 1)) {
            refuse(shown(value) + " is no value of its type");
        }
        result.push_back({entry, value});
    }
    return result;
}

TableInputs::TableInputs(List<InputTable> tables, double start) : tables_(tables), passed_(tables.size()) {
    pass_rows(start);
}

void TableInputs::write(void* variables, double time) const {
    for (std::size_t index = 0; index < tables_.size(); ++index) {
        const InputTable& table = tables_[index];
        const std::size_t next = passed_[index];
        double value = table.values[next == 0 ? 0 : next - 1];
        double slope = 0;
        if (table.is_interpolated && next > 0 && next < table.times.size()) {
            slope = (table.values[next] - value) / (table.times[next] - table.times[next - 1]);
            value = time == table.times[next] ? table.values[next] : value + slope * (time - table.times[next - 1]);
        }
        table.place.write(variables, value);
        if (table.has_slope) {
            table.slope.write(variables, slope);
        }
    }
}

double TableInputs::next_row() const {
    double next = HUGE_VAL;
    for (std::size_t index = 0; index < tables_.size(); ++index) {
        if (passed_[index] < tables_[index].times.size()) {
            next = std::fmin(next, tables_[index].times[passed_[index]]);
        }
    }
    return next;
}

bool TableInputs::pass_rows(double time) {
    const bool is_any = next_row() <= time;
    for (std::size_t index = 0; index < tables_.size(); ++index) {
        const List<double> times = tables_[index].times;
        while (passed_[index] < times.size() && times[passed_[index]] <= time) {
            ++passed_[index];
        }
    }
    return is_any;
}

double slack_at(double time) {
    return 16 * DBL_EPSILON * std::abs(time);
}

std::string shown(double number) {
    char text[32];
    std::snprintf(text, sizeof text, "%.7g", number);
    return text;
}

} // namespace weir
