/* Events, times and counts in the words of a report. */
#include "core/tg-noun.h"
#include "report/kinds/tg-report-parts.h"
#include "store/tg-labels.h"
#include "study/tg-governance.h"

static void
append_time (const TgReport *self, TgRow row, GString *out)
{
  const TgTime time = self->study->events->times[row];
  const TgZone *zone =
      tg_trail_get_site_zone (self->trail, tg_study_get_code (self->study, row, TG_COLUMN_SITE));

  if (time == TG_TIME_NONE)
    g_string_append (out, _ ("(undated)"));
  else if ((tg_events_get_flags (self->study->events, row) & TG_FLAG_DATE_ONLY) != 0)
    tg_day_append (out, tg_study_get_day (self->study, row));
  else
    {
      tg_time_append_display (out, time, self->site_time ? zone : NULL);
      if (self->site_time)
        {
          const int minutes = (int) ((tg_zone_to_local (zone, time) - time) / G_TIME_SPAN_MINUTE);

          g_string_append_printf (out, " %c%02d:%02d", minutes < 0 ? '-' : '+', ABS (minutes) / 60,
                                  ABS (minutes) % 60);
        }
    }
}

static void
append_label (const TgReport *self, TgRow row, TgColumn column, GString *out)
{
  tg_trail_append_cell (self->trail, row, tg_column_get_label (column), out);
}

/* The value as written comes first, since it is the evidence. */
static void
append_value (const TgReport *self, TgRow row, TgColumn column, GString *out)
{
  const char *value = tg_trail_get_text (self->trail, row, column);
  g_autofree char *meaning = tg_trail_dup_cell (self->trail, row, tg_column_get_label (column));

  if (value == NULL || *value == '\0')
    return;
  g_string_append (out, value);
  tg_trail_append_unit (self->trail, row, column, out);
  if (meaning != NULL && !g_str_equal (meaning, value))
    g_string_append_printf (out, " (%s)", meaning);
  if (column == TG_COLUMN_OLD_VALUE
      && (tg_events_get_flags (self->study->events, row) & TG_FLAG_DERIVE_OLD_VALUE) != 0)
    g_string_append (out, "\u00a0*");
}

static void
append_place (const TgReport *self, TgRow row, GString *out)
{
  static const TgColumn levels[][2] = { { TG_COLUMN_VISIT, TG_COLUMN_VISIT_REPEAT },
                                        { TG_COLUMN_FORM, TG_COLUMN_FORM_REPEAT },
                                        { TG_COLUMN_GROUP, TG_COLUMN_GROUP_REPEAT },
                                        { TG_COLUMN_ITEM, TG_N_COLUMNS } };
  const gsize start = out->len;

  for (gsize i = 0; i < G_N_ELEMENTS (levels); i++)
    {
      const char *repeat =
          levels[i][1] != TG_N_COLUMNS ? tg_trail_get_text (self->trail, row, levels[i][1]) : NULL;

      if (tg_trail_get_text (self->trail, row, levels[i][0]) == NULL
          || (levels[i][0] == TG_COLUMN_GROUP && repeat == NULL
              && tg_trail_get_text (self->trail, row, TG_COLUMN_ITEM) != NULL))
        continue;
      g_string_append (out, out->len > start ? " › " : "");
      append_label (self, row, levels[i][0], out);
      if (repeat != NULL)
        tg_trail_append_repeat (self->trail, row, levels[i][0], out);
    }
}

static void
append_who (const TgReport *self, TgRow row, GString *out)
{
  const char *role = tg_trail_get_text (self->trail, row, TG_COLUMN_ROLE);

  if (tg_trail_get_text (self->trail, row, TG_COLUMN_USER) == NULL)
    g_string_append (out, _ ("an unnamed user"));
  append_label (self, row, TG_COLUMN_USER, out);
  if (role != NULL)
    g_string_append_printf (out, " (%s)", role);
}

static gboolean
reads_leftwards (const char *text)
{
  for (; *text != '\0'; text = g_utf8_next_char (text))
    if (g_utf8_get_char (text) >= 0x590 && g_utf8_get_char (text) <= 0x8ff)
      return TRUE;
  return FALSE;
}

