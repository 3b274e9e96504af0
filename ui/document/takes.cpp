#include "ui/document/takes.h"

#include <algorithm>
#include <utility>

namespace pollex {

Takes::Takes(QObject* parent) : QObject(parent)
{
    connect(&m_aligning, &LatestJob::failed, this, [this] { m_awaitsAlignments = false; });
}

void Takes::reset(std::shared_ptr<const Piece> piece, std::vector<PracticeTake> takes, TakeAlignments alignments,
                  TakeOwners owners)
{
    m_aligning.cancel();
    m_awaitsAlignments = false;
    m_takes = std::move(takes);
    m_alignments = std::move(alignments);
    m_owners = std::move(owners);
    setPiece(std::move(piece));
    emit changed();
}

void Takes::insert(std::size_t place, PracticeTake take)
{
    m_owners.try_emplace(take, m_versions.empty() ? 0 : m_versions[m_version].id);
    m_takes.insert(m_takes.begin() + static_cast<std::ptrdiff_t>(place), std::move(take));
    m_knowsTrips = false;
    work();
    emit changed();
}

void Takes::remove(std::size_t place)
{
    m_takes.erase(m_takes.begin() + static_cast<std::ptrdiff_t>(place));
    m_knowsTrips = false;
    work();
    emit changed();
}

void Takes::setPiece(std::shared_ptr<const Piece> piece)
{
    m_piece = std::move(piece);
    m_working.clear();
    m_trips.clear();
    m_knowsTrips = false;
    emit tripsChanged();
    work();
}

void Takes::alignAgain()
{
    m_aligning.cancel();
    m_awaitsAlignments = false;
    m_alignments.clear();
    m_knowsTrips = false;
    work();
}

void Takes::setVersions(std::span<const Version> versions, std::size_t present)
{
    const std::vector<PracticeTake> before = shown();
    m_versions.clear();
    for (const Version& version : versions)
        m_versions.push_back({.id = version.id});
    m_version = present;
    if (shown() == before)
        return;
    m_knowsTrips = false;
    work();
    emit changed();
}

std::vector<PracticeTake> Takes::shown() const
{
    std::vector<PracticeTake> own = m_takes;
    std::erase_if(own, [this](const PracticeTake& take) { return ownerOf(take, m_owners, m_versions) != m_version; });
    return own;
}

void Takes::setFingering(Fingering working, HandSize size)
{
    m_working = std::move(working);
    m_size = size;
    work();
}

std::vector<PracticeTake> Takes::unaligned() const
{
    std::vector<PracticeTake> open = shown();
    std::erase_if(open, [this](const PracticeTake& take) { return m_alignments.contains(take); });
    return open;
}

/// No edit interrupts an alignment, which holds whatever becomes of the notes.
void Takes::work()
{
    constexpr std::size_t takesAtOnce = 8;
    m_finding.cancel();
    if (m_awaitsAlignments)
        return;
    if (std::vector<PracticeTake> open = unaligned(); !open.empty()) {
        open.resize(std::min(open.size(), takesAtOnce));
        m_awaitsAlignments = true;
        m_aligning.start(
            [this, open, piece = m_piece, range = m_range](std::stop_token stop, const LatestJob::Deliver& deliver) {
                deliver([this, found = alignNewTakes(range.limit(*piece), open, {}, stop)] {
                    m_alignments.insert(found.begin(), found.end());
                    m_awaitsAlignments = false;
                    work();
                    emit aligned();
                });
            });
    } else if (shown().empty()) {
        setTrips({}, {});
    } else if (!m_working.empty()) {
        m_finding.start([this, piece = m_piece, working = m_working, size = m_size, takes = shown(),
                         alignments = m_alignments](const std::stop_token&, const LatestJob::Deliver& deliver) {
            const std::vector<std::vector<Attempt>> attempts = attemptsAt(piece->notes, takes, alignments);
            deliver(
                [this, attempts, trips = findTrips(*piece, working, attempts, size)] { setTrips(attempts, trips); });
        });
    }
}

void Takes::setTrips(std::vector<std::vector<Attempt>> attempts, std::vector<Trip> trips)
{
    m_attempts = std::move(attempts);
    if (std::exchange(m_knowsTrips, true) && trips == m_trips)
        return;
    m_trips = std::move(trips);
    emit tripsChanged();
}

} // namespace pollex
