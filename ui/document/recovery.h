#pragma once

#include <QLockFile>
#include <QString>

#include <memory>
#include <vector>

namespace pollex {

/// A file in the user's data folder that holds unsaved work. Its lock tells whether the program that writes it still
/// runs. The file stays unless it is discarded.
class RecoveryFile {
public:
    /// A new name with the ending, such as ".pollex".
    [[nodiscard]] static RecoveryFile create(const QString& ending);

    /// The files with that ending whose programs have died, newest first, now locked by this one.
    [[nodiscard]] static std::vector<RecoveryFile> orphans(const QString& ending);

    [[nodiscard]] const QString& path() const { return m_path; }
    void discard() const;

private:
    explicit RecoveryFile(QString path);

    QString m_path;
    std::unique_ptr<QLockFile> m_lock;
};

} // namespace pollex
