#include "tests/bench/bench.h"

#include "core/models/suggester.h"
#include "tests/support/data.h"
#include "tests/support/pieces.h"
#include "tests/support/sandbox.h"
#include "tests/support/window.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/export/pictures.h"
#include "ui/export/score_pages.h"
#include "ui/score/engraver.h"
#include "ui/score/engraving_plan.h"
#include "ui/score/score_view.h"

#include <QFile>
#include <QPainter>
#include <QScrollBar>
#include <QTest>

#include <iostream>

namespace pollex::test {
namespace {

constexpr auto etude = "musicxml-piano/chopin-op10-4-musescore4.musicxml";

constexpr EngravingOptions::Comments noComments = EngravingOptions::Comments::None;
constexpr double widthOfA4 = 188 / 7.0 * 4 * staffSpace;

void await(const std::function<bool()>& condition)
{
    if (!waitUntil(condition))
        throw std::runtime_error("the score does not come");
}

Score fingered(const std::filesystem::path& file)
{
    Score score = openPiece(file);
    score.setWorking(suggest(score), score.pins());
    return score;
}

/// Verovio's own time for `pages` pages, from its start; and how many it had.
std::pair<double, int> verovioAlone(const Score& score, double width, int pages)
{
    const EngravingPlan plan(score, {.width = width, .comments = noComments});
    const std::string document = plan.document(plan.bars());
    const double start = midiClock();
    Engraver engraver;
    engraver.load(document, plan.engraverOptions());
    int count = 0;
    while (count < pages && engraver.nextPage())
        ++count;
    return {midiClock() - start, count};
}

ScoreView& showScore(Window& window, const char* file)
{
    window.trigger("showScore");
    window.files().open(pathToQt(dataPath(file)));
    return window.views().score();
}

/// In a window that has been open for `idle`.
double firstPage(benchmark::State& state, std::chrono::milliseconds idle)
{
    Window window;
    window.trigger("showScore");
    QTest::qWait(static_cast<int>(idle.count()));
    const double start = midiClock();
    ScoreView& view = showScore(window, etude);
    bool painted = false;
    QObject::connect(&view, &ScoreView::painted, [&] { painted = true; });
    await([&] { return painted; });
    const double seconds = midiClock() - start;
    await([&] { return !view.isEngraving(); });
    state.counters["verovio_ms"] += 1000 *
                                    verovioAlone(fingered(dataPath(etude)), view.scoreLayout().width(), 1).first /
                                    double(state.max_iterations);
    return seconds;
}

double wholePdf(benchmark::State& state)
{
    ModelShelf shelf;
    const QTemporaryDir folder;
    const double start = midiClock();
    const Score score = fingered(dataPath(etude));
    exportPrintout(ScorePages(score, {{.title = "Title"}}, shelf, {}), folder.filePath("a.pdf"));
    const double seconds = midiClock() - start;
    state.counters["verovio_ms"] += 1000 * verovioAlone(score, widthOfA4, 1000).first / double(state.max_iterations);
    return seconds;
}

double pinOnScore(benchmark::State& state)
{
    Window window;
    ScoreView& view = showScore(window, etude);
    await([&] { return !view.isEngraving(); });
    return pinToPaint(state, window,
                      [&](const std::function<void()>& slot) { QObject::connect(&view, &ScoreView::painted, slot); });
}

double residentMebibytes()
{
    QFile status("/proc/self/statm");
    return status.open(QIODevice::ReadOnly) ? status.readAll().split(' ').value(1).toDouble() / 256 : 0;
}

/// The slowest frames of a fast scroll through the whole score.
double scroll(benchmark::State& state)
{
    Window window;
    window.resize(1920, 1080);
    ScoreView& view = showScore(window, "playing/liszt-transcendental-etudes-10.mxl");
    view.zoom(1.5);
    await([&] { return !view.isEngraving(); });
    window.settle();
    std::vector<double> seconds;
    double before = 0;
    for (int top = 0; top < view.verticalScrollBar()->maximum(); top += 60) {
        const double start = midiClock();
        view.verticalScrollBar()->setValue(top);
        view.viewport()->repaint();
        seconds.push_back(midiClock() - start);
        before = seconds.size() == 60 ? residentMebibytes() : before;
    }
    state.counters["systems"] = double(view.scoreLayout().systems().size());
    state.counters["median_ms"] = 1000 * percentile(seconds, 0.5);
    state.counters["growth_MiB"] = residentMebibytes() - before;
    view.zoomToRead();
    return percentile(seconds, 0.99);
}

/// Judged on a picture of its own, four times as fine as the one that digits are placed by.
std::size_t coveredDigits(const ScoreSystem& system)
{
    constexpr double scale = 0.2;
    QImage picture((system.bounds.size() * scale).toSize(), QImage::Format_Alpha8);
    picture.fill(0);
    QPainter painter(&picture);
    painter.setTransform(QTransform::fromScale(scale, scale).translate(-system.bounds.left(), -system.bounds.top()));
    system.paint(painter, Qt::black);
    return static_cast<std::size_t>(std::ranges::count_if(system.labels, [&](const Label& label) {
        const QRect box = painter.transform().mapRect(label.box).toRect() & picture.rect();
        for (int y = box.top(); y <= box.bottom(); ++y)
            if (std::any_of(picture.constScanLine(y) + box.left(), picture.constScanLine(y) + box.right() + 1,
                            [](uchar alpha) { return alpha > 127; }))
                return label.kind == Label::Kind::Digit;
        return false;
    }));
}

double printAll(benchmark::State& state)
{
    ModelShelf shelf;
    auto& counters = state.counters;
    double seconds = 0;
    for (const char* folder : {"musicxml-piano", "playing"}) {
        for (const std::filesystem::path& file : dataFiles(folder)) {
            if (file.extension() == ".mid" || file.extension() == ".tsv")
                continue;
            const Score score = fingered(file);
            const double start = midiClock();
            const ScorePages pages(score, {{.title = "Title"}}, shelf, {});
            seconds += midiClock() - start;
            const double own = verovioAlone(score, widthOfA4, 1000).second;
            counters["pages"] += double(pages.pageCount());
            counters["verovio_pages"] += own;
            counters["worst_page_ratio"] =
                std::max<double>(counters["worst_page_ratio"], double(pages.pageCount()) / own);
            counters["lost"] += double(countMarked(fingersToPrint(score, {}, shelf, {})));
            for (const ScoreSystem& system : pages.systems()) {
                counters["covered"] += double(coveredDigits(system));
                for (const Label& label : system.labels) {
                    const bool isDigit = label.kind == Label::Kind::Digit;
                    counters["digits"] += isDigit ? 1 : 0;
                    counters["lost"] -= isDigit ? 1 : 0;
                    counters["touching"] += isDigit && std::ranges::count_if(system.labels,
                                                                             [&](const Label& other) {
                                                                                 return other.box.intersects(label.box);
                                                                             }) > 1
                                                ? 1
                                                : 0;
                }
            }
        }
    }
    return seconds;
}

double printSuite(benchmark::State& state)
{
    ModelShelf shelf;
    const double start = midiClock();
    for (const std::filesystem::path& file : dataFiles("musicxml-suite")) {
        std::optional<Score> score;
        try {
            score = fingered(file);
            const ScorePages pages(*score, {{.title = "Title"}}, shelf, {});
            ++state.counters["engraved"];
        } catch (const Error& error) {
            ++state.counters[score ? "refused" : "unread"];
            if (score)
                std::cout << file.filename() << ": " << error.what() << '\n';
        }
    }
    return midiClock() - start;
}

} // namespace

void addScoreBenchmarks()
{
    addBenchmark("score/first-page", "goal: half of Verovio's", 9,
                 [](benchmark::State& state) { return firstPage(state, std::chrono::seconds(2)); });
    addBenchmark("score/first-page-at-start", "", 9, [](benchmark::State& state) { return firstPage(state, {}); });
    addBenchmark("score/pdf", "goal: 4/3 of Verovio's", 3, wholePdf);
    addBenchmark("score/pin", "goal: 16 ms", 1, pinOnScore);
    addBenchmark("score/scroll", "goal: 16 ms", 1, scroll);
    addBenchmark("score/print-all", "goal: none lost, 1 in 2000 touching, 1 in 200 covered", 1, printAll);
    addBenchmark("score/print-suite", "", 1, printSuite);
}

} // namespace pollex::test
