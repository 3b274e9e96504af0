#include "core/rhythm/barring.h"

#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>
#include <utility>

namespace pollex {
namespace {

/// How often a moment has a like one so many ticks later: in rhythm, in the tune's course, and in its keys.
std::array<float, 3> likenessAt(std::span<const Moment> moments, double lag)
{
    std::array<float, 3> sums{};
    float count = 2;
    const auto course = [](const Moment* moment) { return moment[1].highest <=> moment[0].highest; };
    const Moment* last = &moments.back();
    const Moment* later = moments.data();
    for (const Moment* moment = later; moment->ticks + lag < last->ticks - 0.5; ++moment, ++count) {
        while (later->ticks < moment->ticks + lag - 0.5)
            ++later;
        if (later == last || later->ticks > moment->ticks + lag + 0.5)
            continue;
        sums[0] += float(later[1].ticks - later->ticks == moment[1].ticks - moment->ticks &&
                         std::abs(later->accents[Moment::LongBass] - moment->accents[Moment::LongBass]) < 0.6F);
        sums[1] += float(course(later) == course(moment));
        sums[2] += float(later->lowest == moment->lowest);
    }
    for (float& sum : sums)
        sum = 3 * (sum / count - 0.4F);
    return sums;
}

class BarringDescriber {
public:
    explicit BarringDescriber(const MomentSpan& passage) : m_passage(passage), m_moments(passage.moments) {}

    void describe(const Barring& barring)
    {
        addAccents(barring);
        const int bar = barring.barTicks();
        for (const int lag : {barring.beatTicks(), bar / 2, bar, 2 * bar, 4 * bar}) {
            const auto [known, isNew] = m_likeness.try_emplace(lag / barring.scale);
            if (isNew)
                known->second = likenessAt(m_moments, known->first);
            features.insert(features.end(), known->second.begin(), known->second.end());
        }
        addLook(barring);
        addEnds(barring);
        assert(features.size() % barringFeatures == 0);
    }

    std::vector<float> features;

private:
    void add(double value) { features.push_back(float(value)); }

    [[nodiscard]] double barsOf(const Barring& barring) const
    {
        return (m_moments.back().ticks - m_moments.front().ticks) * barring.scale / barring.barTicks() + 1;
    }

    void addAccents(const Barring& barring)
    {
        enum Place : std::uint8_t { EvenBar, OddBar, Rival, OtherBeat, Places };
        const int bar = barring.barTicks();
        // A bar of one beat has its parts for beats.
        const int beat = bar == barring.beatTicks() ? bar / std::max(barring.metre.beats, 1) : barring.beatTicks();
        const int beats = bar / std::max(beat, 1);
        std::array<std::array<double, Moment::Accents>, Places> sums{};
        double squaredLoudness = 1e-3;
        for (const Moment& moment : m_moments) {
            squaredLoudness += moment.accents[Moment::Loud] * moment.accents[Moment::Loud];
            const int tick = ticks::within(barring.written(moment) - barring.phase, 2 * bar);
            if (tick % bar % std::max(beat, 1) != 0)
                continue;
            const Place place = tick == 0                              ? EvenBar
                                : tick == bar                          ? OddBar
                                : tick % bar == (beats + 1) / 2 * beat ? Rival
                                                                       : OtherBeat;
            std::ranges::transform(sums[place], moment.accents, sums[place].begin(), std::plus());
        }
        const double bars = barsOf(barring) + 1;
        for (std::size_t accent = 0; accent < Moment::Accents; ++accent) {
            add((sums[EvenBar][accent] + sums[OddBar][accent]) / bars);
            add(std::abs(sums[EvenBar][accent] - sums[OddBar][accent]) / bars);
            add(sums[Rival][accent] / bars);
            add(sums[OtherBeat][accent] / bars / std::max(beats - 2, 1));
        }
        const double downbeats = sums[EvenBar][Moment::Struck] + sums[OddBar][Moment::Struck];
        const double correlation =
            (sums[EvenBar][Moment::Loud] + sums[OddBar][Moment::Loud]) /
            std::sqrt(squaredLoudness * (downbeats * (1 - downbeats / double(m_moments.size())) + 0.5));
        add(3 * correlation);
        add(correlation * std::sqrt(double(m_moments.size())) / 4);
    }

