#include "core/export/export.h"
#include "core/notation/modelica/lexer.h"
#include "core/notation/modelica/parser.h"
#include "core/notation/notations.h"
#include "core/study/model_choice.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTemporaryDir>
#include <QTest>
#include <fmt/format.h>
#include <rapidcheck.h>

#include <fstream>
#include <iostream>
#include <random>

using namespace weir;
using namespace weir::test;

// The tests are defined apart, since moc loses count of the braces in their raw strings.
class ClassExportsTest : public QObject {
    Q_OBJECT

private slots:
    void runAsTheModelDoes_data();
    void runAsTheModelDoes();
    void takeAlongWhatTheyNeedOfALibrary();
    void keepAnInputTable();
    void partTwoClassesOfOneName();
    void loseNothingOfModelicaInTheWeirFormat();
    void keepNamesAndDocumentationAsText();
    void refuseAWrongModelByItsElement();
    void takeAPartThatCannotRunAlone();
    void theCheckForExtensionsFindsThem();
    void giveTheSameTraceOfARandomChart();
};

namespace {

struct Exported {
    std::string text;
    std::string messages;
    int status = 0;
};

/// The first file is the one that is exported.
Exported exported(const std::string& format, const std::vector<std::pair<std::string, std::string>>& files,
                  const TrialOptions& options = {}) {
    const QTemporaryDir folder;
    const auto pathOf = [&](const std::string& name) { return folder.path().toStdString() + '/' + name; };
    for (const auto& [name, text] : files) {
        std::ofstream(pathOf(name)) << text;
    }
    std::ofstream(pathOf("inputs.csv")) << options.inputTable;
    model::Store store = notation::makeStore({});
    const model::DocumentPtr file = files.empty() ? nullptr : store.document(store.open(pathOf(files.front().first)));
    const model::SnapshotPtr snapshot = store.snapshot();
    const study::Request run{snapshot, &study::chooseModel(*snapshot, file.get(), options.model), options.experiment,
                             options.settings, options.inputTable.empty() ? "" : pathOf("inputs.csv")};
    Diagnostics diagnostics;
    const std::optional<exports::Files> written = exportFiles(exports::findFormat(format), {run}, diagnostics);
    Exported result{written ? written->front().bytes : "", {}, diagnostics.exitStatus()};
    for (const Diagnostic& each : diagnostics.all()) {
        result.messages += render(each);
    }
    return result;
}

Exported exported(const std::string& format, const std::string& text, const TrialOptions& options = {}) {
    return exported(format, {{text.starts_with("weir:") ? "test.weir" : "test.mo", text}}, options);
}

/// Where Weir's reader is more lenient than the specification, this is not. Empty if the text is standard.
class StandardCheck {
public:
    explicit StandardCheck(const std::string& text) {
        using notation::modelica::TokenKind;
        notation::modelica::Lexer lexer(text);
        std::vector<std::string_view> last(2);
        for (auto token = lexer.nextSignificant(); token.kind != TokenKind::End; token = lexer.nextSignificant()) {
            const bool isQuoted = token.kind == TokenKind::QuotedIdentifier;
            if (isQuoted && std::ranges::any_of(token.text, [](char c) { return c < ' ' || c > '~' || c == '`'; })) {
                faults += fmt::format("{} has a character that no name may have\n", token.text);
            }
            if (token.text == "time" && last[1] == "." && !std::isalnum(last[0].back()) && last[0].back() != '\'') {
                faults += "'.time' is no name in Modelica\n";
            }
            last = {last[1], token.text};
        }
        const model::Document document =
            notation::modelica::readDocument(std::make_shared<const SourceFile>("check.mo", text));
        for (const Diagnostic& problem : document.problems) {
            faults += render(problem);
        }
        for (const model::ClassPtr& definition : document.classes) {
            check(*definition);
        }
    }

