#include "core/formats/musicxml/plain_score.h"

#include "core/formats/musicxml/marks.h"
#include "core/formats/musicxml/write/accidentals.h"
#include "core/formats/musicxml/write/octave_lines.h"
#include "core/formats/musicxml/write/rhythm.h"
#include "core/formats/musicxml/xml_file.h"
#include "core/music/spelling.h"
#include "core/music/tempo_map.h"
#include "core/rhythm/transcription.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace pollex {
namespace {

/// A take, and most PIG files, name every black key in one way whatever the music.
Piece spelledAndKeyed(Piece piece)
{
    if (!piece.keys.empty() || piece.notes.empty())
        return piece;
    if (std::ranges::all_of(piece.notes, [](const Note& note) { return note.pitch == Pitch::fromKey(note.key()); }))
        spellByContext(piece.notes);
    piece.keys = estimateKeys(piece.notes);
    return piece;
}

/// The page has the notes that a version leaves out, too.
Piece withAllNotes(Piece piece)
{
    for (Note& note : piece.notes)
        note.marks.set(NoteMark::LeftOut, false);
    return piece;
}

Piece withBeat(Piece piece)
{
    if (piece.tempi.empty())
        setRhythm(piece, {});
    return piece;
}

class PlainWriter {
public:
    explicit PlainWriter(const FingeredPiece& music)
        : m_piece(withBeat(spelledAndKeyed(withAllNotes(music.piece)))), m_fingering(music.fingering), m_grid(m_piece),
          m_tempi(m_piece.tempi), m_signs(m_piece.notes.size()),
          m_octaveLines{findOctaveLines(m_grid, Hand::Right, m_piece.notes),
                        findOctaveLines(m_grid, Hand::Left, m_piece.notes)},
          m_isPlayed(std::ranges::any_of(m_piece.notes, [](const Note& note) {
              return note.earlyMilliseconds != 0 && !note.marks.has(NoteMark::Grace);
          }))
    {
        score.elements.resize(m_piece.notes.size(), Note::noSource);
        add(R"(<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 3.1 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd">
<score-partwise version="3.1">)");
        if (!m_piece.title.empty())
            add("<work><work-title>{}</work-title></work>", escapeXml(m_piece.title));
        add("<identification>{}<encoding><software>Pollex</software></encoding></identification>",
            m_piece.composer.empty() ? ""
                                     : R"(<creator type="composer">)" + escapeXml(m_piece.composer) + "</creator>");
        add(R"(<part-list><score-part id="P1"><part-name>Piano</part-name></score-part></part-list>)");
        add(R"(<part id="P1">)");
        for (std::size_t measure = 0; measure < m_grid.measures.size(); ++measure)
            writeMeasure(measure);
        add("</part>\n</score-partwise>");
    }

    PlainScore score;

private:
    using Ticks = QuantisedPiece::Ticks;
    using Chord = QuantisedPiece::Chord;
    using Voices = std::vector<std::span<const Chord>>;
    static constexpr Ticks quarter = QuantisedPiece::quarter;

    template <typename... Arguments>
    void add(fmt::format_string<Arguments...> line, Arguments&&... arguments)
    {
        score.xml += fmt::format(line, std::forward<Arguments>(arguments)...) + '\n';
    }

    [[nodiscard]] std::span<const Chord> within(const std::vector<Chord>& voice) const
    {
        return {std::ranges::upper_bound(voice, m_start, {}, &Chord::end),
                std::ranges::lower_bound(voice, m_end, {}, &Chord::start)};
    }

    /// The upper voice comes first.
    [[nodiscard]] Voices voicesOf(Hand hand) const
    {
        Voices voices;
        for (const std::vector<Chord>& all : m_grid.voices[hand])
            if (!within(all).empty())
                voices.push_back(within(all));
        std::ranges::stable_sort(
            voices, {}, [&](std::span<const Chord> voice) { return -m_piece.notes[voice[0].notes.back()].key(); });
        return voices;
    }

    /// In order of time.
    [[nodiscard]] std::vector<std::size_t> notesStruck(const Voices& voices) const
    {
        std::vector<const Chord*> chords;
        for (const std::span<const Chord> voice : voices)
            for (const Chord& chord : voice)
                if (chord.start >= m_start)
                    chords.push_back(&chord);
        std::ranges::stable_sort(chords, {},
                                 [](const Chord* chord) { return std::pair(chord->start, chord->graces.empty()); });
        std::vector<std::size_t> notes;
        for (const Chord* chord : chords) {
            notes.insert(notes.end(), chord->graces.begin(), chord->graces.end());
            notes.insert(notes.end(), chord->notes.begin(), chord->notes.end());
        }
        return notes;
    }

