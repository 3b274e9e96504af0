#include "ui/document/recovery.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

namespace pollex {
namespace {

QDir recoveryFolder()
{
    return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery"};
}

} // namespace

RecoveryFile::RecoveryFile(QString path)
    : m_path(std::move(path)), m_lock(std::make_unique<QLockFile>(m_path + ".lock"))
{
    m_lock->setStaleLockTime(0); // Only the death of its owner frees a lock, never its age.
    m_lock->tryLock();
}

RecoveryFile RecoveryFile::create(const QString& ending)
{
    recoveryFolder().mkpath(".");
    return RecoveryFile(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::WithoutBraces) + ending));
}

std::vector<RecoveryFile> RecoveryFile::orphans(const QString& ending)
{
    std::vector<RecoveryFile> found;
    for (const QFileInfo& entry : recoveryFolder().entryInfoList({"*" + ending}, QDir::Files, QDir::Time))
        if (RecoveryFile file(entry.filePath()); file.m_lock->isLocked())
            found.push_back(std::move(file));
    return found;
}

void RecoveryFile::discard() const
{
    QFile::remove(m_path);
}

} // namespace pollex
