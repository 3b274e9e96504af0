#include "ui/panels/dialogs/print_form.h"

namespace pollex {

void PrintForm::setChoices(const PrintChoices& choices)
{
    m_choices = choices;
    emit changed();
}

QList<QWidget*> PrintForm::addReadingChoices()
{
    addChoice(tr("Fingers"), &PrintChoices::fingers,
              {{PrintedFingers::All, tr("All")},
               {PrintedFingers::Essential, tr("Essential only")},
               {PrintedFingers::EssentialAndPins, tr("Essential, and all that I pinned")},
               {PrintedFingers::None, tr("None")},
               {PrintedFingers::Blanks, tr("Blanks to fill in")},
               {PrintedFingers::EssentialBlanks, tr("Blanks at the essential places")}});
    QComboBox* density = addChoice(tr("How many"), &PrintChoices::density,
                                   {{Density::Beginner, tr("Many, for a beginner")},
                                    {Density::Edition, tr("As in an edition")},
                                    {Density::Sparse, tr("Few")}});
    QComboBox* colours =
        addChoice(tr("Digits"), &PrintChoices::colours, {{false, tr("Black")}, {true, tr("A colour for each finger")}});
    addChoice(tr("Note names"), &PrintChoices::named,
              {{NamedNotes::None, tr("None")},
               {NamedNotes::All, tr("Beside all notes")},
               {NamedNotes::RightHand, tr("Beside the right hand's")},
               {NamedNotes::LeftHand, tr("Beside the left hand's")}});
    QComboBox* naming = addChoice(tr("Named in"), &PrintChoices::naming,
                                  {{Naming::Letters, tr("Letters: A B C")},
                                   {Naming::German, tr("German: A H C")},
                                   {Naming::Solfege, tr("Solfège: la si do")}});
    QComboBox* staff = addChoice(tr("Staff size"), &PrintChoices::staff,
                                 {{StaffSize::Small, tr("Small")},
                                  {StaffSize::Usual, tr("Usual")},
                                  {StaffSize::Large, tr("Large")},
                                  {StaffSize::Child, tr("Large print for children")}});
    const auto showRows = [=, this] {
        setRowVisible(density, m_choices.keepsToEssentials());
        setRowVisible(naming, m_choices.named != NamedNotes::None);
    };
    showRows();
    connect(this, &PrintForm::changed, this, showRows);
    return {colours, staff};
}

} // namespace pollex
