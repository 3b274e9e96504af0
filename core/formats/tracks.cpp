#include "core/formats/tracks.h"

#include "core/support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

namespace pollex {
namespace {

/// In lower case, without dots, and with a space before and after each word.
std::string wordsOf(std::string_view name)
{
    std::string words = fmt::format(" {} ", lowerCase(name));
    std::erase(words, '.');
    std::ranges::replace_if(words, [](unsigned char c) { return c < 'a' && c != ' '; }, ' ');
    return words;
}

/// A word that ends in a space must be whole; the others may be part of a longer one.
constexpr std::array<std::string_view, 36> otherInstruments{
    "violin",     "viola ",  "violas ", "viole ",   "violon", "cello",    "contrabass", "guitar",     "gitarre",
    "ukulele",    "flute",   "flauto",  "flöte",    "oboe",   "clarinet", "bassoon",    "sax ",       "saxo",
    "trumpet",    "horn ",   "horns ",  "trombone", "tuba ",  "drum ",    "drums ",     "drumset",    "drumkit",
    "percussion", "timpani", "strings", " harp ",   "vocal ", "vocals ",  "choir",      "singstimme", " ossia "};

bool hasPart(std::string_view words, std::span<const std::string_view> parts)
{
    return std::ranges::any_of(parts,
                               [&](std::string_view part) { return words.find(part) != std::string_view::npos; });
}

bool hasAny(std::string_view words, std::initializer_list<std::string_view> parts)
{
    return hasPart(words, parts);
}

std::optional<Hand> eitherHand(bool right, bool left)
{
    return right == left ? std::nullopt : std::optional(right ? Hand::Right : Hand::Left);
}

} // namespace

Instrument instrumentOf(std::string_view name, std::optional<int> program)
{
    const std::string words = wordsOf(name);
    if (hasAny(words, {"piano", "klavier", "flügel", " pno ", " pf ", "fortepian", "zongora", "ピアノ", "钢琴"}))
        return Instrument::Piano;
    if (hasAny(words,
               {"keyboard", "harpsichord", "cembalo", "clavecin", "clavi", "organ", "orgel", "orgue", "celesta"}))
        return Instrument::Keyboard;
    if (hasPart(words, otherInstruments))
        return Instrument::Other;
    if (!program)
        return Instrument::Unknown;
    if (*program < 6)
        return Instrument::Piano;
    return *program <= 8 || (*program >= 16 && *program <= 20) ? Instrument::Keyboard : Instrument::Other;
}

std::optional<Hand> handNamed(std::string_view name)
{
    const std::string words = wordsOf(name);
    const bool right = hasAny(words, {" right", " rh ", " r h ", " rechts", " rechte", " md ", " droite", " destra"});
    const bool left =
        hasAny(words, {" left", " lh ", " l h ", " links", " linke", " ms ", " mg ", " gauche", " sinistra"});
    return right || left ? eitherHand(right, left) : eitherHand(hasAny(words, {" upper "}), hasAny(words, {" lower "}));
}

bool isTrackLabel(std::string_view name)
{
    constexpr std::string_view fillers = " hand hands main mano voice part staff track solo acoustic electric grand "
                                         "bass alto tenor french lead in i ii iii iv b bb eb f r l h ";
    std::istringstream words(wordsOf(name));
    for (std::string word; words >> word;)
        if (instrumentOf(word, std::nullopt) == Instrument::Unknown && !handNamed(word) &&
            fillers.find(' ' + word + ' ') == std::string_view::npos)
            return false;
    return true;
}

void chooseTracks(std::vector<Track>& tracks, std::span<const std::size_t> places)
{
    for (const std::size_t place : places)
        if (place >= tracks.size())
            throw Error(fmt::format("there is no track {}, only {}", place + 1, listTracks(tracks, false)));
    for (const std::size_t place : places)
        tracks[place].chosen = true;
}

std::string listTracks(std::span<const Track> tracks, bool chosen)
{
    constexpr std::size_t most = 16;
    std::string list;
    std::size_t count = 0;
    for (std::size_t place = 0; place < tracks.size(); ++place)
        if (tracks[place].chosen == chosen && ++count <= most)
            list += fmt::format("{}{} {} ({})", count > 1 ? ", " : "", place + 1, quote(tracks[place].name),
                                counted(tracks[place].notes, "note"));
    return count > most ? fmt::format("{} and {} more", list, count - most) : list;
}

void splitRoughly(Score& score)
{
    score.namesHands = false;
    for (std::size_t n = 0; n < score.piece.notes.size(); ++n) {
        Note& note = score.piece.notes[n];
        note.hand = score.fingering[n] ? score.fingering[n].hand() : note.key() >= 60 ? Hand::Right : Hand::Left;
    }
}

void Warnings::add(std::string_view what, std::string_view place)
{
    auto entry = std::ranges::find(m_entries, what, &Entry::what);
    if (entry == m_entries.end())
        entry = m_entries.insert(entry, {std::string(what), std::string(place)});
    ++entry->count;
}

std::vector<std::string> Warnings::lines() const
{
    std::vector<std::string> lines;
    for (const auto& [what, place, count] : m_entries) {
        if (place.empty())
            lines.push_back(what);
        else if (count == 1)
            lines.push_back(fmt::format("{} ({})", what, place));
        else
            lines.push_back(fmt::format("{} ({} times, first at {})", what, count, place));
    }
    return lines;
}

} // namespace pollex
