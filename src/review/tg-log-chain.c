/* Reads a chain file, checking each entry and its link to the one before. */
#include "review/tg-log-chain.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

TgLogChain *
tg_log_chain_new (const char *folder, const char *id)
{
  TgLogChain *self = g_new0 (TgLogChain, 1);

  self->id = g_strdup (id);
  self->path = g_strconcat (folder, G_DIR_SEPARATOR_S, id, TG_CHAIN_SUFFIX, NULL);
  self->entries = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_log_entry_unref);
  return self;
}

void
tg_log_chain_free (TgLogChain *self)
{
  g_free (self->id);
  g_free (self->path);
  g_ptr_array_unref (self->entries);
  g_clear_error (&self->problem);
  g_clear_pointer (&self->torn, g_bytes_unref);
  g_free (self);
}

TgLogEntry *
tg_log_chain_get_entry (const TgLogChain *self, guint64 sequence)
{
  if (sequence == 0 || sequence > self->entries->len)
    return NULL;
  return g_ptr_array_index (self->entries, sequence - 1);
}

TgLogEntry *
tg_log_chain_get_head (const TgLogChain *self)
{
  return tg_log_chain_get_entry (self, self->entries->len);
}

GPtrArray *
tg_log_chains_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) tg_log_chain_free);
}

TgLogChain *
tg_log_chain_find (const GPtrArray *chains, const char *id)
{
  for (guint i = 0; i < chains->len; i++)
    {
      TgLogChain *chain = g_ptr_array_index (chains, i);

      if (g_strcmp0 (chain->id, id) == 0)
        return chain;
    }
  return NULL;
}

static GError *
describe (const TgLogChain *self, TgError code, guint64 line, const char *problem)
{
  g_autofree char *place = g_strdup_printf (_ ("line %lu"), (gulong) line);
  GError *error = NULL;

  tg_fail_in_file (&error, code, self->path, place,
                   code == TG_ERROR_NEWER ? _ ("Update Trailglass.")
                                          : _ ("Restore the log from a copy that you trust."),
                   "%s", problem);
  return error;
}

GError *
tg_log_chain_describe_damage (const TgLogChain *self, guint64 line, const char *problem)
{
  return describe (self, TG_ERROR_DAMAGED, line, problem);
}

static gboolean
check_link (const TgLogChain *self, const TgLogEntry *entry, GError **error)
{
  const TgLogEntry *head = tg_log_chain_get_head (self);

  if (!g_str_equal (entry->chain, self->id))
    return tg_fail (error, TG_ERROR_DAMAGED, _ ("The entry belongs to another chain, %s."),
                    entry->chain);
  if (entry->sequence != self->entries->len + 1)
    return tg_fail (error, TG_ERROR_DAMAGED,
                    _ ("This is entry %lu: entries were removed, repeated or reordered."),
                    (gulong) entry->sequence);
  if (g_strcmp0 (entry->previous, head != NULL ? head->hash : NULL) != 0)
    return tg_fail (error, TG_ERROR_DAMAGED,
                    _ ("The entry does not follow the line before it: one of them was replaced."));
  return TRUE;
}

gboolean
tg_log_chain_add (TgLogChain *self, TgLogEntry *entry)
{
  g_autoptr (GError) error = NULL;

  if (check_link (self, entry, &error))
    g_ptr_array_add (self->entries, tg_log_entry_ref (entry));
  else
    self->problem = tg_log_chain_describe_damage (self, self->entries->len + 1, error->message);
  return error == NULL;
}

static gboolean
add_line (TgLogChain *self, TgText line, const TgLogChain *earlier)
{
  const guint number = self->entries->len + 1;
  TgLogEntry *known = earlier != NULL ? tg_log_chain_get_entry (earlier, number) : NULL;
  g_autoptr (TgLogEntry) entry = NULL;
  g_autoptr (GError) error = NULL;

  if (known != NULL && tg_text_equal (tg_text (known->line), line))
    entry = tg_log_entry_ref (known);
  else
    entry = tg_log_entry_parse (line.data, line.length, &error);

  if (entry == NULL)
    self->problem = describe (self, (TgError) error->code, number, error->message);
  return entry != NULL && tg_log_chain_add (self, entry);
}

static gboolean
is_whole_entry (const char *line, gsize length)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgLogEntry) entry = tg_log_entry_parse (line, length, &error);

  return entry != NULL || error->code == TG_ERROR_NEWER;
}

/* An interrupted write leaves the start of a line. It cannot leave a whole entry and then some
 * byte other than a line feed, so that is damage, which add_line() reports. */
static gboolean
is_torn (TgText rest)
{
  return !is_whole_entry (rest.data, rest.length) && !is_whole_entry (rest.data, rest.length - 1);
}

void
tg_log_chain_read (TgLogChain *self, const TgLogChain *earlier)
{
  g_autofree char *text = NULL;
  gsize length = 0;

  if (!g_file_test (self->path, G_FILE_TEST_IS_REGULAR)
      || !g_file_get_contents (self->path, &text, &length, NULL))
    {
      tg_fail_in_file (&self->problem, TG_ERROR_DAMAGED, self->path, NULL,
                       _ ("Check that it is a file and that you may read it."),
                       _ ("The chain could not be read."));
      return;
    }
  tg_log_chain_parse (self, (TgText){ text, length }, earlier);
}

void
tg_log_chain_parse (TgLogChain *self, TgText text, const TgLogChain *earlier)
{
  while (self->sound_length < text.length)
    {
      TgText line = { text.data + self->sound_length, text.length - self->sound_length };
      const char *end = memchr (line.data, '\n', line.length);

      if (end != NULL)
        line.length = (gsize) (end - line.data);
      else if (is_torn (line))
        {
          self->torn = g_bytes_new (line.data, line.length);
          return;
        }

      if (!add_line (self, line, earlier))
        return;
      self->lacks_line_feed = end == NULL;
      self->sound_length += line.length + (end != NULL ? 1 : 0);
    }
}
