#include "app/cli/commands.h"

#include "app/cli/console.h"
#include "app/cli/interruption.h"
#include "core/base/deep_stack.h"
#include "core/export/export.h"
#include "core/export/saving.h"
#include "core/flat/printing.h"
#include "core/notation/notations.h"
#include "core/study/columns.h"
#include "core/study/csv_writer.h"
#include "core/study/model_choice.h"

#include <fmt/core.h>

#include <cerrno>
#include <filesystem>
#include <unistd.h>

namespace weir::cli {
namespace {

void writeOutput(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        const std::string cause = std::generic_category().message(errno);
        throw Error({}, "cannot write to standard output: " + cause, Severity::RunFailed);
    }
}

/// The result file is not touched until the model has translated.
class ResultStream : public study::RunObserver {
public:
    ResultStream(const std::string& path, Console& console, const Diagnostics& diagnostics)
        : path_(path), console_(console), diagnostics_(diagnostics) {}

    void begin(const study::RunPlan& plan) override {
        console_.report(diagnostics_);
        writer_.emplace(path_, plan.columns);
        if (!path_.empty() || isatty(STDOUT_FILENO) == 0) {
            console_.beginProgress(plan.start, plan.stop);
        }
    }

    void row(double time, std::span<const double> values) override {
        writer_->row(time, values);
        lastTime_ = time;
        console_.report(diagnostics_);
        console_.showProgress(time);
    }

    void print(double /*time*/, std::string_view line) override { console_.print(line); }

    void end(const study::Effort& effort) override { effort_ = effort; }

    void close() {
        if (writer_) {
            writer_->close();
        }
    }

    std::optional<double> lastTime() const { return lastTime_; }
    const std::optional<study::Effort>& effort() const { return effort_; }

private:
    const std::string& path_;
    Console& console_;
    const Diagnostics& diagnostics_;
    std::optional<study::CsvWriter> writer_;
    std::optional<double> lastTime_;
    std::optional<study::Effort> effort_;
};

class Invocation {
public:
    Invocation(const Options& options, const exports::Draughtsman* draughtsman)
        : options_(options), draughtsman_(draughtsman) {}

    int execute() {
        try {
            runOnDeepStack([this] { carryOut(); });
        } catch (const Error& error) {
            diagnostics_.add(error.diagnostic());
        } catch (const std::bad_alloc&) {
            diagnostics_.error(Place(options_.file), "there is not enough memory to read the model");
        } catch (const std::exception& exception) {
            diagnostics_.error(Place(options_.file), fmt::format("Weir met a fault of its own: {}", exception.what()));
        }
        console_.clearProgress();
        console_.report(diagnostics_);
        return diagnostics_.hasErrors() ? diagnostics_.exitStatus() : statusWithoutErrors_;
    }

private:
    void carryOut() {
        for (const std::string& folder : options_.libraryFolders) {
            if (std::error_code ignored; !std::filesystem::exists(folder, ignored)) {
                throw Error(Place(folder), "no such library folder", Severity::Usage);
            }
        }
        model::Store store = notation::makeStore(options_.libraryFolders);
        model::DocumentPtr file;
        if (!options_.file.empty()) {
            const model::DocumentId id = store.open(options_.file);
            diagnostics_.add(store.problems(id));
            file = store.document(id);
        }
        if (diagnostics_.hasErrors()) {
            return;
        }
        const model::SnapshotPtr snapshot = store.snapshot();
        if (options_.command == Command::List) {
            list(*snapshot, file.get());
            return;
        }
        study::Request request{snapshot, &study::chooseModel(*snapshot, file.get(), options_.model),
                               options_.experiment, options_.settings, options_.inputTable};
        request.method = options_.method;
        for (const std::string& names : options_.columnLists) {
            const std::vector<std::string> columns = study::splitNames(names);
            if (columns.empty()) {
                throw Error({}, "--vars needs the name of at least one variable", Severity::Usage);
            }
            request.columns.insert(request.columns.end(), columns.begin(), columns.end());
        }
        if (options_.command == Command::Run || options_.command == Command::Export) {
            refuseToOverwrite(options_.inputTable);
            refuseToOverwrite(request.model->document->source->path());
            for (const model::DocumentId id : store.documents()) {
                refuseToOverwrite(store.path(id));
            }
        }
        if (options_.command == Command::Run) {
            run(request);
        } else if (options_.command == Command::Export) {
            exportModel(request);
        } else if (options_.command == Command::Check) {
            check(request);
        } else if (const std::optional<std::string> explanation = study::explain(request, diagnostics_)) {
            console_.report(diagnostics_);
            writeOutput(*explanation);
        }
    }

