/* Gathers the catalog. Its texts are borrowed from the trail, which it keeps. */
#include "analysis/proposals/tg-catalog.h"
#include "core/tg-parallel.h"
#include "study/tg-study.h"

struct _TgCatalog
{
  TgTrail *trail;
  GStringChunk *addresses;
  GPtrArray *lists[TG_N_CATALOG_KINDS];
  GHashTable *by_key[TG_N_CATALOG_KINDS];
};

static const struct
{
  TgColumn column;
  TgDesignKind design_kind;
} kinds[TG_N_CATALOG_KINDS] = {
  [TG_CATALOG_ITEMS] = { TG_COLUMN_ITEM, TG_DESIGN_ITEM },
  [TG_CATALOG_FORMS] = { TG_COLUMN_FORM, TG_DESIGN_FORM },
  [TG_CATALOG_VISITS] = { TG_COLUMN_VISIT, TG_DESIGN_VISIT },
  [TG_CATALOG_SITES] = { TG_COLUMN_SITE, TG_DESIGN_SITE },
  [TG_CATALOG_ROLES] = { TG_COLUMN_ROLE, TG_N_DESIGN_KINDS },
  [TG_CATALOG_USERS] = { TG_COLUMN_USER, TG_DESIGN_USER },
};

static const char *
or_else (const char *text, const char *fallback)
{
  return text != NULL && *text != '\0' ? text : fallback;
}

/* Some systems put the form in the item's own key. A list cannot hold ";", but a wildcard can
 * stand for it. */
static char *
dup_key (TgCatalogKind kind, const char *own, const TgCatalogEntry *form)
{
  const gboolean needs_form =
      form != NULL && !(g_str_has_prefix (own, form->own) && own[strlen (form->own)] == '.');
  char *key = needs_form ? g_strconcat (form->own, ".", own, NULL) : g_strdup (own);

  return kind <= TG_CATALOG_FORMS ? g_strdelimit (key, ";\r\n", '?') : key;
}

/* NULL for a blank @own. */
static TgCatalogEntry *
obtain (TgCatalog *self, TgCatalogKind kind, const char *own, const TgCatalogEntry *form)
{
  g_autofree char *key = or_else (own, NULL) != NULL ? dup_key (kind, own, form) : NULL;
  TgCatalogEntry *entry = key != NULL ? g_hash_table_lookup (self->by_key[kind], key) : NULL;
  const TgDesignEntry *design = NULL;

  if (key == NULL || entry != NULL)
    return entry;
  if (kinds[kind].design_kind != TG_N_DESIGN_KINDS)
    design = tg_design_find (tg_trail_get_design (self->trail), kinds[kind].design_kind, own);

  entry = g_new (TgCatalogEntry, 1);
  *entry = (TgCatalogEntry){ g_steal_pointer (&key), own,
                             or_else (design != NULL ? design->label : NULL, own),
                             or_else (design != NULL ? design->name : NULL, own), .form = form };
  entry->is_derived = design != NULL && design->derived;
  entry->address = design != NULL && kind == TG_CATALOG_SITES ? design->data_type : NULL;
  g_ptr_array_add (self->lists[kind], entry);
  g_hash_table_insert (self->by_key[kind], entry->key, entry);
  return entry;
}

static void
give_role (TgCatalog *self, TgCatalogEntry *user, const char *role)
{
  if (obtain (self, TG_CATALOG_ROLES, role, NULL) != NULL && user != NULL)
    user->role = role;
}

/* The forms that hold each group, as arrays of TgCatalogEntry. */
static GHashTable *
find_forms_of_groups (TgCatalog *self, const TgDesign *design)
{
  GHashTable *forms =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);
      TgCatalogEntry *form;

      if (entry->kind != TG_DESIGN_GROUP || or_else (entry->parent, NULL) == NULL)
        continue;
      if (!g_hash_table_contains (forms, entry->key))
        g_hash_table_insert (forms, (gpointer) entry->key, g_ptr_array_new ());
      form = obtain (self, TG_CATALOG_FORMS, entry->parent, NULL);
      if (!g_ptr_array_find (g_hash_table_lookup (forms, entry->key), form, NULL))
        g_ptr_array_add (g_hash_table_lookup (forms, entry->key), form);
    }
  return forms;
}

static void
read_design (TgCatalog *self)
{
  const TgDesign *design = tg_trail_get_design (self->trail);
  g_autoptr (GHashTable) forms_of_groups = find_forms_of_groups (self, design);

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);
      const GPtrArray *forms = entry->kind == TG_DESIGN_ITEM && entry->parent != NULL
                                   ? g_hash_table_lookup (forms_of_groups, entry->parent)
                                   : NULL;

      for (guint j = 0; forms != NULL && j < forms->len; j++)
        obtain (self, TG_CATALOG_ITEMS, entry->key, forms->pdata[j]);
      if (entry->kind == TG_DESIGN_VISIT)
        obtain (self, TG_CATALOG_VISITS, entry->key, NULL);
      else if (entry->kind == TG_DESIGN_SITE)
        obtain (self, TG_CATALOG_SITES, entry->key, NULL);
      else if (entry->kind == TG_DESIGN_USER)
        give_role (self, obtain (self, TG_CATALOG_USERS, entry->key, NULL), entry->data_type);
    }
}

