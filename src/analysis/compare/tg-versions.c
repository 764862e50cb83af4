#include "analysis/compare/tg-versions.h"

#include "analysis/compare/tg-affected.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-design-version.h"

static const TgTableColumn columns[] = {
  { .name = "kind", .title = N_ ("Kind"), .id = TG_CELL_KIND, .width = 56 },
  { .name = "key", .id = TG_CELL_KEY },
  { .name = "label", .title = N_ ("Name"), .id = TG_CELL_LABEL, .width = 170 },
  { .name = "parent", .title = N_ ("In"), .id = TG_CELL_PARENT, .width = 76 },
  { .name = "change", .title = N_ ("Change"), .id = TG_CELL_CHANGE, .width = 76 },
  { .name = "property", .title = N_ ("Property"), .id = TG_CELL_VARIABLE, .width = 86 },
  { .name = "old_value", .title = N_ ("From"), .id = TG_COLUMN_OLD_VALUE, .width = 110 },
  { .name = "new_value", .title = N_ ("To"), .id = TG_COLUMN_NEW_VALUE, .width = 110 },
  { .name = "subjects", .title = N_ ("Subjects"), .id = TG_CELL_COUNT, .width = 70 },
  { .name = "subject_keys", .id = TG_CELL_SUBJECTS },
  { 0 },
};

static const struct
{
  const char *name;
  TgColumn column, parent_column; /* TG_N_COLUMNS for none. */
} kinds[TG_N_DESIGN_KINDS] = {
  [TG_DESIGN_VISIT] = { "visit", TG_COLUMN_VISIT, TG_N_COLUMNS },
  [TG_DESIGN_FORM] = { "form", TG_COLUMN_FORM, TG_COLUMN_VISIT },
  [TG_DESIGN_GROUP] = { "group", TG_COLUMN_GROUP, TG_COLUMN_FORM },
  [TG_DESIGN_ITEM] = { "item", TG_COLUMN_ITEM, TG_COLUMN_GROUP },
  [TG_DESIGN_CODE] = { "code", TG_N_COLUMNS, TG_N_COLUMNS },
};

typedef struct
{
  TgSheet *sheet;
  TgDesignVersion sides[2];
  guint counts[TG_CHANGE_NONE];
} Contrast;

static char *
dup_id (const char *study, const char *version)
{
  return g_strdup_printf ("%s\n%s", study != NULL ? study : "", version);
}

static void
resolve (Contrast *self, guint side, const TgDesignEntry *version)
{
  tg_design_version_init (&self->sides[side], tg_trail_get_design (self->sheet->study->trail),
                          version);
  version = self->sides[side].incomplete;
  if (version != NULL)
    tg_table_add_note (self->sheet->table,
                       _ ("Version %s includes version %s, which the case does not hold, so "
                          "the comparison is incomplete."),
                       version->key, version->parent);
}

GPtrArray *
tg_versions_list (const TgTrail *trail)
{
  const TgDesign *design = tg_trail_get_design (trail);
  g_autoptr (GHashTable) unlisted = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GPtrArray *versions = g_ptr_array_new ();

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);

      if (kinds[entry->kind].name != NULL && entry->version != NULL)
        g_hash_table_add (unlisted, dup_id (entry->study, entry->version));
    }
  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);
      g_autofree char *id =
          entry->kind == TG_DESIGN_VERSION ? dup_id (entry->study, entry->key) : NULL;

      if (id != NULL && g_hash_table_remove (unlisted, id))
        g_ptr_array_add (versions, (gpointer) entry);
    }
  return versions;
}

char *
tg_version_dup_name (const GPtrArray *versions, const TgDesignEntry *version)
{
  for (guint i = 0; version->study != NULL && i < versions->len; i++)
    if (versions->pdata[i] != version
        && g_str_equal (((const TgDesignEntry *) versions->pdata[i])->key, version->key))
      return g_strconcat (version->study, "/", version->key, NULL);
  return g_strdup (version->key);
}

gboolean
tg_versions_check (const GPtrArray *versions, GError **error)
{
  return versions->len > 1
         || tg_fail (error, TG_ERROR_NOT_FOUND, "%s",
                     versions->len == 0
                         ? _ ("The case holds no study design. Ask for the ODM metadata of each "
                              "version.")
                         : _ ("The case holds only one version of the study design. Ask for the "
                              "ODM metadata of each version."));
}

/* Takes @filter. Lines that ask the same share one, so that it is only counted once. */
static const TgFilter *
keep_filter (Contrast *self, TgFilter *filter)
{
  GPtrArray *kept = self->sheet->data;
  guint index;

  if (!g_ptr_array_find_with_equal_func (kept, filter, (GEqualFunc) tg_filter_equal, &index))
    {
      g_ptr_array_add (kept, filter);
      return filter;
    }
  tg_filter_free (filter);
  return kept->pdata[index];
}

/* NULL where no event can be concerned. */
static const TgFilter *
make_filter (Contrast *self, const TgDesignVersion *version, const TgDesignEntry *entry,
             TgChange change)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  const TgColumn parent_column = kinds[entry->kind].parent_column;

  if (entry->kind == TG_DESIGN_CODE)
    {
      for (guint i = 0; i < version->entries->len; i++)
        {
          const TgDesignEntry *item = version->entries->pdata[i];

          if (item->parent == NULL && g_strcmp0 (item->code_list, entry->parent) == 0)
            tg_filter_add (filter, TG_COLUMN_ITEM, item->key, FALSE);
        }
      if (filter->terms->len == 0)
        return NULL;
      if (change != TG_CHANGE_ADDED)
        tg_filter_add (filter, TG_COLUMN_NEW_VALUE, entry->key, FALSE);
    }
  else if (change != TG_CHANGE_ADDED || entry->parent == NULL)
    tg_filter_add (filter, kinds[entry->kind].column, entry->key, FALSE);
  else if (parent_column != TG_N_COLUMNS)
    tg_filter_add (filter, parent_column, entry->parent, FALSE);
  return keep_filter (self, g_steal_pointer (&filter));
}

