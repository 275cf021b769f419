#include "core/model/members.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

using namespace weir;
using namespace weir::model;
using namespace weir::test;

namespace {

const std::string plant = R"mdl(;; Two pumps.
(define-module :class "pump" :super-classes ("module")
  :terminals (("in" :variables (("q" :is-eq-to "parent.flow")))
              ("out" :variables (("q" :is-eq-to "parent.flow"))))
  :variables (("flow" :system-theoretic "state" :value "1.0d0") ; the only state
              ("gain" :system-theoretic "real-parameter" :value "2"))
  :equations (("law" :relation "diff<t>(flow) = -gain*flow")))

(define-module :class "big-pump" :super-classes ("pump") :variables (("gain" :value "4")))

(define-module
  :class "plant"
  :super-classes ("module")
  :variables (("gain" :system-theoretic "real-parameter" :value "3"))
  :modules (("a" :is-a "pump" :geometry-x "40" :geometry-y "60") ; first
            ("b" :is-a "big-pump" :variables (("gain" :is-eq-to "parent.gain")))
            ("c" :is-a "pump"))
  :terminals (("feed") ("drain" :is-eq-to "c.out"))
  :links (("l" :terminals ("a.out" "b.in"))))
)mdl";

const NamePath owner{Name("plant")};

std::string with(std::string_view part, std::string_view by) {
    return replaced(plant, part, by);
}

std::string valueText(const Draft& draft, std::string_view name, std::string_view path) {
    const std::optional<GivenValue> value = valueOf(draft.snapshot(), draft.entry(name), splitDotted(path));
    return value ? value->text + " from " + value->giver->fullName() : "none";
}

} // namespace

class MdlEditorTest : public QObject {
    Q_OBJECT

private slots:
    void aMoveChangesOnlyItsNumbers() {
        Draft draft(plant);
        WEIR_COMPARE_TEXT(draft.after(edit::PlaceComponent{owner, Name("a"), {Point{40, 90}}}),
                          with("\"60\"", "\"90\""));
        WEIR_COMPARE_TEXT(draft.after(edit::PlaceComponent{owner, Name("feed"), {.side = Side::Top, .position = 0.25}}),
                          with("(\"feed\")", R"(("feed" :geometry-side "top" :geometry-position "0.25"))"));
        WEIR_COMPARE_TEXT(draft.after(edit::SetBorder{owner, {{}, {400, 200}}}),
                          with("\"b.in\"))))", "\"b.in\")))\n  :geometry-width \"400\"\n  :geometry-height \"200\")"));
    }

    void aNewSlotIsAlignedWithTheOthers() {
        Draft draft(plant);
        WEIR_COMPARE_TEXT(
            draft.after(edit::AddComponent{owner, Name("d"), Role::Module, "'big-pump'"}),
            with("(\"c\" :is-a \"pump\")", "(\"c\" :is-a \"pump\")\n            (\"d\" :is-a \"big-pump\")"));
        WEIR_VERIFY_HOLDS(draft.after(edit::AddComponent{owner, Name("n"), Role::Parameter, "Integer"}),
                          R"(("n" :system-theoretic "integer-parameter"))");
        WEIR_VERIFY_HOLDS(draft.refusal(edit::AddComponent{owner, Name("big-pump1"), Role::Module, "pump"}),
                          "cannot name a slot");
    }

    void aRemovedModuleLeavesItsLinksAndWeakTerminals() {
        Draft draft(plant);
        WEIR_COMPARE_TEXT(draft.after(edit::RemoveComponent{owner, Name("c")}),
                          replaced(with("\n            (\"c\" :is-a \"pump\")", ""), " :is-eq-to \"c.out\"", ""));
        const std::string text = draft.after(edit::RemoveComponent{owner, Name("a")});
        WEIR_VERIFY_HOLDS(text, "; first");
        WEIR_VERIFY_HOLDS(text, ":is-eq-to \"c.out\")))\n");
    }

