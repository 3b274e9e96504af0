#include "ui/practice/player.h"

#include "core/formats/midi/events.h"
#include "ui/midi/message_queue.h"

#include <algorithm>
#include <utility>

namespace pollex {

Player::Player(Transport& transport, QObject* parent) : QObject(parent), m_transport(transport)
{
    m_timer.setInterval(4);
    m_timer.setTimerType(Qt::PreciseTimer);
    connect(&m_timer, &QTimer::timeout, this, &Player::tick);
    connect(&transport, &Transport::modeChanged, this, [this] {
        if (m_transport.mode() != Transport::Mode::Playing)
            stop();
    });
    connect(&transport, &Transport::sought, this, [this](double time) {
        if (isPlaying() && !m_isTake)
            seek(m_played.playedTime(time, m_position));
    });
    connect(&transport, &Transport::loopChanged, this, [this] {
        if (isPlaying() && !m_isTake)
            play(m_played.writtenTime(m_position));
    });
}

Player::~Player()
{
    stop();
}

void Player::play(double from)
{
    stop();
    const auto loop = m_transport.loop();
    Piece piece = m_transport.piece();
    if (loop) // It is played as it is written.
        piece.order.clear();
    m_played = Unfolded(piece);
    m_clicks = clicksOf(m_played.piece);
    m_isTake = false;
    m_end = m_played.piece.end();
    seek(m_played.playedTime(loop && (from < loop->start || from >= loop->end) ? loop->start : from));
    m_clock = midiClock();
    m_timer.start();
}

void Player::playTake(const Piece& take, std::vector<std::size_t> written)
{
    stop();
    m_played = Unfolded(take);
    m_played.written = std::move(written);
    m_clicks.clear();
    m_isTake = true;
    m_end = take.end();
    seek(take.notes.front().onset);
    m_clock = midiClock();
    m_timer.start();
}

void Player::setSpeed(double speed)
{
    m_speed = speed;
    emit speedChanged();
}

void Player::stop()
{
    m_timer.stop();
    seek(m_position);
}

void Player::seek(double played)
{
    lift([](const Note&) { return true; });
    setPedal(std::nullopt);
    m_position = played;
    m_nextClick = static_cast<std::size_t>(std::ranges::lower_bound(m_clicks, played - 1e-3, {}, &Click::time) -
                                           m_clicks.begin());
    m_next = static_cast<std::size_t>(std::ranges::lower_bound(m_played.piece.notes, played - 1e-6, {}, &Note::onset) -
                                      m_played.piece.notes.begin());
}

void Player::lift(const std::function<bool(const Note&)>& isOver)
{
    std::erase_if(m_down, [&](std::size_t n) {
        const Note& note = m_played.piece.notes[n];
        if (!isOver(note))
            return false;
        emit message({0, midi::noteOff, static_cast<std::uint8_t>(note.key()), 64});
        return true;
    });
}

void Player::setPedal(std::optional<std::size_t> span)
{
    if (m_pedal && span != m_pedal)
        emit message({0, midi::control, midi::sustainPedal, 0});
    if (span && span != m_pedal)
        emit message({0, midi::control, midi::sustainPedal, 127});
    m_pedal = span;
}

void Player::tick()
{
    // After a stall the music goes on where it was, instead of playing all that it missed at once.
    constexpr double longestStep = 0.25;
    const double now = midiClock();
    m_position += std::min(now - std::exchange(m_clock, now), longestStep) * m_speed;
    const auto loop = m_isTake ? std::nullopt : m_transport.loop();
    const PerHand<bool> hands = m_isTake ? PerHand<bool>{true, true} : m_transport.hands();
    if (loop && m_position >= loop->end)
        seek(loop->start);

    for (; m_nextClick < m_clicks.size() && m_clicks[m_nextClick].time <= m_position; ++m_nextClick)
        emit beat(m_clicks[m_nextClick].opensBar);

    const std::vector<Note>& notes = m_played.piece.notes;
    lift([&](const Note& note) { return note.offset <= m_position || !hands[note.hand]; });
    const auto pedal = std::ranges::upper_bound(m_played.piece.pedal, m_position, {}, &TimeSpan::end);
    setPedal(pedal != m_played.piece.pedal.end() && pedal->start <= m_position
                 ? std::optional(static_cast<std::size_t>(pedal - m_played.piece.pedal.begin()))
                 : std::nullopt);
    for (; m_next < notes.size() && notes[m_next].onset <= m_position; ++m_next) {
        const Note& note = notes[m_next];
        if (!note.isPlayedBy(hands))
            continue;
        lift([&](const Note& down) { return down.key() == note.key(); });
        m_down.push_back(m_next);
        emit message(
            {0, midi::noteOn, static_cast<std::uint8_t>(note.key()), static_cast<std::uint8_t>(note.loudness())});
    }

    if (now - m_announced > 0.015) {
        m_announced = now;
        const double place =
            m_isTake ? m_transport.piece().notes[m_played.written[std::max<std::size_t>(m_next, 1) - 1]].onset
                     : m_played.writtenTime(m_position);
        m_transport.advance(place, gather(m_played.written, m_down));
    }
    if (m_position > m_end && !loop)
        m_transport.setPlaying(false);
}

} // namespace pollex
