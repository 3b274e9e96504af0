#include "core/library.h"
#include "core/support/files.h"
#include "core/support/platform.h"
#include "ui/document/editor.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/export/pictures.h"
#include "ui/window/main_window.h"

#include <QAction>
#include <QApplication>
#include <QCommandLineParser>
#include <QFileInfo>
#include <QLibraryInfo>
#include <QLoggingCategory>
#include <QStandardPaths>
#include <QTranslator>

#include <iostream>

namespace {

using namespace pollex;

Q_LOGGING_CATEGORY(startLog, "pollex.start", QtWarningMsg)

constexpr int badInput = 1;
constexpr int badUsage = 2;

struct Arguments {
    QString file;
    QStringList references;
    QString model;
    QString compared;
    std::optional<QString> output;
    std::optional<QString> port;
    std::optional<PrintedView> view;
    std::optional<PrintedFingers> fingers;
    std::optional<Density> density;
    QString version;
    std::optional<Naming> naming;

    [[nodiscard]] ProjectChoices appliedTo(ProjectChoices settings) const
    {
        if (!model.isEmpty())
            settings.model = portableChoice(toPath(model).string());
        if (!compared.isEmpty())
            settings.compared = portableChoice(toPath(compared).string());
        return settings;
    }
};

[[noreturn]] void exitWith(int status, const QString& message)
{
    const std::string text = (status == 0 ? "" : "pollex: ") + message.trimmed().toStdString();
    (status == 0 ? std::cout : std::cerr) << text << '\n';
    platform::showIfUnheard(text);
    std::exit(status);
}

/// Uses an application without windows, so that help and exports need no display.
Arguments parseArguments(int argc, char** argv)
{
    const QCoreApplication application(argc, argv);
    QCommandLineParser parser;
    parser.setApplicationDescription("Suggests, shows and edits piano fingerings.");
    parser.addPositionalArgument("FILE", "A project, a MusicXML, MIDI, MuseScore or PIG file, or a picture.", "[FILE]");
    parser.addOptions(
        {{{"h", "help"}, "Print this help."},
         {{"v", "version"}, "Print the version."},
         {"reference", "Show another fingering of the piece; may be repeated.", "FILE"},
         {"model", "The selected model: a bundled name or a model file.", "M"},
         {"compare", "The compared model.", "M"},
         {"view", "score or roll. An export shows the roll unless this says score.", "VIEW"},
         {"fingers", "Which fingers an export has: all, essential, none, blank or essential-blanks.", "WHICH"},
         {"density", "Export only the essential fingers: beginner, edition or sparse.", "HOW"},
         {"names", "Write each note's name beside it: letters, german or solfege.", "HOW"},
         {"fingering", "The name of one of a project's versions.", "NAME"},
         {"export", "Write the view to a .png, .svg or .pdf file, without a window.", "OUT"},
         {"record", "Start armed on the MIDI input whose name contains PORT.", "PORT"}});
    if (!parser.parse(QCoreApplication::arguments()))
        exitWith(badUsage, parser.errorText());
    if (parser.isSet("help") || parser.isSet("version"))
        exitWith(0, parser.isSet("help") ? parser.helpText() : "pollex " POLLEX_VERSION);

    const auto given = [&](const char* name) {
        return parser.isSet(name) ? std::optional(parser.value(name)) : std::nullopt;
    };
    Arguments arguments{parser.positionalArguments().value(0),
                        parser.values("reference"),
                        parser.value("model"),
                        parser.value("compare"),
                        given("export"),
                        given("record")};
    arguments.version = parser.value("fingering");
    arguments.view = valueNamed<PrintedView>(printedViewNames, parser.value("view").toStdString());
    arguments.fingers = parser.value("fingers") == "blank"
                            ? PrintedFingers::Blanks
                            : valueNamed<PrintedFingers>(printedFingersNames, parser.value("fingers").toStdString());
    arguments.density = valueNamed<Density>(densityNames, parser.value("density").toStdString());
    arguments.naming = valueNamed<Naming>(namingNames, parser.value("names").toStdString());
    if (parser.isSet("names") && !arguments.naming)
        exitWith(badUsage, "--names is letters, german or solfege");
    if (parser.isSet("density") && (!arguments.density || !arguments.output))
        exitWith(badUsage, "--density is beginner, edition or sparse, and needs --export");
    if (parser.isSet("view") && !arguments.view)
        exitWith(badUsage, "--view is score or roll");
    if (parser.isSet("fingers") && (!arguments.fingers || !arguments.output))
        exitWith(badUsage, "--fingers is all, essential, none, blank or essential-blanks, and needs --export");
    if (parser.positionalArguments().size() > 1)
        exitWith(badUsage, "one file opens at a time; give other fingerings of it with --reference");
    if (arguments.output && (arguments.file.isEmpty() || !isPictureName(*arguments.output) || arguments.port))
        exitWith(badUsage, "--export needs a FILE, a name that ends in .png, .svg or .pdf, and no --record");
    return arguments;
}

PrintChoices printChoicesFor(const Arguments& arguments, const ProjectChoices& project, const std::string& pupil)
{
    const PrintedView view = arguments.view.value_or(PrintedView::Roll);
    const PrintChoices ofRoll{.paper = arguments.output->endsWith(".pdf", Qt::CaseInsensitive) ? Paper::A4
                                                                                               : Paper::Continuous,
                              .lanes = LaneMode::Circles};
    PrintChoices choices =
        project.forPupil(pupil, project.print.value_or(view == PrintedView::Score ? PrintChoices() : ofRoll));
    choices.view = view;
    choices.fingers = arguments.fingers.value_or(arguments.density ? PrintedFingers::Essential : choices.fingers);
    choices.density = arguments.density.value_or(choices.density);
    choices.naming = arguments.naming.value_or(choices.naming);
    if (arguments.naming && choices.named == NamedNotes::None)
        choices.named = NamedNotes::All;
    choices.beside = choices.beside || !arguments.references.isEmpty();
    return choices;
}

void exportView(const Arguments& arguments)
{
    ModelShelf shelf;
    Score score = openPiece(toPath(arguments.file));
    if (!arguments.version.isEmpty())
        naming(toPath(arguments.file), [&] { score.chooseVersionNamed(arguments.version.toStdString()); });
    for (const std::string& warning : score.warnings)
        std::cerr << "warning: " << arguments.file.toStdString() << ": " << warning << '\n';
    for (const std::string& assumption : score.assumptions)
        std::cerr << "note: " << arguments.file.toStdString() << ": " << assumption << '\n';
    if (arguments.view == PrintedView::Score && !arguments.references.isEmpty())
        score.references.clear();
    for (const QString& reference : arguments.references)
        score.references.push_back(loadReference(toPath(reference), score.piece));
    const ProjectChoices choices = arguments.appliedTo(ProjectChoices::from(score.settings));
    score.settings = choices.stored(score.settings.handSize);
    const std::vector<Pin> pins = score.pins();
    score.setWorking(suggest(shelf.model(score.settings.model), score.piece,
                             arguments.model.isEmpty() ? score.fingering : pins, score.settings.handSize),
                     pins);

    PrintOptions options{printChoicesFor(arguments, choices, score.pupil), {}, choices.view.beside};
    if (!options.choices.title)
        options.choices.title =
            score.piece.title.empty() ? titleFromName(toPath(arguments.file).stem().string()) : score.piece.title;
    const auto printout =
        naming(toPath(arguments.file), [&] { return makePrintout(std::move(score), options, shelf, {}); });
    if (const QString warning = printout->warning(); !warning.isEmpty())
        std::cerr << "warning: " << arguments.file.toStdString() << ": " << warning.toStdString() << '\n';
    exportPrintout(*printout, *arguments.output);
    if (const QStringList files = printoutFiles(*printout, *arguments.output); files.size() > 1)
        std::cerr << "The piece fills " << files.size() << " pictures, up to " << files.back().toStdString() << '\n';
}

void installTranslations()
{
    const QString ours =
        QStandardPaths::locate(QStandardPaths::AppDataLocation, "translations", QStandardPaths::LocateDirectory);
    for (const auto& [name, folder] :
         {std::pair("qtbase", QLibraryInfo::path(QLibraryInfo::TranslationsPath)), {"pollex", ours}})
        if (auto* translator = new QTranslator(qApp); translator->load(QLocale(), name, "_", folder))
            QCoreApplication::installTranslator(translator);
}

void start(MainWindow& window, const Arguments& arguments)
{
    const bool recovered = window.recording().offerRecovery() || window.files().offerRecovery();
    if (recovered && (arguments.file.isEmpty() || !window.files().mayDiscard()))
        return;
    const bool opened = !arguments.file.isEmpty() && window.files().open(arguments.file);
    const bool cameBack =
        !opened && !recovered && arguments.file.isEmpty() && !arguments.port && window.files().reopenLast();
    if (!opened && !recovered && !cameBack && arguments.references.isEmpty() && arguments.model.isEmpty() &&
        arguments.compared.isEmpty())
        return window.showStartPage();
    if (!opened && !recovered && !cameBack)
        window.files().showSample(sampleNames().front());
    if (!arguments.references.isEmpty() || !arguments.compared.isEmpty())
        window.panels().setLayout(Panels::Layout::Study);
    if (const std::vector<Version>& versions = window.document().content().versions; !arguments.version.isEmpty()) {
        const auto version = std::ranges::find(versions, arguments.version.toStdString(), &Version::name);
        if (version != versions.end())
            Editor(window.document()).chooseVersion(std::size_t(version - versions.begin()));
        else
            window.banner().tell(QObject::tr("This piece has no version called “%1”.").arg(arguments.version));
    }
    window.document().setSettings(arguments.appliedTo(window.document().settings()));
    if (opened || arguments.file.isEmpty()) {
        window.files().addReferences(arguments.references);
        window.document().undoStack().clear();
    }
}

} // namespace

