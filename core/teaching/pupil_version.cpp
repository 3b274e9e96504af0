#include "core/teaching/pupil_version.h"

#include "core/analysis/review.h"
#include "core/teaching/stretches.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace pollex {
namespace {

const std::string& pupilOf(const Score& score, std::size_t version)
{
    return version == score.version ? score.pupil : score.versions[version].pupil;
}

std::set<std::size_t> strainedNotes(const Score& score, HandSize size)
{
    std::set<std::size_t> notes;
    for (const Finding& finding : review(score.piece, score.fingering, size).findings)
        notes.insert({finding.note, finding.earlier});
    for (const Stretch& stretch : findStretches(score.piece.notes, score.fingering, size))
        notes.insert({stretch.note, stretch.other});
    return notes;
}

std::size_t teachersVersion(const Score& score)
{
    for (std::size_t place = 0; place < score.versions.size() && !score.pupil.empty(); ++place)
        if (pupilOf(score, place).empty())
            return place;
    return score.version;
}

} // namespace

bool choosePupilsVersion(Score& score, const std::string& pupil, HandSize size, int lastId)
{
    for (std::size_t step = 0; step < score.versions.size(); ++step) {
        if (const std::size_t place = (score.version + step) % score.versions.size(); pupilOf(score, place) == pupil) {
            score.chooseVersion(place);
            return false;
        }
    }
    score.chooseVersion(teachersVersion(score));
    Version made = score.presentVersion();
    made.name = made.pupil = pupil;
    for (int number = 2; std::ranges::count(score.versions, made.name, &Version::name) > 0; ++number)
        made.name = fmt::format("{} {}", pupil, number);
    made.fingering = score.pins();
    made.suggested.clear();
    made.handSize = size;
    made.id = std::max(lastId, std::ranges::max(score.versions, {}, &Version::id).id) + 1;
    score.versions.push_back(std::move(made));
    score.chooseVersion(score.versions.size() - 1);
    return true;
}

std::vector<std::size_t> pinsOutOfReach(const Score& score)
{
    const std::size_t place = teachersVersion(score);
    const HandSize teacher = place == score.version ? HandSize() : score.versions[place].handSize;
    std::vector<std::size_t> notes;
    std::ranges::set_difference(strainedNotes(score, score.settings.handSize), strainedNotes(score, teacher),
                                std::back_inserter(notes));
    std::erase_if(notes, [pins = score.pins()](std::size_t note) { return !pins[note]; });
    return notes;
}

} // namespace pollex
