// One small plant, written in each notation and style that edits and readers must cope with.
// Each comment with `keep` in it belongs to no element, and so must survive every edit.
#pragma once

#include <QString>

#include <string>
#include <vector>

namespace weir::test {

inline std::vector<std::string> samplePlants() {
    const std::string usual = R"(# keep: Größe
weir: 1
classes:
  Base: {parameters: {k: 1}, modules: {r: {class: Tank, replaceable: true}}}
  Tank: {}

  Plant:
    extends: [Base]
    # keep
    modules:
      a: {class: Tank, set: {area: 2, h: {start: 1}}, at: [30, 60]}
      # keep
      b: Tank  # spare
      "c": {class: 'Tank', doc: Last}
    links:
      - [a.p, b.p, c.p]
      - {join: [a.n, "c.n"], route: [[3, 6]]}
    experiment: {stop: 5}
# keep
)";
    const std::string blocks = R"(weir: 1
classes:
    Tank:
    Base:
        parameters:
            k: 1
        modules: {r: {class: Tank, replaceable: true}}
    Plant:
        doc: >
            Folded
            text
        extends: Base
        links:
        -   - a.p
            - b.p
        # keep
        -   join:
            - a.n
            - b.n
            route:
            - [3, 6]
        modules:
            a:
                set:
                    area: 2
                    h:
                        start: 1
                class: Tank
                at:
                - 30
                - 60
                        # keep
            b:
                class: Tank)";
    const std::string flows =
        R"({weir: 1, classes: {Tank: , Base: {parameters: {k: 1}, modules: {r: {class: Tank, replaceable: true}}},
  Plant: { # keep
    extends: [{class: Base, set: {k: 2}}],
    modules: {
      a: {class: Tank, set: {area: 2,},},
      b: Tank,
    },
    links: [ [a.p, b.p] , [a.n, b.n] ] }}})";
    const std::string modelica = R"(// keep: Größe
model Tank end Tank;
model Base parameter Real k = 1; replaceable Tank r; end Base;
model Plant "A" + "plant"
  extends Base;
  // keep
  Tank a(area = (2), h(start=1)) "First" annotation (Placement(transformation(extent={{0,-30},{20,-10}})));
  Tank b() if (on) annotation (Dialog); // spare
protected
  replaceable Tank c(h.start = 3) constrainedby Tank
    annotation (Placement(transformation(origin={10,20}, extent={{-10,10},{10,-10}}, rotation=-90)));
equation
  /* keep */
  connect(a.p, b.p); connect(a.n, c.n) "Back"
    annotation (Line(origin={1,1}, points={{0,0},{1,2},{9,9}}));
  annotation (experiment(StopTime=5), Icon);
end Plant;)";
    const auto withEnds = [](const std::string& text, const char* end) {
        return QString::fromStdString(text).replace('\n', end).toStdString();
    };
    return {
        usual, blocks, flows, modelica, withEnds(usual, "\r\n"), withEnds(blocks, "\r"), withEnds(modelica, "\r\n")};
}

/// The same plant in MDL, whose rules ask for other edits.
inline std::vector<std::string> samplePlantsInMdl() {
    const std::string usual = R"(;; keep: Größe
(define-module :class "Tank" :super-classes ("module"))
(define-module :class "Base" :super-classes ("module")
  :variables (("k" :system-theoretic "real-parameter" :value "1")))

(define-module
  :class "Plant"
  :super-classes ("Base")
  ; keep
  :modules (("a" :is-a "Tank" :variables (("area" :value "2") ("h" :value "1")) :geometry-x "30" :geometry-y "60")
            ; keep
            ("b" :is-a "Tank") ; spare
            ("c" :documentation "Last" :is-a "Tank"))
  :links (("p" :terminals ("a.p" "b.p" "c.p"))
          ("n" :terminal1 "a.n" :terminal2 "c.n" :geometry-route (("3" "6"))))
  :experiment (:stop "5"))
#| keep |#
)";
    const std::string loose =
        R"((DEFINE-MODULE :CLASS Tank :SUPER-CLASSES (module))(define-module :class Base :super-classes module
	:variables ((k :value 1 :system-theoretic real-parameter)))
(define-module :links ( ; keep
    ("p"
     :terminals ("a.p"
                 "b.p")) ; keep
  )
  :terminals nil :super-classes "Base" :class Plant
  :modules (
    (a :is-a Tank
       :geometry-y 60
       :geometry-x 30
    )
    #| keep |# (b :is-a Tank)
  ) ; keep
))";
    return {usual, loose, QString::fromStdString(usual).replace('\n', "\r\n").toStdString()};
}

} // namespace weir::test
