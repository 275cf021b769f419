#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

const std::string plant = R"(model Base parameter Real k; end Base;
model Plant
  extends Base;
  parameter Real p = (1 + 2) "Gain", q[2];
  Tank a(area = 2 /* wide */, h(start=1)) annotation (Placement(transformation(extent={{-10,0},{10,20}})));
  Tank b; // spare
equation
  connect(a.p, b.p) annotation (Line(points={{0,0},{9,9}}, color={0,0,255}));
end Plant;
)";

const NamePath owner{Name("Plant")};

Edit setting(const char* path, std::optional<std::string> value) {
    return edit::SetValue{owner, splitDotted(path), std::move(value)};
}

} // namespace

#define WEIR_COMPARE_CHANGE(change, from, to) WEIR_COMPARE_TEXT(Draft(plant).after(change), replaced(plant, from, to))

class ModelicaEditorTest : public QObject {
    Q_OBJECT

private slots:
    void movesByChangingOnlyTheExtent() {
        const Edit move = edit::PlaceComponent{owner, Name("a"), {.at = Point{30, -30}}};
        WEIR_COMPARE_CHANGE(move, "{{-10,0},{10,20}}", "{{0,0},{20,20}}");
    }

    void turnsAboutTheCentre() {
        const Edit turn = edit::PlaceComponent{owner, Name("a"), {.at = Point{0, -30}, .rotation = 90}};
        WEIR_COMPARE_CHANGE(turn, "{{-10,0},{10,20}}", "{{-10,-10},{10,10}}, origin={0,10}, rotation=270");
    }

    void setsValuesWhereTheyBelong() {
        WEIR_COMPARE_CHANGE(setting("p", "4"), "(1 + 2)", "4");
        WEIR_COMPARE_CHANGE(setting("p.unit", "\"m\""), "p =", "p(unit=\"m\") =");
        WEIR_COMPARE_CHANGE(setting("q.min", "0"), "q[2]", "q[2](each min=0)");
        WEIR_COMPARE_CHANGE(setting("a.h.fixed", "true"), "start=1", "start=1, fixed=true");
        WEIR_COMPARE_CHANGE(setting("b.h.start", "3"), "Tank b", "Tank b(h(start=3))");
        WEIR_COMPARE_CHANGE(setting("k", "5"), "extends Base", "extends Base(k=5)");
    }

    void takesAwayAValueWithWhatOnlyItNeeded() {
        WEIR_COMPARE_CHANGE(setting("p", std::nullopt), " = (1 + 2)", "");
        WEIR_COMPARE_CHANGE(setting("a.h.start", std::nullopt), ", h(start=1)", "");
    }

    void refusesAValueThatIsMoreThanAValue() {
        WEIR_VERIFY_HOLDS(Draft(plant).refusal(setting("p", "1; Real z")), "expected nothing more");
    }

    void removesAComponentWithItsLinks() {
        const std::string link = "  connect(a.p, b.p) annotation (Line(points={{0,0},{9,9}}, color={0,0,255}));\n";
        WEIR_COMPARE_TEXT(Draft(plant).after(edit::RemoveComponent{owner, Name("b")}),
                          replaced(replaced(plant, "  Tank b; // spare\n", ""), link, ""));
        WEIR_COMPARE_CHANGE((edit::RemoveComponent{owner, Name("p")}), " p = (1 + 2) \"Gain\",", "");
        WEIR_COMPARE_CHANGE((edit::RemoveComponent{owner, Name("q")}), ", q[2]", "");
    }

    void reroutesALinkBetweenItsEnds() {
        WEIR_COMPARE_CHANGE((edit::RouteLink{owner, 0, {{0, -27}}}), "{0,0},", "{0,0},{0,9},");
    }

    void buildsAModelFromAnEmptyFile() {
        Draft draft("");
        draft.store.apply(
            draft.id,
            std::vector<Edit>{edit::AddClass{{}, Name("Plant")}, edit::SetExperiment{owner, {.stop = 5}},
                              edit::AddLink{owner, {"a.p", "a.n"}},
                              edit::AddComponent{owner, Name("a"), Role::Module, "Lib.Tank", {.at = Point{30, 0}}},
                              edit::AddSuperclass{owner, "Base"}, edit::SetDoc{owner, {}, "A plant"}},
            "Build");
        WEIR_COMPARE_TEXT(draft.text(), R"(model Plant "A plant"
  extends Base;
  Lib.Tank a annotation(Placement(transformation(extent={{0,-10},{20,10}})));
equation
  connect(a.p, a.n);
  annotation(experiment(StopTime=5));
end Plant;
)");
    }
};

WEIR_TEST(ModelicaEditorTest)
#include "modelica_editor_test.moc"
