#pragma once

#include "core/live/take.h"

#include <QObject>

namespace pollex {

class Document;

/// Where the music is and what moves it: the mode, the cursor, the loop and the hands that are heard. Playback,
/// recording and following change it and every view observes it, so that none of them knows of another.
class Transport : public QObject {
    Q_OBJECT

public:
    /// Listening interrupts following, and a take ends both.
    enum class Mode : std::uint8_t { Editing, Following, Playing, Recording };

    /// What the player at the keyboard is shown while following.
    struct Guidance {
        std::vector<std::size_t> awaited;
        std::vector<std::size_t> missing; ///< Those of them that have not been struck.
        std::vector<int> pressedKeys;
        std::vector<int> wrongKeys; ///< Among those.
        bool unsure = false;

        bool operator==(const Guidance&) const = default;
    };

    explicit Transport(Document& document, QObject* parent = nullptr);

    [[nodiscard]] Mode mode() const;
    [[nodiscard]] bool isRecording() const { return m_take != nullptr; }
    /// Also while listening interrupts it.
    [[nodiscard]] bool isFollowing() const { return m_following; }
    void setPlaying(bool playing);
    void setFollowing(bool following);
    /// Both must live until `endTake`.
    void beginTake(const Take& take, const Fingering& fingering);
    void endTake();
    /// Null unless recording.
    [[nodiscard]] const Take* take() const { return m_take; }

    // What the views show: the take, or else the document.
    [[nodiscard]] const Piece& piece() const;
    [[nodiscard]] const Fingering& fingering() const;
    /// The notes of that piece that are being played.
    [[nodiscard]] const std::vector<std::size_t>& notesDown() const { return m_down; }

    /// Nothing where the selection says where the music is.
    [[nodiscard]] std::optional<double> cursor() const { return m_cursor; }
    /// For the user's jump, which playback follows.
    void seek(double time);
    /// For whatever plays.
    void advance(double time, std::vector<std::size_t> notesDown);

    [[nodiscard]] const Guidance& guidance() const { return m_guidance; }
    void setGuidance(Guidance guidance);

    [[nodiscard]] std::optional<TimeSpan> loop() const { return m_loop; }
    void setLoop(std::optional<TimeSpan> loop);
    /// From the first of several notes to the end of the last; for fewer, the whole piece.
    void loopOver(std::span<const std::size_t> notes);

    /// From the bar line before these notes to the one after them.
    void loopOverBars(IndexRange notes);

    /// Those that are heard, and followed.
    [[nodiscard]] PerHand<bool> hands() const { return m_hands; }
    void setHands(PerHand<bool> hands);

signals:
    void modeChanged();
    void cursorMoved();
    void sought(double time);
    void guidanceChanged();
    void loopChanged();
    void handsChanged();

private:
    void switchTo(bool playing, bool following);
    void forgetCursor();

    Document& m_document;
    bool m_playing = false;
    bool m_following = false;
    const Take* m_take = nullptr;
    const Fingering* m_takeFingering = nullptr;
    std::vector<std::size_t> m_down;
    std::optional<double> m_cursor;
    Guidance m_guidance;
    std::optional<TimeSpan> m_loop;
    PerHand<bool> m_hands{true, true};
};

} // namespace pollex