    std::string faults;

private:
    void check(const model::Class& definition) {
        const std::set<std::string_view> builtIn{"sample", "pre", "mod", "rem", "floor", "integer", "abs", "noEvent"};
        for (const model::Component& component : definition.components) {
            const std::string spelt(component.nameRange.text());
            if (spelt == "time" || (!component.type.isGlobal && component.type.path.front() == spelt)) {
                faults += fmt::format("the component {} hides a name that is needed\n", spelt);
            }
            if (builtIn.contains(spelt) && !definition.algorithms.empty() &&
                definition.algorithms.front().range.text().find(' ' + spelt + '(') != std::string::npos) {
                faults += fmt::format("the component {} hides a function that is called\n", spelt);
            }
        }
        for (const model::ClassPtr& nested : definition.classes) {
            check(*nested);
        }
    }
};

/// Makes each of Weir's vendor annotations one that it does not know.
std::string withExtensionsOff(std::string text) {
    for (std::size_t at = text.find("__Weir"); at != std::string::npos; at = text.find("__Weir", at)) {
        text.replace(at, 6, "__None");
    }
    return text;
}

/// What differs between a run of the model and one of its export, which gets no options. Empty if nothing does.
std::string differenceVia(const std::string& format, const std::string& text, const TrialOptions& options = {}) {
    const Trial direct = runModel(text, options);
    const Exported written = text.empty()
                                 ? exported(format, std::vector<std::pair<std::string, std::string>>(), options)
                                 : exported(format, text, options);
    if (direct.status() != 0 || written.status != 0) {
        return direct.messages() + written.messages;
    }
    if (const std::string faults = format == "modelica" ? StandardCheck(written.text).faults : ""; !faults.empty()) {
        return faults + written.text;
    }
    const Trial again = runModel(format == "modelica" ? withExtensionsOff(written.text) : written.text);
    if (again.status() != 0 || again.times.back() != direct.times.back()) {
        return "the export does not run to the end\n" + again.messages() + written.text;
    }
    for (const study::Column& column : direct.plan.columns) {
        for (const double time : direct.times) {
            const double expected = direct.at(column.name, time);
            const double margin = column.isDiscrete ? 1e-12 : 1e-4;
            if (const double found = again.at(column.name, time);
                !(std::abs(found - expected) <= margin * (1 + std::abs(expected)))) {
                return fmt::format("{} at {} is {}, not {}\n{}", column.name, time, found, expected, written.text);
            }
        }
    }
    return {};
}

/// Has something of each kind that a chart can hold, under names that Modelica keeps for itself.
class RandomChart {
public:
    explicit RandomChart(unsigned seed) : random_(seed) {}

    std::string text() {
        std::string chart =
            "kind: chart, scan: 1, inputs: {wave: Real, pulse: Boolean}, outputs: {lamp: Boolean}, "
            "variables: {log: Integer, each: Real, idle: Integer, queue: {type: IntegerList, size: 5}}, ";
        chart += contents(0, false, true);
        chart += fmt::format(", procedures: {{Job: {{capacity: 3, variables: {{n: Integer, sum: Integer}}, {}}}}}",
                             contents(2, true, false));
        chart += fmt::format(", workspaces: {{Slow: {{every: {}, {}}}}}", 1 + below(3), contents(1, false, false));
        return fmt::format("weir: 1\nclasses:\n  Chart: {{{}}}\n  Plant:\n    modules: {{chart: Chart}}\n"
                           "    equations: [chart.wave = sin(time), chart.pulse = chart.wave > 0.2]\n"
                           "    experiment: {{stop: 25.5, interval: 0.5}}\n",
                           chart);
    }

private:
    int below(int count) { return static_cast<int>(random_() % count); }
    std::string anyOf(std::initializer_list<std::string> choices) {
        return choices.begin()[below(std::ssize(choices))];
    }

    std::string actions() {
        std::string text = below(3) == 0 ? "N lamp; " : "";
        for (const char qualifier : {'S', 'P', 'X', 'A'}) {
            text += fmt::format(
                "{} {}; ", qualifier,
                anyOf({fmt::format("log = (log*31 + {}) % 100003", below(99)), "each = each/2 + lamp + wave",
                       "log = log + each", "log = log + queue.size() + queue.contains(log % 3)"}));
        }
        return text + (below(4) == 0 ? "S queue.clear(); S queue.add(log % 3);" : "");
    }

