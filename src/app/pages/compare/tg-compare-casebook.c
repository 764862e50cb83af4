/* One subject's data, on a slider that steps through its events. Step 0 is before the first. */
#include "app/pages/compare/tg-comparison.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

/* In place of a step: the last one in the scope's period. */
#define LAST_STEP G_MAXUINT

typedef struct
{
  GtkWidget *controls, *lead;
  GtkRange *slider;
  GtkLabel *event;
  TgSheetTable *subjects;

  GArray *listed_rows; /* The scope that the subjects were listed for. */
  TgCasebook *casebook;
  TgRow subject; /* One of its events. */
  guint step;
} Book;

static void
on_subject_selected (TgComparison *self, guint position)
{
  Book *state = tg_comparison_get_state (self);
  const TgRow row = tg_sheet_get_line (tg_sheet_table_get_sheet (state->subjects), position).field;

  if (row == state->subject)
    return;
  state->subject = row;
  state->step = LAST_STEP;
  tg_comparison_refresh (self);
}

static void
on_slid (TgComparison *self, GtkRange *slider)
{
  ((Book *) tg_comparison_get_state (self))->step = (guint) (gtk_range_get_value (slider) + 0.5);
  tg_comparison_refresh (self);
}

static gboolean
is_change (const TgCasebook *casebook, guint step)
{
  const TgEventType type = tg_events_get_type (casebook->study->events,
                                               g_array_index (casebook->steps, TgRow, step - 1));

  return tg_event_type_is_change (type) || type == TG_EVENT_RECORD_DELETED
         || type == TG_EVENT_RECORD_RESTORED;
}

/* The button's id says which way, and whether to pass over all but changes. */
static void
on_step (TgComparison *self, GtkBuildable *button)
{
  const Book *state = tg_comparison_get_state (self);
  const char *id = gtk_buildable_get_buildable_id (button);
  const int direction = g_str_has_prefix (id, "next") ? 1 : -1;
  gint64 step = (gint64) gtk_range_get_value (state->slider) + direction;

  while (state->casebook != NULL && g_str_has_suffix (id, "change") && step > 0
         && step < state->casebook->steps->len && !is_change (state->casebook, (guint) step))
    step += direction;
  gtk_range_set_value (state->slider, (double) step);
}

static void
build (TgComparison *self, GtkBuilder *builder)
{
  static const char *const buttons[] = { "previous_change", "previous", "next", "next_change" };

  *(Book *) tg_comparison_get_state (self) = (Book){
    .controls = tg_comparison_bind (self, builder, "controls", NULL, NULL),
    .lead = tg_comparison_bind (self, builder, "lead", NULL, NULL),
    .slider = tg_comparison_bind (self, builder, "slider", "value-changed", G_CALLBACK (on_slid)),
    .event = tg_comparison_bind (self, builder, "event", NULL, NULL),
    .subjects = tg_comparison_bind (self, builder, "subjects", "selected",
                                    G_CALLBACK (on_subject_selected)),
  };
  g_object_set (adw_bin_get_child (ADW_BIN (((Book *) tg_comparison_get_state (self))->subjects)),
                "has-footer", FALSE, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (buttons); i++)
    tg_comparison_bind (self, builder, buttons[i], "clicked", G_CALLBACK (on_step));
}

static void
clear (gpointer data)
{
  Book *state = data;

  g_clear_pointer (&state->listed_rows, g_array_unref);
  g_clear_pointer (&state->casebook, tg_casebook_free);
}

static void
reset (TgComparison *self, const TgStudy *study)
{
  Book *state = tg_comparison_get_state (self);

  clear (state);
  tg_sheet_table_set_sheet (state->subjects, NULL, NULL);
  state->subject = TG_ROW_NONE;
}

static gboolean
ask (TgComparison *self, TgComparisonJob *job, GError **error)
{
  const Book *state = tg_comparison_get_state (self);

  job->row = state->subject;
  job->choice = state->step;
  if (job->rows != state->listed_rows)
    {
      g_clear_pointer (&job->unscoped, tg_sheet_unref);
      job->choice = LAST_STEP;
    }
  return TRUE;
}

