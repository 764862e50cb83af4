#include "log/tg-conflict.h"

#include "core/tg-i18n.h"

static const struct
{
  const char *name;
  const char *label;
} kinds[TG_N_CONFLICT_KINDS] = {
  [TG_CONFLICT_DECISION] = { "decision", N_ ("Decision") },
  [TG_CONFLICT_PLAN] = { "plan", N_ ("Plan") },
  [TG_CONFLICT_ACCOUNT] = { "account", N_ ("Account") },
  [TG_CONFLICT_POLICY] = { "policy", N_ ("Policy") },
  [TG_CONFLICT_KEY] = { "key", N_ ("One id, two keys") },
  [TG_CONFLICT_FORK] = { "fork", N_ ("Forked chain") },
};

const char *
tg_conflict_kind_get_name (TgConflictKind kind)
{
  return kinds[kind].name;
}

const char *
tg_conflict_kind_get_label (TgConflictKind kind)
{
  return _ (kinds[kind].label);
}

static void
free_conflict (gpointer data)
{
  TgConflict *self = data;

  g_free (self->subject);
  g_free (self->description);
  g_free (self);
}

GPtrArray *
tg_conflicts_new (void)
{
  return g_ptr_array_new_with_free_func (free_conflict);
}

static gboolean
are_equal (gconstpointer first, gconstpointer second)
{
  const TgConflict *a = first, *b = second;

  return a->kind == b->kind && g_str_equal (a->subject, b->subject)
         && g_str_equal (a->description, b->description);
}

void
tg_conflicts_add (GPtrArray *conflicts, TgConflictKind kind, const char *subject,
                  const char *remedy, const char *description_format, ...)
{
  TgConflict *self = g_new (TgConflict, 1);
  va_list args;

  va_start (args, description_format);
  *self =
      (TgConflict){ kind, g_strdup (subject), g_strdup_vprintf (description_format, args), remedy };
  va_end (args);

  /* Conflicts of decisions are never added twice, and may be too many to search. */
  if (kind != TG_CONFLICT_DECISION
      && g_ptr_array_find_with_equal_func (conflicts, self, are_equal, NULL))
    free_conflict (self);
  else
    g_ptr_array_add (conflicts, self);
}

gboolean
tg_conflicts_are_open (const GPtrArray *conflicts, TgConflictKind kind, const char *subject)
{
  for (guint i = 0; i < conflicts->len; i++)
    {
      const TgConflict *conflict = conflicts->pdata[i];

      if (conflict->kind == kind && conflict->remedy != NULL
          && (subject == NULL || g_str_equal (conflict->subject, subject)))
        return TRUE;
    }
  return FALSE;
}
