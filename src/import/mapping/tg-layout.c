/* Rules name columns in turn: the user's, the vendor's, then the common ones. Each column takes
 * the header that is earliest among its spellings, and no header serves twice. */
#include "import/mapping/tg-layout.h"

#include "import/mapping/tg-header-zone.h"
#include "import/mapping/tg-layouts.h"

typedef struct
{
  TgLayout *layout;
  GHashTable *positions;      /* By folded header, plus one. */
  GHashTable *time_positions; /* The same without what follows the name of a time. */
} Naming;

static gboolean
is_time (const char *name)
{
  return g_strv_contains ((const char *const[]){ "timestamp", "date", "time", NULL }, name);
}

static void
add_position (GHashTable *positions, char *folded, guint column)
{
  if (g_hash_table_contains (positions, folded))
    g_free (folded);
  else
    g_hash_table_insert (positions, folded, GUINT_TO_POINTER (column + 1));
}

/* "audittime" for "Audit Time (GMT)" and "audit_time_cet". */
static char *
fold_time_header (const char *header)
{
  const TgText zone = tg_header_find_zone (header);
  g_autofree char *bare =
      g_strndup (header, MIN (strcspn (header, "(["),
                              zone.data != NULL ? (gsize) (zone.data - header) : G_MAXSIZE));
  char *folded = tg_text_fold_name (bare);

  if (g_str_has_suffix (folded, "utc") || g_str_has_suffix (folded, "gmt"))
    folded[strlen (folded) - strlen ("utc")] = '\0';
  return folded;
}

/* A program that took a byte-order mark for text has made it part of the first header. */
static const char *
skip_mark (const char *header)
{
  static const char *const marks[] = { "ï»¿", "ï..", "X.U.FEFF.", "<U+FEFF>" };

  for (gsize i = 0; i < G_N_ELEMENTS (marks); i++)
    if (g_str_has_prefix (header, marks[i]))
      return header + strlen (marks[i]);
  return header;
}

/* FALSE if no header is known to any layout, as in nearly every row that is not a header. */
static gboolean
index_headers (Naming *naming)
{
  GHashTable *spellings = tg_layouts_get ()->spellings;
  gboolean is_any_known = FALSE;

  for (guint i = 0; i < naming->layout->n_columns; i++)
    {
      char *folded = tg_text_fold_name (skip_mark (naming->layout->headers[i]));
      char *bare = fold_time_header (skip_mark (naming->layout->headers[i]));

      is_any_known |=
          g_hash_table_contains (spellings, folded) || g_hash_table_contains (spellings, bare);
      add_position (naming->positions, folded, i);
      add_position (naming->time_positions, bare, i);
    }
  return is_any_known;
}

/* From 1; 0 if there is none. "column 3" is the third, whatever its header. */
static guint
find_position (const Naming *naming, const char *name, const char *spelling)
{
  g_autofree char *folded = tg_text_fold_name (spelling);
  guint position = GPOINTER_TO_UINT (g_hash_table_lookup (naming->positions, folded));
  guint64 number = 0;

  if (position == 0 && is_time (name))
    position = GPOINTER_TO_UINT (g_hash_table_lookup (naming->time_positions, folded));
  if (position == 0 && g_str_has_prefix (folded, "column")
      && g_ascii_string_to_unsigned (folded + strlen ("column"), 10, 1,
                                     MAX (1, naming->layout->n_columns), &number, NULL))
    position = (guint) number;
  return *folded != '\0' && position <= naming->layout->n_columns ? position : 0;
}

static void
claim (Naming *naming, const char *name, const char *const *spellings)
{
  TgLayout *layout = naming->layout;

  if (tg_layout_find (layout, name) >= 0)
    return;
  for (; *spellings != NULL; spellings++)
    {
      const guint position = find_position (naming, name, *spellings);

      if (position > 0 && layout->names[position - 1] == NULL)
        {
          layout->names[position - 1] = name;
          return;
        }
    }
}

static gboolean
settles (const TgTableRule *rule, const char *name)
{
  GStrv headers = rule != NULL ? g_hash_table_lookup (rule->headers, name) : NULL;

  return headers != NULL && headers[0] == NULL;
}

typedef enum
{
  BY_NAME,
  BY_SPELLING,
} Matching;

static void
name_columns (Naming *naming, const TgTableRule *rule, Matching matching, gboolean takes_labels)
{
  const TgLayout *layout = naming->layout;

  for (guint i = 0; rule != NULL && i < rule->column_names->len; i++)
    {
      const char *name = rule->column_names->pdata[i];
      const gboolean is_ruled_out =
          settles (layout->own, name) || (rule != layout->own && settles (layout->vendor, name));

      if (!is_ruled_out && (takes_labels || !g_str_has_suffix (name, "_label")))
        claim (naming, name,
               matching == BY_NAME ? (const char *const[]){ name, NULL }
                                   : g_hash_table_lookup (rule->headers, name));
    }
}

