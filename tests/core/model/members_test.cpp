#include "core/model/members.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

const std::string plant = R"(weir: 1
classes:
  Length: {kind: type, extends: Real, set: {unit: m}}
  Liquid: {kind: terminal, variables: {head: Length, q: {flow: true}}}
  Pin: {kind: terminal, variables: {v: , i: {flow: true}}}
  Vessel:
    parameters: {area: 1, height: {type: Length, value: 2}}
    terminals: {port: Liquid, pin: Pin}
    inputs: {open: Boolean, demand: Real}
    outputs: {level: Real}
  Wide: {parameters: {area: 9, width: 3}}
  Tank: {extends: [Vessel, Wide], set: {height: 2*area}}
  Plant:
    modules: {a: {class: Tank, set: {width: 4}}, b: Tank}
    links: [[a.level, b.demand]]
  Larger: {extends: Plant, links: [{for: k in 1:2, join: [a.port, b.port]}]}
)";

const std::string packages = R"(
package Units type Length = Real; type Mass = Real; end Units;
package Base model Part end Part; end Base;
package Kit
  extends Base;
  import U = Units;
  import Units.*;
  model User end User;
  encapsulated model Sealed end Sealed;
  model Length end Length;
end Kit;
model Egg extends Hen; end Egg;
model Hen extends Egg; extends Hen.X; end Hen;
)";

} // namespace

class MembersTest : public QObject {
    Q_OBJECT

private slots:
    void resolvesThroughInheritanceImportsAndEnclosingClasses() {
        const Draft draft(packages);
        const auto meaning = [&](const char* scope, const char* name) {
            const ClassEntry* found = resolve(draft.snapshot(), draft.entry(scope), name);
            return found != nullptr ? found->fullName() : "nothing";
        };
        QCOMPARE(meaning("User", "Part"), "Base.Part");
        QCOMPARE(meaning("User", "U.Length"), "Units.Length");
        QCOMPARE(meaning("User", "Mass"), "Units.Mass");
        QCOMPARE(meaning("User", "Length"), "Kit.Length");
        QCOMPARE(meaning("Sealed", "Units"), "nothing");
        QCOMPARE(meaning("Egg", "X"), "nothing");
        QVERIFY(shortestName(draft.snapshot(), draft.entry("User"), draft.entry("Units.Length")) == "Units.Length");
        QVERIFY(shortestName(draft.snapshot(), draft.entry("User"), draft.entry("Mass")) == "Mass");
    }

    void saysWhyANameFindsNoOneClass() {
        const Draft draft(packages);
        WEIR_VERIFY_HOLDS(errorOf([&] { draft.entry("Length"); }), "several classes");
        WEIR_COMPARE_TEXT(errorOf([&] { draft.entry("Kit.Usr"); }), "no class named 'Usr' in Kit");
    }

    void letsTheFirstSuperclassWin() {
        const Draft draft(plant);
        std::string found;
        for (const Member& member : componentsOf(draft.snapshot(), draft.entry("Tank"))) {
            found += member.role == Role::Parameter
                         ? member.supplier->fullName() + '.' + member.component->name.text() + ' '
                         : "";
        }
        WEIR_COMPARE_TEXT(found, "Vessel.area Vessel.height Wide.width ");
    }

    void listsInheritedLinksFirst() {
        const Draft draft(plant);
        const std::vector<LinkMember> links = linksOf(draft.snapshot(), draft.entry("Larger"));
        QCOMPARE(links.size(), 2U);
        QCOMPARE(links[0].supplier->fullName(), "Plant");
        QVERIFY(!links[0].isEnclosed && links[1].isEnclosed);
    }

    void tellsWhoGaveAValue() {
        const Draft draft(plant);
        const auto given = [&](const char* path) {
            const std::optional<GivenValue> value = valueOf(draft.snapshot(), draft.entry("Larger"), splitDotted(path));
            return value ? value->text + " from " + value->giver->fullName() : "nothing";
        };
        QCOMPARE(given("a.width"), "4 from Plant");
        QCOMPARE(given("b.width"), "3 from Wide");
        QCOMPARE(given("a.height"), "2*area from Tank");
        QCOMPARE(given("a.area"), "1 from Vessel");
        QCOMPARE(given("a.height.unit"), "\"m\" from Length");
        QCOMPARE(given("a.level"), "nothing");
    }

    void saysWhyTerminalsDoNotFit() {
        const Draft draft(plant);
        const auto refusal = [&](const char* a, const char* b) {
            return linkRefusal(draft.snapshot(), draft.entry("Plant"), splitDotted(a), splitDotted(b)).value_or("fits");
        };
        QCOMPARE(refusal("a.port", "b.port"), "fits");
        QCOMPARE(refusal("a.level", "a.demand"), "fits");
        QCOMPARE(refusal("a.port", "b.pin"), "a.port (Liquid terminal) does not fit b.pin (Pin terminal)");
        QCOMPARE(refusal("a.level", "b.open"), "a.level (Real signal) does not fit b.open (Boolean signal)");
        QCOMPARE(refusal("b.level", "b.demand"), "b.level and a.level would both drive this signal");
        WEIR_VERIFY_HOLDS(refusal("b.demand", "a.level"), "already linked");
        WEIR_VERIFY_HOLDS(refusal("a.area", "b.port"), "not a terminal");
    }
};

WEIR_TEST(MembersTest)
#include "members_test.moc"
