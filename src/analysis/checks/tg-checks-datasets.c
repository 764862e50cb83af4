/* The check for datasets and files that were delivered twice, or that share a name. */
#include "analysis/checks/tg-check-run.h"
#include "core/tg-digest.h"

/* Later ones that share a name or content are paired only with the first. Some systems give
 * thousands of files one name. */
#define MOST_FULLY_PAIRED 8

typedef struct
{
  const TgSource *source;
  const TgDataset *dataset; /* NULL for an ODM file as a whole. */
  char *name;
  char *content;
  const char *date;
} Delivered;

static void
clear_delivered (gpointer data)
{
  g_free (((Delivered *) data)->name);
  g_free (((Delivered *) data)->content);
}

/* The file's own word for when its data was current, else its delivery's name if that is a date,
 * else when it was made. */
static const char *
get_date (const TgSource *source)
{
  const char *const dates[] = { tg_source_get_property (source, "as-of"), source->snapshot,
                                tg_source_get_property (source, "created") };

  for (gsize i = 0; i < G_N_ELEMENTS (dates); i++)
    if (tg_period_get_day (tg_value_read_date (dates[i], TG_DATE_ORDER_UNKNOWN)) != TG_DAY_NONE)
      return dates[i];
  return NULL;
}

/* A sum over the rows, so that their order does not count. */
static char *
summarize_content (const TgDataset *dataset)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  guint64 sums[TG_DIGEST_BYTES / sizeof (guint64)] = { 0 };

  for (guint row = 0; row < tg_dataset_get_n_rows (dataset); row++)
    {
      guint64 hash[G_N_ELEMENTS (sums)];

      for (guint column = 0; column < tg_dataset_get_n_columns (dataset); column++)
        tg_digest_add_string (digest, tg_dataset_get_cell (dataset, row, (int) column));
      tg_digest_finish (digest, (guint8 *) hash);
      for (gsize i = 0; i < G_N_ELEMENTS (sums); i++)
        sums[i] += hash[i];
    }
  return tg_digest_hex_of (sums, sizeof sums);
}

static GArray *
list_delivered (const TgTrail *trail)
{
  GArray *all = g_array_new (FALSE, FALSE, sizeof (Delivered));

  g_array_set_clear_func (all, clear_delivered);
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (trail, i);
      const TgSource *source = tg_trail_get_source (trail, tg_dataset_get_source (dataset));

      if (tg_dataset_get_role (dataset) == NULL && tg_dataset_get_n_rows (dataset) > 0)
        g_array_append_val (all, ((Delivered){ source, dataset, tg_dataset_dup_stem (dataset), NULL,
                                               get_date (source) }));
    }
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);
      const char *name = tg_source_get_property (source, "file-oid");

      if (name != NULL)
        g_array_append_val (all, ((Delivered){ source, NULL, g_strdup (name),
                                               g_strdup (source->sha256), get_date (source) }));
    }
  return all;
}

static const char *
get_content (Delivered *self)
{
  if (self->content == NULL)
    self->content = summarize_content (self->dataset);
  return self->content;
}

static gboolean
share_content (Delivered *a, Delivered *b)
{
  return (a->dataset == NULL
          || tg_dataset_get_n_rows (a->dataset) == tg_dataset_get_n_rows (b->dataset))
         && g_str_equal (get_content (a), get_content (b));
}

/* Undated files are of one date if they came in one delivery. */
static gboolean
share_date (const Delivered *a, const Delivered *b)
{
  if (a->date != NULL && b->date != NULL)
    return g_str_equal (a->date, b->date);
  return g_strcmp0 (a->source->import, b->source->import) == 0;
}

static const char *
say_delivered (TgCheckRun *run, const Delivered *self)
{
  return self->date != NULL
             ? tg_say (run, N_ ("%s in %s of %s"), self->name, self->source->path, self->date)
             : tg_say (run, N_ ("%s in %s"), self->name, self->source->path);
}

static void
judge_pair (TgCheckRun *run, Delivered *a, Delivered *b)
{
  const gboolean share_label = g_ascii_strcasecmp (a->name, b->name) == 0 && share_date (a, b);
  g_autofree char *first = NULL;
  g_autofree char *second = NULL;
  gboolean in_order;

  if (share_label == share_content (a, b))
    return;
  first = g_strdup_printf ("%s %s", a->source->sha256, a->name);
  second = g_strdup_printf ("%s %s", b->source->sha256, b->name);
  in_order = strcmp (first, second) <= 0;
  tg_check_cite (run, (TgRecord){ a->dataset, 0 });
  tg_check_cite (run, (TgRecord){ b->dataset, 0 });
  tg_check_report_key (
      run, (TgKey){ .others = { in_order ? first : second, in_order ? second : first } },
      share_label ? N_ ("%s and %s have the same name and date but different content.")
                  : N_ ("%s and %s have the same content under different names or dates."),
      say_delivered (run, a), say_delivered (run, b));
}

/* Adds to @partners the earlier members of the group @key, which it takes. */
static void
join_group (GHashTable *groups, char *key, Delivered *self, GPtrArray *partners)
{
  GPtrArray *members = g_hash_table_lookup (groups, key);

  members = members != NULL ? g_ptr_array_ref (members) : g_ptr_array_new ();
  g_hash_table_replace (groups, key, members);
  for (guint i = 0; i < (members->len < MOST_FULLY_PAIRED ? members->len : 1); i++)
    if (!g_ptr_array_find (partners, members->pdata[i], NULL))
      g_ptr_array_add (partners, members->pdata[i]);
  g_ptr_array_add (members, self);
}

static gpointer
get_size_key (const Delivered *self)
{
  return GUINT_TO_POINTER (self->dataset != NULL ? tg_dataset_get_n_rows (self->dataset) : 0);
}

static void
find_duplicates (TgCheckRun *run)
{
  g_autoptr (GArray) all = list_delivered (run->study->trail);
  g_autoptr (GHashTable) groups =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  g_autoptr (GHashTable) sizes = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) common_sizes = g_hash_table_new (NULL, NULL);

  /* A dataset whose size no other has need not be hashed. */
  TG_FOR_EACH (const Delivered, one, all)
    if (!g_hash_table_add (sizes, get_size_key (one)))
      g_hash_table_add (common_sizes, get_size_key (one));

  TG_FOR_EACH (Delivered, one, all)
    {
      g_autoptr (GPtrArray) partners = g_ptr_array_new ();
      g_autofree char *name = g_ascii_strdown (one->name, -1);
      const char *kind = one->dataset != NULL ? "dataset" : "file";

      if (one->date != NULL)
        join_group (groups, g_strjoin ("\n", "date", kind, name, one->date, NULL), one, partners);
      join_group (groups, g_strjoin ("\n", "import", kind, name, one->source->import, NULL), one,
                  partners);
      if (g_hash_table_contains (common_sizes, get_size_key (one)))
        join_group (groups, g_strjoin ("\n", "content", kind, get_content (one), NULL), one,
                    partners);
      for (guint i = 0; i < partners->len; i++)
        judge_pair (run, partners->pdata[i], one);
    }
}

const TgCheck tg_dataset_checks[] = {
  { "duplicate-dataset",
    N_ ("Duplicate dataset"),
    "4.1",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("The same content under two names or dates, or different content under one name and date."),
    N_ ("pair"),
    { TG_NEED_DATASETS },
    find_duplicates,
    NULL },
  { 0 },
};
