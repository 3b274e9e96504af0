#include "core/music/spelling.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace pollex {
namespace {

constexpr std::string_view lettersByFifths = "FCGDAEB";
constexpr int flattestDegree = -7;
constexpr std::size_t degrees = 19;

/// How common each name is in a key, in thousandths, from seven fifths below the tonic to eleven above it.
constexpr std::array<std::array<double, degrees>, 2> nameShares{{
    {0.1, 0.6, 3, 12, 9, 15, 100, 190, 200, 120, 90, 135, 85, 22, 10, 10, 6, 1.5, 0.2},
    {0.8, 3, 12, 85, 130, 35, 110, 190, 200, 110, 20, 15, 75, 18, 3, 0.6, 0.2, 0.05, 0.01},
}};

Pitch pitchAt(int key, int fifths)
{
    const int alteration = (fifths + 29) / 7 - 4;
    return Pitch::spelled(lettersByFifths[static_cast<std::size_t>(fifths + 29) % 7], alteration,
                          (key - alteration + 12) / 12 - 2)
        .value_or(Pitch::fromKey(key));
}

int tonicOf(const KeySignature& key)
{
    return key.sharps + (key.minor ? 3 : 0);
}

double scoreOfName(int fifths, const KeySignature& key)
{
    static const auto scores = [] {
        auto logs = nameShares;
        for (auto& ofMode : logs)
            std::ranges::transform(ofMode, ofMode.begin(), [](double share) { return std::log(share / 1000); });
        return logs;
    }();
    constexpr double foreign = -12;
    const auto degree = static_cast<std::size_t>(fifths - tonicOf(key) - flattestDegree);
    return degree < degrees ? scores[key.minor ? 1 : 0][degree] : foreign;
}

/// The flatter of the two names that a key of the keyboard can have in `key`; the sharper is twelve fifths on.
int flatterName(int keyNumber, const KeySignature& key)
{
    const int flattest = tonicOf(key) + flattestDegree;
    return flattest + (7 * keyNumber - flattest + 24) % 12;
}

std::vector<KeySignature> keysUpTo(int signs)
{
    std::vector<KeySignature> keys;
    for (int sharps = -signs; sharps <= signs; ++sharps)
        for (const bool minor : {false, true})
            keys.push_back({0, sharps, minor});
    return keys;
}

/// The Viterbi algorithm: for each block of notes, the place of its key in `keys`.
template <typename NoteScore, typename ChangeCost>
std::vector<std::uint8_t> likeliestKeys(std::span<const Note> notes, std::size_t block,
                                        std::span<const KeySignature> keys, NoteScore scoreOf, ChangeCost costOf)
{
    std::vector<double> costs;
    for (const KeySignature& to : keys)
        for (const KeySignature& from : keys)
            costs.push_back(from == to ? 0 : costOf(from, to));

    std::vector<std::uint8_t> cameFrom;
    std::vector<double> best(keys.size());
    std::vector<double> next(keys.size());
    for (std::size_t first = 0; first < notes.size(); first += block, best.swap(next)) {
        for (std::size_t to = 0; to < keys.size(); ++to) {
            std::size_t source = to;
            const auto after = [&](std::size_t from) { return best[from] - costs[to * keys.size() + from]; };
            for (std::size_t from = 0; from < keys.size(); ++from)
                source = after(from) > after(source) ? from : source;
            next[to] = after(source);
            cameFrom.push_back(static_cast<std::uint8_t>(source));
            for (const Note& note : notes.subspan(first, std::min(block, notes.size() - first)))
                next[to] += scoreOf(note, keys[to]);
        }
    }
    std::vector<std::uint8_t> path(cameFrom.size() / keys.size());
    auto state = static_cast<std::uint8_t>(std::ranges::max_element(best) - best.begin());
    for (std::size_t step = path.size(); step-- > 0; state = cameFrom[step * keys.size() + state])
        path[step] = state;
    return path;
}

/// 1 where the nearest later note within a tone of it is a semitone higher, -1 where a semitone lower, else 0.
int leadingOf(std::span<const Note> notes, std::size_t n)
{
    constexpr std::size_t lookAhead = 16;
    for (const Note& later : notes.subspan(n, std::min(lookAhead, notes.size() - n)))
        if (const int rise = later.key() - notes[n].key();
            rise != 0 && std::abs(rise) <= 2 && later.onset > notes[n].onset)
            return rise % 2;
    return 0;
}

/// Composers shun the keys with most signs, and take six flats more often than six sharps.
double remotenessOf(const KeySignature& key)
{
    const double signs = std::abs(key.sharps + 0.4);
    return 0.001 * signs + 0.04 * std::max(signs - 5.7, 0.0);
}

/// Whether the note that the last sign of the key's signature alters is never played.
bool hasIdleSign(const KeySignature& key, std::span<const Note> notes)
{
    const int altered = key.sharps > 0 ? key.sharps + 5 : key.sharps - 1;
    return key.sharps != 0 &&
           std::ranges::none_of(notes, [&](const Note& note) { return fifthsOf(note.pitch) == altered; });
}

} // namespace

int fifthsOf(Pitch pitch)
{
    return static_cast<int>(lettersByFifths.find(pitch.letter())) - 1 + 7 * pitch.alteration();
}

