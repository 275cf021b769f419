#include "core/export/templates/data.h"

#include <algorithm>
#include <optional>

namespace weir::exports {

struct Data::Deferred {
    std::function<Data()> make;
    std::optional<Data> result;
};

Data Data::record(Fields fields) {
    Data data;
    data.value_ = std::make_shared<const Fields>(std::move(fields));
    return data;
}

Data Data::list(std::vector<Data> items) {
    const auto shared = std::make_shared<const std::vector<Data>>(std::move(items));
    return List{shared->size(), [shared](std::size_t index) { return (*shared)[index]; }};
}

Data Data::deferred(std::function<Data()> make) {
    Data data;
    data.value_ = std::make_shared<Deferred>(Deferred{.make = std::move(make)});
    return data;
}

Data Data::with(Fields fields) const {
    if (const Fields* present = this->fields()) {
        fields.insert(fields.end(), present->begin(), present->end());
    }
    return record(std::move(fields));
}

bool Data::isTrue() const {
    if (const bool* flag = std::get_if<bool>(&made().value_)) {
        return *flag;
    }
    if (items() != nullptr) {
        return items()->size > 0;
    }
    const std::string* spelled = code() != nullptr ? &code()->text : text();
    return spelled == nullptr || !spelled->empty();
}

const Data::Fields* Data::fields() const {
    const auto* shared = std::get_if<std::shared_ptr<const Fields>>(&made().value_);
    return shared != nullptr ? shared->get() : nullptr;
}

const Data* Data::field(std::string_view name) const {
    const Fields* const all = fields();
    if (all == nullptr) {
        return nullptr;
    }
    const auto found = std::find_if(all->begin(), all->end(), [&](const auto& each) { return each.first == name; });
    return found != all->end() ? &found->second : nullptr;
}

const Data& Data::made() const {
    const auto* shared = std::get_if<std::shared_ptr<Deferred>>(&value_);
    if (shared == nullptr) {
        return *this;
    }
    Deferred& deferred = **shared;
    if (!deferred.result) {
        deferred.result = deferred.make();
    }
    return deferred.result->made();
}

} // namespace weir::exports
