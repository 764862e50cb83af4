/* Looks up signers among the log's entries. */
#include "review/tg-signer.h"

#include "core/tg-i18n.h"

const char *
tg_signer_standing_get_name (TgSignerStanding standing)
{
  return standing == TG_SIGNER_OWNER ? "owner" : "self-enrolled";
}

const char *
tg_signer_standing_get_label (TgSignerStanding standing)
{
  return standing == TG_SIGNER_OWNER ? _ ("Case owner") : _ ("Self-enrolled");
}

const TgLogEntry *
tg_signer_find_enrolment (const GPtrArray *entries, const char *id)
{
  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = g_ptr_array_index (entries, i);

      if (entry->public_key != NULL && g_str_equal (entry->type, TG_ENTRY_SIGNER_ENROLLED)
          && (id == NULL || g_ascii_strcasecmp (entry->actor, id) == 0))
        return entry;
    }
  return NULL;
}

TgSignerStanding
tg_signer_get_standing (const GPtrArray *entries, const char *id)
{
  const TgLogEntry *owner = tg_signer_find_enrolment (entries, NULL);

  return owner != NULL && g_ascii_strcasecmp (owner->actor, id) == 0 ? TG_SIGNER_OWNER
                                                                     : TG_SIGNER_SELF_ENROLLED;
}