    void aTerminalThatIsLinkedAgainJoinsItsLink() {
        Draft draft(plant);
        WEIR_COMPARE_TEXT(draft.after(edit::AddLink{owner, {"c.'in'", "a.out"}}),
                          with("\"b.in\")", "\"b.in\" \"c.in\")"));
        draft.store.apply(draft.id, edit::AddLink{owner, {"b.out", "c.'in'"}});
        WEIR_VERIFY_HOLDS(draft.text(), R"(("b_out_c_in" :terminals ("b.out" "c.in")))");
        WEIR_COMPARE_TEXT(draft.after(edit::AddLink{owner, {"a.out", "b.out"}}),
                          with("\"b.in\")", "\"b.in\" \"b.out\" \"c.in\")"));
    }

    void linkingATerminalOfTheClassMakesItWeak() {
        Draft draft(plant);
        const auto refusal = [&](const char* first, const char* second) {
            return linkRefusal(draft.snapshot(), draft.entry("plant"), splitDotted(first), splitDotted(second))
                .value_or("");
        };
        QCOMPARE(refusal("feed", "a.in"), "");
        WEIR_VERIFY_HOLDS(refusal("c.out", "a.in"), "c.out is already tied to another terminal");
        WEIR_COMPARE_TEXT(draft.after(edit::AddLink{owner, {"feed", "a.'in'"}}),
                          with("(\"feed\")", R"(("feed" :is-eq-to "a.in"))"));
        WEIR_COMPARE_TEXT(draft.after(edit::RemoveLink{owner, 1}), with(" :is-eq-to \"c.out\"", ""));
    }

    void arraysGetIndicesAndTheirIndexVariable() {
        Draft draft(plant);
        draft.store.apply(draft.id, edit::SetTraits{owner, Name("a"), {.dimensions = {"4"}}});
        draft.store.apply(draft.id, edit::AddLink{owner, {"a[k - 1].out", "a[k].'in'"}, {}, "k in 2:4"});
        for (const char* part : {R"(:indices ((:index "i" :lower "1" :upper "4")))",
                                 R"(("i" :system-theoretic "index"))", R"(((:index "k" :lower "2" :upper "4")))",
                                 R"(("k" :system-theoretic "index"))", R"(("a[k - 1].out" "a[k].in"))"}) {
            WEIR_VERIFY_HOLDS(draft.text(), part);
        }
    }

    void valuesAreSetAndShownAsSeenFromTheClass() {
        Draft draft(plant);
        QCOMPARE(valueText(draft, "plant", "c.flow.start"), "1.0 from pump");
        QCOMPARE(valueText(draft, "big-pump", "gain"), "4 from big-pump");
        QCOMPARE(valueText(draft, "plant", "b.gain"), "gain from plant");
        draft.store.apply(draft.id, edit::SetValue{owner, splitDotted("c.gain"), "2*gain"});
        WEIR_COMPARE_TEXT(draft.text(), with("(\"c\" :is-a \"pump\"",
                                             R"(("c" :is-a "pump" :variables (("gain" :value "2*parent.gain")))"));
        QCOMPARE(valueText(draft, "plant", "c.gain"), "2*gain from plant");
        WEIR_COMPARE_TEXT(draft.after(edit::SetValue{owner, splitDotted("c.gain"), std::nullopt}), plant);
        WEIR_VERIFY_HOLDS(draft.after(edit::SetValue{{Name("big-pump")}, splitDotted("flow.start"), "7"}),
                          R"(("flow" :value "7"))");
        WEIR_VERIFY_HOLDS(draft.refusal(edit::SetValue{owner, splitDotted("b.gain"), "1"}), "is a weak part");
    }

    void equationsAreWrittenInItsOwnSpelling() {
        Draft draft(plant);
        const NamePath pump{Name("pump")};
        WEIR_COMPARE_TEXT(draft.after(edit::SetEquation{pump, 0, "der(flow) = if time > 1 then 0 else -flow"}),
                          with("-gain*flow", "cond(time > 1, 0, -flow)"));
        WEIR_VERIFY_HOLDS(draft.after(edit::AddEquation{owner, "a.flow = 1"}),
                          R"(:equations (("plant_equation" :relation "a.flow = 1")))");
        WEIR_COMPARE_TEXT(draft.after(edit::SetEquation{pump, 0, std::nullopt}),
                          with("\n  :equations ((\"law\" :relation \"diff<t>(flow) = -gain*flow\"))", ""));
        WEIR_VERIFY_HOLDS(draft.after(edit::AddEquation{owner, "for k in 0:2 loop x[k] = k; end for", Name("e")}),
                          "(\"e\" :indices ((:index \"k\" :lower \"0\" :upper \"2\"))");
        WEIR_COMPARE_TEXT(draft.after(edit::SetType{pump, Name("gain"), "Integer"}),
                          with("real-parameter", "integer-parameter"));
        WEIR_VERIFY_HOLDS(draft.refusal(edit::SetType{pump, Name("flow"), "Boolean"}), "MDL has no way to say");
        WEIR_VERIFY_HOLDS(draft.refusal(edit::AddNote{owner, "note"}), "MDL has no way to say");
    }