static const char *
get_cell (const TgDataset *table, guint row, const char *column)
{
  return or_else (tg_dataset_get_cell (table, row, tg_dataset_find_column (table, column)), NULL);
}

static const char *
read_address (TgCatalog *self, const TgDataset *table, guint row)
{
  static const char *const columns[] = { "address", "city", "state", "province", "region" };
  g_autoptr (GString) address = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (get_cell (table, row, columns[i]) != NULL)
      g_string_append_printf (address, "%s%s", address->len > 0 ? ", " : "",
                              get_cell (table, row, columns[i]));
  return g_string_chunk_insert (self->addresses, address->str);
}

static void
read_site (TgCatalog *self, const TgDataset *table, guint row)
{
  TgCatalogEntry *site = obtain (self, TG_CATALOG_SITES, get_cell (table, row, "site"), NULL);

  if (site == NULL)
    return;
  site->label = or_else (get_cell (table, row, "name"), site->label);
  site->country = or_else (get_cell (table, row, "country"), site->country);
  site->address = or_else (read_address (self, table, row), site->address);
  site->zone = or_else (get_cell (table, row, "timezone"), site->zone);
}

/* SDTM DM gives each subject's site and country. */
static void
read_demographics (TgCatalog *self, const TgDataset *table)
{
  const int site_column = tg_dataset_find_column (table, "SITEID");
  const int country_column = tg_dataset_find_column (table, "COUNTRY");

  for (guint row = 0; site_column >= 0 && row < tg_dataset_get_n_rows (table); row++)
    {
      TgCatalogEntry *site =
          g_hash_table_lookup (self->by_key[TG_CATALOG_SITES],
                               or_else (tg_dataset_get_cell (table, row, site_column), ""));

      if (site != NULL && site->country == NULL)
        site->country = or_else (tg_dataset_get_cell (table, row, country_column), NULL);
    }
}

/* SDTM SV may hold the only visits of a study. */
static void
read_subject_visits (TgCatalog *self, const TgDataset *table)
{
  const int column = tg_dataset_find_column (table, "VISIT");

  for (guint row = 0; row < tg_dataset_get_n_rows (table); row++)
    obtain (self, TG_CATALOG_VISITS, tg_dataset_get_cell (table, row, column), NULL);
}

static void
read_table (TgCatalog *self, const TgDataset *table)
{
  const gboolean is_sites = g_strcmp0 (tg_dataset_get_role (table), "sites") == 0;
  const gboolean is_users = g_strcmp0 (tg_dataset_get_role (table), "users") == 0;

  for (guint row = 0; is_sites && row < tg_dataset_get_n_rows (table); row++)
    read_site (self, table, row);
  for (guint row = 0; is_users && row < tg_dataset_get_n_rows (table); row++)
    give_role (self, obtain (self, TG_CATALOG_USERS, get_cell (table, row, "user"), NULL),
               get_cell (table, row, "role"));
  read_demographics (self, table);
  if (self->lists[TG_CATALOG_VISITS]->len == 0 && tg_dataset_find_column (table, "SVSTDTC") >= 0)
    read_subject_visits (self, table);
}

/* Without a trail or SV, the study finds the visits among the tests. No plan bears on that. */
static void
read_tested_visits (TgCatalog *self)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (NULL, "", NULL);
  g_autoptr (TgStudy) study = tg_study_new (self->trail, plan);

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    TG_FOR_EACH (const TgVisit, visit, subject->visits)
      obtain (self, TG_CATALOG_VISITS, visit->key, NULL);
}

/* Remembers the entry of each code, so that a row costs no hashing. */
typedef struct
{
  TgCatalog *catalog;
  const TgEvents *events;
  TgCatalogEntry **by_code[TG_N_CATALOG_KINDS];
} Scan;

static inline TgCatalogEntry *
count_row (const Scan *scan, TgRow row, TgCatalogKind kind, const TgCatalogEntry *form)
{
  const TgCode code = tg_events_get_code (scan->events, row, kinds[kind].column);
  TgCatalogEntry **entry = &scan->by_code[kind][code];

  if (tg_code_is_blank (code))
    return NULL;
  if (*entry == NULL || (*entry)->form != form)
    *entry = obtain (scan->catalog, kind,
                     tg_trail_get_text (scan->catalog->trail, row, kinds[kind].column), form);
  (*entry)->n_events++;
  return *entry;
}

