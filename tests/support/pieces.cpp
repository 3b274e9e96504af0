#include "tests/support/pieces.h"

#include "core/library.h"
#include "core/models/suggester.h"
#include "core/music/chords.h"

#include <fmt/format.h>

#include <algorithm>
#include <fmt/ranges.h>
#include <map>
#include <sstream>

namespace pollex::test {
namespace {

std::vector<std::string> split(std::string_view text, char separator)
{
    std::istringstream stream{std::string(text)};
    std::vector<std::string> words;
    for (std::string word; std::getline(stream, word, separator);)
        words.push_back(word);
    return words;
}

} // namespace

Score oneHand(Hand hand, std::string_view notes)
{
    Score score;
    for (double onset = 0; const std::string& chord : split(notes, ' ')) {
        for (const std::string& word : split(chord == "r" ? "" : chord, '+')) {
            const std::vector<std::string> length = split(word, '*');
            const std::vector<std::string> finger = split(length[0], ':');
            score.piece.notes.push_back({onset, onset + 0.25 * (length.size() > 1 ? std::stod(length[1]) : 1),
                                         Pitch::parse(finger[0]).value(), hand});
            const Touch touch = finger.size() > 1 ? Touch::parse(finger[1]).value() : Touch();
            score.fingering.push_back(hand == Hand::Left ? touch.mirrored() : touch);
        }
        onset += 0.25;
    }
    return score;
}

Score rightHand(std::string_view notes)
{
    return oneHand(Hand::Right, notes);
}

Score bothHandsOf(std::string_view right, std::string_view left)
{
    Score score = rightHand(right);
    const Score other = oneHand(Hand::Left, left);
    std::ranges::copy(other.piece.notes, std::back_inserter(score.piece.notes));
    std::ranges::copy(other.fingering, std::back_inserter(score.fingering));
    sortByOnset(score);
    return score;
}

std::string fingersOf(const Fingering& fingering)
{
    std::vector<std::string> labels;
    for (const Touch& touch : fingering)
        labels.push_back(touch ? touch.label() : "-");
    return fmt::format("{}", fmt::join(labels, " "));
}

Fingering fingeringOf(std::string_view text)
{
    Fingering fingering;
    for (const std::string& word : split(text, ' '))
        fingering.push_back(Touch::parse(word).value());
    return fingering;
}

Score randomPiece(Random& random, std::size_t notes, double marked)
{
    Score score;
    double onset = 0;
    while (score.piece.notes.size() < notes) {
        onset += random.chance(0.3) ? 0 : std::array{0.125, 0.25, 0.25, 1.0 / 6, 0.5, 1.5}[random.below(6)];
        const Hand hand = bothHands[random.below(2)];
        const Note note{onset, onset + std::array{0.1, 0.125, 0.25, 0.5, 1.0}[random.below(5)],
                        Pitch::fromKey((hand == Hand::Right ? 60 : 45) + random.between(0, 12)), hand};
        if (std::ranges::any_of(score.piece.notes,
                                [&](const Note& other) { return other.key() == note.key() && other.offset > onset; }))
            continue;
        score.piece.notes.push_back(note);
        Touch& touch = score.fingering.emplace_back();
        for (bool more = random.chance(marked); more; more = random.chance(0.1))
            touch.append({hand, allFingers[(touch ? indexOf(touch.last().finger) + 1 : random.below(5)) % 5]});
    }
    return score;
}

const Model& model(const std::string& name)
{
    static std::map<std::string, Model> loaded;
    Model& known = loaded[name];
    return known ? known : known = loadModel(name);
}

Fingering suggest(const Score& score, const std::string& name, HandSize size)
{
    return pollex::suggest(model(name), score.piece, score.fingering, size);
}

std::string fingersByKey(const FingeredPiece& music)
{
    std::map<std::pair<Hand, int>, std::string> keys;
    for (std::size_t n = 0; const Note& note : music.piece.notes)
        keys[{note.hand, note.key()}] += music.fingering[n++].toPig() + ' ';
    std::string text;
    for (const auto& [key, fingers] : keys)
        text += std::string(nameOf(key.first)) + std::to_string(key.second) + ": " + fingers;
    return text;
}

std::string outline(const FingeredPiece& music)
{
    std::string text;
    for (const Hand hand : bothHands) {
        const std::vector<std::size_t> indices = indicesOf(music.piece.notes, hand);
        text += nameOf(hand);
        for (const IndexRange chord : findChords(gather(music.piece.notes, indices))) {
            std::vector<std::string> words;
            for (const std::size_t n : std::span(indices).subspan(chord.first, chord.size()))
                words.push_back(fmt::format("{}:{}", music.piece.notes[n].key(), music.fingering[n].toPig()));
            std::ranges::sort(words);
            text += fmt::format(" {}", fmt::join(words, "+"));
        }
        text += '\n';
    }
    return text;
}

} // namespace pollex::test
