#include "case/review/tg-signature-cautions.h"

#include "case/entries/tg-access-entries.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "log/tg-entry-authority.h"

/* Two computers that both keep good time may be this far apart. */
#define CLOCK_TOLERANCE (5 * G_TIME_SPAN_MINUTE)

typedef struct
{
  const char *of_authority; /* In English; may be NULL. */
  TgTime follows;           /* A later time that it had seen, or TG_TIME_NONE. */
} Caution;

struct _TgSignatureCautions
{
  GHashTable *by_hash;
  TgTime now;
};

static gboolean
is_in_future (const TgSignatureCautions *self, const TgLogEntry *entry)
{
  return self->now != TG_TIME_NONE && entry->time > self->now + CLOCK_TOLERANCE;
}

/* A mere look at the case with a wrong clock must not put every later signature in doubt. */
static gboolean
sets_time (const TgSignatureCautions *self, const TgLogEntry *entry)
{
  return !is_in_future (self, entry) && !tg_entry_type_is_access (entry->type);
}

static const TgLogEntry *
choose_later (const TgLogEntry *a, const TgLogEntry *b)
{
  return a == NULL || (b != NULL && b->time > a->time) ? b : a;
}

/* @latest gives for an entry's hash the latest of it and of all that it had seen. */
static const TgLogEntry *
find_latest_seen (GHashTable *latest, const TgLogEntry *entry)
{
  const TgLogEntry *found =
      entry->previous != NULL ? g_hash_table_lookup (latest, entry->previous) : NULL;
  JsonObjectIter iter;
  JsonNode *hash;

  if (entry->seen != NULL)
    for (json_object_iter_init (&iter, entry->seen); json_object_iter_next (&iter, NULL, &hash);)
      found = choose_later (found, g_hash_table_lookup (latest, json_node_get_string (hash)));
  return found;
}

/* What was cited counts here only through the citation, and so shares its caution. */
static void
add (TgSignatureCautions *self, const TgLogEntry *entry, Caution caution)
{
  g_autoptr (GPtrArray) cited =
      caution.of_authority != NULL && g_str_equal (entry->type, TG_ENTRY_DECISIONS_CITED)
          ? tg_log_entry_dup_cited (entry)
          : NULL;

  g_hash_table_insert (self->by_hash, g_strdup (entry->hash), g_memdup2 (&caution, sizeof caution));
  for (guint i = 0; cited != NULL && i < cited->len; i++)
    g_hash_table_insert (
        self->by_hash, g_strdup (((const TgLogEntry *) cited->pdata[i])->hash),
        g_memdup2 (&(Caution){ caution.of_authority, TG_TIME_NONE }, sizeof (Caution)));
}

TgSignatureCautions *
tg_signature_cautions_new (GPtrArray *entries, TgTime now)
{
  TG_IN_ENGLISH (NULL);
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);
  g_autoptr (GHashTable) latest = g_hash_table_new (g_str_hash, g_str_equal);
  TgSignatureCautions *self = g_new (TgSignatureCautions, 1);

  *self =
      (TgSignatureCautions){ g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free), now };
  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];
      const TgLogEntry *seen = find_latest_seen (latest, entry);
      Caution caution = { NULL, TG_TIME_NONE };

      g_hash_table_insert (latest, entry->hash,
                           (gpointer) choose_later (seen, sets_time (self, entry) ? entry : NULL));
      if (entry->public_key == NULL)
        continue;
      caution.of_authority = tg_entry_get_caution (authority, entry);
      if (seen != NULL && entry->time + CLOCK_TOLERANCE < seen->time)
        caution.follows = seen->time;
      if (caution.of_authority != NULL || caution.follows != TG_TIME_NONE)
        add (self, entry, caution);
    }
  return self;
}

void
tg_signature_cautions_free (TgSignatureCautions *self)
{
  g_hash_table_unref (self->by_hash);
  g_free (self);
}

char *
tg_signature_cautions_describe (const TgSignatureCautions *self, const TgLogEntry *entry)
{
  const Caution *caution = entry != NULL ? g_hash_table_lookup (self->by_hash, entry->hash) : NULL;
  const gboolean is_ahead =
      entry != NULL && entry->public_key != NULL && is_in_future (self, entry);
  GString *text;

  if (caution == NULL && !is_ahead)
    return NULL;
  text = g_string_new (caution != NULL && caution->of_authority != NULL ? _ (caution->of_authority)
                                                                        : NULL);
  if (caution != NULL && caution->follows != TG_TIME_NONE)
    {
      g_autofree char *time = tg_time_to_string (caution->follows);

      g_string_append_printf (g_string_append (text, text->len > 0 ? " " : ""),
                              _ ("Dated before an entry of %s that it follows, so one of the two "
                                 "clocks was wrong."),
                              time);
    }
  if (is_ahead)
    {
      g_string_append (text, text->len > 0 ? " " : "");
      g_string_append (
          text,
          _ ("Dated in the future, so either the signer’s clock was wrong or this computer’s is."));
    }
  return g_string_free (text, FALSE);
}
