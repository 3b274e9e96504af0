#include "ui/roll/scene.h"

#include "core/music/chords.h"
#include "ui/document/document.h"

#include <bit>
#include <utility>

namespace pollex {

RollContent RollContent::of(const Document& document, const Extent& extent)
{
    const Analysis& analysis = document.analysis();
    const Content& content = document.content();
    const ProjectChoices& settings = document.settings();
    return {&document.piece(),
            extent,
            document.working(),
            content.pins,
            analysis.estimate,
            analysis.compared,
            analysis.probabilities,
            content.references,
            analysis.findings,
            content.comments,
            ModelShelf::titleOf(settings.model),
            settings.compared.empty() ? QString() : ModelShelf::titleOf(settings.compared),
            analysis.pedalled,
            document.takes().trips(),
            document.names()};
}

Scene::Scene(const RollContent& rollContent, const RollState& rollState, const RollOptions& rollOptions,
             const Geometry& rollGeometry, const Theme& rollTheme, std::optional<TimeSpan> window)
    : content(rollContent), state(rollState), options(rollOptions), geometry(rollGeometry), theme(rollTheme),
      m_window(window.value_or(
          TimeSpan{geometry.timeAt(geometry.body().left() - 30), geometry.timeAt(geometry.body().right() + 30)}))
{
    constexpr double rounding = 1e-6;
    constexpr std::size_t mostNotes = 8000;
    const auto firstFrom = [&](double time) {
        return static_cast<std::size_t>(std::ranges::lower_bound(notes(), time - rounding, {}, &Note::onset) -
                                        notes().begin());
    };
    const std::size_t last = firstFrom(m_window.end);
    // Strides are powers of two from note 0, so that the same notes stay in the picture while it scrolls.
    const std::size_t stride = std::bit_ceil((last - firstFrom(m_window.start)) / mostNotes + 1);
    PerHand<double> latest{-1, -1};
    PerHand<double> chords;
    for (std::size_t n = firstFrom(m_window.start - content.extent.longestNote) / stride * stride; n < last;
         n += stride) {
        const Note& note = notes()[n];
        if (!options.hands[note.hand] || (note.isLeftOut() && !options.showsLeftOut) ||
            (note.onset < m_window.start - rounding && note.offset <= m_window.start + rounding))
            continue;
        visible.push_back(n);
        chords[note.hand] += note.onset - std::exchange(latest[note.hand], note.onset) > chordWindow ? 1 : 0;
    }
    // By the piece's own pace too, or digits would come and go while scrolling.
    const double byPace = 1.25 * content.extent.usualGap * geometry.pixelsPerSecond();
    spacing = std::min(byPace, 1.5 * geometry.body().width() / std::max({chords.right, chords.left, 1.0}));
}

} // namespace pollex