    std::string contents(int depth, bool isEntered, bool mayCall) {
        std::vector<std::string> names{"model", "when", "sample", "time", "pre", "end", "Fill", "initial"};
        std::shuffle(names.begin(), names.end(), random_);
        names.resize(2 + below(3));
        std::string steps;
        std::string transitions;
        for (std::size_t at = 0; at < names.size(); ++at) {
            const int kind = below(5);
            const bool isMacro = kind == 0 && depth < 2;
            const std::string own = isMacro                ? ", kind: macro, " + contents(depth + 1, true, mayCall)
                                    : kind == 1 && mayCall ? ", kind: procedure, call: Job, with: V n = 2; R sum = log;"
                                                           : "";
            steps +=
                fmt::format("{}: {{{}: {}, exit: {}, actions: '{}'{}}}, ", names[at], isEntered ? "enter" : "initial",
                            at == 0, isEntered && at + 1 == names.size(), actions(), own);
            const auto add = [&](const std::string& to, const std::string& more) {
                const std::string when = anyOf(
                    {fmt::format("{}.t >= {}", names[at], below(3)), "/pulse", "wave > 0", "log % 2 == 0", "true"});
                transitions += fmt::format("{{from: {}, to: {}, when: '{}'{}}}, ", names[at], to, when, more);
            };
            if (!isEntered || at + 1 < names.size()) {
                add(names[(at + 1) % names.size()], "");
            }
            if (isMacro) {
                add(names[at], ", exception: true, history: true");
            } else if (below(3) == 0) {
                add(names[below(std::ssize(names))], fmt::format(", priority: {}", below(2)));
            }
        }
        return fmt::format("steps: {{{}}}, transitions: [{}]", steps, transitions);
    }

    std::mt19937 random_;
};

const std::string circuit = R"(weir: 1
classes:
  Pin: {kind: terminal, variables: {v: Real, i: {flow: true}}}
  TwoPin:
    partial: true
    terminals: {p: Pin, n: Pin}
    variables: {v: p.v - n.v}
    equations: [p.i + n.i = 0]
  Resistor: {extends: TwoPin, parameters: {R: 1}, equations: v = R*p.i}
  Capacitor: {extends: TwoPin, parameters: {C: 1}, equations: C*der(v) = p.i}
  Ground: {terminals: {p: Pin}, equations: p.v = 0}
)";

const std::string everyForm = R"(package Lib
  import Length = Lib.Units.Length;
  package Units
    type Length = Real(min = 0, final unit = "m");
    type Unused = Real;
  end Units;
  type Mode = enumeration(idle "At rest", busy);
  connector Signal = input Real annotation(Icon(graphics = {Line(points = {{0, 0}, {1, 1}})}));
  record Pair
    Real first = 1;
    parameter Real second = 2;
    Real third = 3;
  end Pair;
  operator record Phasor
    Real re;
    encapsulated operator 'constructor'
      function fromReal
        import Lib.Phasor;
        input Real re;
        output Phasor result(re = re);
      end fromReal;
    end 'constructor';
    encapsulated operator function 'String'
      import Lib.Phasor;
      input Phasor phasor;
      output String text = String(phasor.re);
    end 'String';
  end Phasor;
  function root
    input Real x;
    output Real y;
    external "C" y = sqrt(x) annotation(Library = "m");
  end root;
  function cube
    input Real x;
    output Real y;
  algorithm
    y := x^3;
  end cube;
  function slope = der(cube, x);
  partial package Medium
    constant Integer n = 1;
    replaceable partial function density
      input Real T;
      output Real d;
    end density;
  end Medium;
  package Water
    extends Medium(n = 2);
    redeclare function extends density
    algorithm
      d := 1000 - T;
    end density;
  end Water;
  model Cell
    replaceable package M = Medium constrainedby Medium(n = 3);
    parameter Real k = 1;
    Length x[M.n](each start = 1, each fixed = true) "Of each \"kind\"";
    Real d = M.density(time);
  equation
    der(x) = -k*x;
  end Cell;
  model Top
    Cell cells[2](redeclare each package M = Water, each final k = 2) annotation(Placement(transformation(extent = {{0, 0}, {30, 10}})));
    parameter Mode mode = Mode.busy;
    Pair pair = Pair(4, 5, 6);
    Phasor phasor = Phasor(2);
    Real a, b, c;
  algorithm
    a := root(time + 1) + pair.third;
  algorithm
    b := slope(time) + Integer(mode);
  equation
    if mode == Mode.busy then
      c = a "busy";
    else
      c = b;
    end if;
  end Top;
