/* Two moments side by side, with presets and with counts by site and form. */
#include "analysis/compare/tg-changes.h"
#include "app/pages/compare/tg-comparison.h"
#include "app/pages/compare/tg-moment-entry.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

typedef struct
{
  GtkBox *preset_buttons;
  TgMomentEntry *from, *to;
  GtkCheckButton *critical, *reverted;
  TgSheetTable *counts[2];

  GArray *presets;
  const TgPreset *refused; /* Clicked, though the case does not allow it. */
  TgTime period[2];        /* The scope's, as last followed. */
} Moments;

static const TgColumn counted[] = { TG_COLUMN_SITE, TG_COLUMN_FORM };

static void
set_moments (Moments *state, const char *from, const char *to)
{
  state->refused = NULL;
  tg_moment_entry_set_when (state->from, from);
  tg_moment_entry_set_when (state->to, to);
}

static void
set_first_preset (Moments *state)
{
  const TgPreset *preset = &g_array_index (state->presets, TgPreset, 0);

  while (preset->why_not != NULL)
    preset++;
  set_moments (state, preset->from, preset->to);
}

static void
on_preset_clicked (TgComparison *self, GtkWidget *button)
{
  Moments *state = tg_comparison_get_state (self);
  const TgPreset *preset = g_object_get_data (G_OBJECT (button), "preset");

  if (preset->why_not != NULL)
    {
      set_moments (state, "", "end");
      state->refused = preset;
    }
  else
    set_moments (state, preset->from, preset->to);
  tg_comparison_restart (self);
}

static void
on_moment_chosen (TgComparison *self)
{
  ((Moments *) tg_comparison_get_state (self))->refused = NULL;
  tg_comparison_restart (self);
}

static void
on_count_activated (TgComparison *self, guint position, TgSheetTable *table)
{
  const TgSheet *sheet = tg_sheet_table_get_sheet (table);
  const TgColumn column = tg_table_get_column (sheet->table, 0)->id;
  const char *key =
      tg_trail_get_text (sheet->study->trail, tg_sheet_get_line (sheet, position).field, column);
  g_autoptr (TgFilter) filter =
      tg_filter_copy (tg_session_get_filter (tg_comparison_get_session (self)));

  for (guint i = filter->terms->len; i-- > 0;)
    if (((const TgFilterTerm *) filter->terms->pdata[i])->column == column)
      g_ptr_array_remove_index (filter->terms, i);
  tg_filter_add (filter, column, key != NULL ? key : "", FALSE);
  tg_session_go (tg_comparison_get_session (self), NULL, filter);
}

static void
build (TgComparison *self, GtkBuilder *builder)
{
  const GCallback chosen = G_CALLBACK (on_moment_chosen);
  const GCallback refresh = G_CALLBACK (tg_comparison_refresh);
  const GCallback activated = G_CALLBACK (on_count_activated);

  *(Moments *) tg_comparison_get_state (self) = (Moments){
    .preset_buttons = tg_comparison_bind (self, builder, "presets", NULL, NULL),
    .from = tg_comparison_bind (self, builder, "from", "chosen", chosen),
    .to = tg_comparison_bind (self, builder, "to", "chosen", chosen),
    .critical = tg_comparison_bind (self, builder, "critical", "toggled", refresh),
    .reverted = tg_comparison_bind (self, builder, "reverted", "toggled", refresh),
    .counts = { tg_comparison_bind (self, builder, "by_site", "activated", activated),
                tg_comparison_bind (self, builder, "by_form", "activated", activated) },
  };
}

static void
clear (gpointer state)
{
  g_clear_pointer (&((Moments *) state)->presets, g_array_unref);
}

static void
reset (TgComparison *self, const TgStudy *study)
{
  Moments *state = tg_comparison_get_state (self);

  tg_box_clear (state->preset_buttons);
  clear (state);
  state->presets = tg_presets_list (study);
  TG_FOR_EACH (TgPreset, preset, state->presets)
    {
      GtkWidget *button = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", preset->label,
                                        "tooltip-text", preset->why_not, NULL);

      /* It stays within the keyboard's reach, and says why it cannot be used. */
      if (preset->why_not != NULL)
        gtk_widget_add_css_class (gtk_button_get_child (GTK_BUTTON (button)), "dim-label");
      g_object_set_data (G_OBJECT (button), "preset", preset);
      g_signal_connect_object (button, "clicked", G_CALLBACK (on_preset_clicked), self,
                               G_CONNECT_SWAPPED | G_CONNECT_AFTER);
      gtk_box_append (state->preset_buttons, button);
    }
  tg_moment_entry_fill (state->from, study, _ ("From"));
  tg_moment_entry_fill (state->to, study, C_ ("period", "To"));
  state->period[0] = state->period[1] = TG_TIME_NONE;
  set_first_preset (state);
}

