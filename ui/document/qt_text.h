#pragma once

#include "core/analysis/match_rates.h"
#include "core/music/piece.h"
#include "ui/settings/note_names.h"

#include <QStringList>

#include <filesystem>

namespace pollex {

struct Format;

// Between the core's text and Qt's.

[[nodiscard]] QString toQt(std::string_view utf8);
[[nodiscard]] QString pathToQt(const std::filesystem::path& path);
[[nodiscard]] std::filesystem::path toPath(const QString& path);

/// For a tooltip or any other place that would take "<b>" in a title for markup.
[[nodiscard]] QString asRichText(const QString& plain);

/// For the text of a menu item, where "&" would vanish.
[[nodiscard]] QString asMenuText(QString plain);

/// "F♯", "Fis" or "fa♯".
[[nodiscard]] QString noteName(Pitch pitch, Naming naming);
/// The same with its octave.
[[nodiscard]] QString pitchText(Pitch pitch, Naming naming);
/// A sentence of the core, whose pitches are as `Pitch::name` gives them.
[[nodiscard]] QString sentenceText(std::string_view sentence, Naming naming);
[[nodiscard]] QString handText(Hand hand);

/// Such as "4-1", with the hand added where it is not `usual`.
[[nodiscard]] QString touchText(const Touch& touch, Hand usual);

/// A, B, ... Z, AA, BB: digits would be taken for fingers.
[[nodiscard]] QString commentLetter(std::size_t index);

/// "Bar 12" or "3.25 s".
[[nodiscard]] QString placeText(const Piece& piece, double time);
/// Such as "Bars 3 to 6", from one note to another.
[[nodiscard]] QString spanText(const Piece& piece, std::size_t first, std::size_t last);
[[nodiscard]] QString percentText(double share, int decimals = 1);

/// The four rates in percent, without the sign.
[[nodiscard]] QStringList ratesText(const MatchRates& rates);

/// Such as "*.mid *.midi".
[[nodiscard]] QString patternsOf(const Format& format);

} // namespace pollex