end Lib;
)";

void row(const char* name, const std::string& text, const std::vector<std::string>& settings = {}) {
    QTest::newRow(name) << text << settings;
}

void addRowsOfClasses() {
    row("each form of Modelica", everyForm, {"mode=idle"});
    const std::string ladder = circuit + R"(
  Ladder:
    parameters: {N: {type: Integer, value: 2}}
    modules:
      r: {class: Resistor, size: [N], set: {R: 0.5}}
      c: {class: Capacitor, size: [N], set: {v.start: 1, v.fixed: true}}
      ground: Ground
    links:
      - {for: "k in 1:N", join: ["r[k].n", "c[k].n", ground.p]}
      - {for: "k in 1:N", join: ["r[k].p", "c[k].p"]}
)";
    row("arrays of modules", ladder);
    row("settings of sizes, elements and starts", ladder, {"N=3", "r[2].R=4", "c.C=2", "c[3].v.start=5"});
    row("values that serve each element", R"(weir: 1
classes:
  Cell:
    parameters: {n: {type: Integer, value: 2}, k: {size: [n], value: 1}, m: {size: [2, n], value: [1, 2]}}
    variables: {x: {size: [n], start: 1, fixed: true}}
    equations: der(x) = -k .* x .* m[2]
  Grid:
    parameters: {rate: 3, rates: [1, 2]}
    modules:
      a: {class: Cell, size: [3], set: {k: 2*rate, x.start: rates}}
      b: {class: Cell, size: [2, 2], set: {k: rates/2}}
      c: {class: Cell, set: {k: sin(rate)^2}}
)",
        {"c.x=4"});
    row("replaced equations and declarations", R"(weir: 1
classes:
  Lib:
    kind: package
    constants: {gain: 2}
    classes:
      Device:
        parameters: {rho: 1}
        variables: {n: {start: 1, fixed: true}}
        equations: {balance: der(n) = gain*rho}
  Vessel: {extends: Lib.Device, set: {rho: 3, n.start: 5}}
  Acid: {extends: Lib.Device, parameters: {rho: 4}, variables: {x: 2*n}}
  Both: {extends: [Vessel, Acid]}
  Leaking: {extends: [Acid, Vessel], equations: {balance: der(n) = -rho*n}}
  All: {modules: {both: Both, leaking: Leaking, acid: Acid}}
)");
    row("a chart with settings within it", R"(weir: 1
classes:
  Counter:
    kind: chart
    scan: 0.1
    variables: {count: 0, "if": {type: Integer, value: 3}}
    steps:
      Run:
        kind: macro
        initial: true
        parameters: {stride: 1}
        steps: {"tick tock": {enter: true, actions: "P count = count + stride + random();"}}
      Job: {kind: process, initial: true, call: Once}
    procedures: {Once: {steps: {Only: {enter: true, exit: true, actions: S count = count + 100;}}}}
)",
        {"Run.stride=5", "scan=0.25", "seed=7", "count=2"});
}