    void refuseToOverwrite(const std::string& source) const {
        if (std::error_code ignored; std::filesystem::equivalent(source, options_.output, ignored)) {
            throw Error(Place(options_.output),
                        fmt::format("the {} reads this file, so its result cannot go there",
                                    options_.command == Command::Run ? "run" : "export"),
                        Severity::Usage);
        }
    }

    void list(const model::Snapshot& snapshot, const model::Document* file) {
        std::string names;
        for (const model::ClassEntry* entry : study::listClasses(snapshot, file, diagnostics_)) {
            const model::Class& definition = *entry->definition;
            if (!options_.listsOnlyExamples || (definition.experiment && study::isRunnable(definition))) {
                names += entry->fullName() + '\n';
            }
        }
        writeOutput(names);
    }

    void check(const study::Request& request) {
        if (const std::optional<study::Summary> summary = study::check(request, diagnostics_)) {
            console_.report(diagnostics_);
            writeOutput(fmt::format("{} is ready to run: {}, {}, {}\n", request.model->fullName(),
                                    flat::counted(summary->variables, "variable"),
                                    flat::counted(summary->equations, "equation"),
                                    flat::counted(summary->states, "state")));
        }
    }

    void exportModel(const study::Request& request) {
        const exports::Format format = exports::findFormat(options_.format, options_.templates);
        const std::optional<exports::Files> files =
            exportFiles(format, {request, options_.templates, draughtsman_}, diagnostics_);
        if (!files) {
            return;
        }
        if (format.isDrawn && draughtsman_ == nullptr) {
            diagnostics_.warning({}, "diagrams and symbols are left out, since weir-gui is not installed beside weir");
        }
        if (!options_.output.empty()) {
            save(format, *files, options_.output, diagnostics_);
        } else if (files->size() == 1) {
            console_.report(diagnostics_);
            writeOutput(files->front().bytes);
        } else {
            throw Error({}, "this export has several files, so -o must name a folder", Severity::Usage);
        }
    }

    void run(const study::Request& request) {
        const study::Stage reading = watch_.lap("read");
        ResultStream result(options_.output, console_, diagnostics_);
        const study::Outcome outcome = study::run(request, result, diagnostics_, interruption_->token());
        result.close();
        if (std::optional<study::Effort> effort = result.effort(); effort && options_.showsEffort) {
            effort->stages.insert(effort->stages.begin(), reading);
            console_.report(diagnostics_);
            console_.print(describe(*effort));
        }
        if (outcome == study::Outcome::Stopped) {
            console_.report(diagnostics_);
            console_.print(result.lastTime()
                               ? fmt::format("stopped; the result has the rows up to time {:.6g}", *result.lastTime())
                               : "stopped before the first row");
            statusWithoutErrors_ = interruption_->exitStatus();
        }
    }

    const Options& options_;
    const exports::Draughtsman* draughtsman_;
    /// Only a run has something to keep; any other command just ends.
    std::unique_ptr<Interruption> interruption_ =
        options_.command == Command::Run ? std::make_unique<Interruption>() : nullptr;
    study::Stopwatch watch_;
    Console console_;
    Diagnostics diagnostics_;
    int statusWithoutErrors_ = 0;
};

} // namespace

int execute(const Options& options, const exports::Draughtsman* draughtsman) {
    return Invocation(options, draughtsman).execute();
}

} // namespace weir::cli
