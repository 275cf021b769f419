// YAML as a tree in which every node knows the bytes that spell it, for exact messages and for edits in place.
#pragma once

#include "core/base/diagnostic.h"

namespace weir::notation::yaml {

enum class Kind { Scalar, Sequence, Mapping };

/// A block scalar begins with `|` or `>`. A collection is a block or, in brackets, flows.
enum class Style { Plain, SingleQuoted, DoubleQuoted, Block, Flow };

struct Entry;

struct Node {
    Kind kind = Kind::Scalar;
    Style style = Style::Plain;
    bool isInFlow = false; ///< It stands within brackets.
    /// Its text also stands for something else, through an anchor and an alias.
    bool isShared = false;
    /// With its quotes or brackets; for an alias, those of what it repeats. Empty if no value is written.
    SourceRange range;
    /// Where it stands among its neighbours: with its anchor or tag, or the alias itself.
    SourceRange extent;
    std::string text;           ///< Of a scalar.
    std::vector<Node> items;    ///< Of a sequence.
    std::vector<Entry> entries; ///< Of a mapping. Keys are scalars, each once.

    bool isScalar() const { return kind == Kind::Scalar; }
    bool isSequence() const { return kind == Kind::Sequence; }
    bool isMapping() const { return kind == Kind::Mapping; }
    /// Nothing, `~` or `null`.
    bool isNull() const;
    const Entry* entry(std::string_view key) const;
    const Node* find(std::string_view key) const;
    /// The text of a scalar, with the place of each of its bytes.
    Excerpt excerpt() const;
    /// Of a scalar, what is between its quotes.
    SourceRange inner() const;
};

struct Entry {
    Node key;
    Node value;
};

/// Throws an `Error` for what is not YAML, or is past a limit. Faults that leave the tree usable go to `problems`.
Node parse(const SourceFile& file, Diagnostics& problems);

} // namespace weir::notation::yaml