static TgLine *
add_line (Contrast *self, const TgDesignEntry *entry, TgChange change)
{
  const TgDesignVersion *version = &self->sides[change != TG_CHANGE_RETIRED];
  const TgDesignEntry *definition = tg_design_version_find (version, entry->kind, NULL, entry->key);
  TgLine line = TG_LINE_EMPTY;

  line.change = change;
  line.kind = kinds[entry->kind].name;
  line.key = entry->key;
  line.label = definition != NULL ? definition->label : entry->label;
  line.parent = entry->parent;
  line.filter = make_filter (self, version, entry, change);
  self->counts[change]++;
  g_array_append_val (self->sheet->lines, line);
  return &g_array_index (self->sheet->lines, TgLine, self->sheet->lines->len - 1);
}

static void
compare_property (Contrast *self, const TgDesignEntry *entry, const char *name, const char *before,
                  const char *after)
{
  TgLine *line;

  if (g_strcmp0 (before, after) == 0)
    return;
  line = add_line (self, entry, TG_CHANGE_CHANGED);
  line->variable = name;
  line->old_value = before;
  line->new_value = after;
}

/* Its place, from 1, among the siblings that both versions have: an addition moves nothing. */
static const char *
rank (Contrast *self, guint side, const TgDesignEntry *entry)
{
  const GPtrArray *entries = self->sides[side].entries;
  char text[16];
  guint place = 1;

  for (guint i = 0; i < entries->len; i++)
    {
      const TgDesignEntry *other = entries->pdata[i];

      /* A design keeps one copy of each text. */
      place +=
          other->kind == entry->kind && other->parent == entry->parent
          && other->order < entry->order
          && tg_design_version_find (&self->sides[1 - side], other->kind, other->parent, other->key)
                 != NULL;
    }
  g_snprintf (text, sizeof text, "%u", place);
  return g_string_chunk_insert_const (self->sheet->strings, text);
}

static void
compare_entries (Contrast *self, const TgDesignEntry *a, const TgDesignEntry *b)
{
  static const char *const answers[] = { "no", "yes" };

  if (b->parent == NULL || b->kind == TG_DESIGN_CODE)
    {
      compare_property (self, b, "label", a->label, b->label);
      if (g_strcmp0 (a->name, a->label) != 0 || g_strcmp0 (b->name, b->label) != 0)
        compare_property (self, b, "name", a->name, b->name);
      compare_property (self, b, "data_type", a->data_type, b->data_type);
      compare_property (self, b, "unit", a->unit, b->unit);
      compare_property (self, b, "code_list", a->code_list, b->code_list);
      return;
    }
  compare_property (self, b, "mandatory", answers[a->mandatory], answers[b->mandatory]);
  compare_property (self, b, "derived", answers[a->derived], answers[b->derived]);
  if (a->order != b->order)
    compare_property (self, b, "order", rank (self, 0, a), rank (self, 1, b));
}

static gboolean
is_placed (const TgDesignVersion *version, const TgDesignEntry *definition)
{
  for (guint i = 0; i < version->entries->len; i++)
    {
      const TgDesignEntry *entry = version->entries->pdata[i];

      if (entry->kind == definition->kind && entry->key == definition->key && entry->parent != NULL)
        return TRUE;
    }
  return FALSE;
}

static void
walk_side (Contrast *self, guint side, TgDesignKind kind)
{
  const TgDesignVersion *own = &self->sides[side];

  for (guint i = 0; i < own->entries->len; i++)
    {
      const TgDesignEntry *entry = own->entries->pdata[i];
      const TgDesignEntry *other;

      if (entry->kind != kind)
        continue;
      other = tg_design_version_find (&self->sides[1 - side], kind, entry->parent, entry->key);
      if (other != NULL && side == 1)
        compare_entries (self, other, entry);
      else if (other == NULL && (entry->parent != NULL || !is_placed (own, entry)))
        add_line (self, entry, side == 1 ? TG_CHANGE_ADDED : TG_CHANGE_RETIRED);
    }
}

TgSheet *
tg_versions_compare (const TgStudy *study, const TgDesignEntry *from, const TgDesignEntry *to,
                     const GArray *rows)
{
  Contrast self = { .sheet = tg_sheet_new (study, columns, sizeof (TgLine)) };
  g_autofree char *listed = NULL;

  self.sheet->data = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_filter_free);
  self.sheet->free_data = (GDestroyNotify) g_ptr_array_unref;
  resolve (&self, 0, from);
  resolve (&self, 1, to);
  for (TgDesignKind kind = 0; kind < TG_N_DESIGN_KINDS; kind++)
    if (kinds[kind].name != NULL)
      {
        walk_side (&self, 1, kind);
        walk_side (&self, 0, kind);
      }
  for (guint side = 0; side < 2; side++)
    tg_design_version_clear (&self.sides[side]);

  tg_sheet_find_affected (self.sheet, rows);
  listed = tg_changes_describe (self.counts, TG_CHANGE_NONE);
  tg_table_take_summary (
      self.sheet->table,
      listed != NULL
          ? g_strdup_printf (_ ("Design: %s."), listed)
          : g_strdup (_ ("These versions have the same visits, forms, items and codes.")));
  return self.sheet;
}
