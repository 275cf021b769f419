#include "core/relations/aggregation.h"
#include "core/relations/class_file.h"
#include "core/relations/dependencies.h"
#include "core/relations/features.h"
#include "core/relations/link_distance.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <fmt/core.h>
#include <rapidcheck.h>

#include <map>

using namespace weir;
using namespace weir::relations;
using weir::test::Draft;

namespace {

constexpr auto library = R"(
package Kit
  constant Real g = 10;
  package Units
    type Length = Real(unit = "m");
  end Units;
  connector Port Real h; flow Real q; end Port;
  partial model Vessel
    import L = Kit.Units.Length;
    parameter Real area = 1;
    L level(start = 2, fixed = true);
    Port bottom;
  end Vessel;
  function twice input Real x; output Real y; algorithm y := 2*x; end twice;
  model Tank
    extends Vessel(area = 4);
  equation
    area*der(level) = bottom.q - twice(g);
    bottom.h = level;
  end Tank;
  model Unused end Unused;
end Kit;
model Plant
  Kit.Tank first(area = 5), second;
end Plant;
model Site
  extends Plant;
end Site;
)";

constexpr auto diamond = R"(weir: 1
classes:
  Device:
    parameters: {rho: 1, spare: {value: 9, unit: m}}
    variables: {n: {start: 1}}
    equations: {balance: der(n) = rho}
  Vessel: {extends: [Device], set: {rho: 3}}
  Acid:
    parameters: {rho: 4}
    equations: {balance: der(n) = -rho}
  Both:
    extends: [Vessel, Acid]
    parameters: {spare: 2}
  Twins:
    parameters: {rate: 7}
    modules:
      left: {class: Both, set: {rho: 8}}
      right: {class: Device}
    variables: {total: {refers: left.n}, again: {refers: total}, lost: {refers: lost}}
)";

/// source - unit(a - b) - sink, with a probe at the source's outlet and a module that is linked to nothing.
constexpr auto plant = R"(
connector Port Real h; flow Real q; end Port;
model Pipe Port inlet, outlet; end Pipe;
model Unit
  Port inlet, outlet;
  Pipe a, b;
equation
  connect(inlet, a.inlet); connect(a.outlet, b.inlet); connect(b.outlet, outlet);
end Unit;
model Plant
  Pipe source, probe, sink, idle;
  Unit unit;
equation
  connect(source.outlet, unit.inlet); connect(probe.inlet, unit.inlet); connect(unit.outlet, sink.inlet);
end Plant;
)";

constexpr auto casks = R"mdl((define-module :class "pair" :super-classes ("module")
  :variables (("rate" :system-theoretic "real-parameter" :value "7"))
  :modules (("left" :is-a "cask" :variables (("speed" :is-eq-to "parent.rate"))) ; shared
            ("right" :is-a "cask" :variables (("speed" :value "5"))))
  :terminals (("exit" :is-eq-to "right.port")))
(define-module :class "cask" :super-classes ("holder") :variables (("speed" :value "3")))
(define-module :class "holder" :super-classes ("module")
  :variables (("stock" :is-a "amount" :system-theoretic "state") ("speed" :system-theoretic "real-parameter" :value "1"))
  :terminals (("port" :variables (("seen" :is-eq-to "parent.stock"))))
  :equations (("law" :is-a "growth" :variables (("what" :is-eq-to "parent.stock") ("by" :is-eq-to "parent.speed")))))
(define-variable :class "amount" :super-classes ("variable") :value "2")
(define-equation :class "growth" :super-classes ("equation") :relation "diff<t>(what) = by")
)mdl";

ClassGraph graphOf(const Draft& draft) {
    const model::DocumentPtr file = draft.store.lastGoodDocument(draft.id);
    return {draft.store.lastGoodSnapshot(), {&file, 1}};
}

std::string namesOf(const Classes& classes) {
    std::string names;
    for (const model::ClassEntry* entry : classes) {
        names += (names.empty() ? "" : " ") + entry->definition->name.text();
    }
    return names;
}

