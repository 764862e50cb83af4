/* Reads a chain file, checking each entry and its link to the one before. */
#include "log/tg-log-chain.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "log/tg-log-text.h"

/* A stamp can miss a change within one tick of the file system's clock, so a chain that is quick to
 * compare is compared too. */
#define MOST_BYTES_COMPARED ((gsize) 256 * 1024)

TgLogChain *
tg_log_chain_new (const char *folder, const char *id)
{
  TgLogChain *self = g_new0 (TgLogChain, 1);

  self->id = g_strdup (id);
  self->path = g_strconcat (folder, G_DIR_SEPARATOR_S, id, TG_CHAIN_SUFFIX, NULL);
  self->entries = tg_log_entries_copy (NULL);
  return self;
}

TgLogChain *
tg_log_chain_new_for_file (const char *folder, const char *name)
{
  if (name[0] == '.' || !g_str_has_suffix (name, TG_CHAIN_SUFFIX))
    return NULL;
  for (const char *at = name; *at != '\0'; at++)
    if (strspn (at, "0123456789abcdef") >= 2 * TG_LOG_ID_BYTES)
      {
        g_autofree char *id = g_strndup (at, 2 * TG_LOG_ID_BYTES);
        TgLogChain *self = tg_log_chain_new (folder, id);

        g_free (self->path);
        self->path = g_strconcat (folder, G_DIR_SEPARATOR_S, name, NULL);
        return self;
      }
  return NULL;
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
is_whole_entry (const char *line, gsize length)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgLogEntry) entry = tg_log_entry_parse (line, length, &error);

  return entry != NULL || error->code == TG_ERROR_NEWER;
}

/* An interrupted write leaves the start of a line. It cannot leave a whole entry and then some
 * byte other than a line feed, so that is damage, which is reported. */
static gboolean
is_torn (TgText rest)
{
  return !is_whole_entry (rest.data, rest.length) && !is_whole_entry (rest.data, rest.length - 1);
}

/* The bytes at the start of @text that are whole lines of @known, whose number is @n_lines. */
static gsize
match_known_lines (TgText text, const TgLogChain *known, guint *n_lines)
{
  gsize at = 0;

  for (*n_lines = 0; known != NULL && *n_lines < known->entries->len; ++*n_lines)
    {
      const TgText line = tg_text (tg_log_chain_get_entry (known, *n_lines + 1)->line);

      if (text.length - at <= line.length || text.data[at + line.length] != '\n'
          || memcmp (text.data + at, line.data, line.length) != 0)
        break;
      at += line.length + 1;
    }
  return at;
}

/* Takes @text, which has a NUL after it. */
static void
add_lines (TgLogChain *self, char *text, gsize length)
{
  g_autoptr (TgLogLines) lines = tg_log_lines_new (text);
  const TgLogEntry *before = NULL;

  for (char *at = text; at < text + length;)
    {
      char *end = memchr (at, '\n', (gsize) (text + length - at));
      const TgText line = { at, (gsize) ((end != NULL ? end : text + length) - at) };
      g_autoptr (TgLogEntry) entry = NULL;
      g_autoptr (GError) error = NULL;

      if (end == NULL && is_torn (line))
        {
          self->torn = g_bytes_new (line.data, line.length);
          return;
        }
      at[line.length] = '\0';
      entry = tg_log_entry_read (lines, line, before, &error);
      if (entry == NULL)
        self->problem =
            describe (self, (TgError) error->code, self->entries->len + 1, error->message);
      if (entry == NULL || !tg_log_chain_add (self, entry))
        return;
      before = entry;
      self->lacks_line_feed = end == NULL;
      self->sound_length += line.length + (end != NULL ? 1 : 0);
      at += line.length + (end != NULL ? 1 : 0);
    }
}

static char *
dup_bytes (TgText text)
{
  char *copy = g_malloc (text.length + 1);

  memcpy (copy, text.data, text.length);
  copy[text.length] = '\0';
  return copy;
}