    void addLook(const Barring& barring)
    {
        const int beat = barring.beatTicks();
        const int beats = barring.barTicks() / beat;
        const auto count = double(m_moments.size());
        const double seconds = (m_moments.back().seconds - m_moments.front().seconds + 0.1) / (barsOf(barring) - 0.95);
        add(std::log(seconds / 2));
        add(std::log(seconds / std::max(beats, 1) / 0.6));
        add(std::log(count / barsOf(barring) / 6));
        add(std::log(count / 100) / 2);
        for (const int kind : {1, 2, 3, 4})
            add(double(beats == kind));
        add(double(beat == ticks::dottedQuarter));

        // The shares of notes by the coarsest value that they stand on, and then of some lengths.
        const std::array values{beat, 12, 6, 8, 3, 4};
        std::array<double, values.size() + 1> shares{};
        std::array<double, 2> dottedAndLong{};
        int before = barring.written(m_moments.front());
        for (const Moment& moment : m_moments) {
            const int tick = barring.written(moment);
            const auto divides = [&](int value) { return (tick - barring.phase) % value == 0; };
            ++shares[std::size_t(std::ranges::find_if(values, divides) - values.begin())];
            dottedAndLong[0] += double(tick - before == 18 || tick - before == 9 || tick - before == 16);
            dottedAndLong[1] += double(tick - std::exchange(before, tick) > beat);
        }
        for (const double share : shares)
            add(2 * std::sqrt(share / count));
        for (const double share : dottedAndLong)
            add(2 * std::sqrt(share / count));
    }

    void addEnds(const Barring& barring)
    {
        const int bar = barring.barTicks();
        const int pickup = ticks::within(barring.phase - barring.written(m_moments.front()), bar);
        const double opens = m_passage.opens ? 2 : 0;
        add(pickup == 0 ? opens : 0);
        add(opens * pickup / bar);
        add(pickup > 0 && pickup <= barring.beatTicks() ? opens : 0);
        add(opens / 2);
        const bool endsOnDownbeat = (barring.written(m_moments.back()) - barring.phase) % bar == 0;
        add(double(m_passage.closes && endsOnDownbeat));
    }

    MomentSpan m_passage;
    std::span<const Moment> m_moments;
    std::map<double, std::array<float, 3>> m_likeness;
};

} // namespace

int Barring::barTicks() const
{
    return 4 * ticks::quarter * metre.beats / metre.beatType;
}

int Barring::beatTicks() const
{
    return metre.beatType >= 8 && metre.beats % 3 == 0 ? 12 * ticks::quarter / metre.beatType
                                                       : 4 * ticks::quarter / std::max(metre.beatType, 4);
}

int Barring::written(const Moment& moment) const
{
    return int(std::lround(moment.ticks * scale));
}

bool Barring::hasBarsAsLongAs(const Barring& other) const
{
    return std::abs(barTicks() / scale - other.barTicks() / other.scale) < 0.1;
}

bool Barring::hasLinesOf(const Barring& other) const
{
    return hasBarsAsLongAs(other) && std::abs(phase / scale - other.phase / other.scale) < 0.1;
}

double averageTempo(std::span<const Moment> moments)
{
    const double quarters = (moments.back().ticks - moments.front().ticks) / ticks::quarter;
    return 60 * (quarters + 0.02) / (moments.back().seconds - moments.front().seconds + 0.01);
}

std::vector<double> writableScales(std::span<const Moment> moments)
{
    const double tempo = averageTempo(moments);
    const auto unwritable = [&](double scale) {
        return std::ranges::count_if(moments, [&](const Moment& moment) {
            const double tick = moment.ticks * scale;
            return std::abs(tick - std::round(tick)) > 0.01 || !ticks::areWritable(int(std::lround(tick)));
        });
    };
    const auto most = unwritable(1) + std::ssize(moments) / 100;
    std::vector<double> scales{1};
    for (const double scale : {1.0 / 3, 0.5, 2.0 / 3, 0.75, 4.0 / 3, 1.5, 2.0, 3.0})
        if (tempo * scale > 30 && tempo * scale < 260 && unwritable(scale) <= most)
            scales.push_back(scale);
    return scales;
}

std::span<const TimeSignature> commonMetres()
{
    static constexpr std::array<TimeSignature, 7> metres{{{4, 4}, {3, 4}, {2, 4}, {6, 8}, {3, 8}, {9, 8}, {12, 8}}};
    return metres;
}

std::vector<Barring> plausibleBarrings(std::span<const Moment> moments, std::span<const double> scales,
                                       std::span<const TimeSignature> metres)
{
    std::vector<Barring> barrings;
    for (const double scale : scales) {
        for (const TimeSignature metre : metres) {
            Barring barring{scale, metre};
            std::vector<int> notes(std::size_t(barring.barTicks()));
            for (const Moment& moment : moments)
                ++notes[std::size_t(ticks::within(barring.written(moment), barring.barTicks()))];
            for (const int most = std::ranges::max(notes); barring.phase < barring.barTicks(); ++barring.phase)
                if (notes[std::size_t(barring.phase)] > 0.55 * most)
                    barrings.push_back(barring);
        }
    }
    return barrings;
}

std::vector<float> describeBarrings(const MomentSpan& passage, std::span<const Barring> barrings)
{
    BarringDescriber describer(passage);
    for (const Barring& barring : barrings)
        describer.describe(barring);
    return std::move(describer.features);
}

} // namespace pollex
