#include "ui/document/opening.h"

#include "core/formats/project.h"
#include "core/library.h"
#include "core/support/text.h"
#include "embedded/samples.h"

#include <QObject>

namespace pollex {
namespace {

std::array<std::pair<std::string_view, std::string_view>, 4> samples()
{
    return {{{"Bach: Invention No. 1", embedded::bach_invention},
             {"Mozart: Sonata K. 545", embedded::mozart_sonata},
             {"Chopin: Prelude Op. 28 No. 20", embedded::chopin_prelude},
             {"Petzold: Minuet in G", embedded::petzold_minuet}}};
}

} // namespace

Score openPiece(const std::filesystem::path& path, const ReadOptions& options)
{
    Score score = loadScore(path, options);
    if (score.isProject)
        return score;
    if (!score.namesHands) {
        loadSeparator().separate(score.piece.notes, score.fingering, HandSeparator::Form::Whole, options.stop);
        score.warnings.push_back(QObject::tr("the file names no hands, so they are estimated").toStdString());
    }
    if (countMarked(score.fingering) > 0)
        score.references.push_back({singleLine(path.stem().string()), score.fingering});
    for (const std::filesystem::path& sibling : siblingReferences(path)) {
        throwIfStopped(options.stop);
        try {
            score.references.push_back(loadReference(sibling, score.piece));
        } catch (const Error& error) {
            score.warnings.emplace_back(error.what());
        }
    }
    return score;
}

std::vector<std::string> sampleNames()
{
    std::vector<std::string> names;
    for (const auto& [name, file] : samples())
        names.emplace_back(name);
    return names;
}

Score openSample(std::string_view name)
{
    for (const auto& [known, file] : samples())
        if (known == name)
            return readProject(file);
    throw Error("there is no such sample");
}

} // namespace pollex