std::string linesOf(const std::vector<Use>& uses) {
    constexpr std::array kinds{" extends ", " has ", " imports ", " names "};
    std::string lines;
    for (const Use& use : uses) {
        lines += use.user->definition->name.text() + kinds[static_cast<std::size_t>(use.kind)] +
                 use.used->definition->name.text() + ':' + std::to_string(Place(use.range).line) + '\n';
    }
    return lines;
}

/// Each contribution as `giver=text`.
std::string storyOf(const Draft& draft, std::string_view owner, const std::string& name,
                    const std::string& inner = {}) {
    const std::vector<Feature> features = featuresOf(draft.snapshot(), draft.entry(owner));
    auto feature = std::ranges::find(features, name, &Feature::name);
    if (feature == features.end() ||
        (!inner.empty() && std::ranges::count(feature->attributes, inner, &Feature::name) == 0)) {
        return "none";
    }
    feature = inner.empty() ? feature : std::ranges::find(feature->attributes, inner, &Feature::name);
    std::string story;
    for (const Contribution& each : feature->contributions) {
        story += (story.empty() ? "" : ", ") + each.giver->definition->name.text() + '=' + each.text;
    }
    return story;
}

const AggregatedPart& partAt(Aggregation& tree, std::string_view path) {
    const AggregatedPart* part = &tree.root();
    for (const Name name : splitDotted(path)) {
        const Aggregation::Parts& parts = tree.partsOf(*part);
        part = parts.at(std::ranges::find(parts, name.text(), &AggregatedPart::name) - parts.begin());
    }
    return *part;
}

std::string targetOf(Aggregation& tree, std::string_view path) {
    const AggregatedPart* target = tree.targetOf(partAt(tree, path));
    return target != nullptr ? target->path() : "none";
}

std::string partsOf(Aggregation& tree, std::string_view path) {
    std::string lines;
    for (const AggregatedPart* part : tree.partsOf(path.empty() ? tree.root() : partAt(tree, path))) {
        lines += std::string(1, "MTVPEL"[static_cast<int>(part->kind)]) + ' ' + part->name + " from " +
                 part->definer->definition->name.text() + '\n';
    }
    return lines;
}

std::string textOf(const LinkNetwork::Distances& distances) {
    std::string text;
    for (const auto& [module, distance] : std::map(distances.begin(), distances.end())) {
        text += (text.empty() ? "" : " ") + module + '=' + std::to_string(distance);
    }
    return text;
}

} // namespace

class RelationsTest : public QObject {
    Q_OBJECT

private slots:
    void aClassStandsUnderEachOfItsSuperclasses() {
        const Draft draft(diamond);
        const ClassGraph graph = graphOf(draft);
        QCOMPARE(namesOf(graph.roots()), "Device Acid Twins");
        QCOMPARE(namesOf(graph.subclassesOf(draft.entry("Vessel"))), "Both");
        QCOMPARE(namesOf(graph.subclassesOf(draft.entry("Acid"))), "Both");
        QCOMPARE(namesOf(graph.withSubclasses({&draft.entry("Device")})), "Device Vessel Both");
        QCOMPARE(namesOf(graph.withSuperclasses({&draft.entry("Both")})), "Both Vessel Acid Device");
    }

    void classesThatInheritInACircleStillHaveARoot() {
        const Draft draft("model C extends B; end C; model A extends B; end A; model B extends A; end B;");
        const ClassGraph graph = graphOf(draft);
        QCOMPARE(graph.roots().size(), 1U);
        QCOMPARE(graph.withSubclasses(graph.roots()).size(), 3U);
    }

    void usesAreFoundWithTheirKindAndLine() {
        const Draft draft(library);
        const Classes all = graphOf(draft).classes();
        const auto uses = [&](const char* name) { return linesOf(usesOf(draft.snapshot(), draft.entry(name), all)); };
        WEIR_COMPARE_TEXT(uses("Tank"), "Plant has Tank:24\n");
        WEIR_COMPARE_TEXT(uses("Vessel"), "Tank extends Vessel:16\n");
        WEIR_COMPARE_TEXT(uses("twice"), "Tank names twice:18\n");
        WEIR_COMPARE_TEXT(uses("Length"), "Vessel imports Length:9\nVessel has Length:11\n");
        WEIR_COMPARE_TEXT(uses("Kit"), "Plant has Tank:24\n");
        WEIR_COMPARE_TEXT(uses("Unused"), "");
    }

