#pragma once

#include "core/live/key_range.h"
#include "core/live/midi_message.h"
#include "core/live/practice_cursor.h"

#include <QObject>

namespace pollex {

class Document;
class Transport;

/// Shows a `PracticeCursor` through the transport and, while waiting, the selection, and tells it where the user puts
/// the place. It is made anew for other notes, hands or another loop.
class Guide : public QObject {
    Q_OBJECT

public:
    using Manner = PracticeCursor::Manner;

    /// It starts at the cursor or the selection, within the loop.
    Guide(Document& document, Transport& transport, Manner manner, KeyRange keys = {}, QObject* parent = nullptr);

    void receive(const MidiMessage& message);
    /// Goes back to the start of the loop, or to where the user last put the place.
    void startOver();
    /// From where it was last put to the player's first chord.
    [[nodiscard]] TimeSpan introduction() const;

signals:
    /// As in a `PracticeCursor::Step`.
    void moved(pollex::TimeSpan written, double pace);
    void reachedEnd();
    void placed();
    void shiftNoticed(pollex::KeyShift shift);
    /// So many of the loop's last rounds have had no slip.
    void roundEnded(int cleanRounds);

private:
    void putAt(double time);
    void startAt(double time);
    void followSelection();
    void selectAwaited();
    void show();

    Document& m_document;
    Transport& m_transport;
    Manner m_manner;
    Piece m_piece; ///< Without what the keyboard lacks.
    PracticeCursor m_cursor;
    double m_home = 0;
    bool m_selecting = false;
};

} // namespace pollex
