#pragma once

#include "core/music/piece.h"
#include "core/rhythm/step_costs.h"

#include <array>
#include <optional>
#include <stop_token>

namespace pollex {

/// A played note as the tracker hears it. Costs are negative log probabilities.
struct Strike {
    static constexpr std::size_t chordNotes = 4;

    double time = 0;
    /// What its key and length say against being in one chord with the last one, two, three or four notes.
    std::array<float, chordNotes> costOfJoining{};
    /// Against starting a new chord just after those, while they are all still down.
    std::array<float, chordNotes> costOfParting{};
    bool mayBeRolled = false;         ///< It follows a lower key closely.
    std::optional<float> costOfGrace; ///< Or of being the early part of a roll, if it can be either.
};

[[nodiscard]] std::vector<Strike> strikesOf(std::span<const Note> notes);

/// How far playing strays, as standard deviations.
struct Feel {
    double scatter = 0; ///< Of a note from its time, in seconds.
    double wander = 0;  ///< Of the beat from where the tempo leads, in seconds after one second.
    double drift = 0;   ///< Of the tempo, as a share of it after one second.

    bool operator==(const Feel&) const = default;
};

namespace feel {
inline constexpr Feel typeset{0.003, 0.0005, 0.001};
inline constexpr Feel steady{0.019, 0.005, 0.008};
inline constexpr Feel loose{0.03, 0.012, 0.014};
inline constexpr Feel expressive{0.014, 0.035, 0.035};
} // namespace feel

/// One way to hear a performance.
struct Hearing {
    Feel feel;
    double quarter = 0.5; ///< In seconds, at the start.
    double swing = 0.5;   ///< The share of a quarter note that its first eighth takes.
    bool clocked = false; ///< That tempo holds exactly, and tick 0 is at time 0.
};

struct WrittenPlace {
    int tick = 0;
    bool isGrace = false; ///< It leads to the note at `tick`.
};

/// Finds the written places of notes by a beam search. Each path has a Kalman filter for its time and tempo.
class BeatTracker {
public:
    /// Keeps `strikes`, which must not be empty, and `steps`.
    BeatTracker(std::span<const Strike> strikes, const Hearing& hearing, const StepCosts& steps);

    /// Goes on until it has heard so many notes, or all.
    void listen(std::size_t notes, const std::stop_token& stop);

    [[nodiscard]] const Hearing& hearing() const { return m_hearing; }
    [[nodiscard]] int beat() const { return m_steps->beat(); }
    /// Of the best path so far, for its rhythm and its timing together.
    [[nodiscard]] double cost() const { return m_paths.front().cost; }
    /// The part of that which is not for the notes within chords.
    [[nodiscard]] double costOfSteps() const { return cost() - m_paths.front().costOfChords; }
    [[nodiscard]] std::vector<WrittenPlace> places() const;
    /// Where a tick is played, in quarter notes.
    [[nodiscard]] double swung(int tick) const;

private:
    struct Pulse {
        double time = 0;
        double quarter = 0;
        double timeVariance = 0;
        double covariance = 0;
        double quarterVariance = 0;
    };

    struct Path {
        double cost = 0;
        Pulse pulse;
        WrittenPlace place;
        int step = 0;
        std::uint32_t chordNotes = 1;
        std::uint32_t trail = 0;
        double costOfChords = 0;
    };

    struct Trail {
        WrittenPlace place;
        std::uint32_t before = 0;
    };

    [[nodiscard]] Pulse ahead(const Pulse& pulse, double quarters) const;
    [[nodiscard]] double observe(Pulse& pulse, double time) const;
    void start();
    void branch(Path path, const Strike& strike);
    void pause(const Path& path, double time);
    void offer(const Path& path);
    void prune();

    std::span<const Strike> m_strikes;
    Hearing m_hearing;
    const StepCosts* m_steps;
    std::size_t m_heard = 1;
    std::vector<Path> m_paths; ///< The best first.
    std::vector<Path> m_offers;
    double m_bestOffer = 0;
    std::vector<Trail> m_trails;
};

} // namespace pollex
