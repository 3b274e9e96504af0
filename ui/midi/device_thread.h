#pragma once

#include <QObject>

#include <functional>
#include <memory>
#include <thread>

namespace pollex {

/// Makes the calls to a device, in order, on a thread of their own: any of them may hang for as long as a driver or a
/// server does. A call can outlive this object, so it must own what it touches.
class DeviceThread : public QObject {
    Q_OBJECT

public:
    /// Has a function run on the GUI thread, unless this object is gone by then.
    using Reply = std::function<void(std::function<void()>)>;
    using Call = std::function<void(const Reply&)>;

    explicit DeviceThread(QObject* parent = nullptr);
    /// Lets the waiting calls finish, but leaves behind a thread that hangs.
    ~DeviceThread() override;

    void post(Call call);
    /// Lets the device be destroyed on the thread.
    void release(std::shared_ptr<void> device);

signals:
    /// From the device's thread.
    void replyWaiting(QPrivateSignal);

private:
    struct Shared;

    static void serve(const std::shared_ptr<Shared>& shared);
    void takeReplies();

    std::shared_ptr<Shared> m_shared;
    std::thread m_thread;
};

} // namespace pollex
