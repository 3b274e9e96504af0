#include "core/formats/pig_row.h"

#include "core/formats/limits.h"

#include <charconv>

namespace pollex {
namespace {

constexpr std::int64_t microseconds = 1'000'000;

/// Reads from left to right, and remembers whether all went well.
class Scanner {
public:
    explicit Scanner(std::string_view text) : m_at(text.data()), m_end(text.data() + text.size()) {}

    bool sound = true;

    [[nodiscard]] std::string_view rest() const { return {m_at, m_end}; }

    bool skip(char wanted)
    {
        const bool found = m_at != m_end && *m_at == wanted;
        m_at += found ? 1 : 0;
        return found;
    }

    std::int64_t whole(std::int64_t most)
    {
        const std::int64_t value = digits(0, 9);
        sound = skip('\t') && sound && value <= most;
        return value;
    }

    /// With at most 15 digits, one division rounds exactly as a full parser does.
    double seconds()
    {
        constexpr std::array powers{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};
        std::int64_t value = digits(0, 7);
        const char* point = m_at;
        if (skip('.'))
            value = digits(value, 8);
        const double scale = powers[static_cast<std::size_t>(std::max<std::ptrdiff_t>(m_at - point - 1, 0))];
        sound = skip('\t') && sound;
        return static_cast<double>(value) / scale;
    }

    std::string_view word()
    {
        const char* start = m_at;
        while (m_at != m_end && *m_at > ' ')
            ++m_at;
        sound = sound && m_at != start;
        return {start, m_at};
    }

private:
    std::int64_t digits(std::int64_t value, std::ptrdiff_t most)
    {
        const char* start = m_at;
        for (const char* last = m_at + std::min(most, m_end - m_at); m_at != last && *m_at >= '0' && *m_at <= '9'; ++m_at)
            value = 10 * value + (*m_at - '0');
        sound = sound && m_at != start;
        return value;
    }

    const char* m_at;
    const char* m_end;
};

char* writeField(char* at, std::int64_t value)
{
    at = std::to_chars(at, at + 20, value).ptr;
    *at = '\t';
    return at + 1;
}

char* writeSeconds(char* at, double seconds)
{
    const std::int64_t time = (static_cast<std::int64_t>(seconds * 2 * microseconds) + 1) / 2;
    char* point = writeField(at, time / microseconds) - 1;
    char* end = writeField(point, microseconds + time % microseconds); // Its leading 1 makes way for the point.
    *point = '.';
    return end;
}

char* writeField(char* at, std::string_view word, char separator)
{
    for (const char c : word)
        *at++ = c;
    *at = separator;
    return at + 1;
}

} // namespace

std::optional<PigRow> PigRow::take(std::string_view& text)
{
    Scanner scanner(text);
    PigRow row{scanner.whole(999'999'999), {scanner.seconds(), scanner.seconds()}};
    const auto pitch = Pitch::parse(scanner.word());
    scanner.sound = scanner.skip('\t') && scanner.sound;
    row.note.velocity = static_cast<std::int8_t>(scanner.whole(127));
    row.note.releaseVelocity = static_cast<std::int8_t>(scanner.whole(127));
    const Hand channel = scanner.whole(1) == 0 ? Hand::Right : Hand::Left;
    const auto touch = Touch::parse(scanner.word());
    scanner.skip('\t');
    scanner.skip('\r');
    if (!scanner.skip('\n') || !scanner.sound || !pitch || !touch || row.note.offset < row.note.onset || row.note.offset > limits::seconds)
        return std::nullopt;
    row.note.pitch = *pitch;
    row.note.hand = *touch ? touch->hand() : channel;
    row.touch = *touch;
    text = scanner.rest();
    return row;
}

void PigRow::appendTo(std::string& text) const
{
    std::array<char, 192> row;
    char* at = writeSeconds(writeSeconds(writeField(row.data(), id), note.onset), note.offset);
    at = writeField(at, note.pitch.name(), '\t');
    for (const int value : {int{note.velocity}, int{note.releaseVelocity}, int(note.hand == Hand::Left)})
        at = writeField(at, value);
    at = writeField(at, touch.toPig(), '\n');
    text.append(row.data(), static_cast<std::size_t>(at - row.data()));
}

} // namespace pollex