    void writeMeasure(std::size_t index)
    {
        const QuantisedPiece::Measure& measure = m_grid.measures[index];
        m_start = m_grid.beats[measure.beats.first].start;
        m_end = m_grid.beats[measure.beats.last - 1].start + m_grid.beats[measure.beats.last - 1].length;
        const bool upbeat = index == 0 && (m_end - m_start) * measure.unit < 4 * quarter * measure.count;
        m_number =
            index < m_piece.bars.size() ? m_piece.bars[index].number : std::to_string(std::atoi(m_number.c_str()) + 1);
        add(R"(<measure number="{}"{}>)", escapeXml(m_number), upbeat ? R"( implicit="yes")" : "");
        const PerHand<Voices> voices{voicesOf(Hand::Right), voicesOf(Hand::Left)};
        writeAttributes(measure, {notesStruck(voices.right), notesStruck(voices.left)});
        writeTempi();
        for (const Hand hand : bothHands) {
            Accidentals accidentals(m_key ? m_key->sharps : 0);
            for (const std::size_t n : notesStruck(voices[hand]))
                m_signs[n] = accidentals.signFor(m_piece.notes[n].pitch);
            for (std::size_t voice = 0; voice < std::max<std::size_t>(voices[hand].size(), 1); ++voice) {
                if (hand == Hand::Left || voice > 0)
                    add("<backup><duration>{}</duration></backup>", m_end - m_start);
                m_hand = hand;
                m_voice = voice + (hand == Hand::Right ? 1 : 5);
                m_isSecondVoice =
                    voices[hand].size() > 1 && voices[hand][voice].data() == within(m_grid.voices[hand][1]).data();
                m_stem = voices[hand].size() < 2 ? "" : voice == 0 ? "<stem>up</stem>" : "<stem>down</stem>";
                if (voices[hand].empty() && !upbeat)
                    addNote(R"(<rest measure="yes"/>)", m_end - m_start, "", "", "");
                else
                    writeVoice(writeRhythm(m_grid, measure,
                                           voices[hand].empty() ? std::span<const Chord>() : voices[hand][voice]),
                               voice == 0);
            }
        }
        if (index + 1 == m_grid.measures.size())
            add(R"(<barline location="right"><bar-style>light-heavy</bar-style></barline>)");
        add("</measure>");
    }

    /// A hand takes the other clef while that saves it many ledger lines.
    [[nodiscard]] bool wantsTreble(Hand hand, std::span<const std::size_t> notes) const
    {
        double gain = 0;
        for (const std::size_t n : notes)
            gain += std::max(m_piece.notes[n].key() - 62, 0) - std::max(58 - m_piece.notes[n].key(), 0);
        const bool treble = m_treble[hand].value_or(hand == Hand::Right);
        const double needed = (treble == (hand == Hand::Right) ? 2.5 : 0) * static_cast<double>(notes.size());
        return (treble ? -gain : gain) > needed ? !treble : treble;
    }

    void writeAttributes(const QuantisedPiece::Measure& measure, const PerHand<std::vector<std::size_t>>& notes)
    {
        std::string xml = m_start == 0 ? fmt::format("<divisions>{}</divisions>", quarter) : "";
        const std::vector<std::size_t>& struck = notes.right.empty() ? notes.left : notes.right;
        if (!m_piece.keys.empty() && (!m_key || !struck.empty())) {
            const KeySignature key =
                keyAt(m_piece.keys, struck.empty() ? 0 : m_piece.notes[struck[struck.size() / 2]].onset);
            if (!m_key || key.sharps != m_key->sharps)
                xml += fmt::format("<key><fifths>{}</fifths><mode>{}</mode></key>", key.sharps,
                                   key.minor ? "minor" : "major");
            m_key = key;
        }
        if (std::exchange(m_metre, {measure.count, measure.unit}) != std::pair(measure.count, measure.unit))
            xml += fmt::format("<time><beats>{}</beats><beat-type>{}</beat-type></time>", measure.count, measure.unit);
        xml += m_start == 0 ? "<staves>2</staves>" : "";
        for (const Hand hand : bothHands)
            if (const bool treble = wantsTreble(hand, notes[hand]); std::exchange(m_treble[hand], treble) != treble)
                xml += fmt::format(R"(<clef number="{}"><sign>{}</sign><line>{}</line></clef>)",
                                   hand == Hand::Right ? 1 : 2, treble ? 'G' : 'F', treble ? 2 : 4);
        if (!xml.empty())
            add("<attributes>{}</attributes>", xml);
    }

