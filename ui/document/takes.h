#pragma once

#include "core/live/key_range.h"
#include "core/live/take_alignments.h"
#include "ui/document/latest_job.h"

namespace pollex {

/// The practice takes of a document, and where they trip. They are records and no edits, so they stand outside the
/// content that undo restores. Each is aligned with the notes once, in the background.
class Takes : public QObject {
    Q_OBJECT

public:
    explicit Takes(QObject* parent = nullptr);

    /// Oldest first.
    [[nodiscard]] const std::vector<PracticeTake>& all() const { return m_takes; }
    /// Those of the present version, which alone give trips.
    [[nodiscard]] std::vector<PracticeTake> shown() const;
    /// For each of those, while `knowsTrips`.
    [[nodiscard]] const std::vector<std::vector<Attempt>>& attempts() const { return m_attempts; }
    [[nodiscard]] const TakeOwners& owners() const { return m_owners; }
    [[nodiscard]] const TakeAlignments& alignments() const { return m_alignments; }
    [[nodiscard]] std::size_t countUnaligned() const { return unaligned().size(); }
    /// By note. They are found anew only once every take is aligned.
    [[nodiscard]] const std::vector<Trip>& trips() const { return m_trips; }
    /// Whether they are those of these takes and these notes.
    [[nodiscard]] bool knowsTrips() const { return m_knowsTrips; }
    [[nodiscard]] bool isBusy() const { return m_aligning.isBusy() || m_finding.isBusy(); }

    void reset(std::shared_ptr<const Piece> piece, std::vector<PracticeTake> takes, TakeAlignments alignments,
               TakeOwners owners);
    /// A new take belongs to the present version.
    void insert(std::size_t place, PracticeTake take);
    void remove(std::size_t place);
    /// There are no trips until the piece has a fingering.
    void setPiece(std::shared_ptr<const Piece> piece);
    void alignAgain();
    void setVersions(std::span<const Version> versions, std::size_t present);
    /// For the takes that are aligned from now on.
    void setKeyRange(KeyRange range) { m_range = range; }
    void setFingering(Fingering working, HandSize size);

signals:
    void changed();
    /// One more take is aligned, or several.
    void aligned();
    void tripsChanged();

private:
    [[nodiscard]] std::vector<PracticeTake> unaligned() const;
    void work();
    void setTrips(std::vector<std::vector<Attempt>> attempts, std::vector<Trip> trips);

    std::shared_ptr<const Piece> m_piece;
    Fingering m_working;
    HandSize m_size;
    std::vector<PracticeTake> m_takes;
    TakeAlignments m_alignments;     ///< Also of removed takes, which undo may bring back.
    TakeOwners m_owners;             ///< Likewise.
    std::vector<Version> m_versions; ///< With their ids alone.
    std::size_t m_version = 0;
    KeyRange m_range;
    std::vector<std::vector<Attempt>> m_attempts;
    std::vector<Trip> m_trips;
    bool m_knowsTrips = false;
    bool m_awaitsAlignments = false;
    LatestJob m_aligning;
    LatestJob m_finding;
};

} // namespace pollex
