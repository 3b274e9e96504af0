#include "core/formats/musicxml/notation.h"

#include "core/formats/musicxml/read/side_staves.h"
#include "core/formats/musicxml/read/signs.h"
#include "core/formats/musicxml/read/tempo_words.h"
#include "core/support/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace pollex {
namespace {

constexpr std::string_view ofSlashes =
    "slashes stand for notes that the file does not spell out, so those are not played or fingered";

/// How a part's staves belong to the hands.
struct Role {
    bool chosen = false;
    std::optional<Hand> hand; ///< For a single staff that is one of a pair.
    std::size_t place = 0;
    std::function<bool(pugi::xml_node)> isNote;
};

class PartReader {
public:
    PartReader(const XmlFile& file, const XmlPart& part, Role role, Notation& notation, Warnings& warnings)
        : m_file(file), m_part(part), m_role(std::move(role)), m_notation(notation), m_warnings(warnings),
          m_firstVoice(notation.notes.size())
    {
    }

    void read()
    {
        for (m_place.bar = 0; m_place.bar < m_part.bars.size(); ++m_place.bar) {
            const pugi::xml_node bar = m_part.bars[m_place.bar];
            const bool isFirst = m_place.bar == m_notation.bars.size();
            if (isFirst) {
                const pugi::xml_node measure = bar.attribute("number") ? bar : bar.parent();
                m_notation.bars.push_back({{.number = singleLine(measure.attribute("number").value())}});
            }
            m_place.quarters = m_chordStart = 0;
            m_run = m_notation.notes.size();
            m_barStarts.push_back(m_run);
            for (const pugi::xml_node element : bar.children())
                if (element.type() == pugi::node_element)
                    readElement(element);
            endGraces();
            repeatBars();
            if (isFirst)
                std::tie(written().bar.beats, written().bar.beatType) = m_metre;
        }
        for (const auto& [number, shifts] : m_octaveShifts)
            if (shifts.open > 0)
                m_warnings.add("an octave sign is never closed, so its line runs on", shifts.lastStart);
    }

    std::vector<std::pair<XmlPlace, std::string>> allWords;

private:
    struct OctaveShifts {
        int open = 0;
        std::string lastStart; ///< Since which one has been open.
    };

    [[nodiscard]] Notation::WrittenBar& written() const { return m_notation.bars[m_place.bar]; }
    [[nodiscard]] std::string here() const { return "bar " + written().bar.number; }

    [[noreturn]] void fail(pugi::xml_node node, std::string_view cause) const
    {
        throw Error(fmt::format("line {}, {}: {}", m_file.lineAt(XmlFile::startOf(node)), here(), cause));
    }

    [[nodiscard]] double number(pugi::xml_node element) const
    {
        const auto value = parseNumber(textOf(element));
        if (!value || std::abs(*value) > 1e12)
            fail(element, fmt::format("<{}> is {}, which is no usable number", element.name(), quote(textOf(element))));
        return *value;
    }

    double durationOf(pugi::xml_node element)
    {
        const pugi::xml_node duration = element.child("duration");
        if (!duration) {
            warn("some notes have no duration, so their printed values are used");
            return writtenLength(element);
        }
        if (number(duration) < 0)
            fail(duration, "a duration is negative");
        if (!m_divisions) {
            warn("the score does not say how long a beat is (its divisions), so the printed note values are used");
            m_divisions = divisionsByTypes(m_part);
        }
        return number(duration) / *m_divisions;
    }

    void warn(std::string_view what)
    {
        if (m_role.chosen)
            m_warnings.add(what, here());
    }

    [[nodiscard]] bool owns(int staff) const
    {
        return m_role.chosen && (m_part.ownStaves.empty() || std::ranges::count(m_part.ownStaves, staff) > 0);
    }

    [[nodiscard]] std::size_t idOfStaff(int staff) const
    {
        return m_role.place << 32U | static_cast<std::uint32_t>(staff);
    }

    void advance(double quarters)
    {
        if (m_place.quarters + quarters < -0.1)
            warn("a voice starts before its bar does, so it is moved to the bar line");
        m_place.quarters = std::max(0.0, m_place.quarters + quarters);
        written().quarters = std::max(written().quarters, m_place.quarters);
    }

