#include "core/formats/musicxml/engrave/timed_score.h"

#include "core/formats/musicxml/read/note_elements.h"
#include "core/formats/musicxml/read/side_staves.h"
#include "core/formats/musicxml/read/signs.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace pollex {
namespace {

using Ticks = TimedScore::Ticks;

constexpr int mostStavesOfPart = 16;

/// For a drum, the line or space that the file asks for, as under a treble clef.
std::optional<Pitch> printedPitchOf(pugi::xml_node note)
{
    const pugi::xml_node pitch = note.child("pitch");
    const pugi::xml_node drum = note.child("unpitched");
    const std::string step = lowerCase(textOf(pitch ? pitch.child("step") : drum.child("display-step")));
    if (step.size() != 1 || step[0] < 'a' || step[0] > 'g')
        return drum ? Pitch::parse("B4") : std::nullopt;
    const auto whole = [](pugi::xml_node number) {
        return static_cast<int>(std::lround(std::clamp(parseNumber(textOf(number)).value_or(0), -99.0, 99.0)));
    };
    return Pitch::spelled(char(step[0] - 'a' + 'A'), whole(pitch.child("alter")),
                          whole(pitch ? pitch.child("octave") : drum.child("display-octave")));
}

/// Reads one part, with times from the start of each bar.
class PartTimer {
public:
    PartTimer(TimedScore& score, const XmlPart& part, const NoteElements& numbers)
        : m_score(score), m_part(part), m_numbers(numbers), m_staves(score.parts.back().staves)
    {
    }

    void read()
    {
        m_score.bars.resize(std::max(m_score.bars.size(), m_part.bars.size()));
        for (m_bar = 0; m_bar < m_part.bars.size(); ++m_bar) {
            const pugi::xml_node bar = m_part.bars[m_bar];
            if (m_score.bars[m_bar].number.empty())
                m_score.bars[m_bar].number =
                    singleLine((bar.attribute("number") ? bar : bar.parent()).attribute("number").value());
            m_quarters = 0;
            m_firstChords.push_back(m_score.chords.size());
            for (const pugi::xml_node element : bar.children())
                readElement(element);
            writeOutRepeatedBars();
        }
    }

private:
    [[nodiscard]] static Ticks ticksOf(double quarters)
    {
        return std::llround(std::clamp(quarters, 0.0, 1e5) * TimedScore::quarter);
    }

    [[nodiscard]] std::size_t staffNumbered(int number) const
    {
        return m_staves.first + static_cast<std::size_t>(std::clamp(number, 1, int(m_staves.size())) - 1);
    }

    double quartersOf(pugi::xml_node duration)
    {
        if (!m_divisions)
            m_divisions = divisionsByTypes(m_part);
        return parseNumber(textOf(duration)).value_or(0) / *m_divisions;
    }

    double lengthOf(pugi::xml_node element)
    {
        return element.child("duration") ? quartersOf(element.child("duration")) : writtenLength(element);
    }

    void advance(double quarters)
    {
        m_quarters = std::max(0.0, m_quarters + quarters);
        m_score.bars[m_bar].end = std::max(m_score.bars[m_bar].end, ticksOf(m_quarters));
    }

    void readElement(pugi::xml_node element)
    {
        const std::string_view name = element.name();
        if (name == "note") {
            readNote(element);
        } else if (name == "backup" || name == "forward") {
            advance(lengthOf(element) * (name == "backup" ? -1 : 1));
        } else if (name == "print") {
            TimedScore::Bar& bar = m_score.bars[m_bar];
            bar.opensPage = bar.opensPage || attributeIs(element, "new-page", "yes");
            bar.opensLine = bar.opensLine || bar.opensPage || attributeIs(element, "new-system", "yes");
        } else if (name == "attributes") {
            std::ranges::for_each(element.children(), [this](pugi::xml_node sign) { readAttribute(sign); });
        } else if (name == "direction" || name == "harmony" || name == "figured-bass" || name == "barline") {
            // Which notes an octave sign is for does not change with where it has been dragged.
            const bool moves = !element.child("direction-type").child("octave-shift") ||
                               attributeIs(element.child("offset"), "sound", "yes");
            const double offset = moves && element.child("offset") ? quartersOf(element.child("offset")) : 0;
            m_score.signs.push_back({element, staffNumbered(staffOf(element)), m_bar, ticksOf(m_quarters + offset)});
        }
    }

