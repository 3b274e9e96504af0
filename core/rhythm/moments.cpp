#include "core/rhythm/moments.h"

#include "core/music/tempo_map.h"
#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pollex {
namespace {

using KeyClasses = std::array<double, 12>;

struct PlacedNote {
    double ticks = 0;
    double length = 0;
    int key = 0;
    int loudness = 0;
};

std::vector<PlacedNote> placedNotesOf(const Piece& piece, const TempoMap& map)
{
    std::vector<PlacedNote> placed;
    for (const Note& note : piece.notes)
        if (!note.marks.has(NoteMark::Grace))
            placed.push_back({std::round(map.quarters(note.beat()) * ticks::quarter),
                              std::max((map.quarters(note.offset) - map.quarters(note.onset)) * ticks::quarter, 1.0),
                              note.key(), note.loudness()});
    std::ranges::sort(placed, {}, [](const PlacedNote& note) { return std::tie(note.ticks, note.key, note.length); });
    return placed;
}

float unlikeness(std::span<const KeyClasses> classes, std::size_t at, std::size_t reach)
{
    std::array<KeyClasses, 2> sides{};
    for (std::size_t n = at - std::min(at, reach); n < std::min(at + reach, classes.size()); ++n) {
        KeyClasses& side = sides[n < at ? 0 : 1];
        std::ranges::transform(side, classes[n], side.begin(), std::plus());
    }
    const auto product = [&](std::size_t one, std::size_t other) {
        return std::inner_product(sides[one].begin(), sides[one].end(), sides[other].begin(), 1e-9);
    };
    return float(1 - product(0, 1) / std::sqrt(product(0, 0) * product(1, 1)));
}

void addContext(std::span<Moment> moments, std::span<const KeyClasses> classes)
{
    constexpr std::size_t near = 4;
    int bass = -1;
    for (std::size_t n = 0; n < moments.size(); ++n) {
        Moment& moment = moments[n];
        const Moment& before = moments[n > 0 ? n - 1 : n];
        const Moment& after = moments[std::min(n + 1, moments.size() - 1)];
        const std::size_t first = n - std::min(n, near / 2);
        const bool isBass =
            moment.lowest <=
            std::ranges::min(moments.subspan(first, std::min(near + 1, moments.size() - first)), {}, &Moment::lowest)
                .lowest;
        auto& accents = moment.accents;
        accents[Moment::NewBass] = float(isBass && moment.lowest % 12 != bass);
        bass = isBass ? moment.lowest % 12 : bass;
        accents[Moment::Peak] = float(moment.highest > before.highest) + float(moment.highest > after.highest);
        accents[Moment::GapAfter] =
            &after == &moment ? accents[Moment::Long] : float(std::log(after.ticks - moment.ticks));
        accents[Moment::GapBefore] = n == 0 ? accents[Moment::GapAfter] : before.accents[Moment::GapAfter];
        accents[Moment::NewChord] = unlikeness(classes, n, 3);
        accents[Moment::NewHarmony] = unlikeness(classes, n, 8);
    }
}

void makeRelative(std::span<Moment> moments, std::size_t accent)
{
    constexpr std::size_t reach = 12;
    const double leastSpread = accent == Moment::Loud || accent == Moment::Low ? 2 : 0.15;
    std::vector<double> sums{0};
    for (const Moment& moment : moments)
        sums.push_back(sums.back() + moment.accents[accent]);
    double squares = 0;
    for (std::size_t n = 0; n < moments.size(); ++n) {
        const std::size_t first = n - std::min(n, reach);
        const std::size_t last = std::min(n + reach + 1, moments.size());
        float& value = moments[n].accents[accent];
        value -= float((sums[last] - sums[first]) / double(last - first));
        squares += value * value;
    }
    const auto spread = float(std::max(std::sqrt(squares / double(moments.size())), leastSpread));
    for (Moment& moment : moments)
        moment.accents[accent] = std::clamp(moment.accents[accent] / spread, -3.0F, 3.0F);
}

} // namespace

std::vector<Moment> momentsOf(const Piece& piece)
{
    const TempoMap map(piece.tempi);
    const std::vector<PlacedNote> notes = placedNotesOf(piece, map);
    std::vector<Moment> moments;
    std::vector<KeyClasses> classes;
    double heldUntil = 0;
    for (auto first = notes.begin(), last = first; first != notes.end(); first = last) {
        last = std::ranges::upper_bound(first, notes.end(), first->ticks, {}, &PlacedNote::ticks);
        const std::span chord(first, last);
        const double longest = std::ranges::max(chord, {}, &PlacedNote::length).length;
        KeyClasses& sounding = classes.emplace_back();
        double loudness = 0;
        for (const PlacedNote& note : chord) {
            sounding[std::size_t(note.key % 12)] += std::sqrt(note.length);
            loudness += note.loudness;
        }
        moments.push_back({first->ticks, map.seconds(first->ticks / ticks::quarter), first->key, chord.back().key});
        auto& accents = moments.back().accents;
        accents[Moment::Struck] = 1;
        accents[Moment::Loud] = float(loudness / double(chord.size()));
        accents[Moment::Full] = std::log(float(chord.size()));
        accents[Moment::Low] = float(-first->key);
        accents[Moment::Long] = float(std::log(longest));
        accents[Moment::LongBass] = float(std::log(first->length));
        accents[Moment::LongTop] = float(std::log(chord.back().length));
        accents[Moment::HeldOver] = float(heldUntil > first->ticks + std::min(longest / 2, 6.0));
        heldUntil = std::max(heldUntil, first->ticks + longest);
    }
    addContext(moments, classes);
    for (std::size_t accent = Moment::Loud; accent < Moment::Accents && !moments.empty(); ++accent)
        makeRelative(moments, accent);
    return moments;
}

} // namespace pollex
