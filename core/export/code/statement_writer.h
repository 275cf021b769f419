// Writes the statements of algorithms and functions.
#pragma once

#include "core/export/code/expression_writer.h"

namespace weir::exports {

struct FunctionText {
    struct Input {
        std::string name;
        flat::Type type = flat::Type::Real;
        bool isRead = false;
    };

    std::vector<Input> inputs;
    std::string body;
};

class StatementWriter {
public:
    StatementWriter(Vocabulary& vocabulary, Lines& lines, ExpressionWriter& expressions);

    /// Adds it to the lines in hand.
    void write(const flat::Algorithm& algorithm);
    FunctionText write(const flat::Function& function);

    /// Of the statement in hand, for messages.
    SourceRange range;

private:
    /// Locals that a subscript picks among share an array.
    void placeLocals(const IndexedVector<flat::LocalId, flat::Type>& types, const flat::Statements& body);
    void declareLocals(const std::unordered_set<const Store*>& skipped);
    void write(const flat::Statements& statements);
    std::string block(const flat::Statements& statements);
    bool overlaps(const flat::Assign& assign);
    void pinSubscripts(ExpressionId target);
    void store(ExpressionId target, const Term& value);
    void writeNode(const flat::Assign& assign);
    void writeNode(const flat::Branch& branch);
    void writeNode(const flat::Loop& loop);
    void writeNode(const flat::Break& node);
    void writeNode(const flat::Return& node);
    void writeNode(const flat::Assert& check);
    void writeNode(const flat::Reinit& reinit);
    void writeNode(const flat::Terminate& end);
    void writeNode(const flat::Invoke& invoke);
    void writeNode(const flat::CallNative& call);
    void writeEffect(std::string_view form, ExpressionId message);

    Vocabulary& vocabulary_;
    const flat::ExpressionPool& pool_;
    Lines& lines_;
    ExpressionWriter& expressions_;
    flat::Walker walker_;
    std::unordered_map<VariableId, std::size_t> statePositions_;
    std::deque<Store> stores_; ///< Of all locals so far.
    std::size_t firstStore_ = 0;
    std::unordered_set<const Store*> readStores_;
    const flat::Function* function_ = nullptr;
    bool isInWhen_ = false;
    std::size_t effectCount_ = 0;
};

} // namespace weir::exports