    void readAttribute(pugi::xml_node sign)
    {
        const std::string_view name = sign.name();
        if (name == "divisions")
            m_divisions = std::max(parseNumber(textOf(sign)).value_or(1), 1e-6);
        else if (name == "time" && !m_score.bars[m_bar].metre)
            m_score.bars[m_bar].metre = sign;

        const bool forAllStaves = name != "clef" && !sign.attribute("number");
        for (std::size_t staff = m_staves.first; staff < m_staves.last; ++staff) {
            if (!forAllStaves && staff != staffNumbered(sign.attribute("number").as_int(1)))
                continue;
            if (name == "clef" || name == "key")
                m_score.signs.push_back({sign, staff, m_bar, ticksOf(m_quarters)});
            else if (const pugi::xml_node repeat = sign.child("measure-repeat"))
                m_repeatedBars[staff] =
                    attributeIs(repeat, "type", "start") ? std::size_t(std::clamp(repeat.text().as_int(1), 1, 16)) : 0;
        }
    }

    void readNote(pugi::xml_node element)
    {
        const bool joinsChord = element.child("chord") && m_score.chords.size() > m_firstChords.back();
        if (!joinsChord) {
            const Ticks start = ticksOf(m_quarters);
            advance(element.child("grace") ? 0 : lengthOf(element));
            m_score.chords.push_back({.staff = staffNumbered(staffOf(element)),
                                      .bar = m_bar,
                                      .start = start,
                                      .end = ticksOf(m_quarters),
                                      .voice = textOf(element.child("voice")),
                                      .isHidden = true});
        }
        TimedScore::Chord& chord = m_score.chords.back();
        chord.elements.push_back(element);
        if (const auto pitch = printedPitchOf(element))
            chord.heads.push_back({element, m_numbers.numberOf(element), staffNumbered(staffOf(element)), *pitch,
                                   isTied(element, "stop"), isTied(element, "start")});
        chord.isHidden = chord.isHidden && isHidden(element);
    }

    /// Notes say more than a sign, and can carry fingers.
    void writeOutRepeatedBars()
    {
        std::vector<TimedScore::Chord>& chords = m_score.chords;
        for (const auto& [staff, back] : m_repeatedBars) {
            const auto isOnStaff = [own = staff](const TimedScore::Chord& chord) { return chord.staff == own; };
            const std::span here = std::span(chords).subspan(m_firstChords.back());
            if (back == 0 || back > m_bar || std::ranges::any_of(here, [&](const TimedScore::Chord& chord) {
                    return isOnStaff(chord) && !chord.heads.empty();
                }))
                continue;
            chords.resize(chords.size() - std::ranges::remove_if(here, isOnStaff).size());
            for (std::size_t place = m_firstChords[m_bar - back]; place < m_firstChords[m_bar - back + 1]; ++place) {
                if (!isOnStaff(chords[place]))
                    continue;
                TimedScore::Chord copy = chords[place];
                copy.bar = m_bar;
                copy.isCopy = true;
                for (TimedScore::Head& head : copy.heads)
                    head.id = headIdOfCopy(head.id, m_bar);
                m_score.bars[m_bar].end = std::max(m_score.bars[m_bar].end, copy.end);
                chords.push_back(std::move(copy));
            }
        }
    }

