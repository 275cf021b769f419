#include "core/model/mentions.h"
#include "tests/core/model/draft.h"
#include "tests/core/notation/samples.h"
#include "tests/support/registry.h"

#include <rapidcheck.h>

using namespace weir;
using namespace weir::test;

namespace {

std::size_t below(std::size_t count) {
    return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, count));
}

void damage(Draft& draft) {
    const std::string& text = draft.text();
    const std::size_t begin = below(text.size() + 1);
    const std::size_t end = std::min(begin + below(2) * below(12), text.size());
    const std::string inserted =
        below(2) == 0 ? text.substr(below(text.size() + 1), below(30))
                      : *rc::gen::element<std::string>("", "'", "\"", "\\", "{", "}", "[", "]", "(", ")", ": ", "- ",
                                                       ",", "? ", "\n", "\t", "&a ", "*a ", "!", "|", "#", ".", ";",
                                                       "/*", "ä", "\xFF", " end ", "1e", "~");
    draft.store.replaceText(draft.id, {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end), inserted});
}

} // namespace

class DamagedTextTest : public QObject {
    Q_OBJECT

private slots:
    void isReadOrGetsMessagesThatPointIntoIt() {
        const auto property = [](const std::string& sample) {
            Draft draft(sample);
            for (int step = 0; step < 10; ++step) {
                damage(draft);
                for (const Diagnostic& problem : draft.store.problems(draft.id)) {
                    RC_ASSERT(problem.place.line > 0);
                    RC_ASSERT(render(problem).starts_with("test."));
                }
                const model::DocumentPtr good = draft.store.lastGoodDocument(draft.id);
                model::forEachMention(draft.snapshot(), *good,
                                      [](const model::Mention& each) { RC_ASSERT(!each.range.text().empty()); });
                if (draft.store.document(draft.id) != good && below(2) == 0) {
                    draft.store.undo(draft.id);
                }
            }
        };
        std::vector<std::string> samples = samplePlants();
        std::ranges::copy(samplePlantsInMdl(), std::back_inserter(samples));
        for (const std::string& sample : samples) {
            QVERIFY(rc::check([&] { property(sample); }));
        }
    }
};

WEIR_TEST(DamagedTextTest)
#include "damaged_text_test.moc"