static void
take_sample (const Scan *scan, TgRow row, TgCatalogEntry *item)
{
  const char *value;
  guint i = 0;

  if (item == NULL || item->samples[TG_CATALOG_SAMPLES - 2] != NULL)
    return;
  value = or_else (tg_trail_get_text (scan->catalog->trail, row, TG_COLUMN_NEW_VALUE), NULL);
  while (item->samples[i] != NULL)
    i++;
  item->samples[i] = value;
}

static void
read_place (const Scan *scan, TgRow row)
{
  const TgCatalogEntry *form = count_row (scan, row, TG_CATALOG_FORMS, NULL);

  count_row (scan, row, TG_CATALOG_VISITS, NULL);
  count_row (scan, row, TG_CATALOG_SITES, NULL);
  if (tg_event_type_is_value (tg_events_get_type (scan->events, row)))
    take_sample (scan, row, count_row (scan, row, TG_CATALOG_ITEMS, form));
}

static void
read_person (const Scan *scan, TgRow row)
{
  const TgEventType type = tg_events_get_type (scan->events, row);
  TgCatalogEntry *role = count_row (scan, row, TG_CATALOG_ROLES, NULL);
  TgCatalogEntry *user = count_row (scan, row, TG_CATALOG_USERS, NULL);

  if (user != NULL && user->n_events == 1)
    user->is_system =
        g_strcmp0 (tg_trail_get_text (scan->catalog->trail, row, TG_COLUMN_ACTOR_TYPE), "SYSTEM")
        == 0;
  if (role == NULL)
    return;
  if (user != NULL)
    user->role = role->own;
  role->n_values += tg_event_type_is_value (type);
  role->n_verifications += type == TG_EVENT_DATA_VERIFIED;
  role->n_signatures += type == TG_EVENT_DATA_SIGNED;
}

static gpointer
read_people (gpointer data)
{
  const Scan *scan = data;

  for (TgRow row = 0; row < scan->events->n_rows; row++)
    read_person (scan, row);
  return NULL;
}

/* Places and people are in lists of their own, and so are read side by side. */
static void
read_events (TgCatalog *self)
{
  Scan scan = { self, .events = tg_trail_get_events (self->trail) };
  TgJob *people;

  for (TgCatalogKind kind = 0; kind < TG_N_CATALOG_KINDS; kind++)
    scan.by_code[kind] =
        g_new0 (TgCatalogEntry *,
                tg_dictionary_get_size (tg_trail_get_dictionary (self->trail, kinds[kind].column)));
  people = tg_job_start (read_people, &scan);
  for (TgRow row = 0; row < scan.events->n_rows; row++)
    read_place (&scan, row);
  tg_job_finish (people);
  for (TgCatalogKind kind = 0; kind < TG_N_CATALOG_KINDS; kind++)
    g_free (scan.by_code[kind]);
}

static int
compare_entries (gconstpointer a, gconstpointer b)
{
  return tg_text_compare_natural ((*(TgCatalogEntry *const *) a)->key,
                                  (*(TgCatalogEntry *const *) b)->key);
}

static void
free_entry (gpointer entry)
{
  g_free (((TgCatalogEntry *) entry)->key);
  g_free (entry);
}

TgCatalog *
tg_catalog_new (TgTrail *trail)
{
  TgCatalog *self = g_atomic_rc_box_new0 (TgCatalog);

  self->trail = tg_trail_ref (trail);
  self->addresses = g_string_chunk_new (256);
  for (TgCatalogKind kind = 0; kind < TG_N_CATALOG_KINDS; kind++)
    {
      self->lists[kind] = g_ptr_array_new_with_free_func (free_entry);
      self->by_key[kind] = g_hash_table_new (g_str_hash, g_str_equal);
    }
  read_design (self);
  read_events (self);
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    read_table (self, tg_trail_get_dataset (trail, i));
  if (self->lists[TG_CATALOG_VISITS]->len == 0 && tg_trail_get_n_rows (trail) == 0)
    read_tested_visits (self);
  for (TgCatalogKind kind = 0; kind < TG_N_CATALOG_KINDS; kind++)
    if (kind != TG_CATALOG_VISITS)
      g_ptr_array_sort (self->lists[kind], compare_entries);
  return self;
}

TgCatalog *
tg_catalog_ref (TgCatalog *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_catalog (gpointer data)
{
  TgCatalog *self = data;

  for (TgCatalogKind kind = 0; kind < TG_N_CATALOG_KINDS; kind++)
    {
      g_hash_table_unref (self->by_key[kind]);
      g_ptr_array_unref (self->lists[kind]);
    }
  g_string_chunk_free (self->addresses);
  tg_trail_unref (self->trail);
}

void
tg_catalog_unref (TgCatalog *self)
{
  g_atomic_rc_box_release_full (self, clear_catalog);
}

const GPtrArray *
tg_catalog_list (const TgCatalog *self, TgCatalogKind kind)
{
  return self->lists[kind];
}

const TgCatalogEntry *
tg_catalog_find (const TgCatalog *self, TgCatalogKind kind, const char *key)
{
  return g_hash_table_lookup (self->by_key[kind], key);
}
