#include "ui/document/document.h"

#include "core/formats/formats.h"
#include "ui/document/qt_text.h"
#include "ui/document/stored.h"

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
            std::move(score.takes)};
}

/// With the pins as its only fingers.
Score scoreOf(const Content& content, const ProjectSettings& settings)
{
    Score score{.references = content.references,
                .comments = content.comments,
                .settings = settings,
                .digits = content.digits,
                .versions = content.versions,
                .version = content.version,
                .takes = content.takes};
    score.piece = *content.piece;
    score.fingering = content.pins;
    return score;
}

} // namespace

/// Holds only the notes that change, so that a long history stays small in a long piece.
class Document::SwapFingers final : public QUndoCommand {
public:
    struct Fingers {
        Pin pin;
        Touch kept;
    };

    SwapFingers(Document& document, const QString& name, std::map<std::size_t, Fingers> fingers,
                std::vector<std::size_t> edited)
        : QUndoCommand(name), m_document(document), m_fingers(std::move(fingers)), m_edited(std::move(edited))
    {
    }

    void undo() override
    {
        redo();
        m_document.m_selection.select(m_edited);
    }

    void redo() override
    {
        Content& content = m_document.m_content;
        for (auto& [note, fingers] : m_fingers) {
            std::swap(content.pins[note], fingers.pin);
            std::swap(content.kept[note], fingers.kept);
            if (content.pins[note])
                m_document.m_working[note] = content.pins[note];
        }
        m_document.estimate(m_edited.front());
        emit m_document.contentChanged();
    }

private:
    Document& m_document;
    std::map<std::size_t, Fingers> m_fingers;
    std::vector<std::size_t> m_edited;
};

class Document::SwapContent : public QUndoCommand {
public:
    SwapContent(Document& document, const QString& name, Content content)
        : QUndoCommand(name), m_document(document), m_other(std::move(content))
    {
    }

    void undo() override { redo(); }

    void redo() override
    {
        Content& content = m_document.m_content;
        const bool newNotes = content.piece != m_other.piece;
        if (newNotes)
            emit m_document.notesAboutToChange();
        if (content.notes().size() != m_other.notes().size())
            m_document.m_selection.clear();
        std::swap(content, m_other);
        if (newNotes)
            m_document.forgetResults();
        if (newNotes || content.pins != m_other.pins || content.kept != m_other.kept ||
            content.references != m_other.references || content.takes != m_other.takes)
            m_document.estimate();
        if (newNotes)
            emit m_document.notesChanged();
        emit m_document.contentChanged();
    }

protected:
    Document& m_document;

private:
    Content m_other;
};

/// A version brings its hand size, and its suggestions stand as those of a project that has just been opened.
class Document::SwapVersion final : public SwapContent {
public:
    SwapVersion(Document& document, const QString& name, Content content, const ProjectSettings& settings)
        : SwapContent(document, name, std::move(content)), m_size(settings.handSize),
          m_policy(settings, document.m_undoStack.index() + 1)
    {
    }

    void redo() override
    {
        std::swap(m_document.m_settings.handSize, m_size);
        std::swap(m_document.m_keptPolicy, m_policy);
        SwapContent::redo();
        m_document.forgetResults();
        m_document.estimate();
        emit m_document.analysisChanged();
        emit m_document.settingsChanged();
    }

private:
    HandSize m_size;
    KeptPolicy m_policy;
};

Document::Document(ModelShelf& shelf, QObject* parent) : QObject(parent), m_shelf(shelf), m_estimation(shelf)
{
    connect(&m_undoStack, &QUndoStack::cleanChanged, this, &Document::modifiedChanged);
    connect(&m_estimation, &Estimation::suggested, this, &Document::takeSuggestions);
    connect(&m_estimation, &Estimation::analysed, this, &Document::takeAnalysis);
    connect(&m_estimation, &Estimation::busyChanged, this, &Document::estimatingChanged);
    connect(&m_estimation, &Estimation::progressed, this, &Document::estimationProgressed);
    connect(&m_estimation, &Estimation::tripsFound, this, [this](const std::vector<Trip>& trips) {
        if (std::exchange(m_trips, trips) != trips)
            emit tripsChanged();
    });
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
    m_content = takeContent(score);
    m_settings = std::move(score.settings);
    m_keptPolicy = KeptPolicy(m_settings);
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
            working = m_workingIsCurrent ? m_working : fixed()](std::stop_token stop) {
        Score score = scoreOf(content, settings);
        score.pigLayout = layout;
        score.source = source;
        Fingering complete = working;
        if (countMarked(complete) < complete.size())
            complete = suggest(shelf.model(settings.model), score.piece, complete, settings.handSize, stop);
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
    m_undoStack.push(new SwapVersion(*this, name, std::move(content), score.settings));
}

void Document::refreshSuggestions()
{
    if (!m_keptPolicy.stand(m_settings))
        return;
    Content content = m_content;
    std::ranges::fill(content.kept, Touch());
    changeContent(tr("Refresh Suggestions"), std::move(content));
}

void Document::setSettings(ProjectSettings settings)
{
    if (settings == m_settings)
        return;
    const ProjectSettings before = std::exchange(m_settings, std::move(settings));
    const bool otherSuggestions = before.model != m_settings.model || before.handSize != m_settings.handSize;
    if (otherSuggestions)
        forgetResults();
    if (before.compared != m_settings.compared) {
        m_analysis.compared.clear();
        m_analysis.comparedRates.reset();
    }
    const bool otherModels = otherSuggestions || before.compared != m_settings.compared;
    const bool otherDigits = stored::viewDensity.in(before) != stored::viewDensity.in(m_settings);
    if (otherModels || otherDigits) {
        estimate();
        emit analysisChanged();
    }
    if (otherModels || otherDigits || stored::changesHandout(before, m_settings)) {
        m_origin.unsaved = m_origin.unsaved || !m_origin.projectFile.isEmpty();
        emit modifiedChanged();
    }
    emit settingsChanged();
}

void Document::forgetResults()
{
    m_working = fixed();
    m_analysis = {};
    m_trips.clear();
}

void Document::estimate(std::optional<std::size_t> edited)
{
    m_workingIsCurrent = false;
    if (!edited)
        m_visibleReferences = std::make_shared<const std::vector<Fingering>>(m_content.visibleReferences());
    m_estimation.request({m_content.piece, m_content.pins, fixed(), m_visibleReferences, m_settings.model,
                          m_settings.compared, m_settings.handSize, edited, edited ? m_working : Fingering(),
                          stored::viewDensity.in(m_settings), m_content.takes});
}

void Document::takeSuggestions(const Fingering& working, bool whole)
{
    std::vector<std::size_t> changed;
    for (std::size_t note = 0; note < working.size(); ++note)
        if (m_working[note] && !m_working[note].strikesLike(working[note]))
            changed.push_back(note);
    m_working = working;
    m_workingIsCurrent = whole;
    emit workingChanged(changed);
}

void Document::takeAnalysis(const Analysis& analysis)
{
    m_analysis = analysis;
    if (analysis.keptAgainstModel == 0 && m_undoStack.count() == m_keptPolicy.stepsAtOpening())
        m_keptPolicy.modelAgrees(m_settings);
    emit analysisChanged();
}

} // namespace pollex
