#include "app/cli/options.h"

#include "core/base/suggestion.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <cstdio>
#include <cstdlib>

namespace weir::cli {
namespace {

constexpr const char* overview = R"(Examples:
  weir list --examples
  weir run --model Process.Examples.ControlledTanks -o tanks.csv
  weir run plant.weir --stop 60 --set valve.k=0.3 --vars 'tank*.level'
  weir check Circuits.mo --model Circuits.Filter
  weir export plant.weir --to modelica -o Plant.mo

'weir run --help' lists the options. Exit status: 0 done, 1 the model or file is wrong,
2 wrong use of the command, 3 the run failed, 4 the model uses something that Weir lacks.)";

constexpr const char* runExamples = R"(Examples:
  weir run plant.weir -o plant.csv
  weir run plant.weir --model Plant --stop 60 --interval 0.1 --set valve.k=0.3
  weir run controller.weir --input buttons.csv --vars 'Valve*,Fill.x'
  weir run -L ~/libraries --model Modelica.Blocks.Examples.PID_Controller

Ctrl+C ends a run and keeps the rows so far.)";

constexpr const char* exportExamples = R"(Examples:
  weir export plant.weir --to modelica -o Plant.mo
  weir export plant.weir --model Controller --to cpp -o controller
  weir export plant.weir --set tank.area=2 --stop 60 --to python -o plant

The times and settings that are given become the export's own. A folder must be new, empty or an earlier export.)";

double numberIn(const std::string& text, const std::string& option) {
    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    if (text.empty() || *end != '\0') {
        throw CLI::ValidationError(option + " takes a number, not '" + text + "'");
    }
    return value;
}

CLI::App* addCommand(CLI::App& program, Options& options, Command command, const char* name, const char* purpose) {
    CLI::App* const added = program.add_subcommand(name, purpose)->group("Commands")->footer("");
    added->callback([&options, command] { options.command = command; });
    added->add_option("FILE", options.file, "A model file or package folder; left out for a library's model")
        ->type_name("");
    added->add_option("-L,--library", options.libraryFolders, "A folder of libraries, searched before MODELICAPATH")
        ->type_name("DIR")
        ->allow_extra_args(false);
    return added;
}

CLI::App* withModelOptions(CLI::App* command, Options& options) {
    const auto addNumber = [&](const char* name, std::optional<double>& value, const char* type, const char* help) {
        const auto read = [name, &value](const std::string& text) { value = numberIn(text, name); };
        command->add_option_function<std::string>(name, read, help)->type_name(type)->take_last();
    };
    command
        ->add_option("--model", options.model, "A full name, or one that is unique in FILE (default: its last model)")
        ->type_name("NAME");
    addNumber("--start", options.experiment.start, "TIME", "Start time (default: the model's, else 0)");
    addNumber("--stop", options.experiment.stop, "TIME", "Stop time (default: the model's, else 1)");
    addNumber("--interval", options.experiment.interval, "TIME",
              "Time between rows (default: the model's, else a 500th of the run)");
    addNumber("--tolerance", options.experiment.tolerance, "NUMBER",
              "Relative tolerance (default: the model's, else 1e-6)");
    // One value at a time, since CLI11 would take the brackets of `[1,2]` for a list of its own.
    const auto addRepeated = [&](const char* name, std::vector<std::string>& values, const char* type,
                                 const char* help) {
        command
            ->add_option_function<std::string>(
                name, [&values](const std::string& value) { values.push_back(value); }, help)
            ->type_name(type)
            ->trigger_on_parse();
    };
    addRepeated("--set", options.settings, "NAME=VALUE", "A parameter, a free input, or a variable's initial value");
    command->add_option("--input", options.inputTable, "Free inputs over time")->type_name("TABLE.csv");
    addRepeated("--vars", options.columnLists, "A,B", "The columns to write; * stands for any text");
    return command;
}

void addExportCommand(CLI::App& program, Options& options) {
    CLI::App* const command = withModelOptions(
        addCommand(program, options, Command::Export, "export", "Write a model in another language"), options);
    command->footer(exportExamples);
    command->add_option("--to", options.format, "weir, modelica, cpp, python, matlab, latex or svg")
        ->type_name("FORMAT")
        ->required();
    command->add_option("-o,--output", options.output, "The file or folder to write; - for standard output")
        ->type_name("PATH")
        ->required();
    command->add_option("--templates", options.templates, "A folder of your own templates")->type_name("DIR");
}