static void
append_change (const TgReport *self, TgRow row, GString *out)
{
  const gsize start = out->len;

  append_value (self, row, TG_COLUMN_OLD_VALUE, out);

  /* On one line, values that read from right to left would change places around the arrow. */
  if (out->len > start)
    g_string_append (out, reads_leftwards (out->str + start) ? "\n→ " : " → ");
  if (out->len > start
      && tg_code_is_blank (tg_study_get_code (self->study, row, TG_COLUMN_NEW_VALUE)))
    g_string_append (out, _ ("(blank)"));
  append_value (self, row, TG_COLUMN_NEW_VALUE, out);
}

static void
append_taken (GString *out, char *text, const char *fallback)
{
  g_string_append (out, text != NULL ? text : fallback);
  g_free (text);
}

void
tg_report_append_cell (const TgReport *self, TgRow row, guint cell, GString *out)
{
  switch (cell)
    {
    case TG_COLUMN_TIMESTAMP:
      append_time (self, row, out);
      break;
    case TG_COLUMN_TYPE:
      g_string_append (out, tg_trail_get_action (self->trail, row));
      break;
    case TG_COLUMN_OLD_VALUE:
    case TG_COLUMN_NEW_VALUE:
      append_value (self, row, cell, out);
      break;
    case TG_PART_WHO:
      append_who (self, row, out);
      break;
    case TG_PART_PLACE:
      append_place (self, row, out);
      break;
    case TG_PART_CHANGE:
      append_change (self, row, out);
      break;
    case TG_PART_VERSION:
      g_string_append (out, tg_trail_get_version_concerned (self->trail, row, FALSE));
      break;
    case TG_PART_ASSESSMENT_VERSION:
      append_taken (out, tg_trail_dup_assessment_version (self->trail, row), "");
      break;
    case TG_PART_APPROVER:
      append_taken (out, tg_trail_dup_approver (self->trail, row), _ ("(not recorded)"));
      break;
    case TG_PART_PROCEDURE:
      append_taken (out, tg_trail_dup_procedure (self->trail, row), _ ("(not recorded)"));
      break;
    default:
      append_label (self, row, cell, out);
    }
}

const char *
tg_report_say (TgReport *self, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list args;

  va_start (args, format);
  text = g_strdup_vprintf (format, args);
  va_end (args);
  return g_string_chunk_insert_const (self->phrases, text);
}

const char *
tg_report_say_cell (TgReport *self, TgRow row, guint cell)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (row != TG_ROW_NONE)
    tg_report_append_cell (self, row, cell, text);
  return g_string_chunk_insert_const (self->phrases, text->str);
}

const char *
tg_report_say_utc (TgReport *self, TgTime time)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (time == TG_TIME_NONE)
    return "";
  tg_time_append_display (text, time - time % G_TIME_SPAN_SECOND, NULL);
  return tg_report_say (self, "%s UTC", text->str);
}

const char *
tg_report_say_count (TgReport *self, guint64 count)
{
  g_autofree char *text = tg_text_format_count (count);

  return g_string_chunk_insert_const (self->phrases, text);
}

const char *
tg_report_say_events (TgReport *self, guint count)
{
  return tg_report_say (self, ngettext ("%s event", "%s events", count),
                        tg_report_say_count (self, count));
}

const char *
tg_report_say_period (TgReport *self, const GArray *rows)
{
  const char *first = tg_report_say_cell (self, tg_first_row (rows), TG_COLUMN_TIMESTAMP), *last;
  guint end = rows->len;

  while (end > 0
         && self->study->events->times[g_array_index (rows, TgRow, end - 1)] == TG_TIME_NONE)
    end--;
  if (end == 0)
    return first;
  last = tg_report_say_cell (self, g_array_index (rows, TgRow, end - 1), TG_COLUMN_TIMESTAMP);
  return first == last ? tg_report_say (self, _ ("on %s"), first)
                       : tg_report_say (self, _ ("from %s to %s"), first, last);
}

void
tg_report_add_extent (TgReport *self, const TgSummary *summary)
{
  tg_document_add_figure (self->document, tg_noun_get_label (TG_NOUN_EVENT, summary->events),
                          summary->events);
  tg_document_add_figure (self->document, tg_noun_get_label (TG_NOUN_SUBJECT, summary->subjects),
                          summary->subjects);
  tg_document_add_figure (self->document, tg_noun_get_label (TG_NOUN_SITE, summary->sites),
                          summary->sites);
  tg_document_add_figure (self->document, tg_noun_get_label (TG_NOUN_USER, summary->users),
                          summary->users);
  if (self->rows->len > 0)
    tg_document_addf (self->document, TG_BLOCK_TEXT, _ ("The events were recorded %s."),
                      tg_report_say_period (self, self->rows));
}
