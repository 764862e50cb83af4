/* Texts lie end to end in one buffer. The hash table over them is built when first needed, so
 * opening a case does not pay for it. */
#include "store/tg-dictionary.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

struct _TgDictionary
{
  GString *bytes;
  GArray *starts; /* gsize, for each code, and then the end. */
  TgCode *slots;  /* Open addressing; TG_CODE_NULL is a free slot. */
  gsize slot_mask;
};

static inline TgText
get_text (const TgDictionary *self, TgCode code)
{
  const gsize *start = &g_array_index (self->starts, gsize, code);

  return (TgText){ self->bytes->str + start[0], start[1] - start[0] - 1 };
}

static inline TgCode *
find_slot (const TgDictionary *self, TgCode *slots, TgText text)
{
  gsize at = XXH3_64bits (text.data, text.length) & self->slot_mask;

  while (slots[at] != TG_CODE_NULL && !tg_text_equal (get_text (self, slots[at]), text))
    at = (at + 1) & self->slot_mask;
  return &slots[at];
}

static TgCode *
make_slots (TgDictionary *self)
{
  const guint size = tg_dictionary_get_size (self);
  TgCode *slots;

  self->slot_mask = ((gsize) 4 << g_bit_storage (size)) - 1;
  slots = g_new0 (TgCode, self->slot_mask + 1);
  for (TgCode code = TG_CODE_EMPTY; code < size; code++)
    *find_slot (self, slots, get_text (self, code)) = code;
  return slots;
}

TgDictionary *
tg_dictionary_new_from_bytes (TgText bytes)
{
  TgDictionary *self = g_new0 (TgDictionary, 1);

  self->bytes = g_string_new_len (bytes.data, (gssize) bytes.length);
  self->starts = g_array_new (FALSE, TRUE, sizeof (gsize));
  g_array_set_size (self->starts, 2);
  for (gsize at = 0; at < bytes.length;)
    {
      at += strlen (self->bytes->str + at) + 1;
      g_array_append_val (self->starts, at);
    }
  return self;
}

TgDictionary *
tg_dictionary_new (void)
{
  return tg_dictionary_new_from_bytes ((TgText){ "", 1 });
}

TgDictionary *
tg_dictionary_copy (const TgDictionary *self)
{
  return tg_dictionary_new_from_bytes (tg_dictionary_get_bytes (self));
}

void
tg_dictionary_free (TgDictionary *self)
{
  g_string_free (self->bytes, TRUE);
  g_array_unref (self->starts);
  g_free (self->slots);
  g_free (self);
}

TgCode
tg_dictionary_intern (TgDictionary *self, TgText text)
{
  TgCode *slot;
  TgCode code;

  if (text.length == 0)
    return text.data == NULL ? TG_CODE_NULL : TG_CODE_EMPTY;
  if (G_UNLIKELY (self->slots == NULL))
    self->slots = make_slots (self);
  slot = find_slot (self, self->slots, text);
  if (*slot != TG_CODE_NULL)
    return *slot;

  if (!g_utf8_validate_len (text.data, text.length, NULL))
    {
      g_autofree char *valid = g_utf8_make_valid (text.data, (gssize) text.length);

      return tg_dictionary_intern (self, tg_text (valid));
    }

  code = *slot = tg_dictionary_get_size (self);
  g_string_append_len (self->bytes, text.data, (gssize) text.length);
  g_string_append_c (self->bytes, '\0');
  g_array_append_val (self->starts, self->bytes->len);
  if (code > self->slot_mask / 2)
    g_clear_pointer (&self->slots, g_free);
  return code;
}

TgCode
tg_dictionary_find (const TgDictionary *self, const char *text)
{
  TgDictionary *lazy = (TgDictionary *) self;
  TgCode code;

  if (text == NULL)
    return TG_CODE_NULL;
  if (g_once_init_enter (&lazy->slots))
    g_once_init_leave (&lazy->slots, make_slots (lazy));
  code = *find_slot (self, self->slots, tg_text (text));
  return code != TG_CODE_NULL ? code : TG_CODE_ABSENT;
}

void
tg_dictionary_shrink (TgDictionary *self)
{
  g_clear_pointer (&self->slots, g_free);
}

guint
tg_dictionary_get_size (const TgDictionary *self)
{
  return self->starts->len - 1;
}

const char *
tg_dictionary_get (const TgDictionary *self, TgCode code)
{
  return code != TG_CODE_NULL ? get_text (self, code).data : NULL;
}

TgText
tg_dictionary_get_bytes (const TgDictionary *self)
{
  return (TgText){ self->bytes->str, self->bytes->len };
}
