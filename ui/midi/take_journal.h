#pragma once

#include "core/live/take.h"
#include "ui/document/recovery.h"

#include <QFile>

namespace pollex {

/// The messages of a take, handed to the system as they come, so that the take outlives a killed program.
class TakeJournal {
public:
    static constexpr auto ending = ".take";
    static constexpr auto practiceEnding = ".practice"; ///< An autosave names such a journal.

    explicit TakeJournal(const QString& kind = ending);

    [[nodiscard]] const QString& path() const { return m_recovery.path(); }

    /// Returns whether they were written.
    bool append(std::span<const MidiMessage> messages);
    void discard();

    /// Plays a journal back, as far as it is whole. Throws `Error` where it is no journal that this version can read.
    [[nodiscard]] static Take recover(const RecoveryFile& file);

private:
    RecoveryFile m_recovery;
    QFile m_file;
};

} // namespace pollex