    void readElement(pugi::xml_node element)
    {
        const std::string_view name = element.name();
        if (name == "note") {
            readNote(element);
        } else if (name == "backup" || name == "forward") {
            endGraces();
            advance(durationOf(element) * (name == "backup" ? -1 : 1));
            m_run = name == "backup" ? m_notation.notes.size() : m_run;
        } else if (name == "attributes") {
            readAttributes(element);
        } else if (name == "direction") {
            readDirection(element);
        } else if (name == "sound") {
            readSound(element);
        }
    }

    void readAttributes(pugi::xml_node attributes)
    {
        if (const pugi::xml_node divisions = attributes.child("divisions")) {
            m_divisions = number(divisions);
            if (*m_divisions < 1e-6)
                fail(divisions, "<divisions> is not positive");
        }
        const pugi::xml_node time = attributes.child("time");
        const int beats = beatsOf(time);
        const int beatType = time.child("beat-type").text().as_int();
        if (beats > 0 && beats <= 255 && beatType > 0 && beatType <= 128)
            m_metre = {beats, beatType};
        if (const pugi::xml_node key = attributes.child("key"); m_role.chosen && key.child("fifths"))
            m_notation.keys.push_back(
                {m_place,
                 {0, std::clamp(key.child("fifths").text().as_int(), -7, 7), textOf(key.child("mode")) == "minor"}});
        if (attributes.child("transpose").child("chromatic").text().as_int() != 0 ||
            attributes.child("transpose").child("octave-change").text().as_int() != 0)
            warn("a transposing instrument's notes are taken as written, not as they sound");
        for (const pugi::xml_node style : attributes.children("measure-style"))
            readStyle(style);
        for (const pugi::xml_node clef : attributes.children("clef"))
            m_clefHands[clef.attribute("number").as_int(1)] =
                textOf(clef.child("sign")) == "F" ? Hand::Left : Hand::Right;
    }

    void readStyle(pugi::xml_node style)
    {
        if (const pugi::xml_node sign = style.child("measure-repeat")) {
            const bool starts = attributeIs(sign, "type", "start");
            for (int staff = 1; staff <= std::min(m_part.staves, 16); ++staff)
                if (style.attribute("number").as_int(staff) == staff)
                    m_repeatedBars[staff] =
                        starts ? static_cast<std::size_t>(std::clamp(sign.text().as_int(1), 1, 16)) : 0;
        } else if (attributeIs(style.child("beat-repeat"), "type", "start") ||
                   attributeIs(style.child("slash"), "type", "start")) {
            warn(ofSlashes);
        }
    }

    /// Writes out the bar-repeat signs of this bar.
    void repeatBars()
    {
        std::vector<WrittenNote>& notes = m_notation.notes;
        for (const auto& [staff, back] : m_repeatedBars) {
            const auto isHere = [id = idOfStaff(staff)](const WrittenNote& note) { return note.staff == id; };
            if (back == 0 || back > m_place.bar ||
                std::ranges::any_of(std::span(notes).subspan(m_barStarts.back()), isHere))
                continue;
            const std::size_t from = m_place.bar - back;
            const std::size_t shift = notes.size() - m_barStarts[from];
            const std::size_t before = notes.size();
            for (std::size_t n = m_barStarts[from]; n < m_barStarts[from + 1]; ++n) {
                if (WrittenNote copy = notes[n]; isHere(copy)) {
                    const bool sameStem = notes.size() > before && notes[n - 1].chord == copy.chord;
                    copy.place.bar = m_place.bar;
                    copy.chord = sameStem ? notes.back().chord : notes.size();
                    copy.run += shift;
                    copy.isCopy = true;
                    notes.push_back(copy);
                }
            }
            if (notes.size() > limits::notes)
                throw Error(fmt::format("there are more notes than the limit of {}", limits::notes));
            if (notes.size() > before)
                warn("a bar with a repeat sign (%) is written out on the page, but has no place for fingers in "
                     "MusicXML");
            written().quarters = std::max(written().quarters, m_notation.bars[from].quarters);
            m_firstGrace = notes.size();
        }
    }