Pitch spellInKey(int key, int sharps)
{
    const int flattest = std::clamp(sharps - 3, std::min(-6, sharps - 1), 1);
    return pitchAt(key, flattest + (7 * key - flattest + 12) % 12);
}

Pitch spellInKey(std::span<const Note> notes, std::size_t n, int sharps)
{
    const int key = notes[n].key();
    const Pitch usual = spellInKey(key, sharps);
    const int degree = fifthsOf(usual) - sharps;
    const int leading = degree >= -1 && degree <= 5 ? 0 : leadingOf(notes, n);
    // It takes the letter next to that of the note that it leads to, unless that needs a double sign or is far afield.
    const int fifths = fifthsOf(spellInKey(key + leading, sharps)) + 5 * leading;
    const Pitch led = pitchAt(key, fifths);
    return leading == 0 || std::abs(led.alteration()) > 1 || fifths - sharps < -4 ? usual : led;
}

void spellByContext(std::span<Note> notes)
{
    constexpr std::size_t block = 4;
    constexpr double pullOfLeading = 1.5;
    constexpr double costOfChange = 4;
    constexpr double costOfFifth = 1.5;
    constexpr double costOfRespelling = 10; // As from Ab major to E, where Fb would be nearer.
    const std::vector<KeySignature> keys = keysUpTo(10);
    const auto path = likeliestKeys(
        notes, block, keys,
        [](const Note& note, const KeySignature& key) {
            const int flatter = flatterName(note.key(), key);
            return std::max(scoreOfName(flatter, key), scoreOfName(flatter + 12, key)) - remotenessOf(key);
        },
        [](const KeySignature& from, const KeySignature& to) {
            const int fifths = std::min(std::abs(from.sharps - to.sharps), std::abs(tonicOf(from) - tonicOf(to)) + 1);
            const int respelled = std::abs(12 - std::abs(from.sharps - to.sharps));
            return costOfChange + std::min(costOfFifth * fifths, costOfRespelling + costOfFifth * respelled);
        });
    for (std::size_t n = 0; n < notes.size(); ++n) {
        const KeySignature& key = keys[path[n / block]];
        const int flatter = flatterName(notes[n].key(), key);
        const bool sharper =
            scoreOfName(flatter + 12, key) + pullOfLeading * leadingOf(notes, n) > scoreOfName(flatter, key);
        notes[n].pitch = pitchAt(notes[n].key(), flatter + (sharper ? 12 : 0));
    }
}

std::vector<KeySignature> estimateKeys(std::span<const Note> notes)
{
    constexpr std::size_t block = 4;
    constexpr double costOfChange = 120;
    constexpr double favourOfLastBass = 4;
    const std::vector<KeySignature> keys = keysUpTo(7);
    const Note* lastBass = nullptr;
    for (auto note = notes.rbegin(); note != notes.rend() && note->offset > notes.back().onset; ++note)
        lastBass = lastBass == nullptr || note->key() < lastBass->key() ? &*note : lastBass;
    constexpr double costOfIdleSign = 1.5;
    std::map<int, double> idleness; // Of each signature, shared out among the notes.
    for (const KeySignature& key : keys)
        idleness[key.sharps] = hasIdleSign(key, notes) ? costOfIdleSign / double(notes.size()) : 0;
    const auto path = likeliestKeys(
        notes, block, keys,
        [&](const Note& note, const KeySignature& key) {
            const int fifths = fifthsOf(note.pitch);
            return scoreOfName(fifths, key) - remotenessOf(key) - idleness[key.sharps] +
                   (&note == lastBass && fifths == tonicOf(key)
                        ? favourOfLastBass * std::min(double(notes.size()) / 32, 1.0)
                        : 0);
        },
        [](const KeySignature& from, const KeySignature& to) {
            return std::abs(from.sharps - to.sharps) < 2 ? 4 * costOfChange : costOfChange;
        });

    std::vector<KeySignature> found;
    for (std::size_t step = 0; step < path.size(); ++step)
        if (step == 0 || path[step] != path[step - 1])
            found.emplace_back(keys[path[step]]).start = step == 0 ? 0 : notes[step * block].onset;
    return found;
}

bool contradictsKeys(std::span<const Note> notes, std::span<const KeySignature> keys)
{
    const auto isInScale = [](const Note& note, int sharps) { return (7 * note.key() - sharps + 13) % 12 < 7; };
    std::array<std::size_t, 12> inOthers{};
    std::size_t inOwn = 0;
    for (const Note& note : notes) {
        inOwn += isInScale(note, keyAt(keys, note.onset).sharps) ? 1 : 0;
        for (int sharps = 0; std::size_t& count : inOthers)
            count += isInScale(note, sharps++) ? 1 : 0;
    }
    return std::ranges::max(inOthers) > inOwn + notes.size() / 6 + 2;
}

const KeySignature& keyAt(std::span<const KeySignature> keys, double time)
{
    return *std::prev(std::ranges::upper_bound(keys.begin() + 1, keys.end(), time + 1e-6, {}, &KeySignature::start));
}

std::string nameOf(const KeySignature& key)
{
    std::string name = pitchAt(60 + (7 * tonicOf(key) + 120) % 12, tonicOf(key)).name();
    name.pop_back();
    return name + (key.minor ? " minor" : " major");
}

} // namespace pollex
