// A class as it was written, in any notation. It has Modelica's semantics, and is immutable once read.
#pragma once

#include "core/model/chart.h"
#include "core/model/component.h"
#include "core/model/equation.h"
#include "core/model/experiment.h"

namespace weir::model {

enum class ClassKind {
    Class,
    Module, ///< Modelica's `model`.
    Block,
    Chart,
    Terminal, ///< Modelica's `connector`.
    ExpandableTerminal,
    Record,
    Type,
    Package,
    Function,
    Operator,
    Equation, ///< MDL's class of equations.
};

/// How the definition is written.
enum class ClassForm {
    Long,
    Short,       ///< `type T = input Base[3](...)`: its one superclass is the base.
    Extension,   ///< `model extends M(...) ... end M`: its first superclass, named as itself, is the inherited M.
    Enumeration, ///< `type T = enumeration(...)`.
    Derivative,  ///< `function f = der(g, x, y)`: its one superclass is g.
};

/// What it means when a class and its superclasses declare the same name.
enum class NameClash {
    MustAgree, ///< The declarations must be identical, as in Modelica.
    FirstWins, ///< The class's own holds, else that of the first superclass which has it.
};

enum class Purity { Unstated, Pure, Impure };

struct Superclass {
    TypeName type;
    Modifier modifier;
    bool isProtected = false;
    /// How many of the class's own components are written before it. Function arguments follow that order.
    std::size_t position = 0;
    std::vector<Name> removedComponents; ///< `break name`.
    std::vector<Link> removedLinks;      ///< `break connect(a, b)`.
    Modifier annotation;
    SourceRange range;
};

/// `import alias = A.B`, where the alias of `import A.B` is B. `import A.*` has none; `import A.{B, C}` is two imports.
struct Import {
    NamePath path;
    Name alias;
    SourceRange range;
};

struct EnumerationLiteral {
    Name name;
    std::string doc;
    SourceRange range;
};

/// `external "C" result = name(arguments)`. Without a name it is the default call.
struct ExternalCall {
    std::string language;
    Name name;
    ExpressionPtr result;
    Expressions arguments;
    Modifier annotation;
    SourceRange range;
};

/// A fact about a class for people and tools, with no bearing on its equations.
struct Property {
    Name name;
    std::string value;
    SourceRange range;
    std::vector<std::string> choices; ///< If there are any, the value is one of them, here and in every subclass.
};

/// Free text on a class's diagram.
struct DiagramNote {
    std::string text;
    Area area;
    bool isAnnotated = false; ///< It is a `Text` of the class's `Diagram` annotation, and is drawn with that.
    SourceRange range;
};

using ClassPtr = std::shared_ptr<const Class>;

struct Class {
    Name name;
    ClassKind kind = ClassKind::Module;
    ClassForm form = ClassForm::Long;
    NameClash nameClash = NameClash::MustAgree;
    ElementPrefixes prefixes;
    bool isPartial = false;
    bool isEncapsulated = false;
    bool isOperator = false; ///< `operator record` or `operator function`.
    Purity purity = Purity::Unstated;

    std::vector<Import> imports;
    std::vector<Superclass> superclasses;
    std::vector<Component> components;
    std::vector<ClassPtr> classes;
    std::vector<Equation> equations; ///< Links among them.
    std::vector<Equation> initialEquations;
    std::vector<Algorithm> algorithms;
    std::vector<Algorithm> initialAlgorithms;
    std::optional<ExternalCall> external;
    std::optional<Chart> chart;
    std::shared_ptr<const Entity> entity; ///< Set if it follows the rules of MDL.

    Expressions dimensions;                   ///< Of the short form.
    Causality causality = Causality::None;    ///< Of the short form.
    std::vector<EnumerationLiteral> literals; ///< Of an enumeration.
    bool hasOpenLiterals = false;             ///< `enumeration(:)`.
    std::vector<Name> derivativeInputs;       ///< Of the derivative form.

    std::string doc;
    /// A picture's file, relative to the class's own file or to the shipped symbols; or, if it begins with `<`, SVG.
    std::string icon;
    std::optional<Area> border; ///< Of its diagram.
    std::vector<DiagramNote> notes;
    std::optional<Experiment> experiment;
    std::vector<Property> properties;
    Modifier annotation;
    SourceRange range;
    SourceRange nameRange;
};

} // namespace weir::model