static void
forget_names (TgLayout *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    self->names[i] = NULL;
}

static gboolean
has_any_set (const TgLayout *self, GStrv sets)
{
  for (guint i = 0; sets != NULL && sets[i] != NULL; i++)
    {
      g_auto (GStrv) names = g_strsplit (sets[i], "+", -1);
      guint n_found = 0;

      while (names[n_found] != NULL && tg_layout_find (self, g_strstrip (names[n_found])) >= 0)
        n_found++;
      if (names[n_found] == NULL)
        return TRUE;
    }
  return FALSE;
}

/* Unless the rule says what it requires, it requires all its columns. */
static gboolean
fits (Naming *naming, const TgTableRule *rule)
{
  TgLayout *layout = naming->layout;
  gboolean has_all = TRUE;

  if (rule->settings[TG_RULE_HEADER] != NULL && !tg_layout_is_positional (layout))
    return FALSE;
  forget_names (layout);
  for (guint i = 0; i < rule->column_names->len; i++)
    {
      const char *name = rule->column_names->pdata[i];

      claim (naming, name, g_hash_table_lookup (rule->headers, name));
      has_all &= settles (rule, name) || tg_layout_find (layout, name) >= 0;
    }
  return rule->settings[TG_RULE_REQUIRES] != NULL
             ? has_any_set (layout, rule->settings[TG_RULE_REQUIRES])
             : has_all;
}

static const TgTableRule *
find_rule (Naming *naming, const GPtrArray *rules, const char *path)
{
  for (guint i = 0; i < rules->len; i++)
    if (tg_table_rule_covers (rules->pdata[i], path) && fits (naming, rules->pdata[i]))
      return rules->pdata[i];
  return NULL;
}

static void
name_all (Naming *naming, gboolean is_reference)
{
  const TgLayouts *layouts = tg_layouts_get ();
  const TgTableRule *extra = is_reference ? layouts->reference_columns : NULL;

  forget_names (naming->layout);
  name_columns (naming, naming->layout->own, BY_SPELLING, TRUE);
  name_columns (naming, naming->layout->vendor, BY_SPELLING, TRUE);
  name_columns (naming, layouts->common, BY_NAME, !is_reference);
  name_columns (naming, extra, BY_NAME, TRUE);
  name_columns (naming, extra, BY_SPELLING, TRUE);
  name_columns (naming, layouts->common, BY_SPELLING, !is_reference);
}

/* In Trailglass's own layout, any column but the first may be absent. */
static gboolean
is_own_layout (const TgLayout *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    if (self->names[i] == NULL)
      return FALSE;
  return tg_layout_find (self, "timestamp") == 0;
}

static gboolean
names_time (const TgTableRule *rule)
{
  for (guint i = 0; rule != NULL && i < rule->column_names->len; i++)
    if (is_time (rule->column_names->pdata[i]) && !settles (rule, rule->column_names->pdata[i]))
      return TRUE;
  return FALSE;
}

static const char *
find_kind (Naming *naming)
{
  const TgLayouts *layouts = tg_layouts_get ();
  TgLayout *layout = naming->layout;
  gboolean has_events = FALSE;
  gboolean is_own = FALSE;

  if (names_time (layout->own))
    return TG_KIND_EVENTS;
  name_all (naming, FALSE);
  has_events = has_any_set (layout, layouts->common->settings[TG_RULE_REQUIRES]);
  is_own = is_own_layout (layout);

  name_all (naming, TRUE);
  for (guint i = 0; i < layouts->references->len; i++)
    {
      const TgReferenceLayout *other = &g_array_index (layouts->references, TgReferenceLayout, i);

      if ((other->before_events || !has_events) && has_any_set (layout, other->requires)
          && !has_any_set (layout, other->excludes))
        return other->kind;
    }
  return has_events || is_own ? TG_KIND_EVENTS : NULL;
}

gboolean
tg_layout_names_version (const char *name)
{
  static const char *const names[] = { "timestamp", "user",  "type",       "reason", "subject",
                                       "site",      "visit", "record_key", "study",  NULL };

  return g_strv_contains (names, name);
}

static gboolean
lists_column (const TgTableRule *rule, const char *name)
{
  return rule != NULL && g_hash_table_contains (rule->headers, name);
}

/* A record's "value" or "unit" would otherwise never be compared. */
static void
release_items (TgLayout *self)
{
  const gboolean has_timestamp = tg_layout_find (self, "timestamp") >= 0;

  for (guint i = 0; i < self->n_columns; i++)
    {
      const char *name = self->names[i];

      if (name != NULL && !tg_layout_names_version (name) && (has_timestamp || !is_time (name))
          && !lists_column (self->own, name) && !lists_column (self->vendor, name))
        self->names[i] = NULL;
    }
}

