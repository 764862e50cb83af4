/* The study's design as its sources give it, the items that only the trail knows, and the columns
 * of an event. A definition that several versions share is listed once. */
#include "core/tg-column-meaning.h"
#include "report/kinds/tg-report-parts.h"

static void
add_event_columns (TgReport *report)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Column"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Meaning") },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < TG_N_COLUMNS; i++)
    {
      const TgColumn column = tg_column_in_listing_order (i);

      tg_table_add (table, tg_column_get_name (column));
      tg_table_add (table, _ (tg_column_get_meaning (column)));
    }
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Columns of an event"));
  tg_document_add_table (report->document, table, NULL);
}

/* Lists of distinct texts, each under a name. */
static GHashTable *
new_lists (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
}

static void
add_to_list (GHashTable *lists, const char *name, const char *member)
{
  GString *list = g_string_new (g_hash_table_lookup (lists, name));

  tg_text_add_once (list, "\n", member);
  g_hash_table_insert (lists, (gpointer) name, g_string_free (list, FALSE));
}

static const char *
or_blank (const char *text)
{
  return text != NULL ? text : "";
}

/* Equal for entries that define the same thing in the same way. */
static const char *
identify (TgReport *report, const TgDesignEntry *entry)
{
  return tg_report_say (report, "%s\x1f%s\x1f%s\x1f%s\x1f%s\x1f%s", entry->key,
                        or_blank (entry->label), or_blank (entry->data_type),
                        or_blank (entry->unit), or_blank (entry->code_list),
                        entry->kind == TG_DESIGN_CODE ? or_blank (entry->parent) : "");
}

typedef struct
{
  GPtrArray *definitions; /* const TgDesignEntry */
  GHashTable *versions;   /* By what identify() gives. */
  GHashTable *parents;    /* By key. */
} Part;

static void
clear_part (Part *part)
{
  g_ptr_array_unref (part->definitions);
  g_hash_table_unref (part->versions);
  g_hash_table_unref (part->parents);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Part, clear_part)

static Part
gather (TgReport *report, TgDesignKind kind)
{
  const TgDesign *design = tg_trail_get_design (report->trail);
  const Part part = { g_ptr_array_new (), new_lists (), new_lists () };

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);
      const char *identity;

      if (entry->kind != kind)
        continue;
      add_to_list (part.parents, entry->key, entry->parent);
      if (kind != TG_DESIGN_CODE && entry->label == NULL && entry->data_type == NULL
          && entry != tg_design_find (design, kind, entry->key))
        continue;
      identity = identify (report, entry);
      if (!g_hash_table_contains (part.versions, identity))
        g_ptr_array_add (part.definitions, (gpointer) entry);
      add_to_list (part.versions, identity, entry->version);
    }
  return part;
}

static void
add_list (TgTable *table, GHashTable *lists, const char *name)
{
  g_auto (GStrv) members = g_strsplit (or_blank (g_hash_table_lookup (lists, name)), "\n", -1);

  tg_table_take (table, g_strjoinv (", ", members));
}

/* Adds the keys that only events name. A role event's item is a user, so only data count. */
static void
add_from_trail (TgReport *report, const TgDesignEntry *entry, Part *part, const char *parent)
{
  if (!g_hash_table_contains (part->parents, entry->key))
    g_ptr_array_add (part->definitions, (gpointer) entry);
  add_to_list (part->parents, entry->key, parent);
}

static const char *
get_key (const TgReport *report, TgColumn column, TgCode code)
{
  return tg_dictionary_get (tg_trail_get_dictionary (report->trail, column), code);
}

/* Puts each item's forms in place of its groups. */
static void
lift_to_forms (Part *items, const Part *groups)
{
  GHashTableIter iter;
  gpointer list;

  g_hash_table_iter_init (&iter, items->parents);
  while (g_hash_table_iter_next (&iter, NULL, &list))
    {
      g_auto (GStrv) parents = g_strsplit (list, "\n", -1);
      GString *forms = g_string_new (NULL);

      for (char **parent = parents; *parent != NULL; parent++)
        {
          const char *above = g_hash_table_lookup (groups->parents, *parent);

          tg_text_add_once (forms, "\n", above != NULL ? above : *parent);
        }
      g_hash_table_iter_replace (&iter, g_string_free (forms, FALSE));
    }
}

