#include "core/model/expression_text.h"
#include "core/notation/modelica/parser.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;
using notation::modelica::parseExpression;

namespace {

const char* const declarations = R"(
encapsulated partial model M "one" + " two"
  import A.*; import A.{B, C};
  flow parameter Real[2] x[3](each final start = 1) = break, y if on "why";
  extends Base(redeclare replaceable package P = Q constrainedby R, break b, break connect(p, n));
protected
  inner replaceable T t constrainedby U(k = 1) "late";
  type E = enumeration(a "first", b);
  pure operator function f = der(g, u);
initial equation
  when a then reinit(x, 1); elsewhen b then end when;
algorithm
  (a, , b) := f(1); while true loop break; end while;
  external "C" y = call(x) annotation(Library = {});
  annotation(experiment(StartTime = -1, StopTime = 5, Interval = 0));
end M;)";

std::string repeated(const std::string& text, int count) {
    return QString::fromStdString(text).repeated(count).toStdString();
}

std::string problemWith(const std::string& expression) {
    return Draft("model M Real x = " + expression + "; end M;").problems();
}

} // namespace

class ModelicaParserTest : public QObject {
    Q_OBJECT

private slots:
    void bindsOperatorsAsTheSpecificationDoes() {
        WEIR_COMPARE_TEXT(textOf(*parseExpression({"((-(a*(b^2))) + c) - d"})), "-a*b^2 + c - d");
        const ExpressionPtr sum = parseExpression({"-a^2 - b - c"});
        const Binary& left = *sum->as<Binary>()->left->as<Binary>();
        QCOMPARE(left.left->as<Unary>()->operand->as<Binary>()->op, BinaryOperator::Power);
        const ExpressionPtr logic = parseExpression({"not a < b and c or d"});
        QCOMPARE(logic->as<Binary>()->op, BinaryOperator::Or);
        QCOMPARE(logic->as<Binary>()->left->as<Binary>()->left->as<Unary>()->operand->as<Binary>()->op,
                 BinaryOperator::Less);
    }

    void writesBackEveryKindOfExpression() {
        for (const char* text : {"a - (b - c)", "(a^b)^c", "a*(-b)", "(if a then 1 else 2) + 1.5e-7", "2 .* x", "1:2:n",
                                 "if a then 1.0 else if b then 2 else 3", ".P.x[end - 1, :].'y z'", "der(x)", "'if'",
                                 "f(1, g = function h(k = 2))", "sum(x[i] for i in 1:3, j)", "{i for i in v}",
                                 "[1, 2; 3, 4]", "(a, , b)", "(f(x))[1]", "\"a\\\"b\\\\c\\n\"", "not (a or true)"}) {
            WEIR_COMPARE_TEXT(textOf(*parseExpression({text})), text);
        }
    }

    void readsNumbersOfEverySpelling() {
        const std::vector<std::pair<const char*, double>> numbers{
            {"1.", 1}, {".5", 0.5}, {"1.E+2", 100}, {"1e-999", 0}, {"99999999999999999999", 1e20}};
        for (const auto& [text, value] : numbers) {
            QCOMPARE(parseExpression({text})->as<RealLiteral>()->value, value);
        }
    }

    void readsDeclarations() {
        const Draft draft(declarations);
        WEIR_COMPARE_TEXT(draft.problems(), "");
        const Class& m = draft.definition("M");
        QCOMPARE(m.doc, "one two");
        QCOMPARE(dotted(m.imports[2].path), "A.C");
        const Component& x = m.components[0];
        QCOMPARE(textOf(*x.dimensions[0]) + textOf(*x.dimensions[1]), "32");
        QVERIFY(x.modifier.removesValue && x.modifier.elements[0].isEach && x.modifier.elements[0].isFinal);
        QVERIFY(m.components[1].coupling == Coupling::Flow && m.components[1].condition);
        const Superclass& base = m.superclasses[0];
        QVERIFY(base.position == 2 && base.removedLinks.size() == 1 && base.removedComponents.size() == 1);
        QCOMPARE(dotted(base.modifier.elements[0].definition->prefixes.constraint->type.path), "R");
        QVERIFY(m.components[2].prefixes.isProtected && m.components[2].doc == "late");
        QVERIFY(m.classes[0]->literals[0].doc == "first" && m.classes[1]->form == ClassForm::Derivative);
        QCOMPARE(std::get<When<Equation>>(m.initialEquations[0].node).branches.size(), 2U);
        QCOMPARE(m.algorithms[0].statements[0].range.text(), "(a, , b) := f(1)");
        QVERIFY(m.external->name == "call" && m.external->result);
        QVERIFY(m.experiment->start == -1 && m.experiment->stop == 5 && !m.experiment->interval);
    }

