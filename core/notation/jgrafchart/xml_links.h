// Follows the links of a JGrafchart file, through parallel splits, joins and connection posts.
#pragma once

#include "core/notation/jgrafchart/xml_source.h"

#include <unordered_map>

namespace weir::notation::jgrafchart {

/// An element at the end of a link, and the suffix that names its port: `H`, `E`, `_0`, ..., or none.
struct LinkEnd {
    pugi::xml_node element;
    std::string port;
    bool isPastPosts = false; ///< The way to it leads through a pair of connection posts.
};

enum class Direction { Forward, Backward };

class LinkGraph {
public:
    explicit LinkGraph(const XmlSource& xml) : xml_(xml) {}

    /// Those of one document. Throws an `Error` for a link to something that is not among them.
    void add(const std::vector<pugi::xml_node>& elements);

    /// What follows or precedes an element. Throws an `Error` at a connection post with no partner.
    std::vector<LinkEnd> neighbours(pugi::xml_node element, Direction direction) const;

    /// Whether the element only passes links on.
    static bool isJunction(pugi::xml_node element);

private:
    using Ends = std::unordered_map<const void*, std::vector<LinkEnd>>;

    LinkEnd endAt(pugi::xml_node link, const char* attribute) const;
    pugi::xml_node partnerOf(pugi::xml_node post) const;

    const XmlSource& xml_;
    std::unordered_map<std::string_view, pugi::xml_node> byId_; ///< Of the document that was added last.
    std::vector<pugi::xml_node> posts_;
    Ends following_;
    Ends preceding_;
};

} // namespace weir::notation::jgrafchart