    void dependenciesComeFirstAndAPackageOnlyForItsConstant() {
        const Draft draft(library);
        QCOMPARE(namesOf(withDependencies(draft.snapshot(), {&draft.entry("Site")})),
                 "Length Port Vessel twice Kit Tank Plant Site");
        QCOMPARE(namesOf(inDependencyOrder(draft.snapshot(), {&draft.entry("Site"), &draft.entry("Port")})),
                 "Port Site");
        QCOMPARE(namesOf(inDependencyOrder(draft.snapshot(),
                                           {&draft.entry("Site"), &draft.entry("Port"), &draft.entry("Kit")})),
                 "Kit Site");
    }

    void whatWouldBreakIsFoundAtAnyDistance() {
        const Draft draft(library);
        const Classes all = graphOf(draft).classes();
        const auto broken = [&](const char* name) {
            return linesOf(dependentsOf(draft.snapshot(), {&draft.entry(name)}, all));
        };
        WEIR_COMPARE_TEXT(
            broken("Units"),
            "Vessel imports Length:9\nTank extends Vessel:16\nPlant has Tank:24\nSite extends Plant:27\n");
        WEIR_COMPARE_TEXT(broken("Kit"), "Plant has Tank:24\nSite extends Plant:27\n");
        WEIR_COMPARE_TEXT(broken("Site"), "");
    }

    void anyClassesAreOrderedAfterAllThatTheyNeed() {
        QVERIFY(rc::check([] {
            constexpr std::size_t count = 7;
            std::vector<std::vector<bool>> needs(count, std::vector<bool>(count));
            std::string text;
            for (std::size_t user = 0; user < count; ++user) {
                std::string body;
                for (std::size_t used = 0; used < user; ++used) {
                    if (const int way = *rc::gen::resize(100, rc::gen::inRange(0, 6)); way < 2) {
                        const std::string name = 'C' + std::to_string(used);
                        body += way == 0 ? fmt::format(" extends {};", name) : fmt::format(" {} p{};", name, used);
                        for (std::size_t far = 0; far <= used; ++far) {
                            needs[user][far] = needs[user][far] || needs[used][far] || far == used;
                        }
                    }
                }
                text.insert(0, "model C" + std::to_string(user) + body + " end C" + std::to_string(user) + ";\n");
            }
            const Draft draft(text);
            Classes chosen = graphOf(draft).classes();
            std::erase_if(chosen, [](const model::ClassEntry*) { return *rc::gen::arbitrary<bool>(); });
            const Classes order = inDependencyOrder(draft.snapshot(), chosen);
            RC_ASSERT(std::ranges::is_permutation(order, chosen));
            const auto numberAt = [&](std::size_t place) { return order[place]->definition->name.text()[1] - '0'; };
            for (std::size_t early = 0; early < order.size(); ++early) {
                for (std::size_t late = early + 1; late < order.size(); ++late) {
                    RC_ASSERT(!needs[numberAt(early)][numberAt(late)]);
                }
            }
        }));
    }