    /// Every tempo is heard, but one is printed only if it is new and lasts: rubato would fill the page. A player's
    /// tempo is printed once.
    void writeTempi()
    {
        const std::vector<Tempo>& tempi = m_tempi.tempi();
        const auto ticksOf = [&](std::size_t place) {
            return place < tempi.size() ? std::llround((m_tempi.quarters(tempi[place].start) - m_grid.origin) * quarter)
                                        : std::numeric_limits<long long>::max();
        };
        while (ticksOf(m_nextTempo + 1) <= 0)
            ++m_nextTempo;
        Ticks time = m_start;
        for (; ticksOf(m_nextTempo) < m_end; ++m_nextTempo) {
            const double tempo = tempi[m_nextTempo].quartersPerMinute;
            if (const Ticks wait = ticksOf(m_nextTempo) - time; wait > 0) {
                add("<forward><duration>{}</duration></forward>", wait);
                time += wait;
            }
            const std::string sound = fmt::format(R"(<sound tempo="{}"/>)", std::round(tempo * 100) / 100);
            const bool lasts = ticksOf(m_nextTempo + 1) - time >= m_end - m_start;
            if (m_isPlayed ? m_printedTempo == 0 : lasts && std::abs(tempo - m_printedTempo) > 0.05 * tempo)
                printTempo(m_isPlayed ? m_grid.quartersPerMinute : tempo, sound);
            else
                add("{}", sound);
        }
        if (time > m_start)
            add("<backup><duration>{}</duration></backup>", time - m_start);
    }

    void printTempo(double tempo, std::string_view sound)
    {
        const bool dotted = m_metre.second == 8 && m_metre.first % 3 == 0;
        const bool isFirst = std::exchange(m_printedTempo, tempo) == 0;
        add(R"(<direction placement="above">{}<direction-type><metronome><beat-unit>quarter</beat-unit>{}<per-minute>{}</per-minute></metronome></direction-type><staff>1</staff>{}</direction>)",
            isFirst && m_grid.swings ? R"(<direction-type><words font-weight="bold">Swing </words></direction-type>)"
                                     : "",
            dotted ? "<beat-unit-dot/>" : "", std::round(dotted ? tempo / 1.5 : tempo), sound);
    }

    void setOctaveLine(int octaves)
    {
        const auto write = [&](std::string_view type, int of) {
            add(R"(<direction placement="{}"><direction-type><octave-shift type="{}" size="{}" number="{}"/></direction-type><staff>{}</staff></direction>)",
                of > 0 ? "above" : "below", type, 1 + 7 * std::abs(of), staff(), staff());
        };
        const int before = std::exchange(m_octaves[m_hand], octaves);
        if (before != 0 && before != octaves)
            write("stop", before);
        if (octaves != 0 && before != octaves)
            write(octaves > 0 ? "down" : "up", octaves);
    }

    /// A staff's first voice has its octave lines.
    void writeVoice(std::span<const RhythmSign> signs, bool isFirst)
    {
        const auto octavesAt = [&](Ticks time) {
            return time < m_grid.beats.back().start + m_grid.beats.back().length
                       ? m_octaveLines[m_hand][m_grid.beatAt(time)]
                       : 0;
        };
        for (const RhythmSign& sign : signs) {
            const std::string tuplet = sign.tuplet.empty() ? "" : fmt::format(R"(<tuplet type="{}"/>)", sign.tuplet);
            if (sign.chord == nullptr && m_isSecondVoice && !sign.value.triplet) {
                add("<forward><duration>{}</duration></forward>", sign.value.ticks);
            } else if (sign.chord == nullptr) {
                addNote("<rest/>", sign.value.ticks, "", valueXml(sign.value, "", sign.tupletNotes), wrapped(tuplet));
            } else {
                if (isFirst)
                    setOctaveLine(octavesAt(sign.start));
                if (sign.start == sign.chord->start)
                    writeGraces(sign.chord->graces);
                for (const std::size_t n : sign.chord->notes)
                    writeHead(sign, n, n == sign.chord->notes.front() ? std::optional(tuplet) : std::nullopt);
            }
            if (isFirst && octavesAt(sign.start + sign.value.ticks) != m_octaves[m_hand])
                setOctaveLine(0);
        }
    }

    void writeGraces(std::span<const std::size_t> graces)
    {
        const bool lone = graces.size() == 1;
        for (const std::size_t n : graces) {
            const std::string_view beam = n == graces.front() ? "begin" : n == graces.back() ? "end" : "continue";
            score.elements[n] = m_notes;
            addNote((lone ? R"(<grace slash="yes"/>)" : "<grace/>") + pitchXml(n), 0, "",
                    valueXml({0, lone ? "eighth" : "16th"}, m_signs[n]),
                    (lone ? "" : fmt::format(R"(<beam number="1">{0}</beam><beam number="2">{0}</beam>)", beam)) +
                        wrapped(fingerXml(n)));
        }
    }

    [[nodiscard]] std::string fingerXml(std::size_t n) const
    {
        return m_fingering[n] && !m_piece.notes[n].marks.has(NoteMark::Hidden)
                   ? "<technical>" + fingeringElements(m_fingering[n], m_hand, m_hand) + "</technical>"
                   : "";
    }

