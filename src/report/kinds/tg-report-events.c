/* Picks events for a report, groups them, and sets them out as tables that cost only their rows. */
#include "report/kinds/tg-report-parts.h"
#include "report/tables/tg-event-tables.h"

const TgTableColumn tg_event_columns[] = {
  { .title = N_ ("When"), .id = TG_COLUMN_TIMESTAMP },
  { .title = N_ ("Site"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_SITE },
  { .title = N_ ("Subject"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_SUBJECT },
  { .title = N_ ("Action"), .flags = TG_TABLE_STRONG, .id = TG_COLUMN_TYPE },
  { .title = N_ ("Concerning"), .flags = TG_TABLE_OPTIONAL, .id = TG_PART_PLACE },
  { .title = N_ ("Value"), .flags = TG_TABLE_OPTIONAL, .id = TG_PART_CHANGE },
  { .title = N_ ("Reason or text"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_REASON },
  { .title = N_ ("Who"), .id = TG_PART_WHO },
  { 0 },
};

GArray *
tg_report_new_rows (TgReport *self)
{
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (TgRow));

  g_ptr_array_add (self->kept_rows, rows);
  return rows;
}

typedef struct
{
  gboolean has[TG_N_EVENT_TYPES];
} TypeSet;

static TypeSet
parse_types (const char *types)
{
  g_auto (GStrv) words = g_strsplit (types, " ", -1);
  TypeSet set = { 0 };

  for (char **word = words; *word != NULL; word++)
    {
      gboolean is_known = FALSE;

      for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
        if (g_str_equal (*word, tg_event_type_get_name (type))
            || g_str_equal (*word, tg_event_type_get_category (type)))
          is_known = set.has[type] = TRUE;
      g_warn_if_fail (is_known);
    }
  return set;
}

GArray *
tg_report_find (TgReport *self, const GArray *within, const char *types)
{
  const TypeSet set = parse_types (types);
  GArray *rows = tg_report_new_rows (self);

  TG_FOR_EACH (const TgRow, row, within)
    if (set.has[tg_events_get_type (self->study->events, *row)])
      g_array_append_val (rows, *row);
  return rows;
}

guint
tg_report_count (TgReport *self, const char *types)
{
  const TypeSet set = parse_types (types);
  guint count = 0;

  TG_FOR_EACH (const TgRow, row, self->rows)
    count += set.has[tg_events_get_type (self->study->events, *row)];
  return count;
}

const char *
tg_report_say_missing (TgReport *self, const char *types)
{
  const TypeSet set = parse_types (types);
  const guint n_inside = tg_report_count (self, types);
  guint n_in_trail = 0;

  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    if (set.has[type])
      n_in_trail += tg_rows_count (tg_study_get_rows (self->study, type));
  if (n_in_trail == 0)
    return _ (
        "The trail holds no such event. Either there was none, or the export leaves them out: "
        "ask the system’s owner which.");
  if (n_inside == n_in_trail)
    return "";
  return tg_report_say (self,
                        n_inside == 0 ? _ ("The scope holds no such event, but leaves out %s.")
                                      : _ ("The scope leaves out %s of this kind."),
                        tg_report_say_events (self, n_in_trail - n_inside));
}

typedef struct
{
  const char *name;
  GArray *rows;
} Group;

static int
compare_groups (gconstpointer a, gconstpointer b)
{
  const char *first = ((const Group *) a)->name, *second = ((const Group *) b)->name;

  if (*first == '\0' || *second == '\0')
    return (*first == '\0') - (*second == '\0');
  return tg_text_compare_natural (first, second);
}

/* Keys are told apart by their codes, since two may share a label. */
static gconstpointer
identify (TgReport *self, TgRow row, guint cell)
{
  return cell < TG_N_TEXT_COLUMNS ? tg_trail_get_text (self->trail, row, cell)
                                  : tg_report_say_cell (self, row, cell);
}

GPtrArray *
tg_report_split (TgReport *self, const GArray *rows, guint cell)
{
  g_autoptr (GHashTable) by_key = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) groups = g_array_new (FALSE, FALSE, sizeof (Group));
  GPtrArray *sorted = g_ptr_array_new ();

  TG_FOR_EACH (const TgRow, row, rows)
    {
      gconstpointer key = identify (self, *row, cell);
      GArray *members = g_hash_table_lookup (by_key, key);

      if (members == NULL)
        {
          const Group group = { tg_report_say_cell (self, *row, cell), tg_report_new_rows (self) };

          members = group.rows;
          g_array_append_val (groups, group);
          g_hash_table_insert (by_key, (gpointer) key, members);
        }
      g_array_append_val (members, *row);
    }
  g_array_sort (groups, compare_groups);
  TG_FOR_EACH (const Group, group, groups)
    g_ptr_array_add (sorted, group->rows);
  return sorted;
}

typedef struct
{
  const TgReport *report;
  const GArray *rows;
} Events;

static TgTone
append_event_cell (gconstpointer data, guint index, guint id, GString *out)
{
  const Events *events = data;
  const TgRow row = g_array_index (events->rows, TgRow, index);

  tg_report_append_cell (events->report, row, id, out);
  return TG_TONE_PLAIN;
}

void
tg_report_add_events (TgReport *self, const GArray *rows, const TgTableColumn *columns)
{
  static const TgTableSource source = { .append_label = append_event_cell, .free_data = g_free };

  TG_FOR_EACH (const TgRow, row, rows)
    if ((tg_events_get_flags (self->study->events, *row) & TG_FLAG_DERIVE_OLD_VALUE) != 0
        && !tg_code_is_blank (tg_study_get_code (self->study, *row, TG_COLUMN_OLD_VALUE)))
      {
        tg_document_add (self->document, TG_BLOCK_NOTE,
                         _ ("* The source does not state this old value. It is the field’s "
                            "previous value in the trail."));
        break;
      }
  tg_document_add_table (self->document,
                         tg_table_new_lazy (columns, rows->len, &source,
                                            g_memdup2 (&(Events){ self, rows }, sizeof (Events))),
                         NULL);
}

void
tg_report_add_topic (TgReport *self, const char *title, const char *types,
                     const TgTableColumn *columns)
{
  const GArray *rows = tg_report_find (self, self->rows, types);
  const char *missing = tg_report_say_missing (self, types);

  tg_document_add (self->document, TG_BLOCK_CHAPTER, title);
  if (*missing != '\0')
    tg_document_add (self->document, rows->len > 0 ? TG_BLOCK_NOTE : TG_BLOCK_TEXT, missing);
  tg_report_add_events (self, rows, columns);
}

static void
add_key (TgReport *self, TgTable *table, const GArray *rows, guint cell)
{
  const char *text = tg_report_say_cell (self, tg_first_row (rows), cell);

  tg_table_add_toned (table, *text != '\0' ? text : _ ("(not recorded)"),
                      *text != '\0' ? TG_TONE_PLAIN : TG_TONE_DIM);
}

void
tg_report_add_tally (TgReport *self, const GArray *rows, TgTableColumn outer, TgTableColumn inner)
{
  const TgTableColumn columns[] = { outer,
                                    inner,
                                    { .title = N_ ("Events"), .flags = TG_TABLE_NUMBER },
                                    { .title = N_ ("First") },
                                    { .title = N_ ("Last") },
                                    { 0 } };
  TgTable *table = tg_table_new (columns);
  g_autoptr (GPtrArray) groups = tg_report_split (self, rows, outer.id);

  for (guint i = 0; i < groups->len; i++)
    {
      g_autoptr (GPtrArray) parts = tg_report_split (self, groups->pdata[i], inner.id);

      for (guint k = 0; k < parts->len; k++)
        {
          const GArray *part = parts->pdata[k];

          add_key (self, table, part, outer.id);
          add_key (self, table, part, inner.id);
          tg_table_add_count (table, part->len);
          add_key (self, table, part, TG_COLUMN_TIMESTAMP);
          tg_table_add (table, tg_report_say_cell (self, g_array_index (part, TgRow, part->len - 1),
                                                   TG_COLUMN_TIMESTAMP));
        }
    }
  tg_document_add_table (self->document, table, NULL);
}

void
tg_report_list_events (TgReport *self, GArray *rows)
{
  self->listing = tg_events_table_new (tg_snapshot_get_trail (self->snapshot), rows);
  self->evidence = rows;
}

static gboolean
append_unless_blank (gconstpointer table, guint row, guint column, GString *out)
{
  return tg_table_read_value (table, row, column, out) && out->len > 0;
}

void
tg_report_list_table (TgReport *self, TgTable *table)
{
  static const TgTableSource source = { .append_value = append_unless_blank,
                                        .free_data = (GDestroyNotify) tg_table_unref };

  self->listing = tg_table_new_lazy (NULL, tg_table_get_n_rows (table), &source, table);
  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    tg_table_add_column (self->listing,
                         &(TgTableColumn){ .name = tg_table_get_column (table, i)->name, .id = i });
}