    void readsPlacementsAndRoutes() {
        const Draft draft(R"(model M
              T t annotation(Placement(transformation(origin={10,20}, extent={{0,10},{20,-10}}, rotation=90)));
            equation
              connect(a, b) annotation(Line(points={{0,0},{0,10},{5,10}}));
            end M;)");
        const Placement& placement = draft.definition("M").components[0].placement;
        QVERIFY(placement.at == (Point{10 * modelicaScale, -30 * modelicaScale}));
        QVERIFY(placement.isFlipped && placement.rotation == 90);
        QVERIFY(std::get<Link>(draft.definition("M").equations[0].node).route ==
                (std::vector<Point>{{0, -10 * modelicaScale}}));
    }

    void refusesWhatTheGrammarForbids() {
        const std::vector<std::pair<const char*, const char*>> faults{
            {"a^b^c", "1:21: a power of a power"},
            {"a < b < c", "1:24: comparisons cannot"},
            {"2*-3", "1:20: '-' cannot follow"},
            {"not not a", "1:22: 'not' cannot follow"},
            {"{}", "at least one element"},
            {"f(a = 1, 2)", "1:27: an argument without a name"},
            {"end", "reserved word 'end'"},
            {"1 + if a then 1 else 2", "needs brackets"},
            {"1e999", "too large"},
            {"\"a\\q\"", "1:20: unknown escape"},
            {"\"open", "1:18: this string is never closed"},
            {"a != b", "write 'not', or '<>'"},
            {"höhe", "needs single quotes"},
            {"1:2:3:4", "expected ';'"}};
        for (const auto& [text, message] : faults) {
            WEIR_VERIFY_HOLDS(problemWith(text), message);
        }
        WEIR_VERIFY_HOLDS(Draft("model A end B;").problems(), "1:13: the class A is closed by 'end B'");
        WEIR_VERIFY_HOLDS(Draft("model A Real flow; end A;").problems(), "reserved word 'flow'");
        WEIR_VERIFY_HOLDS(Draft("model A\n Real x\n Real y; end A;").problems(), "2:7: expected ';' after this");
        WEIR_VERIFY_HOLDS(Draft("model A equation x := 1; end A;").problems(), "belongs in an algorithm");
        WEIR_VERIFY_HOLDS(Draft("model A algorithm x = 1; end A;").problems(), "belongs in an equation");
        WEIR_VERIFY_HOLDS(Draft("model A algorithm (a, b) := 1; end A;").problems(), "function call");
        WEIR_VERIFY_HOLDS(Draft("model A model extends B(x = ) end B; end A;").problems(), "1:29: ");
        WEIR_VERIFY_HOLDS(Draft("model A /* end A;").problems(), "comment is never closed");
    }

    void refusesWhatIsPastALimit() {
        WEIR_COMPARE_TEXT(problemWith("1" + repeated(" + 1", 4000)), "");
        WEIR_VERIFY_HOLDS(problemWith("1" + repeated(" + 1", 100000)), "limit");
        WEIR_VERIFY_HOLDS(problemWith("(1" + repeated("*1", 3000) + ")" + repeated(" + 1", 3000)), "limit");
        WEIR_VERIFY_HOLDS(problemWith(repeated("(", 100000)), "limit");
        WEIR_VERIFY_HOLDS(Draft(repeated("model A ", 100000)).problems(), "limit");
        WEIR_VERIFY_HOLDS(Draft("model A T t" + repeated("(a", 100000)).problems(), "limit");
        WEIR_VERIFY_HOLDS(Draft("model A equation " + repeated("if a then ", 100000)).problems(), "limit");
    }
};

WEIR_TEST(ModelicaParserTest)
#include "modelica_parser_test.moc"