    void aSavedSelectionRunsOnItsOwn() {
        const Draft draft(library);
        Classes chosen;
        for (const char* name : {"Site", "Plant", "Tank", "Vessel", "Port", "Length", "twice"}) {
            chosen.push_back(&draft.entry(name));
        }
        WEIR_VERIFY_HOLDS(test::errorOf([&] { classFileText(draft.snapshot(), chosen, "out.mo"); }),
                          "select their dependencies");
        WEIR_VERIFY_HOLDS(classFileText(draft.snapshot(), chosen, "out.weir"), "test.mo");
        WEIR_VERIFY_HOLDS(test::errorOf([&] { classFileText(draft.snapshot(), chosen, "out.mdl"); }),
                          "only as .mo or .weir");

        const Draft plain(test::replaced(library, "twice(g)", "twice(10)"));
        for (const char* path : {"out.weir", "out.mo"}) {
            const std::string text =
                classFileText(plain.snapshot(), withDependencies(plain.snapshot(), {&plain.entry("Site")}), path);
            QCOMPARE(namesOf(graphOf(Draft(text)).classes()), "Length Port Vessel twice Tank Plant Site");
            const test::Trial trial = test::runModel(text, {.model = "Site"});
            WEIR_VERIFY_DONE(trial);
            WEIR_COMPARE_NEAR(trial.last("first.level"), 2 - 20.0 / 5, 1e-6);
            WEIR_COMPARE_NEAR(trial.last("second.level"), 2 - 20.0 / 4, 1e-6);
        }
    }

    void savedClassesOfOneNameAreToldApart() {
        const Draft draft("package A model M Real x = 1; end M; end A; package B model M Real x = 2; end M; end B;"
                          "model Both model M Real x = 3; end M; A.M a; B.M b; M c; end Both;");
        const test::Trial trial = test::runModel(
            classFileText(draft.snapshot(), withDependencies(draft.snapshot(), {&draft.entry("Both")}), "out.mo"));
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(100 * trial.last("a.x") + 10 * trial.last("b.x") + trial.last("c.x"), 123.0);
    }

    void theFirstSuperclassSuppliesAndOverridesTheRest() {
        const Draft draft(diamond);
        QCOMPARE(storyOf(draft, "Both", "rho"), "Device=Real, Acid=Real");
        QCOMPARE(storyOf(draft, "Both", "rho", "value"), "Vessel=3, Device=1, Acid=4");
        QCOMPARE(storyOf(draft, "Both", "balance"), "Device=der(n) = rho, Acid=der(n) = -rho");
        QCOMPARE(storyOf(draft, "Both", "n", "start"), "Device=1");
        QCOMPARE(storyOf(draft, "Both", "spare", "value"), "Both=2, Device=9");
        // A new declaration does not keep the attributes of the one that it replaces.
        QCOMPARE(storyOf(draft, "Both", "spare", "unit"), "none");
        QCOMPARE(storyOf(draft, "Twins", "left", "rho"), "Twins=8, Vessel=3, Device=1, Acid=4");
    }

    void modifiersAndRedeclarationsOverrideToo() {
        const Draft draft(R"(
            type Length = Real(unit = "m");
            type Small = Length(unit = "mm");
            model A end A; model B extends A; end B;
            model Base replaceable A part; Small x(unit = "cm"); Real gone = 1; end Base;
            model Derived extends Base(redeclare B part, break gone); end Derived;)");
        QCOMPARE(storyOf(draft, "Derived", "part"), "Derived=B, Base=A");
        QCOMPARE(storyOf(draft, "Derived", "x", "unit"), R"(Base="cm", Small="mm", Length="m")");
        QCOMPARE(storyOf(draft, "Small", "unit"), R"(Small="mm", Length="m")");
        QCOMPARE(storyOf(draft, "Derived", "gone"), "none");
        Aggregation tree(draft.snapshot(), draft.entry("Derived"));
        QCOMPARE(partAt(tree, "part").detail, "B");
    }

    void eachPartHasItsKindAndItsDefiner() {
        const Draft draft(library);
        Aggregation tree(draft.snapshot(), draft.entry("Site"));
        WEIR_COMPARE_TEXT(partsOf(tree, ""), "M first from Plant\nM second from Plant\n");
        WEIR_COMPARE_TEXT(partsOf(tree, "first"), "T bottom from Vessel\nV level from Vessel\nP area from Vessel\n"
                                                  "E area*der(level) = bottom.q - twice(g) from Tank\n"
                                                  "E bottom.h = level from Tank\n");
        WEIR_COMPARE_TEXT(partsOf(tree, "first.bottom"), "V h from Port\nV q from Port\n");
    }

