#include "ui/export/printout.h"

#include "core/models/essentials.h"
#include "core/music/chords.h"
#include "core/music/playing_order.h"
#include "core/support/parallel.h"
#include "ui/document/model_shelf.h"
#include "ui/document/qt_text.h"
#include "ui/export/handout.h"
#include "ui/export/score_pages.h"

#include <QPageSize>

namespace pollex {

HandoutOptions HandoutOptions::storedIn(const Score& score)
{
    HandoutOptions options;
    const auto take = [&](const auto& choice, auto& value) { value = choice.in(score.settings).value_or(value); };
    take(stored::handoutPaper, options.paper);
    take(stored::handoutFingers, options.fingers);
    take(stored::handoutDensity, options.density);
    take(stored::handoutReferences, options.references);
    take(stored::handoutComments, options.comments);
    take(stored::handoutStaff, options.staff);
    take(stored::handoutColours, options.colours);
    take(stored::handoutBeside, options.referenceBeside);
    take(stored::handoutTrips, options.trips);
    take(stored::handoutAxis, options.roll.axis);
    take(stored::handoutLanes, options.roll.lanes);
    options.roll.legend = options.roll.lanes != LaneMode::Hidden;
    const auto hands = stored::handoutHands.in(score.settings);
    options.roll.hands = {hands != PrintedHands::Left, hands != PrintedHands::Right};
    options.composer = toQt(stored::handoutComposer.in(score.settings).value_or(score.piece.composer));
    options.pupil = toQt(stored::Text{stored::pupilKey(score.versions, score.version)}.in(score.settings).value_or(""));
    return options;
}

QSizeF Printout::sheet() const
{
    constexpr QSizeF continuous(1400, 12'000);
    return m_paper == Paper::Continuous
               ? continuous
               : QPageSize::size(m_paper == Paper::A4 ? QPageSize::A4 : QPageSize::Letter, QPageSize::Inch) *
                     unitsPerInch;
}

Fingering fingersToPrint(const Score& score, const HandoutOptions& options, ModelShelf& shelf, std::stop_token stop)
{
    const PrintedFingers fingers = options.fingers;
    const std::optional<TimeSpan> range = options.range;
    const std::vector<Note>& notes = score.piece.notes;
    if (fingers == PrintedFingers::None)
        return Fingering(notes.size());
    Fingering printed = score.fingering;
    if (fingers == PrintedFingers::Essential || fingers == PrintedFingers::EssentialAndPins)
        printed = essentialFingers(
            Suggester::of(shelf.model(score.settings.model), score.piece, score.settings.handSize, stop), notes,
            score.fingering, options.density, stop);

    // An excerpt must say how each hand starts.
    PerHand<std::optional<double>> start;
    for (const std::size_t n : range ? notesWrittenIn(notes, *range) : std::vector<std::size_t>()) {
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

std::vector<Trip> addTrips(Score& score, const HandoutOptions& options, std::stop_token stop)
{
    if (!options.trips)
        return {};
    std::vector<std::vector<Attempt>> takes(score.takes.size());
    forEachInParallel(takes.size(),
                      [&](std::size_t take) { takes[take] = attemptsIn(score.piece, score.takes[take]->notes, stop); });
    std::vector<Trip> trips = findTrips(score.piece, score.fingering, takes, score.settings.handSize);
    std::erase_if(trips, [&](const Trip& trip) { return !options.roll.hands[score.piece.notes[trip.note].hand]; });
    for (const Trip& trip : trips)
        if (const Note& note = score.piece.notes[trip.note]; trip.recurring)
            score.comments.push_back({{note.onset, note.offset}, note.key(), explain(trip)});
    std::ranges::stable_sort(score.comments, {}, [](const Comment& comment) { return comment.span.start; });
    return trips;
}

std::unique_ptr<Printout> makePrintout(PrintedView view, Score score, const QString& title,
                                       const HandoutOptions& options, ModelShelf& shelf, std::stop_token stop)
{
    if (view == PrintedView::Roll)
        return std::make_unique<Handout>(std::move(score), title, options, shelf, stop);
    return std::make_unique<ScorePages>(std::move(score), title, options, shelf, stop);
}

} // namespace pollex
