#include "tests/support/sandbox.h"
#include "ui/settings/setting.h"

#include <QCoreApplication>
#include <QDeadlineTimer>
#include <QProcess>
#include <QSettings>
#include <QStandardPaths>
#include <QTimer>

#include <QThread>
#include <iostream>

namespace pollex::test {

Sandbox::Sandbox()
{
#ifdef Q_OS_WIN // No variable moves its folders, and the offscreen plugin has no fonts there.
    setUpApplication("pollex-tests");
    const char* const platform = "windows";
#else
    setUpApplication("pollex");
    const char* const platform = "offscreen";
#endif
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    if (qEnvironmentVariableIsSet("POLLEX_SANDBOX"))
        return;
    for (const char* name : {"POLLEX_SANDBOX", "XDG_RUNTIME_DIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"})
        qputenv(name, m_home.path().toLocal8Bit());
    qputenv("QT_QPA_PLATFORM", qEnvironmentVariable("POLLEX_TEST_PLATFORM", platform).toLocal8Bit());
    qputenv("QT_QPA_PLATFORMTHEME", "");
    qputenv("QT_LOGGING_RULES", "default.warning=false");
    qputenv("LC_ALL", "C.UTF-8");
    qputenv("POLLEX_SOUNDFONT", "/no/such.sf2");
    // JACK has room for eight names, and frees that of a killed server only when the name is used again.
    qputenv("JACK_DEFAULT_SERVER", "pollex-tests");
    qputenv("JACK_NO_AUDIO_RESERVATION", "1");
    qputenv("JACK_NO_START_SERVER", "1");
}

void Sandbox::clear()
{
    QSettings().clear();
    QDir(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation)).removeRecursively();
}

bool waitUntil(const std::function<bool()>& condition, int milliseconds)
{
    QTimer wake;
    wake.start(5);
    for (const QDeadlineTimer deadline(milliseconds); !condition();
         QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents))
        if (deadline.hasExpired())
            return false;
    return true;
}

QString programPath(const QString& name)
{
    return QCoreApplication::applicationDirPath() + '/' + name;
}

QByteArray runAndKill(const QString& test)
{
    QProcess program;
    program.start(QCoreApplication::applicationFilePath(), {test});
    QByteArray said;
    if (!waitUntil([&] { return (said += program.readAll()).contains("}ready"); }))
        throw std::runtime_error("the test to be killed does not get ready: " + said.toStdString());
    program.kill();
    program.waitForFinished();
    return said.first(said.lastIndexOf('}')).sliced(said.lastIndexOf('{') + 1);
}

void awaitKill(const QByteArray& lastWords)
{
    std::cout << '{' << lastWords.toStdString() << "}ready" << std::flush;
    static_cast<void>(waitUntil([] { return false; }));
}

#ifdef Q_OS_WIN
/// Wine starts a program of its host, but can neither wait for it nor read from it.
std::string outputOf(const QString& program, const QStringList& arguments)
{
    const QTemporaryDir folder;
    QStringList words{folder.filePath("out"), program};
    for (QString& word : words << arguments)
        if (word.size() > 2 && word[1] == ':')
            word = qEnvironmentVariable("WINEPREFIX") + "/dosdevices/" + word[0].toLower() + word.sliced(1);
    QProcess::startDetached("Z:/bin/sh", QStringList{"-c", R"("$@" >"$0.new"; mv "$0.new" "$0")"} + words);
    QFile output(folder.filePath("out"));
    for (const QDeadlineTimer deadline(60'000); !output.open(QIODevice::ReadOnly) && !deadline.hasExpired();)
        QThread::msleep(10);
    return output.readAll().toStdString();
}
#else
std::string outputOf(const QString& program, const QStringList& arguments)
{
    QProcess process;
    process.start(program, arguments);
    process.waitForFinished();
    return process.readAll().toStdString();
}
#endif

} // namespace pollex::test
