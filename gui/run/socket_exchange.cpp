#include "gui/run/socket_exchange.h"

#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "gui/run/run_control.h"
#include "gui/run/socket_link.h"
#include "gui/run/typed_value.h"
#include "gui/style/wording.h"

namespace weir::gui {
namespace {

struct Signal {
    QString identifier;
    std::string name; ///< In the results.
    bool isInput = false;
};

std::vector<Signal> signalsOf(const model::Snapshot& snapshot, const study::RunningChart& chart) {
    std::vector<Signal> found;
    for (const model::Member& member : model::componentsOf(snapshot, chart.entry())) {
        if (const model::Component& component = *member.component; component.socket) {
            found.push_back({toQt(component.socket->empty() ? component.name.text() : *component.socket),
                             chart.resultName(component.name.text()), component.causality == model::Causality::Input});
        }
    }
    return found;
}

std::optional<model::Socket> addressOf(const model::Snapshot& snapshot, const study::RunningChart& chart) {
    for (const model::ClassEntry* ancestor : model::lineageOf(snapshot, chart.entry())) {
        if (ancestor->definition->chart && ancestor->definition->chart->socket) {
            return ancestor->definition->chart->socket;
        }
    }
    return std::nullopt;
}

} // namespace

/// The connection of one chart.
class SocketExchange::Channel {
public:
    Channel(RunControl& run, const QString& chart, const model::Socket& address, std::vector<Signal> all)
        : run_(run), signals_(std::move(all)), link_(address), nextRow_(run.recording().rowCount()) {
        connect(&link_, &SocketLink::reported, &link_,
                [&run, chart](const QString& message) { emit run.logged(tr("Socket of %1: %2").arg(chart, message)); });
        connect(&link_, &SocketLink::received, &link_, std::bind_front(&Channel::receive, this));
        connect(&link_, &SocketLink::joined, &link_, [this] {
            if (nextRow_ > 0) {
                sendRow(nextRow_ - 1, true);
            }
        });
        connect(&run, &RunControl::grew, &link_, [this] {
            for (; nextRow_ < run_.recording().rowCount(); ++nextRow_) {
                sendRow(nextRow_, nextRow_ == 0);
            }
        });
        link_.open();
    }

private:
    void receive(const QString& identifier, const QString& text) {
        bool isKnown = false;
        for (const Signal& signal : signals_) {
            if (signal.isInput && signal.identifier == identifier) {
                isKnown = true;
                try {
                    run_.switchboard().supply(signal.name, typedValue(text, run_.typeOf(signal.name)));
                } catch (const Error& error) {
                    link_.complain(tr("for '%1', %2").arg(identifier, toQt(error.what())));
                }
            }
        }
        if (!isKnown) {
            link_.complain(tr("no socket input has the identifier '%1'").arg(identifier.left(60)));
        }
    }

    void sendRow(std::size_t row, bool isWhole) {
        for (const Signal& signal : signals_) {
            const std::optional<study::LiveValue> value =
                signal.isInput ? std::nullopt : run_.valueAt(signal.name, row);
            if (value && (isWhole || value != run_.valueAt(signal.name, row - 1))) {
                const auto* text = std::get_if<std::string>(&*value);
                link_.send(signal.identifier, text != nullptr ? toQt(*text)
                                              : run_.typeOf(signal.name) == flat::Type::Real
                                                  ? toQt(model::numberText(std::get<double>(*value)))
                                                  : QString::number(std::get<double>(*value), 'f', 0));
            }
        }
    }

    RunControl& run_;
    std::vector<Signal> signals_;
    SocketLink link_;
    std::size_t nextRow_;
};

SocketExchange::SocketExchange(RunControl& run) : run_(run) {
    connect(&run, &RunControl::starting, this, [this](const Location& model) {
        if (model == allowed_) {
            run_.setSpeed(1);
        }
    });
    connect(&run, &RunControl::began, this, &SocketExchange::open);
    connect(&run, &RunControl::ended, this, [this] { channels_.clear(); });
}

SocketExchange::~SocketExchange() = default;

void SocketExchange::allow(const std::optional<Location>& model) {
    allowed_ = model;
    channels_.clear();
    if (run_.isUnderWay() && run_.model() == allowed_) {
        run_.setSpeed(1);
        open();
    }
}

void SocketExchange::open() {
    const model::Snapshot& snapshot = *run_.request().snapshot;
    for (const auto& chart : run_.charts()) {
        std::vector<Signal> all = signalsOf(snapshot, *chart);
        const std::optional<model::Socket> address = addressOf(snapshot, *chart);
        const QString name = toQt(chart->path().empty() ? chart->entry().definition->name.text() : chart->path());
        if (all.empty()) {
            continue;
        }
        if (run_.model() != allowed_) {
            emit run_.logged(tr("The socket of %1 stays closed until Use Sockets is chosen under Run").arg(name));
        } else if (!address) {
            emit run_.logged(
                tr("%1 has socket inputs or outputs, and no port. Give it one in its properties").arg(name));
        } else {
            channels_.push_back(std::make_unique<Channel>(run_, name, *address, std::move(all)));
        }
    }
}

} // namespace weir::gui
