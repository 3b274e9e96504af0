#include "core/formats/musicxml/reading.h"

#include "core/music/keyboard.h"
#include "core/music/tempo_map.h"
#include "core/support/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <unordered_map>

namespace pollex {
namespace {

using Fate = XmlReading::Fate;

/// The ranges of written notes that agree in `field`.
std::vector<IndexRange> groupsOf(std::span<const WrittenNote> notes, std::size_t WrittenNote::* field)
{
    std::vector<IndexRange> groups;
    for (std::size_t n = 0; n < notes.size(); ++n) {
        if (n == 0 || notes[n].*field != notes[n - 1].*field)
            groups.push_back({n, n});
        ++groups.back().last;
    }
    return groups;
}

/// A voice that visits the other staff keeps its hand. But programs also use one voice number on both staves, or
/// hand it from staff to staff, so a whole bar away from home counts as a visit only where such bars are rare.
void assignHands(std::span<const WrittenNote> notes, std::span<Fate> fates)
{
    struct Voice {
        PerHand<std::size_t> notes;
        bool doubled = false;
    };
    std::unordered_map<std::size_t, Voice> voices;
    std::map<std::pair<std::size_t, std::size_t>, Hand> startsInBar;
    const std::vector<IndexRange> runs = groupsOf(notes, &WrittenNote::run);
    for (const WrittenNote& note : notes)
        ++voices[note.voice].notes[note.staffHand];
    for (const IndexRange run : runs) {
        const WrittenNote& first = notes[run.first];
        if (startsInBar.emplace(std::pair(first.voice, first.place.bar), first.staffHand).first->second !=
            first.staffHand)
            voices[first.voice].doubled = true;
    }

    for (const IndexRange run : runs) {
        PerHand<std::size_t> here;
        for (const WrittenNote& note : notes.subspan(run.first, run.size()))
            ++here[note.staffHand];
        const Voice& voice = voices[notes[run.first].voice];
        const PerHand<std::size_t>& counts = voice.doubled ? here : voice.notes;
        Hand hand = counts.right == counts.left  ? notes[run.first].staffHand
                    : counts.right > counts.left ? Hand::Right
                                                 : Hand::Left;
        if (here[hand] == 0 && counts[hand] < 4 * counts[opposite(hand)])
            hand = opposite(hand);
        for (Fate& fate : fates.subspan(run.first, run.size()))
            fate.voiceHand = hand;
    }
}

/// The touch of each written note. Digits that are stacked on one note of a chord go to its notes in the only order
/// that a hand can take them.
Fingering readTouches(std::span<const WrittenNote> notes, std::span<const Fate> fates, Warnings& warnings,
                      const std::function<std::string(const WrittenNote&)>& placeOf)
{
    Fingering touches(notes.size());
    for (const IndexRange chord : groupsOf(notes, &WrittenNote::chord)) {
        std::vector<std::size_t> free;
        for (std::size_t n = chord.first; n < chord.last; ++n) {
            const FingeringMarks& marks = fates[n].marks;
            if (marks.stack.size() == 1)
                touches[n] = FingeringMarks::touchOf(marks.stack[0], fates[n].voiceHand);
            else
                free.push_back(n);
            if (marks.hasWords)
                warnings.add("words in place of a finger are kept in the file, but not read", placeOf(notes[n]));
            if (marks.hasAlternates)
                warnings.add("alternative fingers are kept in the file, but not read", placeOf(notes[n]));
        }
        for (std::size_t n = chord.first; n < chord.last; ++n) {
            auto stack = fates[n].marks.stack;
            const Hand hand = fates[n].marks.hand.value_or(fates[n].voiceHand);
            if (stack.size() > 1 && stack.size() == free.size()) {
                std::ranges::stable_sort(stack, {}, [](const auto& chain) { return chain.front().finger; });
                std::ranges::sort(free, {}, [&](std::size_t m) { return asRightHand(notes[m].pitch.key(), hand); });
                for (std::size_t place = 0; place < free.size(); ++place)
                    touches[free[place]] = FingeringMarks::touchOf(stack[place], hand);
                free.clear();
            } else if (stack.size() > 1 && !touches[n]) {
                warnings.add("of several fingers on one note, the first is read", placeOf(notes[n]));
                touches[n] = FingeringMarks::touchOf(stack[0], hand);
            }
        }
    }
    return touches;
}

/// Turns places into seconds.
class Timeline {
public:
    explicit Timeline(Notation& notation)
    {
        for (const auto& [bar, quarters] : notation.bars)
            m_starts.push_back(m_starts.back() + (quarters > 0 ? quarters : 4.0 * bar.beats / bar.beatType));
        std::ranges::stable_sort(notation.tempi, {}, &std::pair<XmlPlace, double>::first);
        for (const auto& [place, tempo] : notation.tempi)
            m_map.change(quartersAt(place), tempo);
        if (end() > limits::seconds)
            throw Error(fmt::format("the piece lasts longer than the limit of {:.0f} s", limits::seconds));

        for (const WrittenNote& note : notation.notes)
            if (note.graces > 0)
                m_lead = std::max(m_lead, -spanOf(note).start + m_lead);
    }

