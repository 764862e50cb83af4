#include "app/models/tg-scope.h"

#include "app/models/tg-work.h"

TgScope *
tg_scope_new (TgSession *session)
{
  TgScope *self;

  if (tg_session_is_selecting (session))
    return NULL;
  self = g_new (TgScope, 1);
  *self = (TgScope){ tg_snapshot_ref (tg_session_get_snapshot (session)),
                     tg_filter_copy (tg_session_get_filter (session)),
                     g_array_ref (tg_session_get_rows (session)) };
  return self;
}

void
tg_scope_free (TgScope *self)
{
  tg_work_discard (self->snapshot, (GDestroyNotify) tg_snapshot_unref);
  tg_filter_free (self->filter);
  g_array_unref (self->rows);
  g_free (self);
}

gboolean
tg_scope_is_current (const TgScope *self, TgSession *session)
{
  return self->rows == tg_session_get_rows (session)
         && tg_snapshot_shares_data (self->snapshot, tg_session_get_snapshot (session));
}

TgSelection *
tg_scope_select (const TgScope *self)
{
  return tg_selection_new (tg_snapshot_get_measures (self->snapshot), self->filter, self->rows);
}
