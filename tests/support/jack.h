#pragma once

#include <QProcess>

#include <vector>

namespace pollex::test {

/// A private JACK server with the dummy driver, which is stopped with this object. Throws where it does not start.
class JackServer {
public:
    JackServer() { start(); }
    ~JackServer();

    void start();
    void kill();
    /// Stops it in its tracks, or lets it go on.
    void freeze(bool frozen);

private:
    QProcess m_process;
};

/// Another program that plays into the server through RtMidi. Its port has "Keys" in its name.
class Keys {
public:
    Keys() { plugIn(); }
    ~Keys() { unplug(); }

    void plugIn();
    void unplug();

    /// Queues a message, which goes out that many seconds after the one before.
    void send(double pause, const std::vector<int>& bytes);
    void strike(double pause, int key, double length);

    /// When each key so far was really sent, by `midiClock`.
    [[nodiscard]] const std::vector<double>& sentTimes();

private:
    QProcess m_process;
    std::vector<double> m_sent;
};

} // namespace pollex::test
