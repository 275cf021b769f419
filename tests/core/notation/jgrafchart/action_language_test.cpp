#include "core/base/diagnostic.h"
#include "core/model/expression_text.h"
#include "core/notation/jgrafchart/action_language.h"
#include "tests/support/registry.h"

#include <QTest>
#include <rapidcheck.h>

using namespace weir;
using namespace weir::notation::jgrafchart;

namespace {

std::string inModelica(const std::string& text) {
    return textOf(*parseExpression({text}));
}

/// `column: message`, or nothing if the text is read.
template <typename Parse>
std::string faultOf(const std::string& text, const Parse& parse) {
    const SourceFile file("chart", text);
    try {
        parse({text, {&file, 0, static_cast<std::uint32_t>(text.size())}});
    } catch (const Error& error) {
        return std::to_string(error.diagnostic().place.column) + ": " + error.what();
    }
    return {};
}

} // namespace

class ActionLanguageTest : public QObject {
    Q_OBJECT

private slots:
    void bindsOperatorsAsJGrafchartDoes() {
        QCOMPARE(inModelica("a | b & c"), "a or b and c");
        QCOMPARE(inModelica("(a || b) && c"), "(a or b) and c");
        QCOMPARE(inModelica("a == b < c"), "a == (b < c)");
        QCOMPARE(inModelica("a - b - c * d"), inModelica("(a - b) - (c * d)"));
        QCOMPARE(inModelica("a ? b : c ? d : e"), inModelica("a ? b : (c ? d : e)"));
    }

    void letsTheWordNotReachFurtherThanTheSign() {
        QCOMPARE(inModelica("not a > 1 and b"), inModelica("(!(a > 1)) & b"));
        QCOMPARE(inModelica("!a > 1"), inModelica("(!a) > 1"));
    }

    void tellsAnEdgeFromADivision() {
        const model::ExpressionPtr condition = parseExpression({"/start & a / b > 1"});
        const auto* const both = condition->as<model::Binary>();
        QVERIFY(both->left->as<model::Call>()->function.parts.front().name == model::chart_operator::risingEdge);
        QCOMPARE(textOf(*both->right), inModelica("(a / b) > 1"));
    }

    void readsActionsWithCommentsAndWithoutTheLastSemicolon() {
        const auto actions = parseActions({"s a = 1.5e1; // why\n;N 'red lamp'; /* and */ x queue.add(a)"});
        QCOMPARE(actions.size(), 3U);
        QCOMPARE(actions[0].value->as<model::RealLiteral>()->value, 15.0);
        QCOMPARE(actions[1].qualifier, model::Qualifier::Normal);
        QCOMPARE(actions[1].target->as<model::Reference>()->parts.front().name.text(), "red lamp");
        QVERIFY(actions[2].qualifier == model::Qualifier::Exit && !actions[2].target);
        QCOMPARE(actions[2].text, "queue.add(a)");
    }

    void readsArgumentsByValueAndByReference() {
        const auto arguments = parseArguments({"V amount = 2*n; R sink = total;"});
        QCOMPARE(arguments.size(), 2U);
        QVERIFY(!arguments[0].isByReference && arguments[1].isByReference);
        QCOMPARE(arguments[1].parameter.text(), "sink");
    }

    void pointsAtTheFault() {
        QCOMPARE(faultOf("level = 1", parseExpression), "7: a condition compares with '==', not '='");
        QCOMPARE(faultOf("level^2 > 1", parseExpression), "6: '^' is no power in a chart: write pow(base, exponent)");
        QCOMPARE(faultOf("(a + ", parseExpression), "6: expected a value, but the text ends here");
        QCOMPARE(faultOf("S a = 1 P b = 2", parseActions), "9: expected ';', not 'P'");
        QVERIFY(faultOf("x = 1;", parseActions).starts_with("1: an action starts with S"));
        QVERIFY(faultOf("N lamp = 1;", parseActions).starts_with("1: an N action is only"));
        QVERIFY(faultOf("S a = \"open", parseActions).starts_with("7: this quotation mark"));
    }

    void refusesWhatIsPastTheLimits() {
        QVERIFY(faultOf(std::string(100000, '(') + "1", parseExpression).find("limit") != std::string::npos);
        QVERIFY(faultOf(std::string(100000, '!') + "1", parseExpression).find("limit") != std::string::npos);
        std::string sum = "1";
        for (int term = 0; term < 6000; ++term) {
            sum += "+1";
        }
        QVERIFY(faultOf(sum, parseExpression).find("limit") != std::string::npos);
    }

    void readsOrRefusesAnyText() {
        const std::vector<std::string> pieces{"S ", "N ", "a", "1", ".", "e", "^", "/", "\\", "(",    ")",
                                              "\"", "'",  ";", "=", "?", ":", ",", "*", " ",  "not ", "-"};
        QVERIFY(rc::check([&] {
            std::string text;
            for (const std::string& piece : *rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(pieces))) {
                text += piece;
            }
            for (const std::string& fault : {faultOf(text, parseActions), faultOf(text, parseExpression)}) {
                const std::size_t column = fault.empty() ? 1 : std::stoul(fault);
                RC_ASSERT(column >= 1 && column <= text.size() + 1);
            }
        }));
    }
};

WEIR_TEST(ActionLanguageTest)
#include "action_language_test.moc"
