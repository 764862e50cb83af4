/* Reads the facts that sources put under many names, so that checks and reports agree on them. */
#include "study/tg-governance.h"

#include "study/tg-values.h"

char *
tg_trail_dup_any_detail (const TgTrail *trail, TgRow row, const char *const *names)
{
  for (; *names != NULL; names++)
    {
      g_autofree char *text = tg_trail_dup_detail (trail, row, *names);

      if (!tg_string_is_blank (text))
        return g_steal_pointer (&text);
    }
  return NULL;
}

const char *
tg_trail_get_version_concerned (const TgTrail *trail, TgRow row, gboolean is_draft)
{
  static const TgColumn columns[] = { TG_COLUMN_REFERENCE, TG_COLUMN_NEW_VALUE,
                                      TG_COLUMN_METADATA_VERSION, TG_COLUMN_ITEM };

  for (gsize i = is_draft ? 0 : 1; i < G_N_ELEMENTS (columns); i++)
    if (!tg_string_is_blank (tg_trail_get_text (trail, row, columns[i])))
      return tg_trail_get_text (trail, row, columns[i]);
  return "";
}

char *
tg_trail_dup_assessment_version (const TgTrail *trail, TgRow row)
{
  static const char *const names[] = { "battery version", "assessment version", "target version",
                                       NULL };
  char *own = tg_trail_dup_any_detail (trail, row, names);

  return own != NULL ? own : g_strdup (tg_trail_get_text (trail, row, TG_COLUMN_METADATA_VERSION));
}

char *
tg_trail_dup_approver (const TgTrail *trail, TgRow row)
{
  static const char *const names[] = { "approving role", "approver role", "approved by", "approver",
                                       NULL };

  return tg_trail_dup_any_detail (trail, row, names);
}

char *
tg_trail_dup_procedure (const TgTrail *trail, TgRow row)
{
  static const char *const names[] = { "sop reference", "linked sop reference", "sop", "sop id",
                                       NULL };

  return tg_trail_dup_any_detail (trail, row, names);
}
