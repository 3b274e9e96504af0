#include "ui/midi/device_thread.h"

#include <condition_variable>
#include <mutex>
#include <utility>

namespace pollex {

struct DeviceThread::Shared {
    std::mutex mutex;
    std::condition_variable changed;
    std::vector<Call> calls;
    std::vector<std::function<void()>> replies;
    DeviceThread* owner = nullptr; ///< Null once it is being destroyed.
    bool ended = false;
};

DeviceThread::DeviceThread(QObject* parent) : QObject(parent), m_shared(std::make_shared<Shared>())
{
    connect(this, &DeviceThread::replyWaiting, this, &DeviceThread::takeReplies, Qt::QueuedConnection);
    m_shared->owner = this;
    m_thread = std::thread(serve, m_shared);
}

DeviceThread::~DeviceThread()
{
    constexpr std::chrono::seconds patience(2);
    std::unique_lock lock(m_shared->mutex);
    m_shared->owner = nullptr;
    m_shared->changed.notify_all();
    const bool ended = m_shared->changed.wait_for(lock, patience, [this] { return m_shared->ended; });
    lock.unlock();
    ended ? m_thread.join() : m_thread.detach();
}

void DeviceThread::post(Call call)
{
    const std::scoped_lock lock(m_shared->mutex);
    m_shared->calls.push_back(std::move(call));
    m_shared->changed.notify_all();
}

void DeviceThread::release(std::shared_ptr<void> device)
{
    post([device = std::move(device)](const Reply&) {});
}

void DeviceThread::serve(const std::shared_ptr<Shared>& shared)
{
    const Reply reply = [&](std::function<void()> function) {
        const std::scoped_lock lock(shared->mutex);
        shared->replies.push_back(std::move(function));
        if (shared->owner != nullptr)
            emit shared->owner->replyWaiting(QPrivateSignal());
    };
    std::unique_lock lock(shared->mutex);
    while (!shared->ended) {
        shared->changed.wait(lock, [&] { return !shared->calls.empty() || shared->owner == nullptr; });
        std::vector<Call> calls = std::exchange(shared->calls, {});
        lock.unlock();
        for (Call& call : calls)
            std::exchange(call, nullptr)(reply);
        lock.lock();
        shared->ended = shared->owner == nullptr && shared->calls.empty();
    }
    shared->changed.notify_all();
}

void DeviceThread::takeReplies()
{
    std::unique_lock lock(m_shared->mutex);
    const auto replies = std::exchange(m_shared->replies, {});
    lock.unlock();
    for (const auto& reply : replies)
        reply();
}

} // namespace pollex
