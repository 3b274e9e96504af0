#include "ui/score/engraving.h"

#include "core/formats/musicxml/xml_file.h"
#include "core/rhythm/transcription.h"
#include "ui/score/engraver.h"
#include "ui/score/engraving_plan.h"
#include "ui/score/proof/proofreader.h"

#include <algorithm>

namespace pollex {
namespace {

/// Beyond this the engraver needs minutes, and gigabytes.
constexpr std::size_t mostEngravedNotes = 40'000;

/// The proofread systems of the engraver's next document, page by page.
class Pages {
public:
    Pages(Engraver& engraver, const EngravingPlan& plan, std::span<const proof::WrittenBar> music)
        : m_engraver(engraver), m_plan(plan),
          m_proofreader(music, plan.bars(), [&plan](HeadId head) { return plan.leavesOut(head); })
    {
    }

    std::optional<std::vector<ScoreSystem>> next(const std::stop_token& stop)
    {
        std::optional<QByteArray> page = m_engraver.nextPage(stop);
        if (!page)
            return std::nullopt;
        std::vector<ScoreSystem> systems;
        for (auto& [system, signs] : readPage(std::move(*page), m_plan.notes())) {
            system.faults = m_proofreader.check(signs);
            systems.push_back(std::move(system));
        }
        if (m_engraver.wasLastPage() && !systems.empty())
            std::ranges::move(m_proofreader.missingBars(), std::back_inserter(systems.back().faults));
        return systems;
    }

private:
    Engraver& m_engraver;
    const EngravingPlan& m_plan;
    proof::Proofreader m_proofreader;
};

std::vector<ScoreSystem> allOf(Pages pages, const std::stop_token& stop)
{
    std::vector<ScoreSystem> all;
    while (auto systems = pages.next(stop))
        std::ranges::move(*systems, std::back_inserter(all));
    return all;
}

bool haveSameNotes(const ScoreSystem& one, const ScoreSystem& other)
{
    return std::ranges::equal(one.heads, other.heads, {}, &ScoreSystem::Head::note, &ScoreSystem::Head::note);
}

} // namespace

QString whyNoNotation(const Score& score, std::size_t notesToHear)
{
    if (score.piece.notes.empty())
        return QObject::tr("there are no notes");
    if (score.piece.notes.size() > mostEngravedNotes)
        return QObject::tr("the piece has more than %L1 notes").arg(mostEngravedNotes);
    return score.source || keepsToABeat(score.piece, notesToHear)
               ? QString()
               : QObject::tr("this playing does not keep to a beat and a metre. The Rhythm panel can write it down all "
                             "the same");
}

bool hasOwnBreaks(const Score& score)
{
    return score.source &&
           XmlFile(score.source->bytes).root().select_node("//print[@new-system='yes' or @new-page='yes']");
}

void engrave(const Score& score, const EngravingOptions& options, const TakeSystems& take, std::stop_token stop)
{
    engrave(score, options, take, std::move(stop), nullptr);
}

void engrave(const Score& score, const EngravingOptions& options, const TakeSystems& take, std::stop_token stop,
             std::unique_ptr<Engraver> ready)
{
    if (const QString reason = whyNoNotation(score); !reason.isEmpty())
        throw Error(reason.toStdString());
    if (!ready || !ready->isAlive())
        ready = std::make_unique<Engraver>();
    Engraver& engraver = *ready;
    const EngravingPlan plan(score, options);
    const auto openingBars = plan.openingBars();
    if (openingBars)
        engraver.load(plan.document(*openingBars), plan.engraverOptions());
    engraver.load(plan.document(plan.bars()), plan.engraverOptions());
    const std::vector<proof::WrittenBar> music = proof::readWrittenMusic(plan.source());
    const auto deliver = [&](std::vector<ScoreSystem> systems, bool anew) {
        for (ScoreSystem& system : systems)
            placeLabels(system, plan.labels(), options.width);
        take(std::move(systems), anew);
    };

    // Lines are filled one after the other, so all but the opening's last are those of the whole.
    std::vector<ScoreSystem> opening;
    if (openingBars) {
        opening = allOf({engraver, plan, music}, stop);
        opening.resize(std::max<std::size_t>(opening.size(), 1) - 1);
        deliver(opening, false);
    }
    Pages pages(engraver, plan, music);
    std::vector<ScoreSystem> held;
    while (auto systems = pages.next(stop)) {
        std::ranges::move(*systems, std::back_inserter(held));
        if (held.size() < opening.size() && !engraver.wasLastPage())
            continue;
        const auto [shown, rest] = std::ranges::mismatch(opening, held, haveSameNotes);
        const bool anew = shown != opening.end();
        held.erase(held.begin(), anew ? held.begin() : rest);
        opening.clear();
        deliver(std::exchange(held, {}), anew);
    }
}

} // namespace pollex
