#include "ui/document/document.h"

#include "core/formats/formats.h"
#include "ui/document/commands.h"
#include "ui/document/qt_text.h"

#include <QUndoCommand>

#include <QFileInfo>
#include <utility>

namespace pollex {

namespace {

Content takeContent(Score& score)
{
    Fingering pins = score.pins();
    for (std::size_t note = 0; note < pins.size(); ++note)
        score.fingering[note] = pins[note] ? Touch() : score.fingering[note];
    score.digits.resize(pins.size());
    return {std::make_shared<const Piece>(std::move(score.piece)),
            std::move(pins),
            std::move(score.fingering),
            std::move(score.references),
            std::move(score.comments),
            std::move(score.digits),
            std::move(score.versions),
            score.version,
            score.settings.handSize,
            std::move(score.pupil)};
}

/// With the pins as its only fingers.
Score scoreOf(const Content& content, const ProjectChoices& settings)
{
    Score score{.references = content.references,
                .comments = content.comments,
                .settings = settings.stored(content.handSize),
                .digits = content.digits,
                .versions = content.versions,
                .version = content.version,
                .pupil = content.pupil};
    score.piece = *content.piece;
    score.fingering = content.pins;
    return score;
}

} // namespace

Document::Document(ModelShelf& shelf, QObject* parent) : QObject(parent), m_shelf(shelf), m_estimation(shelf)
{
    connect(&m_undoStack, &QUndoStack::cleanChanged, this, &Document::modifiedChanged);
    connect(&m_estimation, &Estimation::suggested, this, &Document::takeSuggestions);
    connect(this, &Document::contentChanged, &m_takes,
            [this] { m_takes.setVersions(m_content.versions, m_content.version); });
    connect(&m_estimation, &Estimation::analysed, this, &Document::takeAnalysis);
    connect(&m_estimation, &Estimation::busyChanged, this, &Document::estimatingChanged);
    connect(&m_estimation, &Estimation::progressed, this, &Document::estimationProgressed);
    connect(&m_estimation, &Estimation::failed, this, &Document::estimationFailed);
}

Document::~Document()
{
    m_undoStack.disconnect(); // It would report becoming clean while it is destroyed.
}

void Document::reset(Score score, Origin origin)
{
    emit notesAboutToChange();
    m_selection.clear();
    score.claimTakes();
    m_content = takeContent(score);
    m_settings = ProjectChoices::from(score.settings);
    m_keptPolicy = KeptPolicy(m_settings.model, handSize());
    m_takes.reset(m_content.piece, std::move(score.takes), std::move(score.alignments), std::move(score.owners));
    m_pigLayout = std::move(score.pigLayout);
    m_source = std::move(score.source);
    m_origin = std::move(origin);
    forgetResults();
    m_undoStack.clear();
    estimate();
    emit notesChanged();
    emit contentChanged();
    emit settingsChanged();
    emit modifiedChanged();
    emit wasReset();
}

QString Document::title() const
{
    return toQt(piece().title.empty() ? titleFromName(m_origin.name.toStdString()) : piece().title);
}

bool Document::isDoubtful(std::size_t note) const
{
    return !m_content.pins[note] && m_working[note] && !m_analysis.probabilities.empty() &&
           m_analysis.probabilities[note][indexOf(m_working[note].finger())] < doubtBelow;
}

Document::Snapshot Document::snapshot() const
{
    return [content = m_content, settings = m_settings, layout = m_pigLayout, source = m_source, &shelf = m_shelf,
            takes = m_takes.all(), alignments = m_takes.alignments(), owners = m_takes.owners(),
            working = m_workingIsCurrent ? m_working : fixed()](std::stop_token stop) {
        Score score = scoreOf(content, settings);
        score.pigLayout = layout;
        score.source = source;
        score.takes = takes;
        score.alignments = alignments;
        score.owners = owners;
        Fingering complete = working;
        const auto leftOut = static_cast<std::size_t>(std::ranges::count_if(content.notes(), &Note::isLeftOut));
        if (countMarked(complete) + leftOut < complete.size())
            complete = suggest(shelf.model(settings.model), score.piece, complete, content.handSize, stop);
        score.setWorking(std::move(complete), content.pins);
        return score;
    };
}

Score Document::withoutSuggestions() const
{
    Score score = scoreOf(m_content, m_settings);
    score.source = m_source;
    return score;
}

void Document::markSaved(const QString& projectFile, const QString& digest)
{
    m_origin.projectDigest = digest;
    m_origin.unsaved = false;
    m_origin.projectFile = projectFile;
    m_origin.name = QFileInfo(projectFile).completeBaseName();
    m_undoStack.setClean();
    emit modifiedChanged();
}

void Document::setPracticeJournal(const QString& path)
{
    m_origin.practiceJournal = path;
    emit modifiedChanged();
}

void Document::changePins(const QString& name, const std::vector<PinChange>& changes)
{

    std::map<std::size_t, SwapFingers::Fingers> fingers;
    std::vector<std::size_t> edited;
    for (const auto& [note, pin] : changes) {
        if (pin != m_content.pins[note]) {
            fingers[note] = {pin, {}};
            edited.push_back(note);
        }
    }
    for (const std::size_t note : edited)
        if (fingers[note].pin != m_working[note])
            for (const std::size_t near : KeptPolicy::makingWayFor(note, m_content))
                fingers.try_emplace(near, SwapFingers::Fingers{m_content.pins[near], {}});
    if (!edited.empty())
        m_undoStack.push(new SwapFingers(*this, name, std::move(fingers), std::move(edited)));
}

void Document::changeContent(const QString& name, Content content)
{
    if (content != m_content)
        m_undoStack.push(new SwapContent(*this, name, std::move(content)));
}

void Document::changeVersions(const QString& name, const std::function<void(Score&)>& change)
{
    Score score = scoreOf(m_content, m_settings);
    score.setWorking(m_workingIsCurrent ? m_working : fixed(), m_content.pins);
    if (score.versions.empty())
        score.versions = {{firstVersionName().toStdString()}};
    change(score);
    Content content = takeContent(score);
    if (*content.piece == piece()) // So it needs no new engraving.
        content.piece = m_content.piece;
    m_undoStack.push(new SwapVersion(*this, name, content));
}

void Document::update(Score score)
{
    m_undoStack.push(new SwapScore(*this, takeContent(score), score.source));
}

void Document::renameVersion(const QString& name)
{
    Content content = m_content;
    content.versions.resize(std::max<std::size_t>(content.versions.size(), 1));
    content.versions[content.version].name = name.toStdString();
    m_undoStack.push(new RenameVersion(*this, tr("Rename Version"), std::move(content)));
}

void Document::deleteTake(const PracticeTake& take)
{
    const auto place = static_cast<std::size_t>(std::ranges::find(m_takes.all(), take) - m_takes.all().begin());
    m_undoStack.push(new DeleteTake(m_takes, place));
}

void Document::addTake(Piece take)
{
    m_takes.insert(m_takes.all().size(), std::make_shared<const Piece>(Piece{.title = std::move(take.title),
                                                                             .notes = std::move(take.notes),
                                                                             .pedal = std::move(take.pedal)}));
    markUnsaved();
}

void Document::markUnsaved()
{
    m_origin.unsaved = true;
    emit modifiedChanged();
}

void Document::refreshSuggestions()
{
    if (!m_keptPolicy.stand(m_content, m_settings.model))
        return;
    Content content = m_content;
    std::ranges::fill(content.kept, Touch());
    changeContent(tr("Refresh Suggestions"), std::move(content));
}

void Document::setSettings(ProjectChoices settings)
{
    if (settings == m_settings)
        return;
    const ProjectChoices before = std::exchange(m_settings, std::move(settings));
    const bool otherSuggestions = before.model != m_settings.model;
    if (otherSuggestions)
        forgetResults();
    if (before.compared != m_settings.compared) {
        m_analysis.compared.clear();
        m_analysis.comparedRates.reset();
    }
    const bool otherModels = otherSuggestions || before.compared != m_settings.compared;
    const bool otherDigits = before.view.density != m_settings.view.density;
    if (otherModels || otherDigits) {
        estimate();
        emit analysisChanged();
    }
    const bool otherPages = before.print != m_settings.print || before.pupils != m_settings.pupils;
    if ((otherModels || otherDigits || otherPages) && !m_origin.projectFile.isEmpty())
        markUnsaved();
    emit settingsChanged();
}

void Document::setNames(NoteNames names)
{
    if (std::exchange(m_names, names) == names)
        return;
    emit namesChanged();
    emit analysisChanged(); // Its sentences name pitches.
}

void Document::forgetResults()
{
    m_working = fixed();
    m_analysis = {};
    m_takes.setPiece(m_content.piece);
}

void Document::estimate(std::optional<std::size_t> edited)
{
    m_workingIsCurrent = false;
    if (!edited)
        m_visibleReferences = std::make_shared<const std::vector<Fingering>>(m_content.visibleReferences());
    m_estimation.request({m_content.piece, m_content.pins, fixed(), m_visibleReferences, m_settings.model,
                          m_settings.compared, handSize(), edited, edited ? m_working : Fingering(),
                          m_settings.view.density});
}

void Document::takeSuggestions(const Fingering& working, bool whole)
{
    std::vector<std::size_t> changed;
    for (std::size_t note = 0; note < working.size(); ++note)
        if (m_working[note] && !m_working[note].strikesLike(working[note]))
            changed.push_back(note);
    m_working = working;
    m_workingIsCurrent = whole;
    if (whole)
        m_takes.setFingering(working, handSize());
    emit workingChanged(changed);
}

void Document::takeAnalysis(const Analysis& analysis)
{
    m_analysis = analysis;
    if (analysis.keptAgainstModel == 0 && m_undoStack.count() == m_keptPolicy.stepsAtOpening())
        m_keptPolicy.modelAgrees(m_content, m_settings.model);
    emit analysisChanged();
}

} // namespace pollex