void addRowsOfLinks() {
    const std::string gains = R"(weir: 1
classes:
  Gain: {parameters: {k: 2}, inputs: {u: 1, w: 3*k}, outputs: {y: k*u + w}}
  Clock_: {outputs: {y: time}}
  Chain:
    inputs: {free: 7, flag: false}
    variables: {z: if flag then free else 0}
    modules: {clock: Clock_, a: {class: Gain, set: {u: 9}}, b: Gain, c: {class: Gain, set: {u: 5, k: 3}})";
    row("defaults of inputs", gains + "}\n    links: [[clock.y, a.u], [a.y, b.w]]\n", {"free=8", "flag=1"});
    row("defaults in an array that is linked in part", gains + R"(, d: {class: Gain, size: [3]}}
    links: [[clock.y, a.u], {for: "i in 2:3", join: ["d[i-1].y", "d[i].u"]}]
)");
    row("a default that the model shares with a linked part", R"(weir: 1
classes:
  Base: {partial: true, inputs: {u: 3}, outputs: {y: u + time}}
  Part: {extends: Base}
  Whole: {extends: Base, modules: {part: Part}, links: [[y, part.u]]}
)");
    row("references and deep links", circuit + R"(
  Pack:
    modules: {c: {class: Capacitor, set: {v.start: 1, v.fixed: true}}, same: {class: Capacitor, refers: c}}
    terminals: {plus: {class: Pin, refers: c.p}}
    variables: {twice: 2*same.v, charging: plus.i}
  Rig:
    modules: {pack: Pack, Resistor: Resistor, other: {class: .Resistor}, ground: Ground}
    links: [[pack.plus, Resistor.p], [pack.c.p, other.p], [pack.same.n, Resistor.n, other.n, ground.p]]
)");
    row("terminals that are no connectors", R"(weir: 1
classes:
  Wire: {kind: terminal, variables: {value: Real}}
  Port: {kind: terminal, variables: {p: Real, T: Real, q: {flow: true}}}
  Source: {terminals: {out: Port, spare: Port, told: Wire}, equations: [out.p = 2, out.T = time, spare.p = 0, spare.T = 1, told.value = out.q]}
  Leak: {terminals: {in_: Port}, equations: in_.q = in_.p*in_.T}
  Pair: {terminals: {port: Port}, modules: {a: Leak, b: Leak}, links: [[port, a.in_, b.in_]]}
  Meter: {terminals: {heard: Wire}, variables: {twice: 2*heard.value}}
  Net:
    modules: {source: Source, pair: Pair, meters: {class: Meter, size: [2]}}
    links: [[source.out, pair.port], {for: "i in 1:2", join: [source.told, "meters[i].heard"]}]
)");
}

} // namespace

void ClassExportsTest::runAsTheModelDoes_data() {
    QTest::addColumn<std::string>("text");
    QTest::addColumn<std::vector<std::string>>("settings");
    addRowsOfClasses();
    addRowsOfLinks();
}

void ClassExportsTest::runAsTheModelDoes() {
    QFETCH(std::string, text);
    QFETCH(std::vector<std::string>, settings);
    for (const char* format : {"weir", "modelica"}) {
        const std::string difference =
            differenceVia(format, text, {.experiment = {.stop = 1.1, .interval = 0.11}, .settings = settings});
        QVERIFY2(difference.empty(), (format + (": " + difference)).c_str());
    }
}

void ClassExportsTest::takeAlongWhatTheyNeedOfALibrary() {
    const TrialOptions options{.model = "Process.Examples.ControlledTanks", .experiment = {.stop = 20, .interval = 1}};
    for (const char* format : {"weir", "modelica"}) {
        const std::string difference = differenceVia(format, "", options);
        QVERIFY2(difference.empty(), difference.c_str());
    }
    const std::string text = exported("modelica", everyForm).text;
    QVERIFY(text.find("type Length") != std::string::npos && text.find("Unused") == std::string::npos);
}

void ClassExportsTest::keepAnInputTable() {
    const TrialOptions options{.experiment = {.stop = 4, .interval = 0.25},
                               .inputTable = "time,u,on\n0.5,1,0\n1.5,3,1\n1.5,0,1\n3,2,0\n"};
    const std::string text =
        "weir: 1\nclasses:\n  M: {inputs: {u: Real, on: Boolean}, variables: {x: {start: 0, fixed: true}}, "
        "equations: der(x) = if on then u else -u}\n";
    for (const char* format : {"weir", "modelica"}) {
        const std::string difference = differenceVia(format, text, options);
        QVERIFY2(difference.empty(), difference.c_str());
    }
}

