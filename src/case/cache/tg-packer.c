#include "case/cache/tg-packer.h"

#include <math.h>
#include <string.h>

void
tg_packer_require (TgPacker *self, gboolean sensible)
{
  if (sensible || !tg_packer_is_reading (self))
    return;
  self->is_broken = TRUE;
  self->at = self->end;
}

/* NULL if there are not so many. */
static const char *
take (TgPacker *self, gsize size)
{
  tg_packer_require (self, size <= (gsize) (self->end - self->at));
  if (self->is_broken)
    return NULL;
  self->at += size;
  return self->at - size;
}

void
tg_pack_bytes (TgPacker *self, gpointer bytes, gsize size)
{
  if (size == 0)
    return;
  if (!tg_packer_is_reading (self))
    g_string_append_len (self->out, bytes, (gssize) size);
  else if (take (self, size) != NULL)
    memcpy (bytes, self->at - size, size);
  else
    memset (bytes, 0, size);
}

guint
tg_pack_number (TgPacker *self, guint number, guint64 limit)
{
  tg_pack_bytes (self, &number, sizeof number);
  tg_packer_require (self, number < limit);
  return self->is_broken ? 0 : number;
}

guint
tg_pack_count (TgPacker *self, guint count)
{
  return tg_pack_number (self, count,
                         tg_packer_is_reading (self) ? (guint64) (self->end - self->at) : 0);
}

void
tg_pack_doubles (TgPacker *self, gpointer doubles, gsize size)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (!self->rounds)
    tg_pack_bytes (self, doubles, size);
  for (gsize i = 0; self->rounds && i < size / sizeof (double); i++)
    {
      const double value = ((const double *) doubles)[i];

      g_ascii_formatd (text, sizeof text, "%.6g",
                       isnan (value)         ? NAN
                       : fabs (value) < 1e-9 ? 0
                                             : value);
      g_string_append_c (g_string_append (self->out, text), ' ');
    }
}

/* The size is written one larger, so that zero stands for NULL. */
static gconstpointer
pack_run (TgPacker *self, gconstpointer bytes, gsize *size)
{
  const guint number = tg_pack_count (self, bytes != NULL ? (guint) *size + 1 : 0);

  if (number == 0)
    return NULL;
  *size = number - 1;
  if (tg_packer_is_reading (self))
    return take (self, *size);
  tg_pack_bytes (self, (gpointer) bytes, *size);
  return bytes;
}

void
tg_pack_string (TgPacker *self, char **string)
{
  gsize length = *string != NULL ? strlen (*string) : 0;
  const char *text = pack_run (self, *string, &length);

  if (tg_packer_is_reading (self))
    *string = g_strndup (text, length);
}

void
tg_pack_static_string (TgPacker *self, const char **string)
{
  g_autofree char *copy = tg_packer_is_reading (self) ? NULL : g_strdup (*string);

  tg_pack_string (self, &copy);
  if (tg_packer_is_reading (self))
    *string = g_intern_string (copy);
}

static TgMessage *
spell_reference (TgReference reference, gconstpointer unused)
{
  g_autofree char *text =
      g_strdup_printf ("{%u %u %u}", reference.kind, reference.column, reference.row);

  return tg_message_new_text (text);
}

void
tg_pack_message (TgPacker *self, TgMessage **message)
{
  gsize size = 0;
  gconstpointer data = *message != NULL ? tg_message_get_data (*message, &size) : NULL;

  if (self->rounds && *message != NULL)
    {
      g_autoptr (TgMessage) spelt = tg_message_new_resolved (*message, spell_reference, NULL);
      const char *english = tg_message_get_english (spelt);

      tg_pack_static_string (self, &english);
      return;
    }
  data = pack_run (self, data, &size);
  if (!tg_packer_is_reading (self) || data == NULL)
    return;
  *message = tg_message_new_from_data (data, size);
  tg_packer_require (self, *message != NULL);
}

void
tg_pack_strings (TgPacker *self, GStrv *strings)
{
  const guint count = tg_pack_count (self, *strings != NULL ? g_strv_length (*strings) : 0);

  if (tg_packer_is_reading (self))
    *strings = g_new0 (char *, (gsize) count + 1);
  for (guint i = 0; i < count && !self->is_broken; i++)
    {
      tg_pack_string (self, &(*strings)[i]);
      tg_packer_require (self, (*strings)[i] != NULL);
    }
}

void
tg_pack_messages (TgPacker *self, TgMessages *messages)
{
  const guint count = tg_pack_count (self, messages->len);

  for (guint i = 0; i < count && !self->is_broken; i++)
    {
      TgMessage *message = tg_packer_is_reading (self) ? NULL : messages->items[i];

      tg_pack_message (self, &message);
      tg_packer_require (self, message != NULL);
      if (tg_packer_is_reading (self) && message != NULL)
        tg_messages_take (messages, message);
    }
}

void
tg_pack_array (TgPacker *self, GArray *array)
{
  const gsize size = g_array_get_element_size (array);
  const guint count = tg_pack_count (self, array->len);

  if (!tg_packer_is_reading (self))
    tg_pack_bytes (self, array->data, count * size);
  else if (take (self, count * size) != NULL)
    g_array_append_vals (array, self->at - count * size, count);
}

gpointer
tg_pack_element (TgPacker *self, GArray *array, guint index, guint count)
{
  const gsize size = g_array_get_element_size (array);

  if (index >= count || self->is_broken)
    return NULL;
  if (tg_packer_is_reading (self))
    memset (g_array_set_size (array, index + 1)->data + index * size, 0, size);
  return array->data + index * size;
}
