#include "ui/actions/score_update.h"

#include "core/support/files.h"
#include "core/teaching/update.h"
#include "ui/document/document.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/document/transport.h"
#include "ui/panels/dialogs/task.h"

#include <QMainWindow>
#include <QMessageBox>
#include <QPushButton>

namespace pollex {
namespace {

bool mayLose(QWidget& parent, const std::vector<std::string>& lost)
{
    constexpr qsizetype mostShown = 12;
    QStringList lines;
    for (const std::string& item : lost)
        lines << toQt(item);
    QMessageBox box(QMessageBox::Warning, QObject::tr("Update from Score"),
                    QObject::tr("Pins and comments that have no place in the changed score: %1").arg(lines.size()),
                    QMessageBox::Ok | QMessageBox::Cancel, &parent);
    box.setTextFormat(Qt::PlainText);
    box.setInformativeText(asRichText(lines.mid(0, mostShown).join('\n')));
    if (lines.size() > mostShown)
        box.setDetailedText(lines.join('\n'));
    box.button(QMessageBox::Ok)->setText(QObject::tr("&Update"));
    return box.exec() == QMessageBox::Ok;
}

} // namespace

void updateFromFile(const Workbench& bench, const QString& path)
{
    Score project = bench.document.withoutSuggestions();
    project.takes = bench.document.takes().all();
    project.owners = bench.document.takes().owners();
    ScoreUpdate update;
    const bool isRead =
        tryTask(&bench.window, QObject::tr("Comparing the scores…"), QObject::tr("Nothing was updated."),
                [&](const Progress& progress) {
                    const Score changed = openPiece(toPath(path), {.stop = progress.stop});
                    update = naming(toPath(path), [&] { return updateFromScore(project, changed, progress.stop); });
                });
    if (!isRead || (!update.lost.empty() && !mayLose(bench.window, update.lost)))
        return;
    bench.transport.setLoop({});
    bench.document.update(std::move(update.score));
    bench.hint(QObject::tr("The score is updated. Ctrl+Z takes that back."));
}

} // namespace pollex