    void readDirection(pugi::xml_node direction)
    {
        const int staff = staffOf(direction);
        for (const pugi::xml_node type : direction.children("direction-type")) {
            const std::string_view pedal = type.child("pedal").attribute("type").value();
            if (pedal == "stop" || pedal == "change")
                addPedal(false);
            if (pedal == "start" || pedal == "change" || pedal == "resume")
                addPedal(true);
            if (const pugi::xml_node shift = type.child("octave-shift");
                shift && owns(staff) && !attributeIs(shift, "type", "continue")) {
                OctaveShifts& shifts = m_octaveShifts[shift.attribute("number").as_int(1)];
                shifts.open += attributeIs(shift, "type", "stop") ? -1 : 1;
                shifts.lastStart = shifts.open == 1 && !attributeIs(shift, "type", "stop") ? here() : shifts.lastStart;
            }
            for (const pugi::xml_node words : type.children("words")) {
                const std::string text = textOf(words);
                if (!text.empty())
                    allWords.emplace_back(m_place, text);
                if (const auto down = pedalInWords(text))
                    addPedal(*down);
                else if (owns(staff) && !text.empty())
                    m_notation.words.push_back({direction, text, m_place, idOfStaff(staff), m_notation.notes.size()});
            }
        }
        if (!direction.child("sound").attribute("tempo"))
            addTempo(tempoOf(direction));
        readSound(direction.child("sound"));
    }

    void readSound(pugi::xml_node sound)
    {
        if (sound.attribute("tempo"))
            addTempo(parseNumber(sound.attribute("tempo").value()).value_or(0));
        if (sound.attribute("damper-pedal") && !sound.parent().child("direction-type").child("pedal"))
            addPedal(attributeIs(sound, "damper-pedal", "yes") || sound.attribute("damper-pedal").as_double() >= 50);
    }

    void addPedal(bool down)
    {
        if (m_role.chosen)
            m_notation.pedal.emplace_back(m_place, down);
    }

