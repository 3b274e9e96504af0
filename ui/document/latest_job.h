#pragma once

#include <QObject>

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace pollex {

/// Runs jobs on a thread of its own. The newest cancels the older, and nothing that a cancelled job delivers arrives.
class LatestJob : public QObject {
    Q_OBJECT

public:
    /// Called by a job to have a function run on the GUI thread, unless the job has been cancelled by then.
    using Deliver = std::function<void(std::function<void()>)>;
    using Job = std::function<void(std::stop_token, const Deliver&)>;

    explicit LatestJob(QObject* parent = nullptr);
    ~LatestJob() override;

    void start(Job job);
    void cancel();

    /// Until the newest job has ended and all that it delivered has arrived.
    [[nodiscard]] bool isBusy() const { return m_busy; }

signals:
    void busyChanged(bool busy);
    void failed(const QString& reason);

    /// From the job's thread.
    void deliveryWaiting(QPrivateSignal);

private:
    void work(const std::stop_token& closing);
    void takeDeliveries();
    void setBusy(bool busy);

    bool m_busy = false;
    std::mutex m_mutex;
    std::condition_variable_any m_wake;
    Job m_next;
    std::stop_source m_stop;
    std::vector<std::pair<std::stop_token, std::function<void()>>> m_deliveries;
    std::jthread m_thread;
};

} // namespace pollex
