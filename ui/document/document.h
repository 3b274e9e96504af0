#pragma once

#include "ui/document/content.h"
#include "ui/document/estimation.h"
#include "ui/document/kept_policy.h"
#include "ui/document/selection.h"
#include "ui/document/takes.h"
#include "ui/settings/project_choices.h"

#include <QUndoStack>

namespace pollex {

/// The open piece: its content with the undo stack, its settings and takes, the selection, and what the models say
/// about it.
class Document : public QObject {
    Q_OBJECT

public:
    /// Below this probability a suggestion is doubtful.
    static constexpr float doubtBelow = 0.5F;

    struct PinChange {
        std::size_t note = 0;
        Pin pin; ///< Empty to unpin.
    };

    /// Where a document comes from.
    struct Origin {
        QString name;
        QString sourceFile;  ///< What was opened, if it is a file and no project.
        QString projectFile; ///< Where Save writes.
        bool unsaved = false;
        QString projectDigest;   ///< Of that file as it was opened or saved, to notice when something else changes it.
        QString practiceJournal; ///< Holds a take that is being played, and is not yet among the content.
    };

    /// Gives the document as it was when asked for, with a complete working fingering. Any thread may call it.
    using Snapshot = std::function<Score(std::stop_token)>;

    /// What the one fingering of a project is called until it is given a name.
    [[nodiscard]] static QString firstVersionName() { return tr("Mine"); }

    explicit Document(ModelShelf& shelf, QObject* parent = nullptr);
    ~Document() override;

    /// Replaces everything, and forgets the undo history.
    void reset(Score score, Origin origin);

    [[nodiscard]] const Content& content() const { return m_content; }
    [[nodiscard]] const Piece& piece() const { return *m_content.piece; }
    [[nodiscard]] const std::vector<Note>& notes() const { return m_content.notes(); }
    [[nodiscard]] const ProjectChoices& settings() const { return m_settings; }
    [[nodiscard]] HandSize handSize() const { return m_content.handSize; }
    [[nodiscard]] NoteNames names() const { return m_names; }
    [[nodiscard]] const Takes& takes() const { return m_takes; }
    [[nodiscard]] const Origin& origin() const { return m_origin; }
    /// The piece's own or, where it has none, from the name of its file.
    [[nodiscard]] QString title() const;
    [[nodiscard]] bool hasSourceDocument() const { return m_source != nullptr; }
    [[nodiscard]] bool isFromPig() const { return !m_pigLayout.ids.empty(); }
    [[nodiscard]] ModelShelf& shelf() const { return m_shelf; }
    [[nodiscard]] Selection& selection() { return m_selection; }
    [[nodiscard]] const Selection& selection() const { return m_selection; }
    [[nodiscard]] QUndoStack& undoStack() { return m_undoStack; }

    /// It has an entry for each note, which is empty until a suggestion comes.
    [[nodiscard]] const Fingering& working() const { return m_working; }
    [[nodiscard]] const Analysis& analysis() const { return m_analysis; }
    [[nodiscard]] bool isDoubtful(std::size_t note) const;
    [[nodiscard]] bool isEstimating() const { return m_estimation.isBusy(); }
    [[nodiscard]] Snapshot snapshot() const;
    /// At once, with the pins as its only fingers.
    [[nodiscard]] Score withoutSuggestions() const;

    [[nodiscard]] bool isModified() const
    {
        return m_origin.unsaved || !m_origin.practiceJournal.isEmpty() || !m_undoStack.isClean();
    }
    void markSaved(const QString& projectFile, const QString& digest);
    void setPracticeJournal(const QString& path);

    // Each of these is one undo step called `name`, unless it changes nothing.
    void changePins(const QString& name, const std::vector<PinChange>& changes);
    void changeContent(const QString& name, Content content);

    /// `change` gets the document as a score with at least one version, and may choose another, add or remove some.
    void changeVersions(const QString& name, const std::function<void(Score&)>& change);
    /// Takes the notes, the source and the versions of a score that `updateFromScore` has made of this one.
    void update(Score score);
    void renameVersion(const QString& name);
    void deleteTake(const PracticeTake& take);
    /// Lets the model replace the suggestions that a project was saved with.
    void refreshSuggestions();

    // These are no undo steps.
    void setSettings(ProjectChoices settings);
    /// They are the user's, and stay from piece to piece.
    void setNames(NoteNames names);
    void addTake(Piece take);
    void setKeyRange(KeyRange range) { m_takes.setKeyRange(range); }

    /// Until the next edit or `resumeEstimating`, notes without a finger stay so.
    void cancelEstimating() { m_estimation.cancel(); }
    void resumeEstimating() { estimate(); }

signals:
    void wasReset();
    /// The last moment at which the indices of notes mean what they meant.
    void notesAboutToChange();
    void notesChanged();
    void contentChanged();
    void settingsChanged();
    void namesChanged();
    void modifiedChanged();

    /// `changed` are the suggestions that an edit has moved.
    void workingChanged(const std::vector<std::size_t>& changed);
    void analysisChanged();
    void estimatingChanged(bool estimating);
    void estimationProgressed(double share);
    void estimationFailed(const QString& reason);

private:
    class SwapFingers;
    class SwapContent;
    class SwapVersion;
    class SwapScore;
    class RenameVersion;
    class DeleteTake;

    void estimate(std::optional<std::size_t> edited = {});
    [[nodiscard]] Fingering fixed() const { return m_keptPolicy.fixed(m_content, m_settings.model); }
    void markUnsaved();
    void forgetResults();
    void takeSuggestions(const Fingering& working, bool whole);
    void takeAnalysis(const Analysis& analysis);

    ModelShelf& m_shelf;
    Content m_content;
    ProjectChoices m_settings;
    NoteNames m_names;
    KeptPolicy m_keptPolicy;
    Origin m_origin;
    PigLayout m_pigLayout;
    std::shared_ptr<const SourceDocument> m_source;
    std::shared_ptr<const std::vector<Fingering>> m_visibleReferences;
    Fingering m_working;
    bool m_workingIsCurrent = true;
    Analysis m_analysis;
    Takes m_takes;
    Selection m_selection;
    QUndoStack m_undoStack;
    Estimation m_estimation;
};

} // namespace pollex
