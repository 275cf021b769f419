// A component: a parameter, variable, input, output, terminal or module that a class declares.
#pragma once

#include "core/model/geometry.h"
#include "core/model/modifier.h"

namespace weir::model {

/// The name of a class where it is used; global if written with a leading dot.
struct TypeName {
    NamePath path;
    bool isGlobal = false;
    SourceRange range;
};

/// In rising order of how often the value may change.
enum class Variability { Constant, Parameter, Discrete, Continuous };
enum class Causality { None, Input, Output };
enum class Coupling { Potential, Flow, Stream };

/// `constrainedby`.
struct Constraint {
    TypeName type;
    Modifier modifier;
};

/// What may be written before a component or a nested class alike.
struct ElementPrefixes {
    bool isProtected = false;
    bool isFinal = false;
    bool isInner = false;
    bool isOuter = false;
    bool isReplaceable = false;
    bool isRedeclaration = false;
    std::optional<Constraint> constraint;
};

/// How an input of a chart is worked by hand during a run.
enum class Control { None, Button, Switch, Slider };

struct Component {
    Name name;
    TypeName type;
    /// Outermost first: those written after the name, then those written after the type.
    Expressions dimensions;
    /// Holds the value, and the attributes of a variable (`start`, `unit`, ...) as its elements.
    Modifier modifier;
    ExpressionPtr condition; ///< The component exists only if this holds. May be null.
    /// If set, the component is no part of its own but another name for the part that this refers to.
    ExpressionPtr referent;
    std::shared_ptr<const Entity> entity; ///< Set for a slot of MDL.

    Variability variability = Variability::Continuous;
    Causality causality = Causality::None;
    Coupling coupling = Coupling::Potential;
    ElementPrefixes prefixes;
    /// An input or output that can be linked though its type is no terminal class. An input's value is then only
    /// its default, for when nothing is linked to it.
    bool isSignal = false;
    /// Made by a lowering for its own use, and left out of results.
    bool isInternal = false;
    Control control = Control::None;
    /// Of an input or output that passes through its chart's socket: its identifier there. Empty stands for its name.
    std::optional<std::string> socket;

    std::string doc;
    Placement placement;
    Modifier annotation;
    SourceRange range;
    SourceRange nameRange;
};

} // namespace weir::model