    void addTempo(std::optional<double> tempo)
    {
        if (tempo >= 1.0 && tempo <= 10'000.0)
            m_notation.tempi.emplace_back(m_place, *tempo);
        else if (tempo)
            warn("a tempo that cannot be read is ignored");
    }

    void readNote(pugi::xml_node element)
    {
        const bool grace = element.child("grace");
        const double quarters = grace ? 0 : durationOf(element);
        if (!element.child("chord")) {
            if (!grace)
                endGraces();
            m_chordStart = m_place.quarters;
            m_chord = m_notation.notes.size();
            m_graceChords += grace ? 1 : 0;
            advance(quarters);
        }
        const int staff = staffOf(element);
        if (!owns(staff))
            return;
        if (element.child("rest")) {
            if (!isHidden(element)) {
                written().showsRests[handOfStaff(staff)] = true;
                written().rests[handOfStaff(staff)].push_back({m_chordStart, m_chordStart + quarters});
            }
            return;
        }
        if (textOf(element.child("notehead")) == "slash" && !m_role.isNote(element))
            return warn(ofSlashes);
        const auto pitch = pitchOf(element);
        if (!pitch)
            return;

        const NoteMarks marks = marksOf(element);
        if (marks.has(NoteMark::Hidden))
            warn("hidden notes, which the page does not show, are played but get no printed finger");

        const auto [voice, isNew] = m_voices.emplace(textOf(element.child("voice")), m_firstVoice + m_voices.size());
        if (!m_notation.notes.empty() && m_notation.notes.back().voice != voice->second && !element.child("chord"))
            m_run = m_notation.notes.size();
        m_notation.notes.push_back({.element = element,
                                    .place = {m_place.bar, m_chordStart},
                                    .quarters = quarters,
                                    .pitch = *pitch,
                                    .chord = m_chord,
                                    .run = m_run,
                                    .voice = voice->second,
                                    .staffHand = handOfStaff(staff),
                                    .gracesToBeat = grace ? std::max(m_graceChords, 1) : 0,
                                    .tiedBack = isTied(element, "stop"),
                                    .tiedOn = isTied(element, "start"),
                                    .staff = idOfStaff(staff),
                                    .onMiddleStaff = staff > topStaff() && staff < bottomStaff(),
                                    .marks = marks});
    }

    /// Nothing for a note that is skipped.
    std::optional<Pitch> pitchOf(pugi::xml_node note)
    {
        const pugi::xml_node written = note.child("pitch");
        if (note.child("cue") || !written) {
            m_warnings.add(written ? "cue notes are left out" : "notes without a pitch are left out", here());
            return std::nullopt;
        }
        const std::string step = lowerCase(textOf(written.child("step")));
        if (step.size() != 1 || step[0] < 'a' || step[0] > 'g' || !written.child("octave"))
            fail(written, "a pitch needs a step from A to G and an octave");
        const double alteration = written.child("alter") ? number(written.child("alter")) : 0;
        if (alteration != std::round(alteration))
            m_warnings.add("microtones are rounded to the nearest key", here());
        const auto whole = [](double value) { return static_cast<int>(std::lround(std::clamp(value, -99.0, 99.0))); };
        const auto pitch =
            Pitch::spelled(char(step[0] - 'a' + 'A'), whole(alteration), whole(number(written.child("octave"))));
        if (!pitch)
            m_warnings.add("notes beyond the range of any keyboard are left out", here());
        return pitch;
    }

    /// Grace notes were numbered as they came; now that their group is whole, they are counted back from its end.
    void endGraces()
    {
        for (std::size_t n = std::exchange(m_firstGrace, m_notation.notes.size()); n < m_notation.notes.size(); ++n) {
            if (WrittenNote& note = m_notation.notes[n]; note.gracesToBeat > 0) {
                note.graces = std::max(m_graceChords, 1);
                note.gracesToBeat = note.graces + 1 - note.gracesToBeat;
            }
        }
        m_graceChords = 0;
    }

    [[nodiscard]] int topStaff() const { return m_part.ownStaves.empty() ? 1 : m_part.ownStaves.front(); }
    [[nodiscard]] int bottomStaff() const { return m_part.ownStaves.empty() ? m_part.staves : m_part.ownStaves.back(); }

    /// The outer staves of a part are its hands; a lone or middle staff goes by its clef.
    [[nodiscard]] Hand handOfStaff(int staff)
    {
        if (topStaff() < bottomStaff() && (staff <= topStaff() || staff >= bottomStaff()))
            return staff <= topStaff() ? Hand::Right : Hand::Left;
        return m_role.hand.value_or(m_clefHands[staff]);
    }

    const XmlFile& m_file;
    const XmlPart& m_part;
    Role m_role;
    Notation& m_notation;
    Warnings& m_warnings;
    std::size_t m_firstVoice;
    std::size_t m_firstGrace = m_firstVoice;
    std::size_t m_chord = m_firstVoice;
    std::size_t m_run = 0;
    XmlPlace m_place;
    double m_chordStart = 0;
    std::optional<double> m_divisions;
    int m_graceChords = 0;
    std::pair<int, int> m_metre{4, 4};
    std::map<int, Hand> m_clefHands;
    std::map<int, OctaveShifts> m_octaveShifts; ///< By their number.
    std::map<std::string, std::size_t> m_voices;
    std::vector<std::size_t> m_barStarts;      ///< The first note of each.
    std::map<int, std::size_t> m_repeatedBars; ///< By staff, how far a bar-repeat sign looks back.
};

} // namespace

Notation::Notation(const XmlFile& file, std::span<const XmlPart> parts, std::span<const Track> chosen,
                   Warnings& warnings)
    : Notation(file, parts, chosen, warnings, [](pugi::xml_node) { return false; })
{
}

Notation::Notation(const XmlFile& file, std::span<const XmlPart> parts, std::span<const Track> chosen,
                   Warnings& warnings, const std::function<bool(pugi::xml_node)>& isNote)
{
    std::vector<std::pair<XmlPlace, std::string>> allWords;
    const bool isPair = std::ranges::count_if(chosen, &Track::chosen) == 2;
    std::optional<Hand> taken;
    for (std::size_t place = 0; place < parts.size(); ++place) {
        Role role{.chosen = place < chosen.size() && chosen[place].chosen, .place = place, .isNote = isNote};
        const bool oneStaff = parts[place].staves == 1 || parts[place].ownStaves.size() == 1;
        hasTwoStaves = hasTwoStaves || (role.chosen && (isPair || !oneStaff));
        if (role.chosen && oneStaff) {
            role.hand = handNamed(parts[place].name);
            if (isPair && !role.hand)
                role.hand = taken ? opposite(*taken) : Hand::Right;
            taken = role.hand;
        }
        PartReader reader(file, parts[place], role, *this, warnings);
        reader.read();
        std::ranges::move(reader.allWords, std::back_inserter(allWords));
    }
    assumedTempo = completeTempi(tempi, std::move(allWords));
    markSlurs(notes);
}

} // namespace pollex
