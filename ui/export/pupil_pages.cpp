#include "ui/export/pupil_pages.h"

#include "core/library.h"
#include "core/teaching/pupil_version.h"
#include "ui/document/model_shelf.h"
#include "ui/document/qt_text.h"

#include <QObject>
#include <QPainter>

namespace pollex {
namespace {

class JoinedPages final : public Printout {
public:
    explicit JoinedPages(const PrintChoices& choices) : Printout(choices) {}

    void append(const std::shared_ptr<const Printout>& part)
    {
        for (std::size_t page = 0; page < part->pageCount(); ++page)
            m_pages.emplace_back(part, page);
        warn(part->warning());
    }

    void warn(const QString& warning)
    {
        if (!warning.isEmpty() && !m_warnings.contains(warning))
            m_warnings << warning;
    }

    [[nodiscard]] std::size_t pageCount() const override { return m_pages.size(); }
    [[nodiscard]] QSizeF pageSize(std::size_t page) const override
    {
        return m_pages[page].first->pageSize(m_pages[page].second);
    }
    void paintPage(QPainter& painter, std::size_t page) const override
    {
        painter.save();
        m_pages[page].first->paintPage(painter, m_pages[page].second);
        painter.restore();
    }
    [[nodiscard]] QString warning() const override { return m_warnings.join("; "); }

private:
    std::vector<std::pair<std::shared_ptr<const Printout>, std::size_t>> m_pages;
    QStringList m_warnings;
};

} // namespace

std::unique_ptr<Printout> makePrintoutFor(std::span<const PupilProfile> pupils, Score score,
                                          const PrintOptions& options, ModelShelf& shelf, std::stop_token stop)
{
    auto joined = std::make_unique<JoinedPages>(options.choices);
    const ProjectChoices project = ProjectChoices::from(score.settings);
    score.versions.resize(std::max<std::size_t>(score.versions.size(), 1));
    for (const PupilProfile& pupil : pupils) {
        Score own = score;
        const bool isNew = choosePupilsVersion(own, pupil.name, pupil.handSize);
        const std::vector<Pin> pins = own.pins();
        own.setWorking(suggest(shelf.model(own.settings.model), own.piece, own.fingering, own.settings.handSize, stop),
                       pins);
        if (const std::size_t count = pinsOutOfReach(own).size(); count > 0)
            joined->warn(QObject::tr("pins out of %1's reach: %L2").arg(toQt(pupil.name)).arg(count));
        PrintOptions theirs = options;
        theirs.choices = options.choices.readAs(pupil.print);
        if (!isNew)
            theirs.choices = project.forPupil(pupil.name, theirs.choices);
        joined->append(makePrintout(std::move(own), theirs, shelf, stop));
    }
    return joined;
}

} // namespace pollex
