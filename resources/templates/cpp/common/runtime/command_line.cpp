#include "command_line.h"

#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace weir {
namespace {

const char* const usage = R"(usage: simulate [options]
  --start T, --stop T   the times at which the run begins and ends
  --interval T          the time between rows
  --tolerance E         the relative error
  --set NAME=VALUE      a parameter, an input or an initial value
  --vars A,B            the columns; * is a wildcard
  -o FILE               where the CSV goes, instead of standard output
)";

std::string trimmed(const std::string& text, const char* unwanted = " ") {
    const std::size_t first = text.find_first_not_of(unwanted);
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(unwanted) + 1 - first);
}

double number_of(const std::string& text) {
    if (text == "true" || text == "false") {
        return text == "true" ? 1 : 0;
    }
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    if (text.empty() || *end != '\0' || !std::isfinite(number)) {
        throw UsageError("'" + text + "' is not a number");
    }
    return number;
}

/// Splits at the commas that are outside brackets and name quotes.
std::vector<std::string> items_of(const std::string& list) {
    std::vector<std::string> items;
    std::string item;
    int depth = 0;
    bool is_quoted = false;
    for (const char c : list + ',') {
        if (c == '\'') {
            is_quoted = !is_quoted && (trimmed(item).empty() || item.back() == '.');
        } else if (!is_quoted) {
            depth += c == '[' || c == '(' ? 1 : (c == ']' || c == ')') && depth > 0 ? -1 : 0;
        }
        item += c;
        if (c == ',' && depth == 0 && !is_quoted) {
            item.pop_back();
            items.push_back(trimmed(item));
            item.clear();
        }
    }
    if (!item.empty()) {
        items.push_back(trimmed(item.substr(0, item.size() - 1)));
    }
    return items;
}

void add_settings(Request& request, const Catalogue& catalogue, const std::string& written) {
    const std::size_t sign = written.rfind('=');
    if (sign == std::string::npos) {
        throw UsageError("a setting is written NAME=VALUE, not '" + written + "'");
    }
    std::vector<double> values;
    for (const std::string& item : items_of(written.substr(sign + 1))) {
        values.push_back(number_of(trimmed(item, " {}")));
    }
    for (const Setting& setting : catalogue.settings(trimmed(written.substr(0, sign)), values)) {
        request.settings.push_back(setting);
    }
}

std::vector<const Entry*> columns_of(const Catalogue& catalogue, const std::string& list) {
    std::vector<const Entry*> columns;
    std::vector<bool> is_chosen(catalogue.entries.size());
    for (const std::string& name : items_of(list)) {
        for (const Entry* entry : name.empty() || name == "time" ? std::vector<const Entry*>() : catalogue.find(name)) {
            if (const auto index = static_cast<std::size_t>(entry - catalogue.entries.begin()); !is_chosen[index]) {
                is_chosen[index] = true;
                columns.push_back(entry);
            }
        }
    }
    for (const Entry& entry : catalogue.entries) {
        if (list.empty() && entry.is_reported) {
            columns.push_back(&entry);
        }
    }
    return columns;
}

void check(const Experiment& experiment) {
    const double length = experiment.stop - experiment.start;
    if (!(length >= 0 && std::isfinite(length))) {
        throw UsageError("the stop time " + shown(experiment.stop) + " is before the start time");
    }
    if (experiment.interval != 0 && length > 1e10 * experiment.interval) {
        throw UsageError("an interval of " + shown(experiment.interval) + " gives too many rows");
    }
    if (!(experiment.tolerance > 0 && experiment.tolerance < 1)) {
        throw UsageError("the tolerance must be between 0 and 1, not " + shown(experiment.tolerance));
    }
}

Request request_of(const std::vector<std::string>& words, const Catalogue& catalogue) {
    Request request{catalogue.experiment, {}, {}, {}};
    std::string names;
    for (std::size_t index = 0; index < words.size(); ++index) {
        const std::size_t sign = words[index].find('=');
        const std::string option = words[index].substr(0, sign);
        const auto value = [&] {
            if (sign == std::string::npos && ++index == words.size()) {
                throw UsageError(option + " needs a value");
            }
            return sign == std::string::npos ? words[index] : words[index].substr(sign + 1);
        };
        if (option == "--start") {
            request.experiment.start = number_of(value());
        } else if (option == "--stop") {
            request.experiment.stop = number_of(value());
        } else if (option == "--interval") {
            request.experiment.interval = number_of(value());
            if (request.experiment.interval <= 0) {
                throw UsageError("the interval must be above zero");
            }
        } else if (option == "--tolerance") {
            request.experiment.tolerance = number_of(value());
        } else if (option == "--set") {
            add_settings(request, catalogue, value());
        } else if (option == "--vars") {
            names += (names.empty() ? "" : ",") + value();
        } else if (option == "-o" || option == "--output") {
            request.output = value();
        } else {
            throw UsageError("unknown option '" + option + "'; --help lists them");
        }
    }
    check(request.experiment);
    request.columns = columns_of(catalogue, names.empty() ? catalogue.columns : names);
    return request;
}

} // namespace

int run_command(int argc, char** argv, const Catalogue& catalogue, void (*run)(const Request&)) {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (!words.empty() && (words[0] == "--help" || words[0] == "-h")) {
        std::fputs(usage, stdout);
        return 0;
    }
    try {
        run(request_of(words, catalogue));
        return 0;
    } catch (const UsageError& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return 2;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return 3;
    }
}

} // namespace weir
