#include "ui/export/printout.h"

#include "core/live/take_alignments.h"
#include "core/music/chords.h"
#include "core/music/playing_order.h"
#include "core/teaching/essentials.h"
#include "ui/document/model_shelf.h"
#include "ui/document/qt_text.h"
#include "ui/export/roll_pages.h"
#include "ui/export/score_pages.h"

#include <QPageSize>

namespace pollex {

Printout::Printout(const PrintChoices& choices)
    : m_title(toQt(choices.title.value_or("")).simplified()), m_paper(choices.paper)
{
}

QSizeF Printout::sheet() const
{
    constexpr QSizeF continuous(1400, 12'000);
    return m_paper == Paper::Continuous
               ? continuous
               : QPageSize::size(m_paper == Paper::A4 ? QPageSize::A4 : QPageSize::Letter, QPageSize::Inch) *
                     unitsPerInch;
}

Fingering fingersToPrint(const Score& score, const PrintOptions& options, ModelShelf& shelf, std::stop_token stop)
{
    const PrintedFingers fingers = options.choices.fingers;
    const std::optional<TimeSpan> range = options.range;
    const std::vector<Note>& notes = score.piece.notes;
    if (fingers == PrintedFingers::None)
        return Fingering(notes.size());
    Fingering printed = score.fingering;
    if (options.choices.keepsToEssentials())
        printed = essentialFingers(
            Suggester::of(shelf.model(score.settings.model), score.piece, score.settings.handSize, stop), notes,
            score.fingering, options.choices.density, stop);

    // An excerpt must say how each hand starts.
    PerHand<std::optional<double>> start;
    for (const std::size_t n : range ? notesWrittenIn(notes, *range) : std::vector<std::size_t>()) {
        if (notes[n].isLeftOut())
            continue;
        start[notes[n].hand] = start[notes[n].hand].value_or(notes[n].onset);
        if (notes[n].onset <= *start[notes[n].hand] + chordWindow)
            printed[n] = score.fingering[n];
    }
    const std::vector<Pin> pins = score.pins();
    for (std::size_t n = 0; n < notes.size(); ++n) {
        const DigitChoice::Print choice = score.digits.empty() ? DigitChoice::Print::AsOthers : score.digits[n].print;
        if (choice == DigitChoice::Print::Never || notes[n].marks.has(NoteMark::Hidden))
            printed[n] = {};
        else if (choice == DigitChoice::Print::Always || (pins[n] && fingers == PrintedFingers::EssentialAndPins))
            printed[n] = score.fingering[n];
    }
    return printed;
}

std::vector<Trip> addTrips(Score& score, const PrintOptions& options, std::stop_token stop)
{
    if (!options.choices.trips)
        return {};
    const std::vector<PracticeTake> takes = score.takesOfPresentVersion();
    score.alignments.merge(alignNewTakes(score.piece, takes, score.alignments, stop));
    std::vector<Trip> trips = findTrips(
        score.piece, score.fingering, attemptsAt(score.piece.notes, takes, score.alignments), score.settings.handSize);
    std::erase_if(trips,
                  [&](const Trip& trip) { return !options.choices.handsShown()[score.piece.notes[trip.note].hand]; });
    for (const Trip& trip : findingsAmong(trips))
        if (const Note& note = score.piece.notes[trip.note]; trip.recurring)
            score.comments.push_back({{note.onset, note.offset}, note.key(), explain(trip)});
    std::ranges::stable_sort(score.comments, {}, [](const Comment& comment) { return comment.span.start; });
    return trips;
}

std::unique_ptr<Printout> makePrintout(Score score, const PrintOptions& options, ModelShelf& shelf,
                                       std::stop_token stop)
{
    if (options.choices.view == PrintedView::Roll)
        return std::make_unique<RollPages>(std::move(score), options, shelf, stop);
    return std::make_unique<ScorePages>(std::move(score), options, shelf, stop);
}

} // namespace pollex
