#include "core/teaching/update.h"

#include "core/analysis/counterparts.h"

#include <fmt/core.h>

#include <algorithm>

namespace pollex {
namespace {

class Updater {
public:
    Updater(const Piece& before, const Score& changed, const std::stop_token& stop)
        : m_before(before), m_changed(changed), m_counterparts(findCounterparts(before, changed.piece, stop))
    {
        const auto found =
            before.notes.size() - std::size_t(std::ranges::count(m_counterparts, std::optional<std::size_t>()));
        if (3 * found < std::min(before.notes.size(), changed.piece.notes.size()))
            throw Error("too few of its notes are those of this piece");
    }

    /// `list` has an entry for each new note, and takes those of `old`, which may be empty.
    template <typename List>
    [[nodiscard]] List carry(const List& old, List list) const
    {
        for (std::size_t n = 0; n < old.size(); ++n)
            if (const std::optional<std::size_t> counterpart = m_counterparts[n])
                list[*counterpart] = old[n];
        return list;
    }

    [[nodiscard]] Version carry(const Version& old)
    {
        const std::string whose = old.name.empty() ? "" : old.name + ", ";
        Version version = old;
        Fingering pins = old.fingering;
        for (std::size_t n = 0; n < pins.size(); ++n) {
            pins[n] = !old.suggested.empty() && old.suggested[n] ? Touch() : pins[n];
            if (pins[n] && !m_counterparts[n])
                lost.push_back(fmt::format("{}{}: finger {} on {}", whose,
                                           describePlace(m_before, m_before.notes[n].beat()), pins[n].label(),
                                           m_before.notes[n].pitch.name()));
        }
        version.fingering = carry(pins, m_changed.fingering);
        version.suggested.clear();
        version.hands = carry(old.hands, m_changed.presentVersion().hands);
        version.digits = carry(old.digits, std::vector<DigitChoice>(version.hands.size()));
        version.leftOut.clear();
        for (const std::size_t n : old.leftOut)
            if (const std::optional<std::size_t> counterpart = m_counterparts[n])
                version.leftOut.push_back(*counterpart);
        std::ranges::sort(version.leftOut);
        version.comments.clear();
        for (const Comment& comment : old.comments) {
            if (const std::optional<Comment> moved = carry(comment))
                version.comments.push_back(*moved);
            else
                lost.push_back(fmt::format("{}{}: the comment “{}”", whose, describePlace(m_before, comment.span.start),
                                           comment.text));
        }
        std::ranges::stable_sort(version.comments, {}, [](const Comment& comment) { return comment.span.start; });
        return version;
    }

    std::vector<std::string> lost;

private:
    /// It goes to what is left of its notes.
    [[nodiscard]] std::optional<Comment> carry(const Comment& comment) const
    {
        constexpr double slack = 1e-4;
        std::optional<Comment> moved;
        for (std::size_t n = 0; n < m_before.notes.size(); ++n) {
            const Note& note = m_before.notes[n];
            const double end = comment.key ? comment.span.start : comment.span.end - 2 * slack;
            const std::optional<std::size_t> counterpart = m_counterparts[n];
            if (!counterpart || note.onset < comment.span.start - slack ||
                note.onset > std::max(end, comment.span.start) + slack ||
                note.key() != comment.key.value_or(note.key()))
                continue;
            const Note& now = m_changed.piece.notes[*counterpart];
            if (!moved)
                moved = {{now.onset, now.offset}, comment.key ? std::optional(now.key()) : std::nullopt, comment.text};
            moved->span = {std::min(moved->span.start, now.onset), std::max(moved->span.end, now.offset)};
        }
        return moved;
    }

    const Piece& m_before;
    const Score& m_changed;
    std::vector<std::optional<std::size_t>> m_counterparts;
};

std::vector<bool> fixedHandsOf(const Piece& piece)
{
    std::vector<bool> fixed;
    fixed.reserve(piece.notes.size());
    for (const Note& note : piece.notes)
        fixed.push_back(note.handFixed);
    return fixed;
}

} // namespace

ScoreUpdate updateFromScore(Score project, const Score& changed, const std::stop_token& stop)
{
    if (project.piece.bars.empty() || changed.piece.bars.empty())
        throw Error("both the project and the changed score need bars");
    Updater updater(project.piece, changed, stop);
    project.claimTakes();
    std::vector<Version> versions = project.versions;
    versions.resize(std::max<std::size_t>(versions.size(), 1));
    versions[project.version] = project.presentVersion();

    Score score = changed;
    score.isProject = true;
    score.settings = project.settings;
    score.takes = project.takes;
    score.owners = project.owners;
    score.alignments.clear();
    score.references.clear();
    const std::size_t notes = score.piece.notes.size();
    for (const Reference& reference : project.references)
        score.references.push_back(
            {reference.name, updater.carry(reference.fingering, Fingering(notes)), reference.visible});
    for (std::size_t n = 0;
         const bool isFixed : updater.carry(fixedHandsOf(project.piece), fixedHandsOf(changed.piece)))
        score.piece.notes[n++].handFixed = isFixed;

    // The changed score is one more version until the project's present one has taken its place.
    score.versions.clear();
    for (const Version& version : versions)
        score.versions.push_back(updater.carry(version));
    score.version = score.versions.size();
    score.versions.emplace_back();
    score.chooseVersion(project.version);
    score.versions.resize(project.versions.size());
    return {std::move(score), std::move(updater.lost)};
}

} // namespace pollex