/* As tg_durable_read(), but as the chain was written. */
static char *
read_text (const char *path, gsize *length, gboolean *is_recoded)
{
  g_autofree char *text = tg_durable_read (path, length);
  GString *restored = text != NULL ? tg_log_text_restore ((TgText){ text, *length }) : NULL;

  *is_recoded = restored != NULL;
  if (restored == NULL)
    return g_steal_pointer (&text);
  *length = restored->len;
  return g_string_free (restored, FALSE);
}

void
tg_log_chain_read (TgLogChain *self, const TgLogChain *earlier)
{
  g_autofree char *text = NULL;
  gsize length = 0;
  TgText rest;

  self->stamp = tg_file_stamp_read (self->path);
  text = read_text (self->path, &length, &self->is_recoded);
  if (text == NULL)
    {
      tg_fail_in_file (&self->problem, TG_ERROR_DAMAGED, self->path, NULL,
                       _ ("Check that it is a file and that you may read it."),
                       _ ("The chain could not be read."));
      return;
    }

  self->sound_length = match_known_lines ((TgText){ text, length }, earlier, &self->n_checked);
  for (guint i = 0; i < self->n_checked; i++)
    g_ptr_array_add (self->entries, tg_log_entry_ref (tg_log_chain_get_entry (earlier, i + 1)));
  rest = (TgText){ text + self->sound_length, length - self->sound_length };
  add_lines (self, self->n_checked > 0 ? dup_bytes (rest) : g_steal_pointer (&text), rest.length);
}

void
tg_log_chain_check_signatures (TgLogChain *self)
{
  g_autoptr (GError) error = NULL;

  while (self->n_checked < self->entries->len
         && tg_log_entry_check_signature (self->entries->pdata[self->n_checked], &error))
    self->n_checked++;
  if (error == NULL)
    return;
  g_clear_error (&self->problem);
  self->problem = tg_log_chain_describe_damage (self, self->n_checked + 1, error->message);
  g_ptr_array_set_size (self->entries, (int) self->n_checked);
}

void
tg_log_chain_parse (TgLogChain *self, TgText text)
{
  add_lines (self, dup_bytes (text), text.length);
  tg_log_chain_check_signatures (self);
}

gboolean
tg_log_chain_is_current (const TgLogChain *self)
{
  const TgFileStamp stamp = tg_file_stamp_read (self->path);
  g_autofree char *text = NULL;
  gboolean is_recoded;
  gsize length;
  guint n_lines;

  if (memcmp (&stamp, &self->stamp, sizeof stamp) != 0)
    return FALSE;
  if (stamp.size > MOST_BYTES_COMPARED)
    return TRUE;
  text = read_text (self->path, &length, &is_recoded);
  return text != NULL && is_recoded == self->is_recoded
         && match_known_lines ((TgText){ text, length }, self, &n_lines) == length
         && n_lines == self->entries->len;
}

void
tg_log_chain_follow_write (TgLogChain *self, const GPtrArray *entries)
{
  self->sound_length += self->lacks_line_feed ? 1 : 0;
  for (guint i = 0; i < entries->len; i++)
    {
      g_ptr_array_add (self->entries, tg_log_entry_ref (entries->pdata[i]));
      self->sound_length += strlen (tg_log_chain_get_head (self)->line) + 1;
    }
  self->lacks_line_feed = FALSE;
  g_clear_pointer (&self->torn, g_bytes_unref);
  self->n_checked = self->entries->len;
  self->stamp = tg_file_stamp_read (self->path);

  /* Something that takes no lock wrote too. */
  if (self->stamp.size != self->sound_length)
    self->stamp = (TgFileStamp){ 0 };
}

char *
tg_log_chain_dup_signatures_digest (const TgLogChain *self, guint n_entries)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();

  for (guint i = 0; i < n_entries; i++)
    {
      const TgLogEntry *entry = self->entries->pdata[i];

      if (entry->signature == NULL)
        continue;
      tg_digest_add_string (digest, entry->hash);
      tg_digest_add_string (digest, entry->signature);
    }
  return tg_digest_finish_hex (digest);
}

void
tg_log_append_lines (GString *text, const GPtrArray *entries)
{
  for (guint i = 0; i < entries->len; i++)
    g_string_append_c (g_string_append (text, ((const TgLogEntry *) entries->pdata[i])->line),
                       '\n');
}
