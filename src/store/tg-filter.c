#include "store/tg-filter.h"

#include <string.h>

static void
free_term (gpointer data)
{
  TgFilterTerm *term = data;

  g_strfreev (term->values);
  g_free (term);
}

TgFilter *
tg_filter_new (void)
{
  TgFilter *self = g_new (TgFilter, 1);

  *self =
      (TgFilter){ g_ptr_array_new_with_free_func (free_term), TG_TIME_NONE, TG_TIME_NONE, NULL };
  return self;
}

TgFilter *
tg_filter_copy (const TgFilter *self)
{
  TgFilter *copy = tg_filter_new ();

  for (guint i = 0; i < self->terms->len; i++)
    {
      TgFilterTerm *term = g_memdup2 (self->terms->pdata[i], sizeof (TgFilterTerm));

      term->values = g_strdupv (term->values);
      g_ptr_array_add (copy->terms, term);
    }
  copy->from = self->from;
  copy->to = self->to;
  copy->search = g_strdup (self->search);
  return copy;
}

void
tg_filter_free (TgFilter *self)
{
  g_ptr_array_unref (self->terms);
  g_free (self->search);
  g_free (self);
}

static TgFilterTerm *
ensure_term (TgFilter *self, TgColumn column, gboolean negated)
{
  TgFilterTerm *term;

  for (guint i = 0; i < self->terms->len; i++)
    {
      term = self->terms->pdata[i];
      if (term->column == column && term->negated == negated)
        return term;
    }
  term = g_new (TgFilterTerm, 1);
  *term = (TgFilterTerm){ column, g_new0 (char *, 1), negated, TRUE };
  g_ptr_array_add (self->terms, term);
  return term;
}

TgFilterTerm *
tg_filter_add (TgFilter *self, TgColumn column, const char *value, gboolean negated)
{
  TgFilterTerm *term = ensure_term (self, column, negated);
  const guint length = g_strv_length (term->values);
  const char *text = value != NULL ? value : "";

  term->enabled = TRUE;
  if (!g_strv_contains ((const char *const *) term->values, text))
    {
      term->values = g_renew (char *, term->values, length + 2);
      term->values[length] = g_strdup (text);
      term->values[length + 1] = NULL;
    }
  return term;
}

void
tg_filter_set_search (TgFilter *self, const char *search)
{
  char *copy = search != NULL && search[strspn (search, " ")] != '\0'
                   ? g_utf8_make_valid (search, -1)
                   : NULL;

  g_free (self->search);
  self->search = copy;
}

gboolean
tg_filter_is_empty (const TgFilter *self)
{
  for (guint i = 0; i < self->terms->len; i++)
    if (((const TgFilterTerm *) self->terms->pdata[i])->enabled)
      return FALSE;
  return self->from == TG_TIME_NONE && self->to == TG_TIME_NONE && self->search == NULL;
}

gboolean
tg_filter_equal (const TgFilter *a, const TgFilter *b)
{
  if (a->from != b->from || a->to != b->to || g_strcmp0 (a->search, b->search) != 0
      || a->terms->len != b->terms->len)
    return FALSE;
  for (guint i = 0; i < a->terms->len; i++)
    {
      const TgFilterTerm *first = a->terms->pdata[i];
      const TgFilterTerm *second = b->terms->pdata[i];

      if (first->column != second->column || first->negated != second->negated
          || first->enabled != second->enabled
          || !g_strv_equal ((const char *const *) first->values,
                            (const char *const *) second->values))
        return FALSE;
    }
  return TRUE;
}
