#include "core/training/rhythm/sections.h"

#include "core/rhythm/barring.h"
#include "core/rhythm/clock.h"
#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

/// The common metre that has the same bars and beats, and the scale that leads to it.
std::optional<Barring> asCommon(TimeSignature metre)
{
    const int beats = metre.beats;
    const TimeSignature common = metre == TimeSignature{2, 2}                           ? TimeSignature{4, 4}
                                 : beats % 3 == 0 && (beats > 3 || metre.beatType >= 8) ? TimeSignature{beats, 8}
                                                                                        : TimeSignature{beats, 4};
    if (std::ranges::count(commonMetres, common) == 0)
        return std::nullopt;
    return Barring{double(Barring{1, common}.barTicks()) / Barring{1, metre}.barTicks(), common};
}

/// The same music with a beat more or less in each bar, if `metre` has that: one is left out, or played twice.
void recast(Section& section, TimeSignature metre, Random& random)
{
    constexpr double hair = 1e-6;
    const Barring from{1, section.metre};
    const Barring to{1, metre};
    const int beats = from.barTicks() / from.beatTicks();
    const int added = to.barTicks() / to.beatTicks() - beats;
    if (from.beatTicks() != to.beatTicks() || std::abs(added) != 1)
        return;
    const int changed = random.chance(0.5) ? std::max(beats, beats + added) - 1 : 1; // The last beat, or the second.
    const double beat = double(from.beatTicks()) / ticks::quarter;
    const auto beatOf = [&](double quarters) { return int(quarters / beat + hair); };
    const auto moved = [&](double quarters) {
        const int bar = beatOf(quarters) / beats;
        const double beyond = quarters / beat - bar * beats - changed;
        return quarters + beat * (bar * added + (added > 0 ? double(beyond > -hair) : -std::clamp(beyond, 0.0, 1.0)));
    };
    std::vector<Note> notes;
    for (Note note : section.notes) {
        const int inBar = beatOf(note.onset) % beats;
        const double length = note.duration();
        const bool isRepeated = added > 0 && inBar == changed - 1 && length < beat + hair;
        note.onset = moved(note.onset);
        note.offset = isRepeated ? note.onset + length : std::max(moved(note.offset - 1e-3), note.onset + 0.05);
        if (added > 0 || inBar != changed)
            notes.push_back(note);
        if (isRepeated) {
            note.onset += beat;
            note.offset += beat;
            notes.push_back(note);
        }
    }
    if (notes.empty())
        return;
    std::ranges::stable_sort(notes, {}, &Note::onset);
    section.notes = std::move(notes);
    section.metre = metre;
}

/// Leaves a tune without its quick notes, over a bass note now and then or over nothing.
void simplify(Section& section, Random& random)
{
    const Barring barring{1, section.metre};
    const Level quickest = random.chance(0.4) ? Level::Beat : random.chance(0.5) ? Level::Eighth : Level::Triplet;
    const bool hasBass = random.chance(0.4);
    PerHand<std::vector<Note>> lines;
    for (const Note& note : section.notes) {
        const bool isTune = note.hand == Hand::Right;
        const Level level = barring.levelOf(int(std::lround(note.onset * ticks::quarter)) % barring.barTicks());
        if (isTune ? level > quickest : !hasBass || level > Level::Beat)
            continue;
        std::vector<Note>& line = lines[note.hand];
        if (line.empty() || line.back().onset < note.onset) {
            if (!line.empty() && note.onset - line.back().offset < 1)
                line.back().offset = note.onset;
            line.push_back(note);
        } else if (isTune == (note.key() > line.back().key())) {
            line.back() = note;
        }
    }
    if (lines.right.empty())
        return;
    section.notes.clear();
    std::ranges::merge(lines.right, lines.left, std::back_inserter(section.notes), {}, &Note::onset, &Note::onset);
}

void changeKeys(std::span<Note> notes, Random& random)
{
    constexpr int mirror = 124;
    const int shift = random.between(-6, 6);
    const Hand parted = bothHands[random.below(2)];
    const int apart = random.chance(0.3) ? parted == Hand::Right ? 12 : -12 : 0;
    const bool isUpsideDown = random.chance(0.2);
    for (Note& note : notes) {
        const int key = isUpsideDown ? mirror - note.key() : note.key() + (note.hand == parted ? apart : 0);
        note.pitch = Pitch::fromKey(std::clamp(key + shift, 0, 127));
    }
}

} // namespace

