/* The list for a visit as tables. A cell is a TgColumn of the line's event, or one of these. */
#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-words.h"
#include "report/profiles/tg-visit-list.h"
#include "report/tables/tg-event-tables.h"
#include "store/tg-labels.h"

enum
{
  TICK = TG_N_ALL_COLUMNS,
  PLACE,
  WHAT,
  WHY,
  FINDINGS,
};

typedef struct
{
  TgVisitList *list;
  guint first;
  gboolean site_time;
} Part;

static const TgVisitLine *
get_line (const Part *part, guint index)
{
  return &g_array_index (part->list->lines, TgVisitLine, part->first + index);
}

static const TgFinding *
get_finding (const TgVisitLine *line)
{
  return ((const TgQueueItem *) line->findings->pdata[0])->finding;
}

/* A line about several events has their place, but not what only one of them says. A first entry is
 * not quoted: nothing is in doubt about it in particular, and it might be an arm. */
static gboolean
has_cell (const TgVisitLine *line, TgColumn column)
{
  const TgColumn key = tg_column_get_key (column);

  if (line->kind == TG_VISIT_FINDING)
    return key <= TG_COLUMN_ITEM
           && tg_finding_get_text (get_finding (line), get_finding (line)->trail, key) != NULL;
  if (line->kind == TG_VISIT_ENTRIES && key == TG_COLUMN_NEW_VALUE)
    return FALSE;
  return line->n_entries <= 1 || key <= TG_COLUMN_FORM_REPEAT || key == TG_COLUMN_TYPE;
}

static void
append_step (const TgTrail *trail, const TgVisitLine *line, TgColumn column, GString *out)
{
  if (!has_cell (line, column))
    return;
  if (line->row == TG_ROW_NONE)
    g_string_append (out, tg_finding_get_label (get_finding (line), trail, column));
  else
    tg_event_append_step (trail, line->row,
                          column == TG_COLUMN_VISIT  ? TG_LEVEL_VISIT
                          : column == TG_COLUMN_FORM ? TG_LEVEL_FORM
                                                     : TG_LEVEL_ITEM,
                          out);
}

/* Without the place that it opens with, if the line's own cells say just that. */
static void
append_summary (const TgTrail *trail, const TgVisitLine *line, GString *out)
{
  static const TgColumn columns[] = { TG_COLUMN_VISIT, TG_COLUMN_FORM, TG_COLUMN_ITEM };
  const char *summary = tg_finding_get_summary (get_finding (line));
  g_autoptr (GString) place = g_string_new (line->subject.label);

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (has_cell (line, columns[i]))
      append_step (trail, line, columns[i], g_string_append (place, " › "));
  if (g_str_has_prefix (summary, g_string_append (place, ": ")->str) && summary[place->len] != '\0')
    {
      g_string_append_unichar (out, g_unichar_totitle (g_utf8_get_char (summary + place->len)));
      summary = g_utf8_next_char (summary + place->len);
    }
  g_string_append (out, summary);
}

static void
append_what (const TgTrail *trail, const TgVisitLine *line, GString *out)
{
  g_autoptr (GString) values = g_string_new (NULL);

  if (line->kind == TG_VISIT_FINDING)
    append_summary (trail, line, out);
  else if (line->kind == TG_VISIT_QUERY)
    g_string_append (out, _ ("Answer or close the query"));
  else if (line->kind == TG_VISIT_ENTRIES)
    g_string_append_printf (
        out, ngettext ("%u value entered", "%u values entered", line->n_entries), line->n_entries);
  else
    {
      if (tg_event_type_is_change (tg_events_get_type (tg_trail_get_events (trail), line->row)))
        tg_event_append_values (trail, line->row, values);
      if (values->len > 0)
        g_string_append_printf (out, _ ("%s: %s"), tg_trail_get_action (trail, line->row),
                                values->str);
      else
        g_string_append (out, tg_trail_get_action (trail, line->row));
    }
}

static void
append_place (const TgTrail *trail, const TgVisitLine *line, GString *out)
{
  g_autoptr (GString) step = g_string_new (NULL);

  for (TgColumn column = TG_COLUMN_VISIT; column <= TG_COLUMN_FORM; column += 2)
    {
      append_step (trail, line, column, g_string_truncate (step, 0));
      tg_text_add_once (out, " › ", step->str);
    }
}

static TgTone
append_label (gconstpointer data, guint index, guint id, GString *out)
{
  const Part *part = data;
  const TgTrail *trail = tg_snapshot_get_trail (part->list->snapshot);
  const TgVisitLine *line = get_line (part, index);
  g_autofree char *checks = id == WHY ? tg_findings_name_checks (line->findings) : NULL;

  if (id == TICK)
    g_string_append (out, "☐");
  else if (id == TG_COLUMN_SUBJECT)
    g_string_append (out, line->subject.label);
  else if (id == TG_COLUMN_VISIT || id == TG_COLUMN_FORM || id == TG_COLUMN_ITEM)
    append_step (trail, line, id, out);
  else if (id == PLACE)
    append_place (trail, line, out);
  else if (id == WHAT)
    append_what (trail, line, out);
  else if (id == WHY)
    g_string_append (out, line->kind == TG_VISIT_QUERY ? _ ("Open query") : checks);
  else if (id < TICK && line->row != TG_ROW_NONE && has_cell (line, id))
    tg_event_append_label (trail, line->row, id, part->site_time, out);
  return TG_TONE_PLAIN;
}

