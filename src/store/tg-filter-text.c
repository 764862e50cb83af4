/* For chips and captions. */
#include "store/tg-filter-text.h"

#include "core/tg-i18n.h"
#include "store/tg-labels.h"
#include "store/tg-status.h"

static const char *
name_value (const TgTrail *trail, TgColumn column, const char *value)
{
  const TgCode code = column < TG_N_TEXT_COLUMNS
                          ? tg_dictionary_find (tg_trail_get_dictionary (trail, column), value)
                          : TG_CODE_ABSENT;
  TgEventType type;
  TgStatus status;

  if (*value == '\0')
    return _ ("(none)");
  if (column == TG_COLUMN_TYPE && tg_event_type_parse (value, &type))
    return tg_event_type_get_label (type);
  if (column == TG_COLUMN_CATEGORY)
    return tg_event_category_get_label (value);
  if (column == TG_COLUMN_DATA_STATUS && tg_status_parse (value, &status))
    return tg_status_get_label (status);
  if (column == TG_COLUMN_WEEKDAY && g_str_is_ascii (value))
    return _ (value);
  return code != TG_CODE_ABSENT ? tg_trail_get_label (trail, column, code) : value;
}

char *
tg_filter_term_describe (const TgFilterTerm *term, const TgTrail *trail)
{
  const guint n_values = g_strv_length (term->values);
  GString *text = g_string_new (NULL);

  g_string_printf (text, term->negated ? _ ("%s is not ") : _ ("%s: "),
                   tg_column_get_title (term->column));
  if (term->column == TG_COLUMN_ID && !term->negated)
    g_string_printf (text, ngettext ("%u chosen event", "%u chosen events", n_values), n_values);
  else
    for (GStrv value = term->values; *value != NULL; value++)
      {
        g_string_append (text, value != term->values ? ", " : "");
        tg_text_append_printable (text, name_value (trail, term->column, *value));
      }
  return g_string_free (text, FALSE);
}

static void
add_bound (GPtrArray *parts, const char *name, TgTime time)
{
  g_autoptr (GString) text = g_string_new (NULL);

  tg_time_append_display (text, time, NULL);
  if (time != TG_TIME_NONE)
    g_ptr_array_add (parts, g_strdup_printf ("%s: %s UTC", name, text->str));
}

char *
tg_filter_describe (const TgFilter *self, const TgTrail *trail)
{
  g_autoptr (GPtrArray) parts = g_ptr_array_new_null_terminated (1, g_free, TRUE);

  for (guint i = 0; i < self->terms->len; i++)
    if (((const TgFilterTerm *) self->terms->pdata[i])->enabled)
      g_ptr_array_add (parts, tg_filter_term_describe (self->terms->pdata[i], trail));
  add_bound (parts, _ ("From"), self->from);
  add_bound (parts, C_ ("period", "To"), self->to);
  if (self->search != NULL)
    g_ptr_array_add (parts, g_strdup_printf (_ ("Search: %s"), self->search));
  return parts->len > 0 ? g_strjoinv ("; ", (GStrv) parts->pdata) : g_strdup (_ ("All events"));
}

TgFilter *
tg_filter_new_for_rows (const TgTrail *trail, const GArray *rows)
{
  TgFilter *self = tg_filter_new ();
  TgFilterTerm *term = tg_filter_add (self, TG_COLUMN_ID, NULL, FALSE);

  /* Adding them one by one would search the term each time. */
  g_strfreev (term->values);
  term->values = g_new0 (char *, rows->len + 1);
  for (guint i = 0; i < rows->len; i++)
    term->values[i] = tg_trail_dup_cell (trail, g_array_index (rows, TgRow, i), TG_COLUMN_ID);
  return self;
}