solver::Method methodNamed(const std::string& name) {
    const std::map<std::string, solver::Method> methods{
        {"auto", solver::Method::Automatic}, {"adams", solver::Method::Adams}, {"bdf", solver::Method::Bdf}};
    const auto found = methods.find(CLI::detail::to_lower(name));
    if (found == methods.end()) {
        throw CLI::ValidationError("--method takes auto, adams or bdf, not '" + name + "'");
    }
    return found->second;
}

void addRunCommand(CLI::App& program, Options& options) {
    CLI::App* const run = addCommand(program, options, Command::Run, "run", "Run a model and write its result as CSV");
    withModelOptions(run, options)->footer(runExamples);
    run->add_option("-o,--output", options.output, "Where the result goes (default: standard output)")
        ->type_name("FILE.csv");
    run->add_option_function<std::string>(
           "--method", [&options](const std::string& name) { options.method = methodNamed(name); },
           "adams (not stiff), bdf (stiff), or auto, which switches as the run needs (default)")
        ->type_name("NAME")
        ->take_last();
    run->add_flag("--stats", options.showsEffort, "Print the time of each stage and the solver's counts");
}

/// The first word that is no command or option, with what it may have been meant to be.
Diagnostic unknownWord(CLI::App& program) {
    const std::vector<CLI::App*> given = program.get_subcommands();
    const std::string word = program.remaining(true).front();
    std::vector<std::string> known;
    if (word.starts_with('-')) {
        for (const CLI::Option* option : (given.empty() ? program : *given.front()).get_options()) {
            known.push_back(option->get_name());
        }
        const std::string name = word.substr(0, word.find('='));
        return {Severity::Usage, "no option named '" + name + "' here", {}, didYouMean(name, known)};
    }
    if (!given.empty()) {
        return {Severity::Usage, "'" + word + "' is one argument too many: a command takes one file"};
    }
    for (const CLI::App* command : program.get_subcommands({})) {
        known.push_back(command->get_name());
    }
    return {Severity::Usage, "no command named '" + word + "'", {}, didYouMean(word, known)};
}

int refuse(Diagnostic problem, const CLI::App& program) {
    const std::vector<CLI::App*> given = program.get_subcommands();
    problem.notes.push_back({"see 'weir " + (given.empty() ? "" : given.front()->get_name() + ' ') + "--help'"});
    std::fputs(render(problem).c_str(), stderr);
    return static_cast<int>(Severity::Usage);
}

} // namespace

std::variant<Options, int> parseOptions(int argc, const char* const* argv) {
    Options options;
    CLI::App program("Weir runs models of plants and their control.", "weir");
    program.set_version_flag("--version", "weir " WEIR_VERSION, "Print the version and exit");
    program.footer(overview)->require_subcommand(0, 1);
    program.get_formatter()->label("SUBCOMMAND", "COMMAND");

    addRunCommand(program, options);
    withModelOptions(addCommand(program, options, Command::Check, "check", "Translate a model without running it"),
                     options);
    withModelOptions(addCommand(program, options, Command::Explain, "explain",
                                "Show a model's states, and the order in which its equations are solved"),
                     options);
    addExportCommand(program, options);
    addCommand(program, options, Command::List, "list", "List the classes of a file, or of the libraries")
        ->add_flag("--examples", options.listsOnlyExamples, "Only those that have an experiment");
    try {
        program.parse(argc, argv);
    } catch (const CLI::Success& request) {
        return program.exit(request);
    } catch (const CLI::ExtrasError&) {
        return refuse(unknownWord(program), program);
    } catch (const CLI::ParseError& error) {
        return refuse({Severity::Usage, error.what()}, program);
    }
    if (program.get_subcommands().empty()) {
        std::fputs(program.help().c_str(), stderr);
        return static_cast<int>(Severity::Usage);
    }
    if (options.output == "-") {
        options.output.clear();
    }
    return options;
}

} // namespace weir::cli