static gboolean
append_value (gconstpointer data, guint index, guint id, GString *out)
{
  const TgTrail *trail = tg_snapshot_get_trail (((const Part *) data)->list->snapshot);
  const TgVisitLine *line = get_line (data, index);

  if (id == TG_COLUMN_SITE || id == TG_COLUMN_SUBJECT)
    return tg_table_append_text (out, id == TG_COLUMN_SITE ? line->site : line->subject.key);
  if (id < TICK && !has_cell (line, id))
    return FALSE;
  if (id < TICK && line->row != TG_ROW_NONE)
    return tg_trail_append_cell (trail, line->row, id, out);
  if (id < TICK)
    return tg_table_append_text (
        out, tg_finding_get_label (get_finding (line), trail, tg_column_get_key (id)));
  if (id != FINDINGS)
    append_label (data, index, id, out);
  for (guint i = 0; id == FINDINGS && i < line->findings->len; i++)
    tg_text_add_once (out, " ", ((const TgQueueItem *) line->findings->pdata[i])->finding->id);
  return out->len > 0;
}

static void
free_part (gpointer part)
{
  tg_visit_list_unref (((Part *) part)->list);
  g_free (part);
}

static TgTable *
new_table (const TgTableColumn *columns, Part part, guint n_lines)
{
  static const TgTableSource source = { append_value, append_label, .free_data = free_part };
  TgTable *table;

  part.list = g_atomic_rc_box_acquire (part.list);
  table = tg_table_new_lazy (columns, n_lines, &source, g_memdup2 (&part, sizeof part));
  tg_table_set_name (table, "visit");
  return table;
}

TgTable *
tg_visit_table_new (TgVisitList *list, gboolean site_time)
{
  static const TgTableColumn columns[] = {
    { .name = "site", .id = TG_COLUMN_SITE },
    { .name = "subject", .title = N_ ("Subject"), .id = TG_COLUMN_SUBJECT },
    { .name = "visit", .title = N_ ("Visit"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_VISIT },
    { .name = "visit_repeat", .id = TG_COLUMN_VISIT_REPEAT },
    { .name = "form", .title = N_ ("Form"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_FORM },
    { .name = "form_repeat", .id = TG_COLUMN_FORM_REPEAT },
    { .name = "group_repeat", .id = TG_COLUMN_GROUP_REPEAT },
    { .name = "item", .title = N_ ("Item"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_ITEM },
    { .name = "what", .title = N_ ("To check"), .id = WHAT },
    { .name = "why", .title = N_ ("Why"), .flags = TG_TABLE_EXPANDS, .id = WHY },
    { .name = "timestamp", .id = TG_COLUMN_TIMESTAMP },
    { .name = "user", .title = N_ ("User"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_USER },
    { .name = "reason", .id = TG_COLUMN_REASON },
    { .name = "type", .id = TG_COLUMN_TYPE },
    { .name = "old_value", .id = TG_COLUMN_OLD_VALUE },
    { .name = "new_value", .id = TG_COLUMN_NEW_VALUE },
    { .name = "subject_label", .id = TG_COLUMN_SUBJECT_LABEL },
    { .name = "visit_label", .id = TG_COLUMN_VISIT_LABEL },
    { .name = "form_label", .id = TG_COLUMN_FORM_LABEL },
    { .name = "item_label", .id = TG_COLUMN_ITEM_LABEL },
    { .name = "user_label", .id = TG_COLUMN_USER_LABEL },
    { .name = "event", .id = TG_COLUMN_ID },
    { .name = "findings", .id = FINDINGS },
    { 0 },
  };

  return new_table (columns, (Part){ list, 0, site_time }, list->lines->len);
}

TgTable *
tg_visit_table_new_for_paper (TgVisitList *list, guint first, guint n_lines, gboolean site_time)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Done"), .id = TICK },
    { .title = N_ ("Visit and form"), .flags = TG_TABLE_OPTIONAL, .id = PLACE },
    { .title = N_ ("Item"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_ITEM },
    { .title = N_ ("To check"), .flags = TG_TABLE_STRONG, .id = WHAT },
    { .title = N_ ("Why"), .id = WHY },
    { .title = N_ ("When"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_TIMESTAMP },
    { .title = N_ ("User"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_USER },
    { .title = N_ ("Reason or text"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_REASON },
    { 0 },
  };

  return new_table (columns, (Part){ list, first, site_time }, n_lines);
}
