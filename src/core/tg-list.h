/* A list that grows with the trail. It is read as a GArray is, but its items lie in an array of
 * core/tg-array.h, so growing does not copy them and they can be spilled. */
#pragma once

#include "core/tg-array.h"

/* All zeroes is an empty list. */
typedef struct
{
  gpointer data;
  guint len;
  gsize room; /* In bytes. */
} TgList;

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declared, not evaluated. */
/* @element points to each member of the GArray or TgList @array in turn. */
#define TG_FOR_EACH(Type, element, array)                                                          \
  for (Type *element = (Type *) (gpointer) (array)->data;                                          \
       (array)->len > 0 && (element) < (Type *) (gpointer) (array)->data + (array)->len;           \
       (element)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Gives the first of @count more items. They are zero unless the list was once longer. */
#define tg_list_extend(self, Type, count)                                                          \
  ((Type *) tg_list_extend_sized (self, sizeof (Type), count))

static inline gpointer
tg_list_extend_sized (TgList *self, gsize item_size, guint count)
{
  const gsize used = self->len * item_size, needed = used + count * item_size;

  if (G_UNLIKELY (needed >= self->room))
    {
      self->data = tg_array_grow (self->data, needed + 16 * item_size);
      self->room = tg_array_get_size (self->data);
    }
  self->len += count;
  return (char *) self->data + used;
}

#define tg_list_add(self, Type, ...) ((void) (*tg_list_extend (self, Type, 1) = (__VA_ARGS__)))

/* Says that the items so far are done with for now, as tg_array_spill_head() does. */
#define tg_list_spill(self, Type) tg_array_spill_head ((self)->data, (self)->len * sizeof (Type))

static inline void
tg_list_clear (TgList *self)
{
  tg_array_unref (self->data);
  *self = (TgList){ 0 };
}

static inline TgList *
tg_list_new (void)
{
  return g_new0 (TgList, 1);
}

static inline void
tg_list_free (TgList *self)
{
  tg_list_clear (self);
  g_free (self);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgList, tg_list_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgList, tg_list_free)
