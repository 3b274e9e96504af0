#include "ui/score/score_feed.h"

#include "core/support/errors.h"
#include "ui/document/document.h"
#include "ui/score/engraving.h"

namespace pollex {

ScoreFeed::ScoreFeed(Document& document, QObject* parent) : QObject(parent), m_document(document)
{
    m_pause.setSingleShot(true);
    connect(&m_pause, &QTimer::timeout, this, &ScoreFeed::start);
    m_idle.setSingleShot(true);
    m_idle.setInterval(std::chrono::seconds(1));
    connect(&m_idle, &QTimer::timeout, this, &ScoreFeed::startSpare);
    connect(&m_job, &LatestJob::busyChanged, this, [this](bool busy) {
        if (!busy && !m_startsSpare)
            m_idle.start();
    });
    connect(&document, &Document::wasReset, this, &ScoreFeed::clear);
    connect(&document, &Document::notesChanged, this, &ScoreFeed::followNotes);
    connect(&document, &Document::contentChanged, this, &ScoreFeed::update);
    connect(&document, &Document::namesChanged, this, &ScoreFeed::update);
    connect(&m_job, &LatestJob::failed, this, [this](const QString& reason) {
        m_width = 0;
        clear();
        emit failed(reason);
    });
}

void ScoreFeed::setSize(QSizeF size)
{
    m_width = size.width();
    m_height = size.height();
    update();
}

void ScoreFeed::setKeepsSpare(bool keeps)
{
    m_keepsSpare = keeps;
    m_idle.start();
}

void ScoreFeed::startSpare()
{
    if (isBusy())
        return;
    m_startsSpare = true;
    m_job.start([this, keeps = m_keepsSpare](const std::stop_token&, const LatestJob::Deliver&) {
        try {
            if (keeps != (m_spare != nullptr))
                m_spare = keeps ? std::make_unique<Engraver>() : nullptr;
        } catch (const Error&) { // The next layout meets the same cause, and tells it.
            m_spare.reset();
        }
    });
}

ScoreFeed::Inputs ScoreFeed::inputs() const
{
    const Content& content = m_document.content();
    Inputs wanted{content.piece, {}, content.comments, m_width};
    if (m_document.names().notes != NamedNotes::None)
        wanted.names = m_document.names();
    for (const DigitChoice digit : content.digits)
        wanted.flipped.push_back(digit.flipped);
    return wanted;
}

void ScoreFeed::clear()
{
    m_job.cancel();
    m_asked = {};
    m_layout = {};
    m_shown = m_document.content().piece;
    emit changed(true);
    update();
}

void ScoreFeed::followNotes()
{
    const std::shared_ptr<const Piece> before = std::exchange(m_shown, m_document.content().piece);
    if (m_shown->notes.empty())
        return clear();
    m_job.cancel();
    m_asked.piece = nullptr;
    if (!m_layout.systems().empty()) {
        m_layout.carryOver(before->notes, m_shown->notes);
        emit changed(true);
    }
    update();
}

void ScoreFeed::update()
{
    constexpr int whileResizing = 200;
    if (m_width == 0 || m_document.notes().empty() || inputs() == m_asked)
        m_pause.stop();
    else
        m_pause.start(m_layout.systems().empty() || m_width == m_asked.width ? 0 : whileResizing);
}

void ScoreFeed::start()
{
    m_startsSpare = false;
    m_asked = inputs();
    m_shown = m_asked.piece;
    Score score = m_document.withoutSuggestions();
    for (std::size_t note = 0; note < score.fingering.size(); ++note)
        if (!score.fingering[note] && !score.piece.notes[note].isLeftOut()) // Any finger takes the same room.
            score.fingering[note] = Touch(score.piece.notes[note].hand, Finger::Thumb);

    const bool showsAtOnce = m_layout.systems().empty();
    if (showsAtOnce)
        m_layout = ScoreLayout(m_width);
    m_job.start([this, showsAtOnce, score = std::move(score), width = m_width, names = m_asked.names,
                 height = m_height](std::stop_token stop, const LatestJob::Deliver& deliver) {
        const auto whole = std::make_shared<ScoreLayout>(width);
        const auto take = [&](std::vector<ScoreSystem> systems, bool anew) {
            if (!showsAtOnce)
                return whole->append(std::move(systems), score.piece.notes);
            deliver([this, anew, width, page = std::move(systems)]() mutable {
                if (anew)
                    m_layout = ScoreLayout(width);
                m_layout.append(std::move(page), m_document.notes());
                emit changed(anew);
            });
        };
        engrave(score, {.width = width, .names = names, .firstHeight = showsAtOnce ? height : 0}, take, stop,
                std::move(m_spare));
        if (!showsAtOnce)
            deliver([this, whole] {
                m_layout = std::move(*whole);
                emit changed(true);
            });
    });
}

} // namespace pollex
