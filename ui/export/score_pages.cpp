#include "ui/export/score_pages.h"

#include "ui/document/qt_text.h"
#include "ui/score/engraving.h"
#include "ui/score/labels/labels.h"
#include "ui/view/signs.h"

#include <QFontMetricsF>
#include <QPainter>

namespace pollex {
namespace {

// In the units of a page.
constexpr double millimetre = Printout::unitsPerInch / 25.4;
constexpr double sideMargin = 11 * millimetre;
constexpr double topMargin = 11 * millimetre;
constexpr double bottomMargin = 14 * millimetre;
constexpr double headingSize = 30;
constexpr double bylineSize = 18;
constexpr double pupilSize = 25;
constexpr double footnoteSize = 17;
// In staff spaces.
constexpr double leastSystemGap = 1.5;
constexpr double widestSystemGap = 8;

constexpr std::array staffMillimetres{6.0, 7.0, 8.5, 11.0};
/// Dark enough to read, and apart for the colour-blind.
constexpr PerFinger<QRgb> fingerColours{0xc62828, 0x1565c0, 0x1b7f3b, 0xb86200, 0x7b2fbf};
constexpr int wrapped = Qt::TextWordWrap;

} // namespace

ScorePages::ScorePages(Score score, const PrintOptions& options, ModelShelf& shelf, std::stop_token stop)
    : Printout(options.choices), m_score(std::move(score)), m_options(options),
      m_scale(staffMillimetres[static_cast<std::size_t>(options.choices.staff)] * millimetre / (4 * staffSpace))
{
    m_options.choices.keepsBreaks = m_options.choices.keepsBreaks && hasOwnBreaks(m_score);
    using Comments = EngravingOptions::Comments;
    EngravingOptions engraving{
        .width = textWidth() / m_scale,
        .blanks = options.choices.hasBlanks(),
        .comments = std::array{Comments::None, Comments::InPlace,
                               Comments::AsLetters}[static_cast<std::size_t>(options.choices.comments)],
        .hands = options.choices.handsShown(),
        .range = options.range,
        .leftOut = options.choices.leftOut == PrintedLeftOut::Absent ? LeftOutStyle::Absent : LeftOutStyle::InBrackets,
        .names = {options.choices.naming, options.choices.named},
        .keepsBreaks = options.choices.keepsBreaks};
    m_trips = addTrips(m_score, options, stop);
    const Fingering all = std::exchange(m_score.fingering, fingersToPrint(m_score, options, shelf, stop));
    const auto reference = std::ranges::find_if(m_score.references, &Reference::visible);
    const Version* version = versionBeside(options.besideVersion, m_score.versions);
    if (options.choices.beside && (version != nullptr || reference != m_score.references.end()) && !engraving.blanks &&
        options.choices.fingers != PrintedFingers::None) {
        engraving.asides = version != nullptr ? version->fingering : reference->fingering;
        for (std::size_t note = 0; note < all.size(); ++note)
            if (engraving.asides[note] && engraving.asides[note].label() != all[note].label())
                m_score.fingering[note] = all[note];
    }
    engrave(
        m_score, engraving,
        [this](std::vector<ScoreSystem> page, bool) { std::ranges::move(page, std::back_inserter(m_systems)); }, stop);
    if (m_systems.empty())
        throw Error(QObject::tr("the engraver finds no staff in this notation").toStdString());
    fitPages();
}

/// Slightly smaller music is better than a last page with one system.
void ScorePages::fitPages()
{
    const double usual = m_scale;
    fillPages();
    const std::size_t pages = m_pages.size();
    if (pages == 1 || m_options.choices.keepsBreaks || m_pages.back().systems.size() > 1)
        return;
    for (const double share : {0.98, 0.96, 0.94, 0.92, 1.0}) {
        m_scale = share * usual;
        m_indent = (1 - share) * textWidth() / 2;
        fillPages();
        if (m_pages.size() < pages)
            return;
    }
}

QString ScorePages::composer() const
{
    return toQt(m_options.choices.composer.value_or(m_score.piece.composer));
}

double ScorePages::textWidth() const
{
    return sheet().width() - 2 * sideMargin;
}

double ScorePages::heightOf(const QString& text, double size) const
{
    return text.isEmpty() ? 0
                          : QFontMetricsF(ScoreFont{size, size == headingSize}.font())
                                    .boundingRect(QRectF(0, 0, textWidth(), sheet().height()), wrapped, text)
                                    .height() +
                                0.4 * size;
}

double ScorePages::headingHeight() const
{
    constexpr double mostLines = 3.5;
    return std::min(heightOf(title(), headingSize), 1.2 * mostLines * headingSize) +
           1.6 * (!m_score.pupil.empty() ? pupilSize
                  : composer().isEmpty() ? 0
                                         : bylineSize);
}

QString ScorePages::footnotesOf(const ScoreSystem& system) const
{
    QString text;
    for (const Label& label : system.labels)
        if (label.kind == Label::Kind::Comment && m_options.choices.comments == PrintedComments::Footnotes)
            text += label.text + ' ' + toQt(m_score.comments[label.comment].text) + '\n';
    return text;
}

void ScorePages::fillPages()
{
    // Digits make a line taller than it is in the file, so a page of the file may be drawn somewhat smaller.
    const double room = m_options.choices.keepsBreaks && paper() != Paper::Continuous ? 1.3 : 1;
    m_pages = {{.top = topMargin + headingHeight()}};
    for (std::size_t place = 0; place < m_systems.size(); ++place) {
        const QString footnotes = footnotesOf(m_systems[place]);
        const double height = m_systems[place].bounds.height() * m_scale + heightOf(footnotes.trimmed(), footnoteSize);
        const Page& last = m_pages.back();
        const double gaps = double(last.systems.size()) * leastSystemGap * staffSpace * m_scale;
        const bool isFull = last.used + gaps + height > room * (sheet().height() - bottomMargin - last.top);
        if (last.systems.size() > 0 && (isFull || (room > 1 && m_systems[place].opensPage)))
            m_pages.push_back({.systems = {place, place}, .top = topMargin});
        Page& page = m_pages.back();
        ++page.systems.last;
        page.footnotes += footnotes;
        page.used += height;
    }
}

QSizeF ScorePages::pageSize(std::size_t page) const
{
    const auto& [systems, footnotes, top, used] = m_pages[page];
    const double gaps = double(systems.size()) * leastSystemGap * staffSpace * m_scale;
    return {sheet().width(), paper() == Paper::Continuous ? top + used + gaps + bottomMargin : sheet().height()};
}

void ScorePages::paintHeading(QPainter& painter) const
{
    const QRectF frame(sideMargin, topMargin, textWidth(), headingHeight());
    painter.setFont(ScoreFont{headingSize, true}.font());
    painter.drawText(frame, Qt::AlignHCenter | wrapped, title());
    const auto byline = [&](const QString& text, const ScoreFont& font, Qt::Alignment side) {
        painter.setFont(font.font());
        painter.drawText(frame.adjusted(0, 0, 0, -0.3 * bylineSize), side | Qt::AlignBottom,
                         painter.fontMetrics().elidedText(text.simplified(), Qt::ElideRight, int(textWidth() / 2)));
    };
    byline(toQt(m_score.pupil), {pupilSize, true}, Qt::AlignLeft);
    byline(composer(), {bylineSize}, Qt::AlignRight);
}

void ScorePages::paintSystem(QPainter& painter, const ScoreSystem& system) const
{
    const std::vector<Note>& notes = m_score.piece.notes;
    system.paint(painter, [&](std::optional<std::size_t> note) {
        return note < notes.size() && note && !m_options.choices.handsShown()[notes[*note].hand] ? QColor(0xb0b0b0)
                                                                                                 : Qt::black;
    });
    for (const ScoreSystem::Head& head : system.heads)
        for (const Trip& trip : std::ranges::equal_range(m_trips, head.note, {}, &Trip::note))
            if (head.leads)
                paintTrip(painter, Theme::paper(), head.box.center(), staffSpace, trip);
    for (const Label& label : system.labels) {
        const bool coloured = m_options.choices.colours && label.kind == Label::Kind::Digit && !label.text.isEmpty();
        paintLabel(painter, label,
                   coloured ? QColor(fingerColours[indexOf(m_score.fingering[label.note].finger())]) : Qt::black,
                   Qt::white);
        if (label.bracket)
            paintBracket(painter, std::ranges::find(system.heads, label.note, &ScoreSystem::Head::note)->box,
                         notes[label.note].hand == Hand::Right, Qt::black);
    }
}

void ScorePages::paintPage(QPainter& painter, std::size_t page) const
{
    const auto& [systems, footnotes, top, used] = m_pages[page];
    const QSizeF size = pageSize(page);
    const double bottom = size.height() - bottomMargin;
    painter.fillRect(QRectF(QPointF(), size), Qt::white);
    painter.setPen(Qt::black);
    if (page == 0)
        paintHeading(painter);
    painter.setFont(ScoreFont{footnoteSize}.font());
    painter.drawText(QRectF(sideMargin, top, textWidth(), bottom - top), Qt::AlignBottom | wrapped,
                     footnotes.trimmed());
    if (pageCount() > 1)
        painter.drawText(QRectF(sideMargin, bottom, textWidth(), bottomMargin / 2), Qt::AlignHCenter | Qt::AlignBottom,
                         QString("– %1 –").arg(page + 1));

    // What is taller than the page is made smaller.
    const double leastGaps = double(systems.size() - 1) * leastSystemGap * staffSpace * m_scale;
    const double share = std::clamp((bottom - top) / (used + leastGaps), 0.2, 1.0);
    const double scale = m_scale * share;
    const double left = sideMargin + m_indent + (1 - share) * textWidth() / 2;
    const double gap =
        std::clamp((bottom - top - share * used) / double(systems.size()), 0.0, widestSystemGap * staffSpace * m_scale);
    double y = top + (page == 0 ? gap / 2 : 0);
    for (const ScoreSystem& system : std::span(m_systems).subspan(systems.first, systems.size())) {
        painter.save();
        painter.setTransform(QTransform(scale, 0, 0, scale, left, y - system.bounds.top() * scale), true);
        paintSystem(painter, system);
        painter.restore();
        y += system.bounds.height() * scale + gap;
    }
}

} // namespace pollex