int main(int argc, char** argv)
{
    platform::joinConsole();
    const Arguments arguments = parseArguments(argc, argv);
    try {
        // Where there always is a display, the offscreen plugin would only lose the system's fonts.
        const bool goesWithoutDisplay = arguments.output && platform::display() != platform::Display::Always;
        if (goesWithoutDisplay)
            qputenv("QT_QPA_PLATFORM", "offscreen");
        const QApplication application(argc, argv);
        if (goesWithoutDisplay)
            qunsetenv("QT_QPA_PLATFORM"); // MuseScore must not inherit it.
        setUpApplication("pollex");
        QApplication::setApplicationVersion(POLLEX_VERSION);
        QApplication::setDesktopFileName("org.pollex.Pollex");
        for (const QString& model : {arguments.model, arguments.compared})
            if (!model.isEmpty())
                static_cast<void>(loadModel(toPath(model).string()));
        if (arguments.output) {
            exportView(arguments);
            return 0;
        }

        installTranslations();
        MainWindow window;
        if (startLog().isDebugEnabled())
            QObject::connect(&window.roll(), &RollView::painted, [&] {
                if (const Fingering& working = window.document().working();
                    !working.empty() && countMarked(working) == working.size())
                    qCDebug(startLog) << "The fingered piece is on the screen.";
            });
        if (arguments.view)
            window.settings().shown.set(arguments.view == PrintedView::Score ? ShownViews::Score : ShownViews::Roll);
        if (arguments.naming)
            window.settings().naming.set(*arguments.naming);
        if (arguments.naming && window.settings().namedNotes.get() == NamedNotes::None)
            window.settings().namedNotes.set(NamedNotes::All);
        window.show();
        QTimer::singleShot(0, &window, [&] {
            start(window, arguments);
            if (arguments.port) {
                window.midi().setInput(*arguments.port);
                window.recording().arm();
            }
        });
        return QApplication::exec();
    } catch (const std::exception& error) {
        exitWith(badInput, toQt(error.what()));
    }
}
