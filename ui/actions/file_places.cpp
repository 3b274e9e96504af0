#include "ui/actions/file_places.h"

#include "core/formats/formats.h"
#include "core/formats/outside/audiveris.h"
#include "core/support/files.h"
#include "ui/document/qt_text.h"

#include <QDir>
#include <QRegularExpression>
#include <QStandardPaths>

namespace pollex {
namespace {

QString writeInto(const QDir& folder, const QString& name, const QString& ending, std::string_view bytes)
{
    static const QRegularExpression forbidden(R"([/\\:*?"<>|])");
    const QString stem = QString(name).remove(forbidden);
    QString path = folder.absoluteFilePath(stem + ending);
    for (int number = 2; QFileInfo::exists(path); ++number)
        path = folder.absoluteFilePath(stem + ' ' + QString::number(number) + ending);
    writeFileAtomically(toPath(path), bytes);
    return path;
}

} // namespace

QString readableFilter()
{
    QStringList patterns;
    for (const Format& format : formats())
        if (format.read != nullptr)
            patterns << patternsOf(format);
    if (findAudiveris())
        patterns << "*.pdf *.png *.jpg *.jpeg *.tif *.tiff *.bmp *.gif";
    return QObject::tr("Pieces and projects (%1)").arg(patterns.join(' '));
}

QString writeBeside(const QString& neighbour, const QString& name, const QString& ending, std::string_view bytes)
{
    if (const QFileInfo folder(QFileInfo(neighbour).absolutePath()); !neighbour.isEmpty() && folder.isWritable())
        return writeInto(folder.filePath(), name, ending, bytes);
    const QDir own(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/scores");
    own.mkpath(".");
    return writeInto(own, name, ending, bytes);
}

} // namespace pollex
