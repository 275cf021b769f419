#include "gui/source/source_view.h"
#include "tests/gui/driver.h"

#include <QToolButton>

using namespace weir;
using namespace weir::gui;
using namespace weir::test;

namespace {

const char* const plant = "weir: 1 # Größe\n"
                          "classes:\n"
                          "  Plant:\n"
                          "    doc: Fills if need be\n"
                          "    parameters: {inflow: 2}\n"
                          "    variables: {total: }\n"
                          "    modules:\n"
                          "      tank: {class: Process.Reservoir, at: [0, 0]}\n"
                          "    equations:\n"
                          "      - total = if time > 1 then inflow else 0\n";

SourceView& showSource(const Driver& user) {
    user.click(user.at(user.find<QToolButton>("Source")));
    return user.find<SourceView>();
}

std::uint32_t offsetOf(const SourceView& view, std::string_view text) {
    return static_cast<std::uint32_t>(view.bytes().find(text));
}

} // namespace

class SourceViewTest : public QObject {
    Q_OBJECT

private slots:
    void sharesOneHistoryWithTheDiagram() {
        const Driver user(plant);
        user.drag(user.at("tank"), user.at(QPointF(100, 0)));
        SourceView& view = showSource(user);
        QVERIFY(view.text().contains("at: [100, 0]"));
        view.goTo({5, 26});
        user.type("22");
        QVERIFY(user.text().contains("{inflow: 222}"));
        user.keys("Ctrl+Z");
        QVERIFY(view.text().contains("{inflow: 2}") && view.text().contains("at: [100, 0]"));
        user.keys("Ctrl+Z");
        QCOMPARE(view.text(), plant);
        user.keys("Ctrl+Shift+Z");
        QCOMPARE(view.text(), user.text());
        QVERIFY(view.text().contains("at: [100, 0]"));
    }

    void keepsTheLineEndsOfTheFile() {
        const Driver user("model M\r\n  Real x = 1;\r\nend M;\r\n", "m.mo");
        showSource(user).goTo({2, 99});
        user.keys("Return");
        user.type("Real y = 2;");
        user.keys("Ctrl+S");
        QCOMPARE(user.read("m.mo"), "model M\r\n  Real x = 1;\r\n  Real y = 2;\r\nend M;\r\n");
    }

    void coloursEachLanguageWithinTheFile() {
        const Driver user(plant);
        const SourceView& view = showSource(user);
        QCOMPARE(view.highlightAt(offsetOf(view, "Größe")), Highlight::Comment);
        QCOMPARE(view.highlightAt(offsetOf(view, "modules")), Highlight::Key);
        QCOMPARE(view.highlightAt(offsetOf(view, "if need")), Highlight::Text);
        QCOMPARE(view.highlightAt(offsetOf(view, "if time")), Highlight::Keyword);
        QCOMPARE(view.highlightAt(offsetOf(view, "2}")), Highlight::Number);
    }

    void marksFaultsOfTheTextAtOnceAndThoseOfTheModelAfterACheck() {
        const Driver user(plant);
        SourceView& view = showSource(user);
        view.goTo({10, 99});
        user.type(" + )");
        WEIR_VERIFY_HOLDS(view.messagesAt(view.caret()), "expected an expression");
        user.keys("Backspace");
        user.type("inflwo");
        QTRY_VERIFY_WITH_TIMEOUT(view.messagesAt(offsetOf(view, "inflwo")).contains("did you mean 'inflow'?"),
                                 patience);
        QVERIFY(view.messagesAt(offsetOf(view, "time")).isEmpty());
    }

    void completesNamesWhileTheTextIsBroken() {
        const Driver user(plant);
        SourceView& view = showSource(user);
        view.goTo({10, 99});
        user.type(" + (tank.le");
        QVERIFY(view.isListActive());
        user.keys("Tab");
        user.type("*i");
        user.keys("Ctrl+Space");
        user.type("nf");
        user.keys("Return");
        WEIR_VERIFY_HOLDS(user.text(), "else 0 + (tank.level*inflow\n");
    }

    void goesToADefinitionInTheFileOrInALibrary() {
        const Driver user(plant);
        SourceView& view = showSource(user);
        view.goTo({10, 36});
        user.keys("F12");
        QCOMPARE(view.caret(), offsetOf(view, "inflow"));
        view.goTo({8, 32});
        user.keys("F12");
        const auto& library = user.find<SourceView>();
        QVERIFY(library.isReadOnly());
        QVERIFY(library.bytes().substr(library.caret()).starts_with("Reservoir:"));
    }
};

WEIR_TEST(SourceViewTest)
#include "source_view_test.moc"
