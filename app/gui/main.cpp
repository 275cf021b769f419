#include "app/cli/commands.h"
#include "app/cli/hand_over.h"
#include "core/notation/notations.h"
#include "gui/export/scene_draughtsman.h"
#include "gui/shell/main_window.h"
#include "gui/style/theme.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QSettings>

#include <clocale>
#include <cstdio>

namespace {

constexpr int wrongUse = 2;

bool hasDisplay() {
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
}

/// `argv` are the arguments of `weir`, which hands over the exports that have diagrams.
int carryOutCommand(int argc, char** argv) {
    const auto parsed = weir::cli::parseOptions(argc, argv);
    if (const int* status = std::get_if<int>(&parsed)) {
        return *status;
    }
    // Neither the user's display nor the desktop's theme may bear on what is drawn.
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    qInstallMessageHandler([](QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
        if (type == QtFatalMsg) {
            std::fprintf(stderr, "error: %s\n", qPrintable(message));
        }
    });
    int noArguments = 1;
    const QApplication application(noArguments, argv);
    std::setlocale(LC_NUMERIC, "C");
    int status = 0;
    const weir::gui::SceneDraughtsman draughtsman;
    weir::gui::runBesideEvents([&] { status = execute(std::get<weir::cli::Options>(parsed), &draughtsman); });
    return status;
}

} // namespace

int main(int argc, char** argv) {
    if (argc > 1 && argv[1] == weir::cli::commandFlag) {
        return carryOutCommand(argc - 1, argv + 1);
    }
    // Without a display Qt would abort, and not even --help could be shown.
    const std::unique_ptr<QCoreApplication> application =
        hasDisplay() ? std::make_unique<QApplication>(argc, argv) : std::make_unique<QCoreApplication>(argc, argv);
    // Qt takes on the user's locale, but models and Graphviz always write a decimal point.
    std::setlocale(LC_NUMERIC, "C");
    QCoreApplication::setApplicationName("weir-gui");
    QCoreApplication::setApplicationVersion(WEIR_VERSION);

    QCommandLineParser parser;
    parser.setApplicationDescription("Draw a plant and its sequence control, run it, and watch tokens and curves.");
    parser.addPositionalArgument("FILE", "A model file to open.", "[FILE]");
    const QCommandLineOption model("model", "The class to show: one in FILE, or the full name of one in a library.",
                                   "NAME");
    const QCommandLineOption run("run", "Run the model at once.");
    const QCommandLineOption library("L", "A further folder of libraries.", "DIR");
    parser.addOptions({model, run, library});
    parser.addHelpOption();
    parser.addVersionOption();
    const bool isUnderstood = parser.parse(QCoreApplication::arguments());
    if (!isUnderstood || parser.positionalArguments().size() > 1) {
        std::fprintf(stderr, "weir-gui: %s Try --help.\n",
                     isUnderstood ? "Give one file at most." : qPrintable(parser.errorText()));
        return wrongUse;
    }
    parser.process(*application);
    if (!hasDisplay()) {
        std::fputs("weir-gui: there is no display. 'weir run' needs none.\n", stderr);
        return wrongUse;
    }

    std::vector<std::string> folders;
    for (const QString& folder : parser.values(library)) {
        folders.push_back(folder.toStdString());
    }
    weir::gui::applyStyle();
    QSettings settings("weir", "weir");
    weir::gui::MainWindow window(weir::notation::makeStore(folders), settings);
    window.show();
    if (window.open(parser.positionalArguments().value(0), parser.value(model)) && parser.isSet(run)) {
        window.run();
    }
    return QCoreApplication::exec();
}
