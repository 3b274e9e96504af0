#include "ui/score/engraver.h"

#include "core/support/errors.h"

#include <QCoreApplication>
#include <QDeadlineTimer>
#include <QDir>
#include <QJsonDocument>
#include <QStandardPaths>

#ifdef Q_OS_LINUX
#include <csignal>
#include <sys/prctl.h>
#endif

namespace pollex {
namespace {

[[noreturn]] void failWith(const QString& cause)
{
    throw Error(cause.toStdString());
}

/// Beside the program in a build folder and on Windows, in its bundle on macOS, and else among its data.
QString findScript()
{
    const QDir home(QCoreApplication::applicationDirPath());
    for (const char* folder : {"engraver/", "../Resources/engraver/", POLLEX_ENGRAVER_FROM_PROGRAM "/"})
        if (home.exists(folder + QString("verovio-toolkit-wasm.js")))
            return home.absoluteFilePath(folder + QString("engrave.js"));
    failWith(QObject::tr("the engraver, Verovio, was not installed with Pollex"));
}

/// One that is installed with Pollex comes first, and then the system's own: the one on the path may be a developer's,
/// of any age.
QString findNode()
{
    const QString chosen = qEnvironmentVariable("POLLEX_NODE");
    if (QString own = QStandardPaths::findExecutable("node", {QCoreApplication::applicationDirPath() + "/engraver"});
        chosen.isEmpty() && !own.isEmpty())
        return own;
    for (const QString& name : chosen.isEmpty() ? QStringList{"/usr/bin/node", "node", "nodejs"} : QStringList{chosen})
        if (QString program = QStandardPaths::findExecutable(name); !program.isEmpty())
            return program;
    failWith(QObject::tr("the engraver needs Node.js (the package nodejs), which was not found"));
}

} // namespace

Engraver::Engraver()
{
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.remove("NODE_OPTIONS");
    m_process.setProcessEnvironment(environment);
    m_process.setStandardErrorFile(QProcess::nullDevice());
#ifdef Q_OS_LINUX // Platform: a layout cannot be interrupted, so the system must end it if Pollex is killed.
    m_process.setChildProcessModifier([] { prctl(PR_SET_PDEATHSIG, SIGKILL); });
#endif
    m_process.start(findNode(), {findScript()});
    if (!m_process.waitForStarted())
        failWith(QObject::tr("the engraver does not start: %1").arg(m_process.errorString()));
}

Engraver::~Engraver()
{
    m_process.kill();
    m_process.waitForFinished();
}

void Engraver::load(const std::string& document, const QJsonObject& options)
{
    // Far more than a slow computer needs.
    const int given = qEnvironmentVariableIntValue("POLLEX_ENGRAVER_SECONDS");
    m_patience = std::chrono::seconds(given > 0 ? given : 20 + document.size() / 25'000);
    m_process.write(QJsonDocument(QJsonObject{{"options", options}, {"xml", QString::fromStdString(document)}})
                        .toJson(QJsonDocument::Compact) +
                    '\n');
    m_process.waitForBytesWritten(0);
}

std::optional<QByteArray> Engraver::nextPage(const std::stop_token& stop)
{
    if (!m_pagesLeft) {
        m_pagesLeft = readLine(stop).trimmed().toInt();
        if (*m_pagesLeft <= 0)
            failWith(QObject::tr("the engraver cannot read this notation"));
    }
    if (*m_pagesLeft == 0) {
        m_pagesLeft.reset();
        return std::nullopt;
    }
    --*m_pagesLeft;
    return readLine(stop);
}

bool Engraver::isAlive()
{
    m_process.waitForFinished(0);
    return m_process.state() == QProcess::Running;
}

QByteArray Engraver::readLine(const std::stop_token& stop)
{
    for (const QDeadlineTimer deadline(m_patience); !m_process.canReadLine(); m_process.waitForReadyRead(20)) {
        throwIfStopped(stop);
        if (m_process.state() == QProcess::NotRunning)
            failWith(QObject::tr("the engraver broke off on this notation"));
        if (deadline.hasExpired())
            failWith(QObject::tr("the engraver does not answer"));
    }
    throwIfStopped(stop);
    return m_process.readLine();
}

} // namespace pollex
