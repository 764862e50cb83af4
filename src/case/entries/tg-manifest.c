#include "case/entries/tg-manifest.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"

static gboolean
has_rules (const TgMapping *mapping)
{
  return mapping != NULL && mapping->rules->len > 0;
}

/* The rules that apply under @options: its own, else @earlier's without what it states anew. */
static TgMapping *
choose_rules (const TgImportOptions *options, const TgMapping *earlier)
{
  const gboolean is_own = has_rules (options->mapping);
  const TgMapping *from = is_own ? options->mapping : earlier;
  TgMapping *chosen = has_rules (from) ? tg_mapping_new () : NULL;

  for (guint i = 0; chosen != NULL && i < from->rules->len; i++)
    {
      TgTableRule *rule = tg_table_rule_copy (from->rules->pdata[i]);

      if (!is_own && options->timezone != NULL)
        tg_table_rule_set (rule, TG_RULE_TIMEZONE, NULL);
      if (!is_own && options->date_order != TG_DATE_ORDER_UNKNOWN)
        tg_table_rule_set (rule, TG_RULE_DATE_ORDER, NULL);
      g_ptr_array_add (chosen->rules, rule);
    }
  return chosen;
}

static gboolean
correct_text (char **option, const char *later)
{
  if (later == NULL || g_strcmp0 (*option, later) == 0)
    return FALSE;
  g_free (*option);
  *option = g_strdup (later);
  return TRUE;
}

static gboolean
correct_rules (TgMapping **rules, const TgImportOptions *later)
{
  g_autoptr (TgMapping) earlier = g_steal_pointer (rules);
  g_autofree char *before = earlier != NULL ? tg_mapping_dup_text (earlier) : NULL;
  g_autofree char *after = NULL;

  *rules = choose_rules (later, earlier);
  after = *rules != NULL ? tg_mapping_dup_text (*rules) : NULL;
  return g_strcmp0 (before, after) != 0;
}

/* What a later entry states replaces what an earlier one did; what it leaves out stays. */
static gboolean
correct_options (TgImportOptions *options, const TgImportOptions *later)
{
  gboolean changed = correct_rules (&options->mapping, later);

  changed |= correct_text (&options->timezone, later->timezone);
  changed |= correct_text (&options->encoding, later->encoding);
  if (later->encoding != NULL && later->encoding_yields != options->encoding_yields)
    {
      options->encoding_yields = later->encoding_yields;
      changed = TRUE;
    }
  changed |= correct_text (&options->missing, later->missing);
  if (later->date_order != TG_DATE_ORDER_UNKNOWN && later->date_order != options->date_order)
    {
      options->date_order = later->date_order;
      changed = TRUE;
    }
  changed |= later->subjects_per_site && !options->subjects_per_site;
  options->subjects_per_site |= later->subjects_per_site;
  return changed;
}

/* FALSE if the file was listed before: in this snapshot or, with a NULL @snapshot, in any. */
static gboolean
mark_listed (TgManifest *self, const TgPackageFile *file, const char *snapshot)
{
  return g_hash_table_add (self->listed,
                           g_strjoin ("\n", file->sha256, file->path, snapshot, NULL));
}

static void
add_item (TgManifest *self, const TgDelivery *delivery, const TgPackageFile *file, TgMapping *rules)
{
  /* Empty files and links are alike only in having no bytes. */
  TgManifestItem *original =
      file->size > 0 ? g_hash_table_lookup (self->originals, file->sha256) : NULL;
  const gboolean is_new =
      !delivery->is_reread && mark_listed (self, file, delivery->options.snapshot);
  TgManifestItem *item;

  if (original != NULL && correct_options (&original->options, &delivery->options))
    self->n_corrections++;
  if (!is_new)
    return;

  mark_listed (self, file, NULL);
  item = g_new (TgManifestItem, 1);
  *item = (TgManifestItem){ .delivery = delivery, .file = file, .original = original };
  tg_import_options_copy (&delivery->options, &item->options);
  g_clear_pointer (&item->options.mapping, tg_mapping_unref);
  item->options.mapping = rules != NULL ? tg_mapping_ref (rules) : NULL;
  g_ptr_array_add (self->items, item);
  if (!g_hash_table_contains (self->originals, file->sha256))
    g_hash_table_insert (self->originals, file->sha256, item);
}

/* A rule that names no columns would fit whatever came next, so it is not handed on. */
static void
hand_on (TgManifest *self, const TgMapping *mapping)
{
  for (guint i = mapping->rules->len; i-- > 0;)
    if (((const TgTableRule *) mapping->rules->pdata[i])->column_names->len > 0)
      g_ptr_array_insert (self->standing->rules, 0, tg_table_rule_ref (mapping->rules->pdata[i]));
  self->n_alias_changes += tg_aliases_merge (self->standing->aliases, mapping->aliases) ? 1 : 0;
}

static void
follow (TgManifest *self, const TgDelivery *delivery)
{
  g_autoptr (TgMapping) rules = choose_rules (&delivery->options, self->standing);

  for (guint i = 0; i < delivery->files->len; i++)
    add_item (self, delivery, delivery->files->pdata[i], rules);
  if (delivery->options.mapping != NULL)
    hand_on (self, delivery->options.mapping);
}

