#pragma once

#include "core/live/follower.h"
#include "core/live/midi_message.h"
#include "core/live/score_follower.h"

#include <QObject>
#include <map>

namespace pollex {

class Document;
class Transport;

/// Keeps the transport at the place of somebody who practises the document. It is made anew for other notes, hands or
/// another loop.
class Guide : public QObject {
    Q_OBJECT

public:
    enum class Manner : std::uint8_t {
        Waiting,   ///< The selection stays at each chord until all its keys have been played.
        Following, ///< The cursor goes with the player, whatever they get wrong.
    };

    /// It starts at the cursor or the selection, within the loop.
    Guide(Document& document, Transport& transport, Manner manner, QObject* parent = nullptr);

    void receive(const MidiMessage& message);
    /// Goes back to the start of the loop, or to where the user last put the place.
    void startOver();

signals:
    /// The player has struck the chord at the start of `written`, and is next due at its end.
    void moved(pollex::TimeSpan written, double pace);
    void reachedEnd();

private:
    void putAt(double time);
    /// The same, and in waiting the selection goes there too.
    void startAt(double time);
    void wait(int key, const Placement& placement);
    void follow(int key, const Placement& placement);
    void waitAt(double time);
    void announce(double time, double pace);
    void show();
    [[nodiscard]] bool isOtherHands(int key, double time) const;

    Document& m_document;
    Transport& m_transport;
    Manner m_manner;
    ScoreFollower m_follower;
    Follower m_waiter;

    double m_home = 0;
    std::optional<double> m_place; ///< Of the chord that was struck last.
    std::vector<std::size_t> m_awaited;
    std::map<int, std::optional<std::size_t>> m_down; ///< Each key with its note, or with none if it is wrong.
    std::vector<std::pair<int, double>> m_elsewhere;  ///< The latest keys that fit another place, with its time.
    int m_doubts = 0;
    bool m_selecting = false;
};

} // namespace pollex
