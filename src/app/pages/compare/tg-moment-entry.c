/* The entry shows a named moment by its label, and reads that label back. */
#include "app/pages/compare/tg-moment-entry.h"

#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

struct _TgMomentEntry
{
  GtkBox parent_instance;
  GtkEditable *entry;
  GtkPopover *popover;
  GtkBox *choices;
  GPtrArray *texts, *labels;
  char *when;
};

G_DEFINE_FINAL_TYPE (TgMomentEntry, tg_moment_entry, GTK_TYPE_BOX)

static guint chosen_signal;

/* The member of @to at the place of @text in @from, else @text. */
static const char *
translate (GPtrArray *from, const GPtrArray *to, const char *text)
{
  guint index;

  return g_ptr_array_find_with_equal_func (from, text, g_str_equal, &index) ? to->pdata[index]
                                                                            : text;
}

void
tg_moment_entry_set_when (TgMomentEntry *self, const char *when)
{
  g_autofree char *old = self->when;

  self->when = g_strdup (when);
  gtk_editable_set_text (self->entry, translate (self->texts, self->labels, self->when));
}

const char *
tg_moment_entry_get_when (TgMomentEntry *self)
{
  return self->when;
}

static void
choose (TgMomentEntry *self, const char *when)
{
  if (g_str_equal (when, self->when))
    return;
  tg_moment_entry_set_when (self, when);
  g_signal_emit (self, chosen_signal, 0);
}

static void
on_typed (TgMomentEntry *self)
{
  g_autofree char *text = NULL;

  /* The focus also leaves as the window closes. */
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  text = g_strstrip (g_strdup (gtk_editable_get_text (self->entry)));
  choose (self, translate (self->labels, self->texts, text));
}

static void
on_picked (TgMomentEntry *self, GtkButton *button)
{
  gtk_popover_popdown (self->popover);
  choose (self, self->texts->pdata[tg_button_get_number (button)]);
}

void
tg_moment_entry_fill (TgMomentEntry *self, const TgStudy *study, const char *name)
{
  g_autoptr (GArray) moments = tg_moments_list (study);

  tg_widget_set_accessible_name (self->entry, name);
  tg_box_clear (self->choices);
  g_ptr_array_set_size (self->texts, 0);
  g_ptr_array_set_size (self->labels, 0);
  TG_FOR_EACH (TgNamedMoment, moment, moments)
    {
      char *label = moment->label != NULL ? g_strdup (moment->label)
                                          : g_strdup_printf (_ ("Delivery “%s”"), moment->text);

      gtk_label_set_wrap (
          GTK_LABEL (tg_box_add_label (
              tg_box_add_link (self->choices, G_CALLBACK (on_picked), self, self->texts->len),
              label, NULL)),
          FALSE);
      g_ptr_array_add (self->texts, g_strdup (moment->text));
      g_ptr_array_add (self->labels, label);
    }
}

static void
tg_moment_entry_finalize (GObject *object)
{
  TgMomentEntry *self = TG_MOMENT_ENTRY (object);

  g_ptr_array_unref (self->texts);
  g_ptr_array_unref (self->labels);
  g_free (self->when);
  G_OBJECT_CLASS (tg_moment_entry_parent_class)->finalize (object);
}

static void
tg_moment_entry_class_init (TgMomentEntryClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_moment_entry_finalize;
  chosen_signal = g_signal_new ("chosen", TG_TYPE_MOMENT_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/compare/moment-entry.ui");
  gtk_widget_class_bind_template_child (widget_class, TgMomentEntry, entry);
  gtk_widget_class_bind_template_child (widget_class, TgMomentEntry, popover);
  gtk_widget_class_bind_template_child (widget_class, TgMomentEntry, choices);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
}

static void
tg_moment_entry_init (TgMomentEntry *self)
{
  self->texts = g_ptr_array_new_with_free_func (g_free);
  self->labels = g_ptr_array_new_with_free_func (g_free);
  self->when = g_strdup ("");
  gtk_widget_init_template (GTK_WIDGET (self));
}
