#include "app/cli/training_options.h"

#include "app/cli/console.h"
#include "core/library.h"
#include "core/support/files.h"

namespace pollex::cli {

std::vector<Option> TrainingArguments::options(const std::vector<std::string>& kinds, const std::vector<Option>& more)
{
    m_usualKind = kinds.front();
    std::vector<Option> all{
        {"PIECES", &m_inputs, "Files, or folders of them", true},
        {"-o,--output", &output, "The model file to write", true},
        {"--model", &kind, "The kind of model; by default that of --from, or else " + m_usualKind, false, kinds},
        {"--from", &m_start, "A CRF to adapt to these pieces, or an HMM whose weights and options to start with"},
        {"--complete-with", &m_completer, "HMMs: let this model finger the notes near each mark first"},
        {"--pitches", &m_pitches, "Note HMMs: how intervals are measured", false, {"lattice", "integral"}},
        {"--no-chord-rule", &m_noChordRule, "Note HMMs: allow crossed fingers in a chord"},
        {"--time-symmetry", &training.symmetries.timeInversion, "HMMs: a move costs the same backward"},
        {"--reflection-symmetry", &training.symmetries.reflection, "HMMs: the hands mirror each other"},
        {"--seed", &m_seed, "The same seed gives the same model"},
    };
    all.insert(all.end(), more.begin(), more.end());
    return all;
}

void TrainingArguments::load()
{
    requireWritable(output);
    training.start = m_start.empty() ? nullptr : loadModel(m_start);
    training.completer = m_completer.empty() ? nullptr : loadModel(m_completer);
    training.pitches = m_pitches == "lattice" ? PitchRepresentation::Lattice : PitchRepresentation::Integral;
    training.chordRule = !m_noChordRule;
    training.seed = static_cast<std::uint64_t>(m_seed);
    if (kind.empty())
        kind = training.start ? trainableKindOf(*training.start) : m_usualKind;

    bool failed = false;
    corpus = loadCorpus(m_inputs, [&](const Error& error) {
        printError(error.what());
        failed = true;
    });
    if (failed)
        throw Error("nothing was trained; mend or remove the files above");
}

} // namespace pollex::cli
