#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "core/formats/formats.h"
#include "core/live/score_follower.h"

#include <fmt/format.h>

namespace pollex::cli {
namespace {

class Follow final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "follow"; }
    [[nodiscard]] std::string summary() const override { return "Place each played note in a score"; }

    std::vector<Option> options() override
    {
        return {
            {"SCORE", &m_score, "The piece", true},
            {"PLAYED", &m_played, "A performance of it, or some practice", true},
            {"--whole", &m_whole, "With hindsight; by default each note is placed from the past alone"},
        };
    }

    Status run() override
    {
        const Piece piece = read(m_score);
        const std::vector<Note> played = read(m_played).notes;
        if (piece.notes.empty())
            throw Error(fmt::format("{}: there are no notes to follow", m_score.string()));
        if (piece.bars.empty())
            printWarning(fmt::format("{}: it has no bars, so every bar is given as 0; the time column has the place",
                                     m_score.string()));

        std::vector<Placement> placements = m_whole ? ScoreFollower::align(piece, played) : std::vector<Placement>();
        for (ScoreFollower follower(piece); placements.size() < played.size();)
            placements.push_back(
                follower.press(played[placements.size()].onset, played[placements.size()].key()).value());

        const KeyShift shift = placements.empty() ? KeyShift() : placements[placements.size() / 2].shift;
        if (shift != KeyShift() &&
            2 * std::ranges::count(placements, shift, &Placement::shift) > std::ssize(placements))
            printWarning(fmt::format("{}: {}", m_played.string(), describe(shift)));

        constexpr std::array roles{"written", "wrong", "ornament", "stray", "extra"};
        std::string text = "onset\tkey\tbar\trole\ttime\tconfidence\n";
        for (std::size_t n = 0; n < played.size(); ++n)
            text += fmt::format("{:.6f}\t{}\t{}\t{}\t{:.3f}\t{:.2f}\n", played[n].onset, played[n].key(),
                                barOf(placements[n], piece), roles[static_cast<std::size_t>(placements[n].role)],
                                piece.notes[placements[n].note].onset, placements[n].confidence);
        printResult(text);
        return Status::Done;
    }

private:
    static Piece read(const std::filesystem::path& file)
    {
        Score score = loadScore(file);
        for (const std::string& warning : score.warnings)
            printWarning(fmt::format("{}: {}", file.string(), warning));
        return std::move(score.piece);
    }

    std::filesystem::path m_score;
    std::filesystem::path m_played;
    bool m_whole = false;
};

} // namespace

std::unique_ptr<Command> followCommand()
{
    return std::make_unique<Follow>();
}

} // namespace pollex::cli