TgLayout *
tg_layout_new (const TgText *header, guint n_columns, const TgMapping *mapping, const char *path)
{
  g_autoptr (GHashTable) positions = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) times = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  TgLayout *self = g_new0 (TgLayout, 1);
  Naming naming = { self, positions, times };

  self->n_columns = n_columns;
  self->headers = g_new0 (char *, n_columns + 1);
  self->names = g_new0 (const char *, n_columns + 1);
  for (guint i = 0; i < n_columns; i++)
    {
      const TgText name = tg_text_trim (header[i]);

      self->headers[i] = name.length > 0 ? g_strndup (name.data, name.length)
                                         : g_strdup_printf ("column %u", i + 1);
    }
  if (!index_headers (&naming) && (mapping == NULL || mapping->rules->len == 0))
    return self;

  self->own = mapping != NULL ? find_rule (&naming, mapping->rules, path) : NULL;
  self->vendor = find_rule (&naming, tg_layouts_get ()->vendors, path);
  self->kind = tg_layout_get_setting (self, TG_RULE_KIND);
  if (self->kind == NULL)
    self->kind = find_kind (&naming);
  name_all (&naming, self->kind != NULL && !tg_layout_is_events (self));
  if (tg_layout_is_events (self))
    name_columns (&naming, tg_layouts_get ()->loose, BY_SPELLING, TRUE);
  if (tg_layout_is_events (self) && tg_layout_has_versions (self))
    release_items (self);
  return self;
}

TgLayout *
tg_layout_new_for_members (const TgText *names, guint n_names)
{
  g_autoptr (TgMapping) mapping = tg_mapping_new ();
  TgTableRule *rule = tg_table_rule_new ("");
  TgLayout *self;

  tg_table_rule_set (rule, TG_RULE_KIND, TG_KIND_EVENTS);
  g_ptr_array_add (mapping->rules, rule);
  self = tg_layout_new (names, n_names, mapping, "");
  self->kind = TG_KIND_EVENTS;
  self->own = NULL;
  return self;
}

void
tg_layout_free (TgLayout *self)
{
  g_strfreev (self->headers);
  g_free (self->names);
  g_free (self);
}

int
tg_layout_find (const TgLayout *self, const char *name)
{
  for (guint i = 0; i < self->n_columns; i++)
    if (self->names[i] != NULL && g_str_equal (self->names[i], name))
      return (int) i;
  return -1;
}

const char *
tg_layout_get_setting (const TgLayout *self, TgRuleSetting setting)
{
  const char *own = tg_table_rule_get (self->own, setting);

  return own != NULL ? own : tg_table_rule_get (self->vendor, setting);
}

const char *
tg_layout_get_value (const TgLayout *self, const char *name)
{
  const char *own = self->own != NULL ? g_hash_table_lookup (self->own->values, name) : NULL;

  return own == NULL && self->vendor != NULL ? g_hash_table_lookup (self->vendor->values, name)
                                             : own;
}

gboolean
tg_layout_is_known (const TgLayout *self)
{
  for (guint i = 0; self->kind != NULL && i < self->n_columns; i++)
    if (self->names[i] != NULL)
      return TRUE;
  return FALSE;
}

gboolean
tg_layout_is_positional (const TgLayout *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    if (!g_str_has_prefix (self->headers[i], "column "))
      return FALSE;
  return TRUE;
}

gboolean
tg_layout_is_events (const TgLayout *self)
{
  return g_strcmp0 (self->kind, TG_KIND_EVENTS) == 0;
}

gboolean
tg_layout_has_versions (const TgLayout *self)
{
  return g_strcmp0 (tg_layout_get_setting (self, TG_RULE_SHAPE), TG_SHAPE_VERSIONS) == 0;
}

static gboolean
rule_ignores (const TgTableRule *rule, const char *header)
{
  g_autofree char *folded = tg_text_fold_name (header);

  for (GStrv entry = rule != NULL ? rule->settings[TG_RULE_IGNORE] : NULL;
       entry != NULL && *entry != NULL; entry++)
    {
      g_autofree char *other = tg_text_fold_name (*entry);

      if (g_str_equal (folded, other))
        return TRUE;
    }
  return FALSE;
}

gboolean
tg_layout_ignores (const TgLayout *self, guint column)
{
  return rule_ignores (self->own, self->headers[column])
         || rule_ignores (self->vendor, self->headers[column]);
}

gboolean
tg_layout_states_utc (const TgLayout *self, int column)
{
  /* "UTC+1" states another zone. */
  return column >= 0
         && g_regex_match_simple ("(utc|gmt)\\s*[])]?$", self->headers[column], G_REGEX_CASELESS,
                                  0);
}
