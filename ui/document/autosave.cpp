#include "ui/document/autosave.h"

#include "core/formats/formats.h"
#include "core/formats/project.h"
#include "core/support/files.h"
#include "ui/document/qt_text.h"
#include "ui/document/stored.h"

namespace pollex {
namespace {

constexpr std::array originKeys{std::pair(stored::recoveryName, &Document::Origin::name),
                                std::pair(stored::recoverySource, &Document::Origin::sourceFile),
                                std::pair(stored::recoveryProject, &Document::Origin::projectFile),
                                std::pair(stored::recoveryDigest, &Document::Origin::projectDigest),
                                std::pair(stored::recoveryPractice, &Document::Origin::practiceJournal)};

} // namespace

Autosave::Autosave(Document& document, QObject* parent) : QObject(parent), m_document(document)
{
    m_timer.setSingleShot(true);
    m_timer.setInterval(800);
    connect(&m_timer, &QTimer::timeout, this, [this] {
        if (m_job.isBusy())
            m_timer.start(); // Cancelling it instead could starve the copy of a long piece.
        else
            m_job.start([write = writer()](std::stop_token stop, const LatestJob::Deliver&) { write(stop); });
    });
    connect(&document, &Document::contentChanged, this, &Autosave::schedule);
    connect(&document, &Document::modifiedChanged, this, &Autosave::schedule);
    connect(&m_job, &LatestJob::failed, this, &Autosave::failed);
}

void Autosave::schedule()
{
    if (!m_document.isModified())
        discard();
    else if (!m_timer.isActive())
        m_timer.start();
}

std::function<void(std::stop_token)> Autosave::writer()
{
    if (!m_file)
        m_file = RecoveryFile::create(ending);
    return [this, snapshot = m_document.snapshot(), origin = m_document.origin(),
            path = toPath(m_file->path())](std::stop_token stop) {
        Score score = snapshot(stop);
        for (const auto& [key, field] : originKeys)
            key.set(score.settings, (origin.*field).toStdString());
        const std::string text = writeProject(score);
        const std::scoped_lock lock(m_writing);
        throwIfStopped(stop);
        writeFileAtomically(path, text);
    };
}

bool Autosave::saveNow()
{
    m_job.cancel();
    try {
        writer()({});
        return true;
    } catch (const Error& error) {
        emit failed(toQt(error.what()));
        return false;
    }
}

void Autosave::discard()
{
    m_timer.stop();
    m_job.cancel();
    const std::scoped_lock lock(m_writing);
    if (m_file)
        m_file->discard();
    m_file.reset();
}

std::pair<Score, Document::Origin> Autosave::recover(const RecoveryFile& file)
{
    Score score = loadScore(toPath(file.path()));
    Document::Origin origin{.unsaved = true};
    for (const auto& [key, field] : originKeys) {
        origin.*field = toQt(key.in(score.settings).value_or(""));
        key.erase(score.settings);
    }
    return {std::move(score), origin};
}

} // namespace pollex
