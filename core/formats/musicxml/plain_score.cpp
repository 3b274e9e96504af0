#include "core/formats/musicxml/plain_score.h"

#include "core/formats/musicxml/marks.h"
#include "core/formats/musicxml/quantising.h"
#include "core/formats/musicxml/xml_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace pollex {
namespace {

using Ticks = QuantisedPiece::Ticks;
using Chord = QuantisedPiece::Chord;
constexpr Ticks quarter = QuantisedPiece::quarter;

/// One written note value.
struct Value {
    Ticks ticks = 0;
    std::string_view type;
    bool dotted = false;
    bool triplet = false;
};

constexpr std::array<Value, 14> values{{
    {96, "whole"},
    {72, "half", true},
    {48, "half"},
    {36, "quarter", true},
    {24, "quarter"},
    {18, "eighth", true},
    {16, "quarter", false, true},
    {12, "eighth"},
    {12, "eighth", true, true},
    {9, "16th", true},
    {8, "eighth", false, true},
    {6, "16th"},
    {4, "16th", false, true},
    {3, "32nd"},
}};

/// The key signature, in sharps, that leaves the fewest accidentals.
int bestSignature(std::span<const Note> notes)
{
    std::array<int, 15> misses{};
    for (const Note& note : notes) {
        const int fifths = int(std::string_view("FCGDAEB").find(note.pitch.letter())) - 1 + 7 * note.pitch.alteration();
        for (std::size_t place = 0; place < misses.size(); ++place) {
            const int sharps = int(place + 1) / 2 * (place % 2 == 0 ? -1 : 1);
            misses[place] += fifths < sharps - 1 || fifths > sharps + 5 ? 1 : 0;
        }
    }
    const auto place = static_cast<int>(std::ranges::min_element(misses) - misses.begin());
    return (place + 1) / 2 * (place % 2 == 0 ? -1 : 1);
}

class ScoreWriter {
public:
    explicit ScoreWriter(const FingeredPiece& music) : m_music(music), m_grid(music.piece) {}

    std::string write()
    {
        m_xml = R"(<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 3.1 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd">
<score-partwise version="3.1">
)";
        if (!m_music.piece.title.empty())
            m_xml += fmt::format("<work><work-title>{}</work-title></work>\n", escapeXml(m_music.piece.title));
        m_xml += R"(<identification><encoding><software>Pollex</software></encoding></identification>
<part-list><score-part id="P1"><part-name>Piano</part-name></score-part></part-list>
<part id="P1">
)";
        for (std::size_t measure = 0; measure < m_grid.measures.size(); ++measure)
            writeMeasure(measure);
        return m_xml + "</part>\n</score-partwise>\n";
    }