    [[nodiscard]] double at(XmlPlace place) const { return m_lead + m_map.seconds(quartersAt(place)); }
    [[nodiscard]] double end() const { return at({m_starts.size() - 1, 0}); }

    /// Grace notes come before their beat, far enough apart not to be taken for a chord.
    [[nodiscard]] TimeSpan spanOf(const WrittenNote& note) const
    {
        if (note.graces == 0)
            return {at(note.place), at({note.place.bar, note.place.quarters + note.quarters})};
        const double each = std::clamp(0.2 / note.graces, 0.04, 0.06);
        return {at(note.place) - each * note.gracesToBeat, at(note.place) - each * (note.gracesToBeat - 1)};
    }

    [[nodiscard]] std::vector<Tempo> tempi() const
    {
        std::vector<Tempo> tempi = m_map.tempi();
        for (Tempo& tempo : std::span(tempi).subspan(1))
            tempo.start += m_lead;
        return tempi;
    }

private:
    [[nodiscard]] double quartersAt(XmlPlace place) const { return m_starts[place.bar] + place.quarters; }

    std::vector<double> m_starts{0};
    TempoMap m_map;
    double m_lead = 0; ///< Room for grace notes before the first beat.
};

/// Makes one note of each chain of ties and of each unison.
void joinNotes(std::span<const WrittenNote> written, const Fingering& touches, const Timeline& timeline,
               std::span<Fate> fates, Score& score)
{
    constexpr double rounding = 1e-4;
    std::vector<TimeSpan> spans;
    for (const WrittenNote& note : written)
        spans.push_back(timeline.spanOf(note));
    for (std::size_t n = 1; n < written.size(); ++n) // The note before a grace note makes way for it.
        if (written[n].graces > 0 && written[n - 1].graces == 0 && written[n].voice == written[n - 1].voice)
            for (std::size_t m = written[n - 1].chord; m < n; ++m)
                if (!written[m].tiedOn && spans[n].start > spans[m].start)
                    spans[m].end = std::min(spans[m].end, spans[n].start);

    std::vector<std::size_t> order(written.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t n) { return std::llround(spans[n].start / rounding); });