    TimedScore& m_score;
    const XmlPart& m_part;
    const NoteElements& m_numbers;
    IndexRange m_staves;
    std::size_t m_bar = 0;
    double m_quarters = 0;
    std::optional<double> m_divisions;
    std::vector<std::size_t> m_firstChords;            ///< Of each bar.
    std::map<std::size_t, std::size_t> m_repeatedBars; ///< By staff, how far a bar-repeat sign looks back.
};

void layBarsEndToEnd(TimedScore& score)
{
    TimedScore::Bar before;
    for (TimedScore::Bar& bar : score.bars) {
        const int beats = beatsOf(bar.metre);
        const int unit = bar.metre.child("beat-type").text().as_int();
        const bool isUsable = beats > 0 && beats <= 255 && unit > 0 && unit <= 128;
        std::tie(bar.beats, bar.unit, bar.metre) =
            isUsable ? std::tuple(beats, unit, bar.metre) : std::tuple(before.beats, before.unit, before.metre);
        const Ticks length = bar.end > 0 ? bar.end : 4 * TimedScore::quarter * bar.beats / bar.unit;
        bar.start = before.end;
        bar.end = bar.start + length;
        before = bar;
    }
    for (TimedScore::Chord& chord : score.chords) {
        chord.start += score.bars[chord.bar].start;
        chord.end += score.bars[chord.bar].start;
    }
    for (TimedScore::Sign& sign : score.signs)
        sign.time = std::min(sign.time + score.bars[sign.bar].start, score.bars[sign.bar].end);
}

/// Files round the lengths of tuplets, which would put notes beside each other that belong above each other.
void mergeNearTimes(TimedScore& score)
{
    constexpr Ticks rounding = TimedScore::quarter / 80;
    std::set<Ticks> times{0};
    const auto snap = [&](Ticks& time) {
        const auto near = times.lower_bound(time - rounding);
        time = near != times.end() && *near <= time + rounding ? *near : *times.insert(time).first;
    };
    for (const TimedScore::Bar& bar : score.bars)
        times.insert(bar.end);
    for (TimedScore::Chord& chord : score.chords) {
        const TimedScore::Bar& bar = score.bars[chord.bar];
        if (chord.isHidden)
            continue;
        snap(chord.start);
        snap(chord.end);
        chord.start = std::clamp(chord.start, bar.start, bar.end - (chord.isGrace() ? 0 : 1));
        chord.end = std::clamp(chord.end, chord.start + (chord.isGrace() ? 0 : 1), bar.end);
    }
    for (TimedScore::Sign& sign : score.signs)
        snap(sign.time);
}

/// To tie a note into another voice, files tie it to a hidden note under the one that is seen.
void takeOverHiddenTies(TimedScore& score)
{
    std::set<std::pair<Ticks, int>> tiedBack;
    std::set<std::pair<Ticks, int>> tiedOn;
    for (const TimedScore::Chord& chord : score.chords) {
        for (const TimedScore::Head& head : chord.heads) {
            if (head.tiedBack && isHidden(head.element))
                tiedBack.emplace(chord.start, head.pitch.key());
            if (head.tiedOn && isHidden(head.element))
                tiedOn.emplace(chord.start, head.pitch.key());
        }
    }
    for (TimedScore::Chord& chord : score.chords) {
        for (TimedScore::Head& head : chord.heads) {
            head.tiedBack = head.tiedBack || tiedBack.contains({chord.start, head.pitch.key()});
            head.tiedOn = head.tiedOn || tiedOn.contains({chord.start, head.pitch.key()});
        }
    }
}

void numberStaves(TimedScore& score, const EngraverInput& input)
{
    std::vector<bool> kept(score.staves.size(), input.wanted.empty());
    for (const TimedScore::Chord& chord : score.chords)
        for (const TimedScore::Head& head : chord.heads)
            kept[head.staff] = kept[head.staff] || std::ranges::binary_search(input.wanted, head.id);
    int number = 0;
    for (std::size_t staff = 0; staff < kept.size(); ++staff)
        score.staves[staff].number = kept[staff] ? ++number : 0;
}

/// A chord whose notes are all left out becomes a rest.
void keepPrintedHeads(TimedScore& score, const EngraverInput& input)
{
    for (TimedScore::Chord& chord : score.chords) {
        const bool hadHeads = !chord.heads.empty();
        std::erase_if(chord.heads, [&](const TimedScore::Head& head) {
            return isHidden(head.element) || score.staves[head.staff].number == 0;
        });
        chord.isHidden = chord.isHidden || (hadHeads ? chord.heads.empty() : score.staves[chord.staff].number == 0);
        if (!chord.heads.empty())
            chord.staff = chord.heads.front().staff;
        for (TimedScore::Head& head : chord.heads)
            if (const auto style = input.leftOut.find(head.id); style != input.leftOut.end())
                head.leftOut = style->second;
        std::erase_if(chord.heads, [](const TimedScore::Head& head) { return head.leftOut == LeftOutStyle::Absent; });
        chord.isHidden = chord.isHidden || (chord.heads.empty() && chord.isGrace());
    }
}

} // namespace

TimedScore::TimedScore(const SourceView& view, const EngraverInput& input)
{
    const NoteElements numbers(view.file());
    const std::vector<Track>& tracks = view.reading().score.tracks;
    const bool isPair = std::ranges::count_if(tracks, &Track::chosen) == 2;
    std::set<pugi::xml_node> pianoBars;
    for (const WrittenNote& note : view.reading().written)
        pianoBars.insert(note.element.parent());

    for (const XmlPart& part : findParts(view.file())) {
        if (part.notes == 0)
            continue;
        const bool isPiano =
            std::ranges::any_of(part.bars, [&](pugi::xml_node bar) { return pianoBars.contains(bar); });
        const bool isLowerOfPair = isPiano && isPair && std::ranges::any_of(parts, &Part::isPiano);
        const auto count = static_cast<std::size_t>(std::min(part.staves, mostStavesOfPart));
        parts.push_back({part.name, {staves.size(), staves.size() + count}, isPiano});
        staves.resize(staves.size() + count, {parts.size() - 1});
        staves.back().isLow = count > 1 || isLowerOfPair || handNamed(part.name) == Hand::Left;
        PartTimer(*this, part, numbers).read();
    }
    shown = input.bars.value_or(IndexRange{0, bars.size()});
    shown.last = std::clamp<std::size_t>(shown.last, 1, bars.size());
    shown.first = std::min(shown.first, shown.last - 1);

    layBarsEndToEnd(*this);
    takeOverHiddenTies(*this);
    numberStaves(*this, input);
    keepPrintedHeads(*this, input);
    mergeNearTimes(*this);
}

std::size_t TimedScore::barAt(Ticks time) const
{
    return static_cast<std::size_t>(std::ranges::upper_bound(bars.begin(), bars.end() - 1, time, {}, &Bar::end) -
                                    bars.begin());
}

} // namespace pollex
