#pragma once

#include "ui/document/document.h"

#include <QUndoCommand>

#include <map>
#include <utility>

// The undo steps of a document. Most swap what they hold with what the document has, so undo and redo are one.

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
        const bool otherResults = newNotes || content.handSize != m_other.handSize;
        if (otherResults)
            m_document.forgetResults();
        if (otherResults || content.pins != m_other.pins || content.kept != m_other.kept ||
            content.references != m_other.references)
            m_document.estimate();
        if (newNotes)
            emit m_document.notesChanged();
        else if (otherResults)
            emit m_document.analysisChanged();
        emit m_document.contentChanged();
    }

protected:
    Document& m_document;

private:
    Content m_other;
};

/// The suggestions of a version stand as those of a project that has just been opened.
class Document::SwapVersion final : public SwapContent {
public:
    SwapVersion(Document& document, const QString& name, const Content& content)
        : SwapContent(document, name, content),
          m_policy(document.m_settings.model, content.handSize, document.m_undoStack.index() + 1)
    {
    }

    void redo() override
    {
        std::swap(m_document.m_keptPolicy, m_policy);
        SwapContent::redo();
        m_document.forgetResults();
        m_document.estimate();
        emit m_document.analysisChanged();
    }

private:
    KeptPolicy m_policy;
};

/// A version that is chosen for comparing stays so under its new name.
class Document::RenameVersion final : public SwapContent {
public:
    using SwapContent::SwapContent;

    void redo() override
    {
        const Content& content = m_document.m_content;
        std::optional<std::string>& beside = m_document.m_settings.view.beside;
        const bool isCompared = !content.versions.empty() && beside == content.versions[content.version].name;
        SwapContent::redo();
        if (isCompared && !content.versions.empty())
            beside = content.versions[content.version].name;
    }
};

/// The takes are aligned again, since the notes have other times.
class Document::SwapScore final : public SwapContent {
public:
    SwapScore(Document& document, Content content, std::shared_ptr<const SourceDocument> source)
        : SwapContent(document, tr("Update from Score"), std::move(content)), m_owner(document),
          m_source(std::move(source))
    {
    }

    void redo() override
    {
        m_owner.m_selection.clear();
        std::swap(m_owner.m_source, m_source);
        SwapContent::redo();
        m_owner.m_takes.alignAgain();
    }

private:
    Document& m_owner;
    std::shared_ptr<const SourceDocument> m_source;
};

/// Takes are only ever added at the end, so its place stays true.
class Document::DeleteTake final : public QUndoCommand {
public:
    DeleteTake(Takes& takes, std::size_t place)
        : QUndoCommand(tr("Delete Take")), m_takes(takes), m_place(place), m_take(takes.all().at(place))
    {
    }

    void undo() override { m_takes.insert(m_place, m_take); }
    void redo() override { m_takes.remove(m_place); }

private:
    Takes& m_takes;
    std::size_t m_place;
    PracticeTake m_take;
};

} // namespace pollex