/* A period includes the events at its start, so that moment lies just before it. */
static char *
dup_bound (TgTime time, gboolean is_end)
{
  GString *text;

  if (time == TG_TIME_NONE)
    return g_strdup (is_end ? "end" : "start");
  if ((time + is_end) % G_TIME_SPAN_DAY != 0)
    return tg_time_to_string (time - !is_end);
  text = g_string_new (NULL);
  tg_day_append (text, tg_time_get_day (time));
  return g_string_free (text, FALSE);
}

static void
follow_scope (TgComparison *self, const TgFilter *filter)
{
  Moments *state = tg_comparison_get_state (self);
  g_autofree char *from = dup_bound (filter->from, FALSE);
  g_autofree char *to = dup_bound (filter->to, TRUE);

  if (filter->from == state->period[0] && filter->to == state->period[1])
    return;
  state->period[0] = filter->from;
  state->period[1] = filter->to;
  if (filter->from == TG_TIME_NONE && filter->to == TG_TIME_NONE)
    set_first_preset (state);
  else
    set_moments (state, from, to);
  tg_comparison_restart (self);
}

static void
mark_preset (const Moments *state, const TgComparisonJob *job)
{
  for (GtkWidget *button = gtk_widget_get_first_child (GTK_WIDGET (state->preset_buttons));
       button != NULL; button = gtk_widget_get_next_sibling (button))
    {
      const TgPreset *preset = g_object_get_data (G_OBJECT (button), "preset");

      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (button),
                                    preset == state->refused
                                        || (g_strcmp0 (preset->from, job->from) == 0
                                            && g_strcmp0 (preset->to, job->to) == 0));
    }
}

static gboolean
ask (TgComparison *self, TgComparisonJob *job, GError **error)
{
  const Moments *state = tg_comparison_get_state (self);
  const gboolean only_critical = gtk_check_button_get_active (state->critical);

  job->from = g_strdup (tg_moment_entry_get_when (state->from));
  job->to = g_strdup (tg_moment_entry_get_when (state->to));
  job->choice = (only_critical ? TG_CHANGES_ONLY_CRITICAL : 0)
                | (gtk_check_button_get_active (state->reverted) ? TG_CHANGES_WITH_REVERTED : 0);
  mark_preset (state, job);
  if (state->refused != NULL)
    return tg_fail (error, TG_ERROR_NOT_FOUND, "%s", state->refused->why_not);
  return !only_critical || tg_changes_check_critical (job->study, error);
}

static gboolean
answer (TgComparisonJob *job, const TgProgress *progress, GError **error)
{
  TgMoment from, to;

  if (job->unscoped == NULL && tg_moment_parse (job->study, job->from, FALSE, &from, error)
      && tg_moment_parse (job->study, job->to, TRUE, &to, error))
    job->unscoped = tg_changes_compare (job->study, from, to, progress, error);
  if (job->unscoped == NULL)
    return FALSE;
  job->sheet = tg_changes_narrow (job->unscoped, job->filter, job->choice);
  for (gsize i = 0; i < G_N_ELEMENTS (counted); i++)
    job->extras[i] = tg_changes_count (job->sheet, counted[i]);
  return TRUE;
}

static guint
show (TgComparison *self, TgComparisonJob *job)
{
  const Moments *state = tg_comparison_get_state (self);

  for (gsize i = 0; i < G_N_ELEMENTS (counted); i++)
    tg_sheet_table_set_sheet (state->counts[i], job->extras[i], NULL);
  return G_MAXUINT;
}

const TgComparisonKind tg_compare_moments = {
  .name = "moments",
  .title = N_ ("Moments"),
  .explanation = N_ ("The values that differ between two moments or deliveries"),
  .state_size = sizeof (Moments),
  .build = build,
  .clear = clear,
  .reset = reset,
  .follow_scope = follow_scope,
  .ask = ask,
  .answer = answer,
  .show = show,
};
