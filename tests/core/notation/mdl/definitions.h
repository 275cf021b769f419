// Short ways to write MDL in tests, and a few classes that several of them build on.
#pragma once

#include <string>

namespace weir::test::mdl {

/// A backtick in `options` stands for a double quote. The definition takes one line.
inline std::string define(const std::string& kind, const std::string& name, const std::string& options,
                          const std::string& superclasses = {}) {
    std::string text = "(define-" + kind + " :class `" + name + "` :super-classes (" +
                       (superclasses.empty() ? "`" + kind + "`" : superclasses) + ") " + options + ")\n";
    for (char& c : text) {
        c = c == '`' ? '"' : c == '\n' && &c != &text.back() ? ' ' : c;
    }
    return text;
}

inline std::string module(const std::string& name, const std::string& options, const std::string& superclasses = {}) {
    return define("module", name, options, superclasses);
}

inline std::string variable(const std::string& name, const std::string& type, const std::string& value = {},
                            const std::string& more = {}) {
    const std::string written = value.empty()            ? ""
                                : value.starts_with('(') ? " :value " + value
                                                         : " :value `" + value + "`";
    return "(`" + name + "` :system-theoretic `" + type + "`" + written + " " + more + ")";
}

inline std::string over(const std::string& index, const std::string& lower, const std::string& upper) {
    return ":indices ((:index `" + index + "` :lower `" + lower + "` :upper `" + upper + "`))";
}

/// x' = u - k x from x = 1, with the outflow y = k x. Its terminals `in` and `out` call u and y `q`.
inline std::string lag() {
    return module(
        "lag",
        R"(:terminals ((`in` :variables ((`q` :is-eq-to `parent.u`))) (`out` :variables ((`q` :is-eq-to `parent.y`))))
        :variables ()" +
            variable("x", "state", "1") + variable("u", "input", "0") + variable("y", "output") +
            variable("k", "real-parameter", "1") + R"()
        :equations ((`store` :relation `diff<t>(x) = u - y`) (`drain` :relation `y = k*x`)))");
}

/// A `wall` has the temperature T and takes in the heat flow q; a `heater` gives off 6 - T as its flux q.
inline std::string heatParts() {
    const std::string terminal =
        ":terminals ((`p` :variables ((`T` :is-eq-to `parent.T`) (`q` :is-eq-to `parent.q`)))) ";
    return module("wall", terminal + ":variables (" + variable("T", "state", "0") +
                              variable("q", "state", "", ":positive-vector-direction `in`") +
                              ") :equations ((`heat` :relation `diff<t>(T) = q`))") +
           module("heater", terminal + ":variables (" + variable("T", "state") +
                                variable("q", "state", "", ":positive-vector-direction `out`") +
                                ") :equations ((`law` :relation `q = 6 - T`))");
}

} // namespace weir::test::mdl
