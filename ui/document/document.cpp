#include "ui/document/document.h"

#include "ui/document/stored.h"

#include <QUndoCommand>

#include <utility>

namespace pollex {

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

class Document::SwapContent final : public QUndoCommand {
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
            content.references != m_other.references)
            m_document.estimate();
        if (newNotes)
            emit m_document.notesChanged();
        emit m_document.contentChanged();
    }

private:
    Document& m_document;
    Content m_other;
};

Document::Document(ModelShelf& shelf, QObject* parent) : QObject(parent), m_shelf(shelf), m_estimation(shelf)
{
    connect(&m_undoStack, &QUndoStack::cleanChanged, this, &Document::modifiedChanged);
    connect(&m_estimation, &Estimation::suggested, this, &Document::takeSuggestions);
    connect(&m_estimation, &Estimation::analysed, this, &Document::takeAnalysis);
    connect(&m_estimation, &Estimation::busyChanged, this, &Document::estimatingChanged);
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
    Fingering pins = score.pins();
    for (std::size_t note = 0; note < pins.size(); ++note)
        score.fingering[note] = pins[note] ? Touch() : score.fingering[note];
    m_content = {std::make_shared<const Piece>(std::move(score.piece)),
                 std::move(pins),
                 std::move(score.fingering),
                 std::move(score.references),
                 std::move(score.comments),
                 std::move(score.digits)};
    m_content.digits.resize(notes().size());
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

bool Document::isDoubtful(std::size_t note) const
{
    return !m_content.pins[note] && m_working[note] && !m_analysis.probabilities.empty() &&
           m_analysis.probabilities[note][indexOf(m_working[note].finger())] < doubtBelow;
}

Document::Snapshot Document::snapshot() const
{
    return [content = m_content, settings = m_settings, layout = m_pigLayout, source = m_source, &shelf = m_shelf,
            working = m_workingIsCurrent ? m_working : fixed()](std::stop_token stop) {
        Score score{.references = content.references,
                    .comments = content.comments,
                    .settings = settings,
                    .pigLayout = layout,
                    .source = source,
                    .digits = content.digits};
        score.piece = *content.piece;
        Fingering complete = working;
        if (countMarked(complete) < complete.size())
            complete = suggest(shelf.model(settings.model), score.piece, complete, settings.handSize, stop);
        score.setWorking(std::move(complete), content.pins);
        return score;
    };
}

Score Document::withoutSuggestions() const
{
    Score score{.comments = m_content.comments, .source = m_source, .digits = m_content.digits};
    score.piece = piece();
    score.fingering = m_content.pins;
    return score;
}

void Document::markSaved(const QString& projectFile, const QString& digest)
{
    m_origin.projectDigest = digest;
    m_origin.unsaved = false;
    m_origin.projectFile = projectFile;
    m_undoStack.setClean();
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
    if (otherModels || stored::viewDensity.in(before) != stored::viewDensity.in(m_settings)) {
        estimate();
        emit analysisChanged();
    }
    if (otherModels || stored::changesHandout(before, m_settings)) {
        m_origin.unsaved = m_origin.unsaved || !m_origin.projectFile.isEmpty();
        emit modifiedChanged();
    }
    emit settingsChanged();
}

void Document::forgetResults()
{
    m_working = fixed();
    m_analysis = {};
}

void Document::estimate(std::optional<std::size_t> edited)
{
    m_workingIsCurrent = false;
    if (!edited)
        m_visibleReferences = std::make_shared<const std::vector<Fingering>>(m_content.visibleReferences());
    m_estimation.request({m_content.piece, m_content.pins, fixed(), m_visibleReferences, m_settings.model,
                          m_settings.compared, m_settings.handSize, edited, edited ? m_working : Fingering(), stored::viewDensity.in(m_settings)});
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
    if (analysis.keptAgainstModel == 0 && m_undoStack.count() == 0)
        m_keptPolicy.modelAgrees(m_settings);
    emit analysisChanged();
}

} // namespace pollex