    [[nodiscard]] std::string pitchXml(std::size_t n) const
    {
        const Pitch pitch = m_piece.notes[n].pitch;
        return fmt::format("<pitch><step>{}</step><alter>{}</alter><octave>{}</octave></pitch>", pitch.letter(),
                           pitch.alteration(), pitch.octave());
    }

    [[nodiscard]] std::string signsXml(const Chord& chord) const
    {
        std::string xml = chord.staccato ? "<articulations><staccato/></articulations>" : "";
        if (chord.trill) {
            const std::string_view sign =
                Accidentals(m_key ? m_key->sharps : 0).signFor(m_piece.notes[*chord.trill].pitch);
            xml += fmt::format(
                "<ornaments><trill-mark/>{}</ornaments>",
                sign.empty() ? "" : fmt::format(R"(<accidental-mark placement="above">{}</accidental-mark>)", sign));
        }
        return xml;
    }

    /// The first head of a chord has `tuplet`, which may be empty, and the beams.
    void writeHead(const RhythmSign& sign, std::size_t n, const std::optional<std::string>& tuplet)
    {
        const bool struck = sign.start == sign.chord->start;
        std::string ties;
        std::string notations = tuplet.value_or("");
        for (const auto& [tied, type] :
             {std::pair(!struck, "stop"), {sign.start + sign.value.ticks < sign.chord->end, "start"}}) {
            ties += tied ? fmt::format(R"(<tie type="{}"/>)", type) : "";
            notations += tied ? fmt::format(R"(<tied type="{}"/>)", type) : "";
        }
        if (struck)
            notations += (tuplet ? signsXml(*sign.chord) : "") + fingerXml(n);
        std::string beams;
        for (std::size_t level = 0; tuplet && level < sign.beams.size(); ++level)
            beams += fmt::format(R"(<beam number="{}">{}</beam>)", level + 1, sign.beams[level]);
        if (struck)
            score.elements[n] = m_notes;
        addNote((tuplet ? "" : "<chord/>") + pitchXml(n), sign.value.ticks, ties,
                valueXml(sign.value, struck ? m_signs[n] : "", sign.tupletNotes) + m_stem, beams + wrapped(notations));
    }

    [[nodiscard]] int staff() const { return m_hand == Hand::Right ? 1 : 2; }

    static std::string wrapped(const std::string& notations)
    {
        return notations.empty() ? "" : "<notations>" + notations + "</notations>";
    }

    static std::string valueXml(const NoteValue& value, std::string_view accidental, int tupletNotes = 0)
    {
        constexpr std::string_view inTuplet = "<time-modification><actual-notes>{}</actual-notes><normal-notes>{}</"
                                              "normal-notes><normal-type>{}</normal-type></time-modification>";
        return fmt::format("<type>{}</type>{}{}{}", value.type, value.dotted ? "<dot/>" : "",
                           accidental.empty() ? "" : fmt::format("<accidental>{}</accidental>", accidental),
                           value.triplet ? fmt::format(inTuplet, tupletNotes, 2 * tupletNotes / 3,
                                                       tupletNotes == 3 ? "eighth" : "16th")
                                         : "");
    }

    void addNote(std::string_view sound, Ticks ticks, std::string_view ties, std::string_view beforeStaff,
                 std::string_view afterStaff)
    {
        add("<note>{}{}{}<voice>{}</voice>{}<staff>{}</staff>{}</note>", sound,
            ticks > 0 ? fmt::format("<duration>{}</duration>", ticks) : "", ties, m_voice, beforeStaff, staff(),
            afterStaff);
        ++m_notes;
    }

    Piece m_piece;
    const Fingering& m_fingering;
    QuantisedPiece m_grid;
    TempoMap m_tempi;
    std::vector<std::string_view> m_signs; ///< By note.
    PerHand<std::vector<int>> m_octaveLines;
    bool m_isPlayed;
    std::uint32_t m_notes = 0;

    // What is in force.
    std::optional<KeySignature> m_key;
    std::pair<int, int> m_metre;
    PerHand<std::optional<bool>> m_treble;
    PerHand<int> m_octaves;
    std::size_t m_nextTempo = 0;
    double m_printedTempo = 0;

    // What is being written.
    std::string m_number;
    Ticks m_start = 0;
    Ticks m_end = 0;
    Hand m_hand = Hand::Right;
    std::size_t m_voice = 1;
    bool m_isSecondVoice = false; ///< It comes and goes without rests.
    std::string m_stem;
};

} // namespace

PlainScore plainScoreOf(const FingeredPiece& music)
{
    return PlainWriter(music).score;
}

std::string writePlainScore(const FingeredPiece& music)
{
    return plainScoreOf(music).xml;
}

} // namespace pollex
