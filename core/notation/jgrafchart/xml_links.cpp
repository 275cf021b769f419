#include "core/notation/jgrafchart/xml_links.h"

#include "core/base/diagnostic.h"

#include <fmt/core.h>

#include <set>

namespace weir::notation::jgrafchart {
namespace {

bool isPost(pugi::xml_node element) {
    return std::string_view(element.name()).starts_with("ConnectionPost");
}

/// The path, from the root's name, by which a connection post names its partner.
std::string pathOf(pugi::xml_node element) {
    std::string path = element.attribute("name").value();
    for (pugi::xml_node holder = element.parent(); !holder.parent().empty(); holder = holder.parent()) {
        const std::string_view tag = holder.name();
        if (tag != "GCGroup" && (tag != "GCDocument" || holder.parent().parent().empty())) {
            path.insert(0, fmt::format("{}.", holder.attribute("name").value()));
        }
    }
    return path;
}

/// The root's own name is passed over: a file that is saved under another name keeps the old one in these paths.
bool namesPost(pugi::xml_node post, pugi::xml_node other) {
    const auto belowRoot = [](const std::string& path) { return path.substr(path.find('.') + 1); };
    const std::string remote = post.attribute("remoteString").value();
    return !remote.empty() && (remote == pathOf(other) || belowRoot(remote) == belowRoot(pathOf(other)));
}

} // namespace

void LinkGraph::add(const std::vector<pugi::xml_node>& elements) {
    byId_.clear();
    for (const pugi::xml_node element : elements) {
        const std::string_view id = element.attribute("id").value();
        if (!id.empty() && !byId_.emplace(id, element).second) {
            throw Error(xml_.attribute(element, "id").range, fmt::format("two elements have the id '{}'", id));
        }
        if (isPost(element)) {
            posts_.push_back(element);
        }
    }
    for (const pugi::xml_node element : elements) {
        if (std::string_view(element.name()) == "GCLink") {
            const LinkEnd from = endAt(element, "fromObject");
            const LinkEnd to = endAt(element, "toObject");
            following_[from.element.internal_object()].push_back(to);
            preceding_[to.element.internal_object()].push_back(from);
        }
    }
}

std::vector<LinkEnd> LinkGraph::neighbours(pugi::xml_node element, Direction direction) const {
    const Ends& links = direction == Direction::Forward ? following_ : preceding_;
    std::vector<LinkEnd> found;
    std::vector<LinkEnd> reached{{element}};
    std::set<pugi::xml_node> seen{element};
    const auto reach = [&](const LinkEnd& end) {
        if (!isJunction(end.element)) {
            found.push_back(end);
        } else if (seen.insert(end.element).second) {
            reached.push_back(end);
        }
    };
    for (std::size_t next = 0; next != reached.size();) {
        const pugi::xml_node at = reached[next].element;
        const bool isPastPosts = reached[next++].isPastPosts;
        if (const auto ends = links.find(at.internal_object()); ends != links.end()) {
            for (const LinkEnd& end : ends->second) {
                reach({end.element, end.port, isPastPosts});
            }
        } else if (isPost(at)) {
            reach({partnerOf(at), {}, true});
        }
    }
    return found;
}

bool LinkGraph::isJunction(pugi::xml_node element) {
    const std::string_view tag = element.name();
    return tag == "ParallelSplit" || tag == "ParallelJoin" || isPost(element);
}

LinkEnd LinkGraph::endAt(pugi::xml_node link, const char* attribute) const {
    const Excerpt written = xml_.attribute(link, attribute);
    const std::string_view text = written.text;
    const bool hasLetter = !text.empty() && std::string_view("LRHE").find(text.back()) != std::string_view::npos;
    for (const std::size_t length : {text.size(), hasLetter ? text.size() - 1 : text.rfind('_')}) {
        if (const auto found = byId_.find(text.substr(0, length)); found != byId_.end()) {
            return {found->second, std::string(text.substr(found->first.size()))};
        }
    }
    throw Error(written.range, fmt::format("this link ends at '{}', and its document has nothing with that id", text));
}

pugi::xml_node LinkGraph::partnerOf(pugi::xml_node post) const {
    for (const pugi::xml_node other : posts_) {
        if (std::string_view(other.name()) != post.name() && (namesPost(post, other) || namesPost(other, post))) {
            return other;
        }
    }
    const Excerpt remote = xml_.attribute(post, "remoteString");
    throw Error(remote.range, remote.text.empty() ? "this connection post has no partner"
                                                  : fmt::format("no connection post named '{}'", remote.text));
}

} // namespace weir::notation::jgrafchart
