#include "ui/score/engraving_plan.h"

#include "core/formats/musicxml/read/note_elements.h"
#include "core/music/ornaments.h"
#include "core/music/playing_order.h"
#include "ui/document/qt_text.h"
#include "ui/score/labels/labels.h"

#include <algorithm>
#include <map>
#include <set>

namespace pollex {

EngravingPlan::EngravingPlan(const Score& score, const EngravingOptions& options)
    : m_score(withSource(score)), m_notes(m_score.piece.notes), m_options(options),
      m_view(m_score, SourceView::RepeatedBars::WrittenOut), m_heads(m_notes.size())
{
    if (options.range)
        chooseBars(*options.range);
    m_input.keepsBreaks = options.keepsBreaks;
    nameHeads();
    planDigits();
    planNames();
    planHands();
    planComments();
    std::ranges::stable_sort(m_labels, {}, [](const PlannedLabel& each) { return each.label.note; });
}

IndexRange EngravingPlan::bars() const
{
    return m_input.bars.value_or(IndexRange{0, m_view.reading().score.piece.bars.size()});
}

std::optional<IndexRange> EngravingPlan::openingBars() const
{
    constexpr double usualSystem = 24 * staffSpace;
    constexpr double narrowestMoment = 2.4 * staffSpace;
    constexpr double momentsInBarLine = 1;
    if (m_options.firstHeight <= 0)
        return std::nullopt;
    // A little more, as the last system is only begun.
    const double systems = std::ceil(m_options.firstHeight / usualSystem) + 0.1;
    std::vector<std::set<double>> moments(bars().last);
    for (const WrittenNote& note : m_view.reading().written)
        if (bars().contains(note.place.bar))
            moments[note.place.bar].insert(note.place.quarters);
    IndexRange opening{bars().first, bars().first};
    for (double width = 0; width < systems * m_options.width && opening.last < moments.size(); ++opening.last)
        width += (double(moments[opening.last].size()) + momentsInBarLine) * narrowestMoment;
    return 2 * opening.size() < bars().size() ? std::optional(opening) : std::nullopt;
}

bool EngravingPlan::leavesOut(HeadId head) const
{
    const auto style = m_input.leftOut.find(head);
    return (style != m_input.leftOut.end() && style->second == LeftOutStyle::Absent) ||
           (!m_input.wanted.empty() && !std::ranges::binary_search(m_input.wanted, head));
}

std::string EngravingPlan::document(IndexRange bars) const
{
    EngraverInput input = m_input;
    input.bars = bars;
    return writeEngraverInput(m_view, input);
}

QJsonObject EngravingPlan::engraverOptions() const
{
    constexpr double unitsToAPixel = 10;
    QJsonObject options{{"pageWidth", qRound(m_options.width / unitsToAPixel)},
                        {"pageHeight", 2970},
                        {"unit", staffSpace / 2 / unitsToAPixel},
                        {"pageMarginLeft", 40},
                        {"pageMarginRight", 10},
                        {"breaks", "auto"},
                        {"header", "none"},
                        {"footer", "none"},
                        {"inputFrom", "mei"},
                        {"octaveAlternativeSymbols", true},
                        {"minLastJustification", 0.5},
                        {"spacingSystem", 0},
                        {"condense", "none"},
                        {"fingeringScale", m_options.blanks ? 1.0 : 0.8},
                        {"defaultTopMargin", m_options.blanks ? 1.8 : 0.5},
                        {"defaultBottomMargin", m_options.blanks ? 1.8 : 0.5},
                        {"expandNever", true},
                        {"smuflTextFont", "none"},
                        {"svgViewBox", true},
                        {"svgFormatRaw", true},
                        {"xmlIdSeed", 1}};
    if (m_options.keepsBreaks) { // Set tightly, so that a line of the file fits; it is stretched to the margin.
        options["breaks"] = "smart";
        options["breaksSmartSb"] = 0;
        options["spacingLinear"] = 0.12;
    }
    if (m_options.names.notes != NamedNotes::None) { // In half spaces, of which the engraver allows two at most.
        for (const char* margin : {"leftMarginNote", "leftMarginChord", "leftMarginAccid", "leftMarginRest",
                                   "leftMarginRightBarLine", "rightMarginNote", "rightMarginChord"})
            options[margin] = 2;
        options["spacingLinear"] = m_options.keepsBreaks                       ? 0.12
                                   : m_options.names.naming == Naming::Letters ? 0.33
                                                                               : 0.42;
        options["spacingNonLinear"] = 0.55;
    }
    return options;
}

void EngravingPlan::nameHeads()
{
    const NoteElements numbers(m_view.file());
    const bool isOneHand = !m_options.hands.right || !m_options.hands.left;
    for (std::size_t place = 0; const WrittenNote& written : m_view.reading().written) {
        const HeadId element = numbers.numberOf(written.element);
        const HeadId head = written.isCopy ? headIdOfCopy(element, written.place.bar) : element;
        const std::size_t note = m_view.noteOf(place++);
        if (note == SourceView::none) {
            m_input.leftOut[head] = LeftOutStyle::Absent;
            continue;
        }
        const bool leads = m_view.headOf(note) == &written;
        m_notesOfHeads[head] = {note, leads, m_notes[note].isLeftOut()};
        if (leads)
            m_heads[note] = head;
        if (m_notes[note].isLeftOut())
            m_input.leftOut[head] = m_options.leftOut;
        if (isOneHand && m_options.hands[m_notes[note].hand])
            m_input.wanted.push_back(head);
    }
    std::ranges::sort(m_input.wanted);
    if (isOneHand && m_input.wanted.empty())
        throw Error(QObject::tr("that hand has no notes").toStdString());
}

void EngravingPlan::chooseBars(TimeSpan range)
{
    for (const std::size_t note : notesWrittenIn(m_notes, range))
        if (const WrittenNote* head = m_view.headOf(note))
            m_input.bars = {std::min(m_input.bars ? m_input.bars->first : head->place.bar, head->place.bar),
                            std::max(m_input.bars ? m_input.bars->last : 0, head->place.bar + 1)};
    const std::vector<Bar>& bars = m_score.piece.bars;
    if (bars.size() == m_view.reading().score.piece.bars.size())
        m_input.bars = {barAt(bars, range.start),
                        std::max(barAt(bars, range.start), barAt(bars, range.end - 1e-3)) + 1};
    if (!m_input.bars)
        throw Error(QObject::tr("there are no notes in that range").toStdString());
}

bool EngravingPlan::isShown(std::size_t note) const
{
    const WrittenNote* head = m_view.headOf(note);
    const bool isAbsent = m_notes[note].isLeftOut() && m_options.leftOut == LeftOutStyle::Absent;
    return head != nullptr && !isAbsent && m_options.hands[m_notes[note].hand] &&
           (!m_input.bars || m_input.bars->contains(head->place.bar));
}

Label& EngravingPlan::add(Label label, std::size_t column)
{
    label.box.setSize(sizeOf(label));
    const int key = m_notes[label.note].key();
    const bool between = label.above == (m_view.headOf(label.note)->staffHand == Hand::Left);
    return m_labels.emplace_back(PlannedLabel{std::move(label), column, key, between}).label;
}

void EngravingPlan::planDigits()
{
    // A hand's notes on one stem are stacked together, even where the stem crosses the staves.
    std::map<std::pair<std::size_t, Hand>, std::size_t> staffOfStem;
    for (std::size_t note = 0; note < m_notes.size(); ++note)
        if (const WrittenNote* head = m_view.headOf(note))
            if (const auto [stem, isNew] = staffOfStem.emplace(std::pair(head->chord, m_notes[note].hand), head->staff);
                head->staffHand == m_notes[note].hand)
                stem->second = head->staff;

    std::map<std::tuple<std::size_t, long long, int, std::size_t, bool>, std::size_t> columns;
    for (std::size_t note = 0; note < m_notes.size(); ++note) {
        const Touch& touch = m_score.fingering[note];
        if (!touch || !isShown(note))
            continue;
        const WrittenNote& head = *m_view.headOf(note);
        const Hand hand = m_notes[note].hand;
        const bool above = (hand == Hand::Right) != (!m_score.digits.empty() && m_score.digits[note].flipped);
        Label label{.note = note,
                    .above = above,
                    .text = m_options.blanks ? QString() : toQt(printedLabel(m_notes[note], touch))};
        if (!m_options.asides.empty() && m_options.asides[note] && m_options.asides[note].label() != touch.label())
            label.aside = toQt(m_options.asides[note].label());
        label.bracket = hand != head.staffHand && staffOfStem.contains({head.chord, opposite(hand)});
        const auto column = std::tuple(head.place.bar, std::llround(head.place.quarters * 1e4), -head.gracesToBeat,
                                       staffOfStem.at({head.chord, hand}), above);
        // The engraver stacks only what hangs on one head, and a column is known by its first note.
        const std::size_t first = columns.emplace(column, note).first->second;
        const double width = add(label, first).box.width();
        const auto digits = static_cast<std::size_t>(std::round(2 * width / digitFont.size));
        m_input.digits.push_back({m_heads[first], above, std::string(digits, '0')});
    }
}

void EngravingPlan::planNames()
{
    std::set<std::tuple<double, int, std::size_t>> named; // Two voices in unison have one name.
    for (std::size_t place = 0; place < m_notes.size(); ++place) {
        const Note& note = m_notes[place];
        if (m_options.names.areFor(note.hand) && isShown(place) && !note.isLeftOut() &&
            !note.marks.has(NoteMark::Hidden) &&
            named.emplace(note.onset, note.key(), m_view.headOf(place)->staff).second)
            add({Label::Kind::Name, place, note.hand == Hand::Left, noteName(note.pitch, m_options.names.naming)});
    }
}

void EngravingPlan::planHands()
{
    if (!m_options.hands.right || !m_options.hands.left)
        return;
    for (const std::size_t note : m_view.startsOffStaff()) {
        const bool right = m_notes[note].hand == Hand::Right;
        if (isShown(note) && !m_view.namesHandAt(note)) {
            add({Label::Kind::Hand, note, right, right ? QObject::tr("r.h.") : QObject::tr("l.h.")});
            m_input.digits.push_back({m_heads[note], right, "0"});
        }
    }
}

void EngravingPlan::planComments()
{
    for (std::size_t index = 0;
         index < m_score.comments.size() && m_options.comments != EngravingOptions::Comments::None; ++index) {
        Comment comment = m_score.comments[index];
        if (m_options.range && comment.span.end > m_options.range->start + 1e-6)
            comment.span.start = std::max(comment.span.start, m_options.range->start);
        const auto note = m_view.anchorOf(comment, m_notes, m_options.hands);
        if (!note || !isShown(*note))
            continue;
        const bool above = m_view.headOf(*note)->staffHand == Hand::Right;
        const QString text = m_options.comments == EngravingOptions::Comments::InPlace
                                 ? wrappedComment(toQt(comment.text))
                                 : commentLetter(index) + ')';
        const Label& label =
            add({.kind = Label::Kind::Comment, .note = *note, .above = above, .text = text, .comment = index});
        const QString line(qsizetype(2 * label.box.width() / commentFont.size) + 1, 'p');
        const QString filler =
            commentFence + QString::number(index) + commentFence + QStringList(text.count('\n') + 1, line).join('\n');
        m_input.words.push_back({m_heads[*note], above, filler.toStdString()});
    }
}

} // namespace pollex