static TgTable *
tabulate_items (TgReport *report, const Part *items)
{
  static const TgTableColumn columns[] = {
    { .name = "form", .title = N_ ("Forms"), .flags = TG_TABLE_OPTIONAL },
    { .name = "item", .title = N_ ("Item"), .flags = TG_TABLE_STRONG },
    { .name = "label", .title = N_ ("Label"), .flags = TG_TABLE_OPTIONAL },
    { .name = "type", .title = N_ ("Type"), .flags = TG_TABLE_OPTIONAL },
    { .name = "unit", .title = N_ ("Unit"), .flags = TG_TABLE_OPTIONAL },
    { .name = "code_list", .title = N_ ("Code list"), .flags = TG_TABLE_OPTIONAL },
    { .name = "versions", .title = N_ ("Defined in versions"), .flags = TG_TABLE_OPTIONAL },
    { .name = "events", .title = N_ ("Events in scope"), .flags = TG_TABLE_NUMBER },
    { 0 },
  };
  const TgDictionary *keys = tg_trail_get_dictionary (report->trail, TG_COLUMN_ITEM);
  g_autofree guint *counts = g_new0 (guint, tg_dictionary_get_size (keys));
  TgTable *table = tg_table_new (columns);

  TG_FOR_EACH (const TgRow, row, report->rows)
    counts[tg_study_get_code (report->study, *row, TG_COLUMN_ITEM)]++;
  for (guint i = 0; i < items->definitions->len; i++)
    {
      const TgDesignEntry *item = items->definitions->pdata[i];
      const TgCode code = tg_dictionary_find (keys, item->key);

      add_list (table, items->parents, item->key);
      tg_table_add (table, item->key);
      tg_table_add (table, item->label);
      tg_table_add (table, item->data_type);
      tg_table_add (table, item->unit);
      tg_table_add (table, item->code_list);
      add_list (table, items->versions, identify (report, item));
      tg_table_add_count (table, code != TG_CODE_ABSENT ? counts[code] : 0);
    }
  return table;
}

/* @titles are those of the parent, the key and the label. */
static void
add_part (TgReport *report, const Part *part, const char *const titles[3], const char *why_empty)
{
  const TgTableColumn columns[] = { { .title = titles[0], .flags = TG_TABLE_OPTIONAL },
                                    { .title = titles[1], .flags = TG_TABLE_STRONG },
                                    { .title = titles[2], .flags = TG_TABLE_OPTIONAL },
                                    { .title = N_ ("Defined in versions"),
                                      .flags = TG_TABLE_OPTIONAL },
                                    { 0 } };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < part->definitions->len; i++)
    {
      const TgDesignEntry *entry = part->definitions->pdata[i];

      if (entry->kind == TG_DESIGN_CODE)
        tg_table_add (table, entry->parent);
      else
        add_list (table, part->parents, entry->key);
      tg_table_add (table, entry->key);
      tg_table_add (table, entry->label);
      add_list (table, part->versions, identify (report, entry));
    }
  tg_document_add_table (report->document, table, why_empty);
}

void
tg_write_dictionary (TgReport *report)
{
  TgDocument *document = report->document;
  g_auto (Part) forms = gather (report, TG_DESIGN_FORM), groups = gather (report, TG_DESIGN_GROUP),
                items = gather (report, TG_DESIGN_ITEM), codes = gather (report, TG_DESIGN_CODE);
  g_autofree TgDesignEntry *bare = g_new0 (TgDesignEntry, 2 * (gsize) report->study->items->len);
  TgDesignEntry *next = bare;

  lift_to_forms (&items, &groups);
  TG_FOR_EACH (const TgItem, item, report->study->items)
    if (item->n_fields > 0 && item->item != TG_CODE_NULL)
      {
        const char *form = get_key (report, TG_COLUMN_FORM, item->form);

        next->key = get_key (report, TG_COLUMN_ITEM, item->item);
        add_from_trail (report, next++, &items, form);
        next->key = form;
        if (form != NULL)
          add_from_trail (report, next++, &forms, NULL);
      }

  tg_document_add (document, TG_BLOCK_NOTE,
                   _ ("The design is given whole, whatever the scope. A form or item with no label "
                      "or type is known only by its key: no source defines it."));
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Forms"));
  add_part (report, &forms, (const char *const[]){ N_ ("Visits"), N_ ("Form"), N_ ("Name") },
            _ ("No source names a form."));
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Items"));
  tg_document_add_table (document, tabulate_items (report, &items), _ ("No source names an item."));
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Code lists"));
  add_part (report, &codes, (const char *const[]){ N_ ("Code list"), N_ ("Code"), N_ ("Meaning") },
            _ ("No source defines a code list."));
  add_event_columns (report);
  tg_report_list_table (report, tabulate_items (report, &items));
}