    std::vector<Note>& notes = score.piece.notes;
    struct Latest {
        std::optional<std::uint32_t> struck;
        std::vector<std::pair<std::uint32_t, double>> ties; ///< Notes that wait for a tie, and since when.
    };
    std::array<Latest, highestKey + 1> latest;
    for (const std::size_t n : order) {
        const WrittenNote& note = written[n];
        const TimeSpan span = spans[n];
        const Hand hand = touches[n] ? touches[n].hand() : fates[n].marks.hand.value_or(fates[n].voiceHand);
        auto& [struck, ties] = latest[static_cast<std::size_t>(note.pitch.key())];
        std::erase_if(ties, [&](const auto& tie) { return tie.second < span.start - 0.5; });
        const auto tie =
            std::ranges::min_element(ties, {}, [&](const auto& open) { return std::abs(open.second - span.start); });

        std::optional<std::uint32_t> joined;
        if (note.tiedBack && tie != ties.end()) {
            joined = tie->first;
            ties.erase(tie);
        } else if (struck && span.start - notes[*struck].onset < rounding) {
            const Touch& other = score.fingering[*struck];
            if (!touches[n] || !other || other.hand() == hand)
                joined = struck;
        }
        fates[n].leads = !joined;
        fates[n].source = joined.value_or(static_cast<std::uint32_t>(notes.size()));
        if (joined) {
            Touch& touch = score.fingering[*joined];
            notes[*joined].offset = std::max(notes[*joined].offset, span.end);
            if (!touch && touches[n])
                notes[*joined].hand = hand;
            for (const Digit digit : touches[n]) // Another finger on a tied note takes the key over.
                if (!touch || (note.tiedBack && touch.last() != digit))
                    touch.append(digit);
        } else {
            const double onset = std::max(span.start, notes.empty() ? 0 : notes.back().onset);
            notes.push_back({onset, std::max(onset, span.end), note.pitch, hand});
            struck = notes.back().source = fates[n].source;
            score.fingering.push_back(touches[n]);
        }
        if (note.tiedOn && ties.size() < 8)
            ties.emplace_back(fates[n].source, span.end);
    }
}

/// Whether the notes that sound together are ever too many, or too far apart, for one hand.
bool needsBothHands(std::span<const Note> notes)
{
    std::vector<Note> down;
    for (const Note& note : notes) {
        std::erase_if(down, [&](const Note& held) { return held.offset < note.onset + 0.05; });
        down.push_back(note);
        const auto [low, high] = std::ranges::minmax(down, {}, &Note::key);
        if (down.size() > fingerCount + 1 || high.key() - low.key() > HandSize::large().reach())
            return true;
    }
    return false;
}

} // namespace

XmlReading::XmlReading(const XmlFile& file, const ReadOptions& options)
{
    const std::vector<XmlPart> parts = findParts(file);
    for (const XmlPart& part : parts)
        if (part.notes > 0)
            score.tracks.push_back({part.name, part.notes});
    if (score.tracks.empty())
        throw Error("the score has no notes with a pitch");
    const std::vector<std::size_t> chosen = options.tracks.empty() ? findPiano(parts) : options.tracks;
    if (chosen.empty())
        throw NoPianoError(score.tracks);
    chooseTracks(score.tracks, chosen);

    Warnings warnings;
    if (options.tracks.empty() && chosen.size() < score.tracks.size())
        warnings.add("only the piano is read; left out are " + listTracks(score.tracks, false));
    Notation notation(file, parts, score.tracks, warnings);
    throwIfStopped(options.stop);
    if (notation.notes.empty())
        throw Error("the score has no notes that a piano could play, only cue notes or pitches out of range");
    if (notation.tempi.empty())
        warnings.add("the score gives no tempo, so 120 quarter notes a minute are assumed");
    const Timeline timeline(notation);

    written = std::move(notation.notes);
    for (const WrittenNote& note : written)
        fates.push_back({.marks = FingeringMarks(note.element)});
    assignHands(written, fates);
    const auto placeOf = [&](const WrittenNote& note) { return "bar " + notation.bars[note.place.bar].bar.number; };
    joinNotes(written, readTouches(written, fates, warnings, placeOf), timeline, fates, score);

    Piece& piece = score.piece;
    piece.title = findTitle(file.root());
    piece.tempi = timeline.tempi();
    for (std::size_t bar = 0; bar < notation.bars.size(); ++bar)
        piece.bars.emplace_back(notation.bars[bar].bar).start = timeline.at({bar, 0});
    std::ranges::stable_sort(notation.pedal);
    for (const auto& [place, down] : notation.pedal) {
        if (!piece.pedal.empty())
            piece.pedal.back().end = std::min(piece.pedal.back().end, timeline.at(place));
        if (down)
            piece.pedal.push_back({timeline.at(place), timeline.end()});
    }

    if (chosen.size() > 2 || (chosen.size() == 1 && parts[chosen[0]].staves == 1 && needsBothHands(piece.notes)))
        splitRoughly(score);
    else if (chosen.size() == 1 && parts[chosen[0]].staves == 1)
        warnings.add("there is a single staff, so its clef decides the hand");
    score.warnings = warnings.lines();
}

} // namespace pollex