/* The position of the subject of @row, else 0. */
static guint
find_subject (const TgSheet *subjects, TgRow row)
{
  const TgStudy *study = subjects->study;

  for (guint i = 0; row != TG_ROW_NONE && i < subjects->lines->len; i++)
    if (tg_study_get_row_subject (study, tg_sheet_get_line (subjects, i).field)
        == tg_study_get_row_subject (study, row))
      return i;
  return 0;
}

/* The sheet that is kept between questions is the list of subjects. */
static gboolean
answer (TgComparisonJob *job, const TgProgress *progress, GError **error)
{
  const GArray *steps;

  if (job->unscoped == NULL)
    job->unscoped = tg_casebook_list_subjects (job->study, job->rows);
  job->extras[0] = tg_sheet_ref (job->unscoped);
  if (job->unscoped->lines->len == 0)
    return tg_fail (error, TG_ERROR_NOT_FOUND, "%s", tg_table_get_summary (job->unscoped->table));

  job->row = tg_sheet_get_line (job->unscoped, find_subject (job->unscoped, job->row)).field;
  job->casebook = tg_casebook_new (job->study, job->row, job->filter);
  steps = job->casebook->steps;
  if (job->choice > steps->len)
    for (job->choice = steps->len;
         job->choice > 0
         && tg_study_get_time (job->study, g_array_index (steps, TgRow, job->choice - 1))
                > job->filter->to;)
      job->choice--;

  job->sheet = tg_casebook_open_at (
      job->casebook, job->choice > 0
                         ? tg_moment_after_row (g_array_index (steps, TgRow, job->choice - 1))
                         : TG_MOMENT_START);
  return TRUE;
}

static char *
describe_step (TgSession *session, const GArray *steps, guint step)
{
  static const TgColumn columns[] = { TG_COLUMN_TIMESTAMP, TG_COLUMN_TYPE, TG_COLUMN_VISIT,
                                      TG_COLUMN_FORM,      TG_COLUMN_ITEM, TG_COLUMN_USER };
  GString *text;

  if (step == 0)
    return g_strdup (_ ("Before the first event"));
  text = g_string_new (NULL);
  g_string_printf (text, _ ("After event %u of %u"), step, steps->len);
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    {
      g_autofree char *cell =
          tg_session_dup_cell (session, g_array_index (steps, TgRow, step - 1), columns[i]);

      if (cell != NULL && *cell != '\0')
        tg_text_append_printable (g_string_append (text, " · "), cell);
    }
  return g_string_free (text, FALSE);
}

static guint
show (TgComparison *self, TgComparisonJob *job)
{
  Book *state = tg_comparison_get_state (self);
  g_autofree char *description = NULL;

  clear (state);
  state->listed_rows = g_array_ref (job->rows);
  state->casebook = g_steal_pointer (&job->casebook);
  gtk_widget_set_visible (state->controls, state->casebook != NULL);
  gtk_widget_set_visible (state->lead, state->casebook != NULL);
  if (state->casebook == NULL)
    return G_MAXUINT;

  state->subject = job->row;
  if (job->extras[0] != tg_sheet_table_get_sheet (state->subjects))
    {
      tg_sheet_table_set_sheet (state->subjects, job->extras[0], NULL);
      tg_sheet_table_select (state->subjects, find_subject (job->extras[0], job->row));
    }
  gtk_range_set_range (state->slider, 0, MAX (state->casebook->steps->len, 1));
  gtk_range_set_value (state->slider, job->choice);
  state->step = job->choice;

  description =
      describe_step (tg_comparison_get_session (self), state->casebook->steps, state->step);
  gtk_label_set_text (state->event, description);
  gtk_accessible_update_property (GTK_ACCESSIBLE (state->slider),
                                  GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, description, -1);
  return state->step > 0 ? tg_casebook_find_line (
             state->casebook, g_array_index (state->casebook->steps, TgRow, state->step - 1))
                         : G_MAXUINT;
}

const TgComparisonKind tg_compare_casebook = {
  .name = "casebook",
  .title = N_ ("Casebook"),
  .explanation = N_ ("A subject's forms as they stood at any moment"),
  .needs_rows = TRUE,
  .state_size = sizeof (Book),
  .build = build,
  .clear = clear,
  .reset = reset,
  .ask = ask,
  .answer = answer,
  .show = show,
};
