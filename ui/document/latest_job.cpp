#include "ui/document/latest_job.h"

#include "core/support/errors.h"

#include <utility>

namespace pollex {

LatestJob::LatestJob(QObject* parent) : QObject(parent)
{
    connect(this, &LatestJob::deliveryWaiting, this, &LatestJob::takeDeliveries, Qt::QueuedConnection);
    m_thread = std::jthread([this](const std::stop_token& closing) { work(closing); });
}

LatestJob::~LatestJob()
{
    const std::scoped_lock lock(m_mutex);
    m_next = nullptr;
    m_stop.request_stop();
}

void LatestJob::start(Job job)
{
    const bool busy = job != nullptr;
    {
        const std::scoped_lock lock(m_mutex);
        std::exchange(m_stop, {}).request_stop();
        m_next = std::move(job);
    }
    m_wake.notify_one();
    setBusy(busy);
}

void LatestJob::cancel()
{
    start(nullptr);
}

void LatestJob::work(const std::stop_token& closing)
{
    std::unique_lock lock(m_mutex);
    while (m_wake.wait(lock, closing, [this] { return m_next != nullptr; })) {
        const Job job = std::exchange(m_next, nullptr);
        const std::stop_token stop = m_stop.get_token();
        lock.unlock();
        const Deliver deliver = [&](std::function<void()> function) {
            const std::scoped_lock guard(m_mutex);
            m_deliveries.emplace_back(stop, std::move(function));
            emit deliveryWaiting(QPrivateSignal());
        };
        try {
            job(stop, deliver);
        } catch (const std::exception& error) { // `Cancelled` too, whose delivery is dropped like any other.
            deliver([this, reason = std::string(error.what())] { emit failed(QString::fromStdString(reason)); });
        }
        deliver([this] { setBusy(false); });
        lock.lock();
    }
}

void LatestJob::takeDeliveries()
{
    std::unique_lock lock(m_mutex);
    const auto deliveries = std::exchange(m_deliveries, {});
    lock.unlock();
    for (const auto& [stop, function] : deliveries)
        if (!stop.stop_requested())
            function();
}

void LatestJob::setBusy(bool busy)
{
    if (std::exchange(m_busy, busy) != busy)
        emit busyChanged(busy);
}

} // namespace pollex
