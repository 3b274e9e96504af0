#include "tests/support/scores.h"

#include "core/music/chords.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>
#include <utility>

namespace pollex::test {
namespace {

std::string typeOf(int duration)
{
    for (int plain = 3; const char* name : {"16th", "eighth", "quarter", "half", "whole"}) {
        if (duration == plain || 2 * duration == 3 * plain)
            return fmt::format("<type>{}</type>{}", name, duration == plain ? "" : "<dot/>");
        plain *= 2;
    }
    return {};
}

class BarWriter {
public:
    explicit BarWriter(std::string_view text)
    {
        std::istringstream words{std::string(text)};
        for (std::string word; words >> word;)
            take(word);
    }

    std::string xml;

private:
    void take(std::string word)
    {
        std::ranges::replace(word, '_', ' ');
        const auto direction = [&](const std::string& inner) {
            xml += fmt::format("<direction><direction-type>{}</direction-type><staff>{}</staff></direction>", inner,
                               m_staff);
        };
        if (word == "&") {
            xml += fmt::format("<backup><duration>{}</duration></backup>", std::exchange(m_length, 0));
            m_staff = 2;
            m_voice = std::max(m_voice + 1, 5);
        } else if (word[0] == 's' || word[0] == 'v') {
            (word[0] == 's' ? m_staff : m_voice) = std::stoi(word.substr(1));
        } else if (word[0] == '<') {
            xml += word;
        } else if (word[0] == '"') {
            direction("<words>" + word.substr(1) + "</words>");
        } else if (word == "ped" || word == "up") {
            direction(fmt::format("<pedal type='{}'/>", word == "ped" ? "start" : "stop"));
        } else if (word == "[:" || word == ":]") {
            xml += word == "[:" ? "<barline location='left'><repeat direction='forward'/></barline>"
                                : "<barline><repeat direction='backward'/></barline>";
        } else if (word.front() == '[') {
            xml += fmt::format("<barline location='left'><ending number='{}' type='start'/></barline>", word.substr(1));
        } else if (word.back() == ']') {
            xml += fmt::format("<barline><ending number='{}' type='stop'/></barline>", word.substr(0, word.size() - 1));
        } else {
            takeChord(word);
        }
    }

    void takeChord(const std::string& word)
    {
        const auto after = [&](char sign) { return word.substr(word.find(sign) + 1); };
        const auto has = [&](char sign) { return word.find(sign) != std::string::npos; };
        const int duration = static_cast<int>(12 * (has('*') ? std::stod(after('*')) : 1));
        const std::string mark = has('!') ? after('!') : "";
        std::string notations =
            has(':') ? fmt::format("<technical><fingering>{}</fingering></technical>", after(':')[0]) : "";
        if (mark.starts_with("slur"))
            notations += fmt::format("<slur type='{}'/>", mark.substr(5));
        else if (mark == "arpeggiate" || mark == "arpeggiate-down")
            notations += mark == "arpeggiate" ? "<arpeggiate/>" : "<arpeggiate direction='down'/>";
        else if (!mark.empty() && mark != "hidden")
            notations += fmt::format("<{0}><{1}/></{0}>", mark == "staccato" ? "articulations" : "ornaments", mark);
        std::istringstream names(word.substr(0, word.find_first_of("*~^:!")));
        bool first = true;
        for (std::string name; std::getline(names, name, '+'); first = false) {
            const auto pitch = Pitch::parse(name);
            xml += fmt::format("<note{}>{}{}<duration>{}</duration>{}{}<voice>{}</voice>{}<staff>{}</staff>{}</note>\n",
                               mark == "hidden" ? " print-object='no'" : "", first ? "" : "<chord/>",
                               pitch ? fmt::format("<pitch><step>{}</step><alter>{}</alter><octave>{}</octave></pitch>",
                                                   pitch->letter(), pitch->alteration(), pitch->octave())
                                     : "<rest/>",
                               duration, has('^') ? "<tie type='stop'/>" : "", has('~') ? "<tie type='start'/>" : "",
                               m_voice, typeOf(duration), m_staff,
                               notations.empty() ? "" : "<notations>" + notations + "</notations>");
        }
        m_length += duration;
    }

    int m_staff = 1;
    int m_voice = 1;
    int m_length = 0;
};

} // namespace

std::string pianoXml(std::string_view bars, const std::string& name, int staves)
{
    std::string xml = fmt::format(
        "<score-partwise><part-list><score-part id='P'><part-name>{}</part-name></score-part></part-list><part id='P'>",
        name);
    for (int number = 1; !bars.empty(); ++number) {
        const std::string_view bar = bars.substr(0, bars.find(" | "));
        xml += fmt::format("<measure number='{}'>", number);
        if (number == 1)
            xml += fmt::format("<attributes><divisions>12</divisions><staves>{}</staves><clef "
                               "number='1'><sign>G</sign><line>2</line></clef><clef "
                               "number='2'><sign>F</sign><line>4</line></clef></attributes><sound tempo='60'/>",
                               staves);
        xml += BarWriter(bar).xml + "</measure>\n";
        bars.remove_prefix(std::min(bars.size(), bar.size() + 3));
    }
    return xml + "</part></score-partwise>";
}

std::string pitchesOf(const Piece& piece, Hand hand)
{
    std::vector<Note> notes = gather(piece.notes, indicesOf(piece.notes, hand));
    std::string text;
    for (const IndexRange range : findChords(notes)) {
        const std::span<Note> chord = std::span(notes).subspan(range.first, range.size());
        std::ranges::sort(chord, {}, &Note::key);
        for (const Note& note : chord)
            text += (text.empty() ? "" : &note == chord.data() ? " " : "+") + note.pitch.name();
    }
    return text;
}

std::string remarksOf(const Score& score)
{
    return fmt::format("{}\n{}", fmt::join(score.warnings, "\n"), fmt::join(score.assumptions, "\n"));
}

} // namespace pollex::test