    void aRenamingReachesPathsAndSpecialisations() {
        Draft draft(plant);
        const std::string text = draft.after(edit::RenameComponent{{Name("pump")}, Name("gain"), Name("rate")});
        for (const char* part : {"-rate*flow", R"((("rate" :value "4")))", R"((("rate" :is-eq-to "parent.gain")))",
                                 R"(("gain" :system-theoretic "real-parameter" :value "3"))"}) {
            WEIR_VERIFY_HOLDS(text, part);
        }
        WEIR_COMPARE_TEXT(draft.after(edit::RenameClass{{Name("big-pump")}, Name("fast pump")}),
                          replaced(with("big-pump", "fast pump"), "big-pump", "fast pump"));
        WEIR_VERIFY_HOLDS(draft.refusal(edit::RenameComponent{owner, Name("a"), Name("a b")}), "cannot name a slot");
        WEIR_VERIFY_HOLDS(draft.refusal(edit::RenameComponent{{Name("big-pump")}, Name("gain"), Name("g")}),
                          "is inherited from pump");
    }

    void classesAndTheirSuperclassesComeAndGo() {
        Draft draft(plant);
        WEIR_COMPARE_TEXT(draft.after(edit::AddClass{{}, Name("port"), ClassKind::Terminal}),
                          plant + "\n(define-terminal\n  :class \"port\"\n  :super-classes (\"terminal\"))\n");
        WEIR_COMPARE_TEXT(draft.after(edit::RemoveSuperclass{{Name("big-pump")}, 0}),
                          with("(\"pump\")", "(\"module\")"));
        WEIR_VERIFY_HOLDS(draft.after(edit::SetIcon{owner, "plant.gif"}), "\n  :icon \"plant.gif\")");
        draft.store.apply(draft.id, edit::AddClass{{}, Name("special"), ClassKind::Module, {"plant"}});
        WEIR_VERIFY_HOLDS(draft.after(edit::Redeclare{{Name("special")}, {Name("c")}, "'big-pump'"}),
                          R"(:modules (("c" :is-a "big-pump")))");
        WEIR_VERIFY_HOLDS(draft.after(edit::SetUses{{}, {"more.mdl"}}),
                          "(include :file \"more.mdl\")\n(define-module :class \"pump\"");
    }

    void aWrongDefinitionBlocksOnlyItsOwnEdits() {
        Draft draft(with("\"1.0d0\"", "\"1 +\""));
        WEIR_VERIFY_HOLDS(draft.problems(), "5:60: pump cannot be used: the formula ends");
        WEIR_VERIFY_HOLDS(draft.refusal(edit::SetDoc{{Name("pump")}, {}, "x"}), "must be mended first");
        QCOMPARE(draft.refusal(edit::SetDoc{owner, {}, "x"}), "");
    }

    void theSameClassCanBeEditedInAWeirFile() {
        Draft draft(R"(weir: 1
classes:
  pump: {rules: mdl, parameters: {gain: 2}, terminals: {p: {}}}
  plant: {rules: mdl, parameters: {gain: 3}, modules: {a: pump, b: pump}}
)");
        draft.store.apply(draft.id, edit::SetValue{owner, splitDotted("a.gain"), "2*gain"});
        draft.store.apply(draft.id, edit::AddLink{owner, {"a.p", "b.p"}});
        draft.store.apply(draft.id, edit::RenameComponent{owner, Name("gain"), Name("rate")});
        QCOMPARE(valueText(draft, "plant", "a.gain"), "2*rate from plant");
        QCOMPARE(linksOf(draft.snapshot(), draft.entry("plant")).size(), 1U);
    }
};

WEIR_TEST(MdlEditorTest)
#include "mdl_editor_test.moc"