std::vector<Section> sectionsOf(const Piece& piece)
{
    constexpr std::size_t fewestBars = 6;
    const TempoMap map(piece.tempi);
    const std::vector<Bar>& bars = piece.bars;
    const auto isFull = [&](std::size_t bar, const Bar& like) {
        return bars[bar].beats == like.beats && bars[bar].beatType == like.beatType &&
               (bar + 1 == bars.size() || std::abs(map.quarters(bars[bar + 1].start) - map.quarters(bars[bar].start) -
                                                   4.0 * like.beats / like.beatType) < 0.01);
    };
    std::vector<Section> sections;
    for (std::size_t first = 0, last = 0; first < bars.size(); first = std::max(last, first + 1)) {
        for (last = first; last < bars.size() && isFull(last, bars[first]);)
            ++last;
        const std::optional<Barring> common = asCommon({bars[first].beats, bars[first].beatType});
        if (!common || last - first < fewestBars)
            continue;
        Section section{{},
                        common->metre,
                        piece.tempi == std::vector{Tempo()} ? 100 : usualTempo(piece) * common->scale,
                        {first < 2, true}};
        // It starts a bar early, to leave room for the pickup.
        const auto quartersAt = [&](double seconds) {
            return (map.quarters(seconds) - map.quarters(bars[first].start)) * common->scale +
                   double(common->barTicks()) / ticks::quarter;
        };
        for (const Note& note : piece.notes) {
            const std::size_t bar = barAt(bars, note.beat() + 1e-3);
            if ((bar >= first || first == 1) && bar < last && quartersAt(note.beat()) > -1e-3 &&
                !note.marks.hasAny({NoteMark::Grace, NoteMark::Hidden}))
                section.notes.push_back({.onset = std::round(quartersAt(note.beat()) * ticks::quarter) / ticks::quarter,
                                         .offset = quartersAt(note.offset),
                                         .pitch = note.pitch,
                                         .hand = note.hand,
                                         .marks = note.marks});
        }
        std::ranges::stable_sort(section.notes, {}, &Note::onset);
        if (section.notes.size() > 2 * fewestBars)
            sections.push_back(std::move(section));
    }
    return sections;
}

int quantileOfSteps(const Section& section, double share)
{
    std::vector<int> steps{ticks::quarter};
    for (std::size_t n = 1; n < section.notes.size(); ++n)
        if (const auto step = std::lround((section.notes[n].onset - section.notes[n - 1].onset) * ticks::quarter);
            step > 0)
            steps.push_back(int(step));
    std::ranges::sort(steps);
    return steps[std::size_t(share * double(steps.size()))];
}

Section variedExcerptOf(const Section& section, Random& random)
{
    Section varied = section;
    if (random.chance(0.5))
        recast(varied, commonMetres[random.below(commonMetres.size())], random);
    const bool isSimple = random.chance(0.25);
    if (isSimple)
        simplify(varied, random);
    const std::vector<Note> all = std::move(varied.notes);
    const double wanted = isSimple              ? random.logUniform(16, 200)
                          : random.chance(0.15) ? random.logUniform(4, 200)
                                                : random.uniform(200, 600);
    const std::size_t count = std::min(std::size_t(wanted), all.size());
    const std::size_t first =
        section.ends.opens && random.chance(isSimple ? 0.7 : 0.3) ? 0 : random.below(all.size() - count + 1);
    const double leftOut = !isSimple && random.chance(0.4) ? random.uniform(0, 0.15) : 0;
    varied.ends = {section.ends.opens && first == 0, first + count == all.size()};
    varied.notes = {all[first]};
    std::ranges::copy_if(std::span(all).subspan(first + 1, count - 1), std::back_inserter(varied.notes),
                         [&](const Note&) { return !random.chance(leftOut); });
    changeKeys(varied.notes, random);
    return varied;
}

} // namespace pollex