private:
    void writeMeasure(std::size_t index)
    {
        const auto& [beats, count, unit] = m_grid.measures[index];
        const Ticks start = m_grid.beats[beats.first].start;
        const Ticks end = m_grid.beats[beats.last - 1].start + m_grid.beats[beats.last - 1].length;
        const std::string time = fmt::format("<time><beats>{}</beats><beat-type>{}</beat-type></time>", count, unit);
        m_xml += fmt::format("<measure number=\"{}\">\n", index + 1);
        if (index == 0)
            m_xml += fmt::format(
                "<attributes><divisions>{}</divisions><key><fifths>{}</fifths></key>{}<staves>2</staves>"
                R"(<clef number="1"><sign>G</sign><line>2</line></clef>)"
                R"(<clef number="2"><sign>F</sign><line>4</line></clef></attributes>)"
                "\n<sound tempo=\"{}\"/>\n",
                quarter, bestSignature(m_music.piece.notes), time, std::round(m_grid.quartersPerMinute * 100) / 100);
        else if (time != m_time)
            m_xml += fmt::format("<attributes>{}</attributes>\n", time);
        m_time = time;

        bool first = true;
        for (const Hand hand : bothHands) {
            std::vector<std::span<const Chord>> voices;
            for (const std::vector<Chord>& all : m_grid.voices[hand])
                if (const std::span<const Chord> within(std::ranges::upper_bound(all, start, {}, &Chord::end),
                                                        std::ranges::lower_bound(all, end, {}, &Chord::start));
                    !within.empty())
                    voices.push_back(within);
            const auto firstKey = [&](std::span<const Chord> voice) {
                return -m_music.piece.notes[voice[0].notes.back()].key();
            };
            std::ranges::stable_sort(voices, {}, firstKey);
            for (std::size_t voice = 0; voice < std::max<std::size_t>(voices.size(), 1); ++voice) {
                if (!std::exchange(first, false))
                    m_xml += fmt::format("<backup><duration>{}</duration></backup>\n", end - start);
                m_hand = hand;
                m_voice = voice + (hand == Hand::Right ? 1 : 5);
                writeVoice(voices.empty() ? std::span<const Chord>() : voices[voice], start, end);
            }
        }
        m_xml += "</measure>\n";
    }

    void writeVoice(std::span<const Chord> chords, Ticks start, Ticks end)
    {
        for (const Chord& chord : chords) {
            writeStretch(nullptr, start, chord.start);
            writeStretch(&chord, std::max(start, chord.start), std::min(chord.end, end));
            start = chord.end;
        }
        writeStretch(nullptr, start, end);
    }

    [[nodiscard]] bool isTriplet(const QuantisedPiece::Beat& beat) const { return beat.step[m_hand] % 3 != 0; }

    /// Writes a chord, or a rest, as tied values that neither hide a beat nor cut into a triplet.
    void writeStretch(const Chord* chord, Ticks time, Ticks end)
    {
        while (time < end) {
            const auto& beat = m_grid.beats[m_grid.beatAt(time)];
            const Ticks beatEnd = beat.start + beat.length;
            const bool triplet = isTriplet(beat) && (time > beat.start || end < beatEnd);
            const auto fits = [&](const Value& value) {
                const Ticks stop = time + value.ticks;
                const auto& last = m_grid.beats[m_grid.beatAt(stop)];
                return value.triplet == triplet && stop <= end &&
                       (stop <= beatEnd ||
                        (time == beat.start && (!isTriplet(last) || (stop - last.start) % quarter == 0)));
            };
            const auto* found = std::ranges::find_if(values, fits);
            const Value value = found != values.end() ? *found : Value{std::min(end, beatEnd) - time, "32nd"};
            const std::string_view tuplet = !triplet                        ? ""
                                            : time == beat.start            ? R"(<tuplet type="start"/>)"
                                            : time + value.ticks == beatEnd ? R"(<tuplet type="stop"/>)"
                                                                            : "";
            if (chord == nullptr)
                writeNote("<rest/>", value, "", tuplet);
            else
                writeChord(*chord, time, value, tuplet);
            time += value.ticks;
        }
    }

    void writeChord(const Chord& chord, Ticks time, const Value& value, std::string_view tuplet)
    {
        for (const std::size_t n : chord.notes) {
            const Pitch pitch = m_music.piece.notes[n].pitch;
            const bool leads = n == chord.notes.front();
            std::string ties;
            std::string notations(leads ? tuplet : "");
            for (const auto& [tied, type] :
                 {std::pair(time > chord.start, "stop"), {time + value.ticks < chord.end, "start"}}) {
                ties += tied ? fmt::format(R"(<tie type="{}"/>)", type) : "";
                notations += tied ? fmt::format(R"(<tied type="{}"/>)", type) : "";
            }
            if (time == chord.start && m_music.fingering[n])
                notations += "<technical>" + fingeringElements(m_music.fingering[n], m_hand, m_hand) + "</technical>";
            writeNote(fmt::format("{}<pitch><step>{}</step><alter>{}</alter><octave>{}</octave></pitch>",
                                  leads ? "" : "<chord/>", pitch.letter(), pitch.alteration(), pitch.octave()),
                      value, ties, notations);
        }
    }

    void writeNote(std::string_view sound, const Value& value, std::string_view ties, std::string_view notations)
    {
        m_xml += fmt::format(
            "<note>{}<duration>{}</duration>{}<voice>{}</voice><type>{}</type>{}{}<staff>{}</staff>{}</note>\n", sound,
            value.ticks, ties, m_voice, value.type, value.dotted ? "<dot/>" : "",
            value.triplet ? "<time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes>"
                            "<normal-type>eighth</normal-type></time-modification>"
                          : "",
            m_hand == Hand::Right ? 1 : 2,
            notations.empty() ? "" : fmt::format("<notations>{}</notations>", notations));
    }

    const FingeredPiece& m_music;
    QuantisedPiece m_grid;
    std::string m_xml;
    std::string m_time;
    Hand m_hand = Hand::Right;
    std::size_t m_voice = 1;
};

} // namespace

std::string writePlainScore(const FingeredPiece& music)
{
    return ScoreWriter(music).write();
}

} // namespace pollex