void ClassExportsTest::partTwoClassesOfOneName() {
    const Exported written =
        exported("weir", {{"a.weir", "weir: 1\nuses: b.weir\nclasses:\n  Part: {variables: {x: 1}}\n"
                                     "  Top: {icon: top.svg, modules: {mine: Part, theirs: Wrapper}}\n"},
                          {"b.weir", "weir: 1\nclasses:\n  Part: {variables: {x: 2}}\n  Wrapper: {extends: Part}\n"},
                          {"top.svg", "<svg viewBox='0 0 9 9'/>\n"}});
    const Trial trial = runModel(written.text);
    WEIR_VERIFY_DONE(trial);
    QCOMPARE(trial.last("mine.x"), 1.0);
    QCOMPARE(trial.last("theirs.x"), 2.0);
    QVERIFY(written.text.find("<svg viewBox") != std::string::npos);
}

void ClassExportsTest::loseNothingOfModelicaInTheWeirFormat() {
    const std::string asWeir = exported("weir", everyForm, {.model = "Lib"}).text;
    const std::string direct = exported("modelica", everyForm, {.model = "Lib"}).text;
    QVERIFY(direct.find("each final k = 2") != std::string::npos);
    QVERIFY(direct.find("end 'constructor';") != std::string::npos);
    QCOMPARE(exported("modelica", asWeir, {.model = "Lib"}).text, direct);
    QCOMPARE(exported("weir", asWeir, {.model = "Lib"}).text, asWeir);
}

void ClassExportsTest::keepNamesAndDocumentationAsText() {
    const std::string doc = "a \"quote\", \\ */ // # %name\n'; end M;\u2028: x";
    const std::string text = "weir: 1\nclasses:\n  \"end M; //\":\n    variables:\n"
                             "      \"it's \\\\ \\\"a\\\" */\": {value: time, doc: \"a \\\"quote\\\", \\\\ */ // # "
                             "%name\\n'; end M;\\u2028: x\"}\n";
    for (const char* format : {"weir", "modelica"}) {
        const Trial trial = runModel(exported(format, text).text);
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.plan.columns.size(), 1U);
        QCOMPARE(trial.plan.columns.front().name, "it's \\ \"a\" */");
        QCOMPARE(trial.plan.columns.front().doc, doc);
    }
}

void ClassExportsTest::refuseAWrongModelByItsElement() {
    const std::string wrong = "weir: 1\nclasses:\n  M: {variables: {level: Real, spare: Real}, equations: level = 1}\n"
                              "  P: {kind: package, classes: {A: {modules: {m: Missing}}}}\n";
    for (const char* format : {"weir", "modelica"}) {
        const Exported unbalanced = exported(format, wrong, {.model = "M"});
        QCOMPARE(unbalanced.status, 1);
        QVERIFY(unbalanced.text.empty() && unbalanced.messages.find("spare") != std::string::npos);
        QVERIFY(exported(format, wrong, {.model = "P"}).messages.find("no class named 'Missing'") != std::string::npos);
    }
}

void ClassExportsTest::takeAPartThatCannotRunAlone() {
    for (const char* name : {"TwoPin", "Resistor", "Pin"}) {
        const Exported written = exported("modelica", circuit, {.model = name});
        QVERIFY2(written.status == 0 && written.text.find(fmt::format("end {};", name)) != std::string::npos,
                 written.messages.c_str());
    }
}

void ClassExportsTest::theCheckForExtensionsFindsThem() {
    QVERIFY(!StandardCheck("model M Real time; Real y = .time; end M;").faults.empty());
    QVERIFY(!StandardCheck("model M Real 'höhe'; end M;").faults.empty());
    QVERIFY(!StandardCheck("model M Real pre; algorithm pre := pre(pre); end M;").faults.empty());
}

void ClassExportsTest::giveTheSameTraceOfARandomChart() {
    rc::detail::TestParams params = rc::detail::configuration().testParams;
    params.maxSuccess = 30;
    const auto property = [] {
        const std::string text =
            RandomChart(*rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<unsigned>()))).text();
        RC_LOG() << text;
        RC_ASSERT(differenceVia("modelica", text) == "");
        RC_ASSERT(differenceVia("weir", text) == "");
    };
    const rc::detail::TestResult result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), params);
    rc::detail::printResultMessage(result, std::cerr);
    QVERIFY(result.is<rc::detail::SuccessResult>());
}

WEIR_TEST(ClassExportsTest)
#include "class_exports_test.moc"