static gboolean
add_delivery (TgManifest *self, JsonObject *body, gboolean is_reread)
{
  TgDelivery *delivery = tg_delivery_new (body);
  const guint n_items = self->items->len;

  if (delivery == NULL)
    return FALSE;
  delivery->is_reread = is_reread;
  g_ptr_array_add (self->steps, delivery);
  follow (self, delivery);
  if (self->items->len == n_items)
    return TRUE;
  g_ptr_array_add (self->deliveries, delivery);
  delivery->name = delivery->options.snapshot != NULL
                       ? g_strdup (delivery->options.snapshot)
                       : g_strdup_printf ("delivery-%u", self->deliveries->len);
  return TRUE;
}

/* The case becomes what it would be had the withdrawn imports never been made. */
static gboolean
withdraw (TgManifest *self, JsonObject *body)
{
  JsonArray *keys = tg_json_get_array (body, "imports");
  const char *reason = tg_json_get_string (body, "reason");

  if (keys == NULL || reason == NULL)
    return FALSE;
  g_hash_table_remove_all (self->originals);
  g_hash_table_remove_all (self->listed);
  g_ptr_array_set_size (self->items, 0);
  tg_mapping_unref (self->standing);
  self->standing = tg_mapping_new ();
  for (guint i = 0; i < self->steps->len; i++)
    {
      TgDelivery *step = self->steps->pdata[i];

      for (guint j = 0; step->withdrawn_because == NULL && j < json_array_get_length (keys); j++)
        if (json_node_get_value_type (json_array_get_element (keys, j)) == G_TYPE_STRING
            && g_str_equal (json_array_get_string_element (keys, j), step->key))
          step->withdrawn_because = g_strdup (reason);

      /* An import that only corrected options must not bring the withdrawn files back. */
      step->is_reread |= step->name == NULL;
      if (step->withdrawn_because == NULL)
        follow (self, step);
    }
  return TRUE;
}

gboolean
tg_manifest_add (TgManifest *self, const char *type, JsonObject *body)
{
  g_autofree char *key = tg_import_entry_dup_key (body);

  g_string_append_printf (self->history, "%s %s\n", type, key);
  if (g_str_equal (type, TG_ENTRY_WITHDRAWAL))
    return withdraw (self, body);
  return add_delivery (self, body, g_str_equal (type, TG_ENTRY_REREAD));
}

static void
free_item (gpointer item)
{
  tg_import_options_clear (&((TgManifestItem *) item)->options);
  g_free (item);
}

TgManifest *
tg_manifest_new (const GPtrArray *entries, GError **error)
{
  static const char *const types[] = { TG_ENTRY_IMPORT, TG_ENTRY_REREAD, TG_ENTRY_WITHDRAWAL,
                                       NULL };
  g_autoptr (TgManifest) self = g_new0 (TgManifest, 1);

  self->steps = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_delivery_free);
  self->deliveries = g_ptr_array_new ();
  self->items = g_ptr_array_new_with_free_func (free_item);
  self->originals = g_hash_table_new (g_str_hash, g_str_equal);
  self->listed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->standing = tg_mapping_new ();
  self->history = g_string_new (NULL);

  for (guint i = 0; entries != NULL && i < entries->len; i++)
    {
      const TgLogEntry *entry = g_ptr_array_index (entries, i);

      if (!g_strv_contains (types, entry->type))
        continue;
      if (!tg_manifest_add (self, entry->type, tg_log_entry_get_body (entry)))
        {
          tg_fail (error, TG_ERROR_NEWER,
                   _ ("Entry %lu of chain %s is an import that this version cannot read. Update "
                      "Trailglass."),
                   (gulong) entry->sequence, entry->chain);
          return NULL;
        }
      if (g_str_equal (entry->type, TG_ENTRY_IMPORT))
        ((TgDelivery *) self->steps->pdata[self->steps->len - 1])->time = entry->time;
    }
  for (guint i = 0; i < self->steps->len; i++)
    ((TgDelivery *) self->steps->pdata[i])->options.was_accepted = TRUE;
  for (guint i = 0; i < self->items->len; i++)
    ((TgManifestItem *) self->items->pdata[i])->options.was_accepted = TRUE;
  return g_steal_pointer (&self);
}

void
tg_manifest_free (TgManifest *self)
{
  g_clear_pointer (&self->not_held, g_hash_table_unref);
  g_string_free (self->history, TRUE);
  tg_mapping_unref (self->standing);
  g_hash_table_unref (self->listed);
  g_hash_table_unref (self->originals);
  g_ptr_array_unref (self->items);
  g_ptr_array_unref (self->deliveries);
  g_ptr_array_unref (self->steps);
  g_free (self);
}

gboolean
tg_manifest_holds (const TgManifest *self, const TgPackageFile *file)
{
  return self->not_held == NULL || !g_hash_table_contains (self->not_held, file->sha256);
}

char *
tg_manifest_dup_stamp (const TgManifest *self)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();

  tg_digest_update (digest, self->history->str, self->history->len);
  for (guint i = 0; i < self->items->len; i++)
    {
      const TgPackageFile *file = ((const TgManifestItem *) self->items->pdata[i])->file;

      if (!tg_manifest_holds (self, file))
        tg_digest_add_string (digest, file->sha256);
    }
  return tg_digest_finish_hex (digest);
}

GPtrArray *
tg_manifest_list_files (const TgManifest *self, GHashTable *hashes)
{
  GPtrArray *files = g_ptr_array_new ();

  for (guint i = 0; i < self->deliveries->len; i++)
    {
      const GPtrArray *brought = ((const TgDelivery *) self->deliveries->pdata[i])->files;

      for (guint j = 0; j < brought->len; j++)
        if (g_hash_table_add (hashes, ((TgPackageFile *) brought->pdata[j])->sha256))
          g_ptr_array_add (files, brought->pdata[j]);
    }
  return files;
}
