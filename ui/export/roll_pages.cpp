#include "ui/export/roll_pages.h"

#include "core/models/suggester.h"
#include "core/music/chords.h"
#include "ui/document/model_shelf.h"
#include "ui/document/qt_text.h"
#include "ui/roll/layers.h"

#include <QFontMetricsF>

#include <utility>

namespace pollex {
namespace {

// In the units of a page.
constexpr double pageMargin = 56;
constexpr double titleHeight = 50;
constexpr double titleRise = 10; ///< Into the margin.
constexpr double footerHeight = 0.6 * pageMargin;
constexpr double systemGap = 18;
constexpr double lead = 18; ///< From the gutter to a system's first note.
constexpr double staffStep = 8.6;
constexpr double titleSize = 24;
constexpr double footerSize = 12;
constexpr double remarkSize = 15;
constexpr double remarkGap = 3;
constexpr double remarksKeptWithSystem = 200;

// In seconds: what rounding may cost, and enough to take in a note that ends a range.
constexpr double timeRounding = 1e-6;
constexpr double pastTheEnd = 1e-3;

RollOptions rollOptionsOf(const PrintChoices& choices)
{
    const bool blanks = choices.hasBlanks();
    const bool lanesGiveAnswersAway = blanks || choices.fingers == PrintedFingers::None;
    return {.axis = choices.axis,
            .lanes = lanesGiveAnswersAway ? LaneMode::Hidden : choices.lanes,
            .hands = choices.handsShown(),
            .legend = choices.lanes != LaneMode::Hidden,
            .forPrint = true,
            .blanks = blanks,
            .showsLeftOut = choices.leftOut == PrintedLeftOut::InBrackets};
}

} // namespace

RollPages::RollPages(Score score, const PrintOptions& options, ModelShelf& shelf, std::stop_token stop)
    : Printout(options.choices), m_score(std::move(score)), m_options(options), m_roll(rollOptionsOf(options.choices)),
      m_extent(m_score.piece.notes)
{
    if (!options.choices.references)
        m_score.references.clear();
    m_trips = addTrips(m_score, options, stop);
    if (options.choices.comments == PrintedComments::None)
        m_score.comments.clear();
    chooseFingers(shelf, stop);
    fillPages(breakIntoSystems());
}

void RollPages::chooseFingers(ModelShelf& shelf, std::stop_token stop)
{
    const ProjectSettings& settings = m_score.settings;
    const bool lanes = m_roll.lanes != LaneMode::Hidden;
    if (lanes)
        m_estimate = suggest(shelf.model(settings.model), m_score.piece, {}, settings.handSize, stop);
    if (lanes && !settings.compared.empty())
        m_compared = suggest(shelf.model(settings.compared), m_score.piece, {}, settings.handSize, stop);
    m_score.fingering = fingersToPrint(m_score, m_options, shelf, stop);
}

QSizeF RollPages::pageSize(std::size_t page) const
{
    const bool trimmed = m_options.choices.paper == Paper::Continuous;
    return {sheet().width(), trimmed ? m_pages[page].used + pageMargin : sheet().height()};
}

/// A system takes as many notes as have room for their heads, ends at a bar line if it can, and is stretched to fit.
std::vector<RollPages::System> RollPages::breakIntoSystems() const
{
    constexpr double headRoom = 21;
    constexpr double withAccidentals = 1.45; // Times as much, where more than one note in so many has a sign.
    constexpr int notesToASign = 4;
    constexpr double slowestGap = 0.4;    // Seconds; slower notes get no more room.
    constexpr double crowdedShare = 0.04; // The quickest notes may have less than their room.
    // As shares of a system that has just enough room.
    constexpr double overfill = 0.05;
    constexpr double leastToABarLine = 0.3;
    constexpr double leastToStretch = 0.7;
    const std::vector<Note>& notes = m_score.piece.notes;
    const std::vector<Bar>& bars = m_score.piece.bars;
    const double width = sheet().width() - 2 * pageMargin - Geometry::gutter - lead;
    const TimeSpan range = m_options.range.value_or(TimeSpan{0, m_extent.end + pastTheEnd});
    const auto noteFrom = [&](double time) {
        return std::ranges::lower_bound(notes, time - timeRounding, {}, &Note::onset);
    };

    std::vector<System> systems;
    for (double start = range.start; noteFrom(start) != noteFrom(range.end);) {
        const double longest = width / headRoom * slowestGap;
        if (const double first = noteFrom(start)->onset; first > start + longest / 2) // A long silence is left out.
            start = bars.empty()
                        ? first
                        : std::max({start, bars[barAt(bars, first + timeRounding)].start, first - longest / 2});
        double end = start + longest;
        for (int round = 0; round < 2; ++round) {
            const std::span<const Note> passage(noteFrom(start), noteFrom(end));
            const auto altered =
                std::ranges::count_if(passage, [](const Note& note) { return note.pitch.alteration() != 0; });
            const bool manySigns = m_roll.axis == PitchAxis::Staff && notesToASign * altered > std::ssize(passage);
            end = std::min(end, start + width / (headRoom * (manySigns ? withAccidentals : 1)) *
                                            Extent(passage, crowdedShare).usualGap);
        }
        const double roomy = end - start;
        const double barLine = bars.empty() ? start : bars[barAt(bars, end + overfill * roomy)].start;
        if (range.end <= end + overfill * roomy)
            end = range.end;
        else if (barLine > start + leastToABarLine * roomy)
            end = barLine;
        else if (auto cut = noteFrom(end);
                 cut != notes.begin() && std::prev(cut)->onset > start + leastToStretch * roomy)
            end = noteFrom(std::prev(cut)->onset - chordWindow)->onset;

        System& system =
            systems.emplace_back(System{{start, end}, width / std::max(end - start, leastToStretch * roomy)});
        std::vector<Note> shown;
        std::copy_if(noteFrom(start - std::min(m_extent.longestNote, longest)), noteFrom(end),
                     std::back_inserter(shown),
                     [&](const Note& note) { return note.offset > start + timeRounding && m_roll.hands[note.hand]; });
        system.extent = Extent(shown);
        start = end;
    }
    return systems;
}

void RollPages::fillPages(std::vector<System> systems)
{
    const QFontMetricsF metrics(Canvas::font(remarkSize));
    const double bottom = sheet().height() - pageMargin;
    const double left = pageMargin + Geometry::gutter;
    const double width = sheet().width() - pageMargin - left;
    m_pages.push_back({.used = pageMargin + titleHeight});
    const auto takeRoom = [&](double height, double wanted) {
        if (m_pages.back().used + std::max(height, wanted) > bottom && m_pages.back().used > pageMargin + titleHeight)
            m_pages.push_back({.used = pageMargin});
        return std::exchange(m_pages.back().used, m_pages.back().used + height);
    };

    for (System& system : systems) {
        std::vector<Remark> remarks;
        double remarksHeight = 0;
        for (std::size_t index = 0; index < m_score.comments.size(); ++index) {
            const Comment& comment = m_score.comments[index];
            const bool starts = comment.span.start >= system.span.start - timeRounding;
            if (comment.span.start >= system.span.end - timeRounding ||
                (!starts && comment.span.end <= system.span.start + timeRounding))
                continue;
            system.hasComments = true;
            if (!starts && &system != &systems.front())
                continue;
            for (const QString& line : (commentLetter(index) + ")  " + toQt(comment.text)).split('\n')) {
                const double height =
                    metrics.boundingRect(QRectF(0, 0, width, bottom), Qt::TextWordWrap, line + ' ').height() +
                    remarkGap;
                remarks.push_back({{left, 0, width, height}, line});
                remarksHeight += height;
            }
        }
        RollOptions layers = m_roll;
        layers.legend = layers.legend && &system == &systems.front();
        system.height = std::min(Geometry::heightFor(staffStep, layers, system.extent, system.hasComments),
                                 bottom - pageMargin - titleHeight);
        system.top = takeRoom(system.height, system.height + std::min(remarksHeight, remarksKeptWithSystem));
        m_pages.back().systems.push_back(system);
        for (Remark& remark : remarks) {
            remark.frame.moveTop(takeRoom(remark.frame.height(), 0));
            m_pages.back().remarks.push_back(remark);
        }
        m_pages.back().used += systemGap;
    }
}

void RollPages::paintPage(QPainter& painter, std::size_t page) const
{
    const Theme theme = Theme::paper();
    const QSizeF size = pageSize(page);
    const double width = size.width() - 2 * pageMargin;
    Canvas canvas(painter);
    canvas.box({QPointF(), size}, Qt::white);
    if (const QString heading = title() + (m_score.pupil.empty() ? "" : " – " + toQt(m_score.pupil)); page == 0)
        canvas.text({pageMargin, pageMargin - titleRise, width, titleHeight}, Qt::AlignCenter,
                    QFontMetricsF(Canvas::font(titleSize, true)).elidedText(heading, Qt::ElideRight, width), titleSize,
                    theme.ink, true);
    if (pageCount() > 1)
        canvas.text({pageMargin, size.height() - pageMargin, width, footerHeight}, Qt::AlignCenter,
                    QString("%1 / %2").arg(page + 1).arg(pageCount()), footerSize, theme.faintInk);

    const ProjectSettings& settings = m_score.settings;
    const RollContent content{.piece = &m_score.piece,
                              .extent = m_extent,
                              .working = m_score.fingering,
                              .estimate = m_estimate,
                              .compared = m_compared,
                              .references = m_score.references,
                              .comments = m_score.comments,
                              .estimateTitle = ModelShelf::titleOf(settings.model),
                              .comparedTitle = ModelShelf::titleOf(settings.compared),
                              .trips = m_trips,
                              .names = {m_options.choices.naming, m_options.choices.named}};
    for (const System& system : m_pages[page].systems) {
        RollOptions layers = m_roll;
        layers.legend = layers.legend && &system == &m_pages.front().systems.front();
        const double used = Geometry::gutter + lead + (system.span.end - system.span.start) * system.pixelsPerSecond;
        const Geometry geometry({pageMargin, system.top, layers.legend ? width : used, system.height}, layers,
                                system.extent, system.hasComments, system.span.start - lead / system.pixelsPerSecond,
                                system.pixelsPerSecond);
        paintRoll(canvas, Scene(content, RollState(), layers, geometry, theme, system.span));
    }
    for (const auto& [frame, text] : m_pages[page].remarks)
        canvas.text(frame, Qt::TextWordWrap, text, remarkSize, theme.ink);
}

} // namespace pollex
