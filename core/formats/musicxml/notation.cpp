#include "core/formats/musicxml/notation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace pollex {
namespace {

/// In quarter notes, for a name such as "eighth"; 0 for an unknown one.
double noteValue(std::string_view name, std::size_t dots)
{
    constexpr std::array<std::string_view, 10> names{"long",   "breve", "whole", "half", "quarter",
                                                     "eighth", "16th",  "32nd",  "64th", "128th"};
    const auto* found = std::ranges::find(names, name);
    return found == names.end() ? 0 : std::ldexp(16.0, int(names.begin() - found)) * (2 - std::exp2(-double(dots)));
}

std::size_t countOf(pugi::xml_node parent, const char* name)
{
    return static_cast<std::size_t>(std::distance(parent.children(name).begin(), parent.children(name).end()));
}

bool isTied(pugi::xml_node note, const char* type)
{
    if (note.find_child_by_attribute("tie", "type", type))
        return true;
    return std::ranges::any_of(note.children("notations"), [&](pugi::xml_node notations) {
        return notations.find_child_by_attribute("tied", "type", type) ||
               notations.find_child_by_attribute("tied", "type", "continue");
    });
}

/// How a part's staves belong to the hands.
struct Role {
    bool chosen = false;
    std::optional<Hand> hand; ///< For a single staff that is one of a pair.
};

class PartReader {
public:
    PartReader(const XmlFile& file, const XmlPart& part, Role role, Notation& notation, Warnings& warnings)
        : m_file(file), m_part(part), m_role(role), m_notation(notation), m_warnings(warnings),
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
            for (const pugi::xml_node element : bar.children())
                if (element.type() == pugi::node_element)
                    readElement(element);
            endGraces();
            if (isFirst)
                std::tie(written().bar.beats, written().bar.beatType) = m_metre;
        }
    }

private:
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

    [[nodiscard]] double durationOf(pugi::xml_node element) const
    {
        const pugi::xml_node duration = element.child("duration");
        if (!duration)
            return noteValue(textOf(element.child("type")), countOf(element, "dot"));
        if (number(duration) < 0)
            fail(duration, "a duration is negative");
        return number(duration) / m_divisions;
    }

    void advance(double quarters)
    {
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
            addTempo(parseNumber(element.attribute("tempo").value()));
        } else if (name == "barline" && m_role.chosen && element.child("repeat")) {
            m_warnings.add("repeats are not unfolded: each note is fingered and played once");
        }
    }

    void readAttributes(pugi::xml_node attributes)
    {
        if (const pugi::xml_node divisions = attributes.child("divisions")) {
            m_divisions = number(divisions);
            if (m_divisions < 1e-6)
                fail(divisions, "<divisions> is not positive");
        }
        const pugi::xml_node time = attributes.child("time");
        const int beats = time.child("beats").text().as_int();
        const int beatType = time.child("beat-type").text().as_int();
        if (beats > 0 && beats <= 255 && beatType > 0 && beatType <= 128)
            m_metre = {beats, beatType};
        for (const pugi::xml_node clef : attributes.children("clef"))
            m_clefHands[clef.attribute("number").as_int(1)] =
                textOf(clef.child("sign")) == "F" ? Hand::Left : Hand::Right;
    }

    void readDirection(pugi::xml_node direction)
    {
        std::optional<double> tempo = parseNumber(direction.child("sound").attribute("tempo").value());
        for (const pugi::xml_node type : direction.children("direction-type")) {
            const pugi::xml_node metronome = type.child("metronome");
            if (const auto perMinute = parseNumber(textOf(metronome.child("per-minute"))); perMinute && !tempo)
                tempo =
                    *perMinute * noteValue(textOf(metronome.child("beat-unit")), countOf(metronome, "beat-unit-dot"));
            const std::string_view pedal = type.child("pedal").attribute("type").value();
            if (m_role.chosen && (pedal == "stop" || pedal == "change"))
                m_notation.pedal.emplace_back(m_place, false);
            if (m_role.chosen && (pedal == "start" || pedal == "change"))
                m_notation.pedal.emplace_back(m_place, true);
        }
        addTempo(tempo);
    }

    void addTempo(std::optional<double> tempo)
    {
        if (tempo && *tempo >= 1 && *tempo <= 10'000)
            m_notation.tempi.emplace_back(m_place, *tempo);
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
        if (!m_role.chosen || element.child("rest"))
            return;
        const auto pitch = pitchOf(element);
        if (!pitch)
            return;

        if (std::string_view(element.attribute("print-object").value()) == "no")
            m_warnings.add("hidden notes are read like the others", here());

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
                                    .staffHand = handOfStaff(element.child("staff").text().as_int(1)),
                                    .gracesToBeat = grace ? std::max(m_graceChords, 1) : 0,
                                    .tiedBack = isTied(element, "stop"),
                                    .tiedOn = isTied(element, "start")});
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

    /// The outer staves of a part are its hands; a lone or middle staff goes by its clef.
    [[nodiscard]] Hand handOfStaff(int staff)
    {
        if (m_part.staves > 1 && (staff <= 1 || staff >= m_part.staves))
            return staff <= 1 ? Hand::Right : Hand::Left;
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
    double m_divisions = 1;
    int m_graceChords = 0;
    std::pair<int, int> m_metre{4, 4};
    std::map<int, Hand> m_clefHands;
    std::map<std::string, std::size_t> m_voices;
};

} // namespace

Notation::Notation(const XmlFile& file, std::span<const XmlPart> parts, std::span<const Track> chosen,
                   Warnings& warnings)
{
    const bool isPair = std::ranges::count_if(chosen, &Track::chosen) == 2;
    std::optional<Hand> taken;
    for (std::size_t place = 0; place < parts.size(); ++place) {
        Role role{.chosen = place < chosen.size() && chosen[place].chosen};
        if (role.chosen && parts[place].staves == 1) {
            role.hand = handNamed(parts[place].name);
            if (isPair && !role.hand)
                role.hand = taken ? opposite(*taken) : Hand::Right;
            taken = role.hand;
        }
        PartReader(file, parts[place], role, *this, warnings).read();
    }
}

} // namespace pollex