    void weakPartsLeadToStrongOnes() {
        const Draft draft(diamond);
        Aggregation twins(draft.snapshot(), draft.entry("Twins"));
        QCOMPARE(targetOf(twins, "total"), "left.n");
        QCOMPARE(targetOf(twins, "again"), "left.n");
        QCOMPARE(targetOf(twins, "lost"), "none");
        QCOMPARE(partAt(twins, "left.balance").definer, &draft.entry("Device"));

        const Draft shared("model Leaf outer Real g; end Leaf; model Branch Leaf leaf; end Branch;"
                           "model World inner Real g = 1; Branch branch; end World;");
        Aggregation world(shared.snapshot(), shared.entry("World"));
        QCOMPARE(targetOf(world, "branch.leaf.g"), "g");
        Aggregation branch(shared.snapshot(), shared.entry("Branch"));
        QCOMPARE(targetOf(branch, "leaf.g"), "none");
    }

    void classesOfMdlHaveAllTheseRelations() {
        const Draft draft(casks);
        QCOMPARE(draft.problems(), "");
        QCOMPARE(storyOf(draft, "cask", "speed", "value"), "cask=3, holder=1");
        QCOMPARE(storyOf(draft, "cask", "speed", "system-theoretic"), "holder=real-parameter");
        QCOMPARE(storyOf(draft, "pair", "right", "speed"), "pair=5, cask=3, holder=1");

        Aggregation tree(draft.snapshot(), draft.entry("pair"));
        WEIR_COMPARE_TEXT(partsOf(tree, "right"),
                          "T port from holder\nV stock from holder\nP speed from holder\nE law from holder\n");
        QCOMPARE(targetOf(tree, "exit"), "right.port");
        QCOMPARE(targetOf(tree, "right.port.seen"), "right.stock");
        QCOMPARE(targetOf(tree, "left.law.by"), "rate");

        const Classes needed = withDependencies(draft.snapshot(), {&draft.entry("pair")});
        QCOMPARE(namesOf(needed), "amount growth holder cask pair");
        WEIR_COMPARE_TEXT(linesOf(usesOf(draft.snapshot(), draft.entry("cask"), needed)),
                          "pair has cask:3\npair has cask:4\n");
        WEIR_VERIFY_HOLDS(classFileText(draft.snapshot(), needed, "out.mdl"), "; shared");
        for (const char* path : {"out.mdl", "out.weir"}) {
            const test::Trial trial = test::runModel(classFileText(draft.snapshot(), needed, path), {.model = "pair"});
            WEIR_VERIFY_DONE(trial);
            WEIR_COMPARE_NEAR(trial.last("left.stock"), 2 + 7, 1e-6);
            WEIR_COMPARE_NEAR(trial.last("right.stock"), 2 + 5, 1e-6);
        }
    }

    void distancesRunThroughTheLevels() {
        const Draft draft(plant);
        const LinkNetwork network(draft.snapshot(), draft.entry("Plant"));
        const auto from = [&](const std::vector<std::string>& modules) {
            return textOf(network.distancesFrom(modules));
        };
        QCOMPARE(from({"source"}), "probe=1 sink=3 source=0 unit=1 unit.a=1 unit.b=2");
        QCOMPARE(from({"unit"}), "probe=1 sink=1 source=1 unit=0 unit.a=0 unit.b=0");
        QCOMPARE(from({"source", "sink"}), "probe=1 sink=0 source=0 unit=1 unit.a=1 unit.b=1");
        QCOMPARE(textOf(network.shortestPath("sink", "source")), "sink=0 source=3 unit=1 unit.a=2 unit.b=1");
        QCOMPARE(textOf(network.shortestPath("sink", "idle")), "");
    }

    void aClassThatHoldsItselfHasAnEnd() {
        const Draft draft("model Loop Loop one, two; end Loop;");
        const std::string origin = "one";
        QCOMPARE(textOf(LinkNetwork(draft.snapshot(), draft.entry("Loop")).distancesFrom({&origin, 1})), "one=0");
        QCOMPARE(namesOf(withDependencies(draft.snapshot(), {&draft.entry("Loop")})), "Loop");
    }
};

WEIR_TEST(RelationsTest)
#include "relations_test.moc"
