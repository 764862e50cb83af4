/* Texts lie end to end in one buffer. The hash table over them is built when first needed, so
 * opening a case does not pay for it. A copy shares the arrays until it gains a text. */
#include "store/tg-dictionary.h"

#include "store/tg-store-private.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#define FIRST_CODE (TG_CODE_EMPTY + 1)

/* A slot of a large dictionary is a cache miss, so this many are asked for together. */
#define LOOK_AHEAD 32

struct _TgDictionary
{
  char *bytes;
  guint64 *starts; /* For each code, and then the end. */
  guint size;
  TgCode *slots; /* Open addressing, without the empty text; TG_CODE_NULL is a free slot. */
  gsize slot_mask;
};

static inline TgText
get_text (const TgDictionary *self, TgCode code)
{
  const guint64 *start = &self->starts[code];

  return (TgText){ self->bytes + start[0], MAX (start[1] - start[0], 1) - 1 };
}

static inline gsize
hash_text (TgText text)
{
  return XXH3_64bits (text.data, text.length);
}

static inline TgCode *
find_slot (const TgDictionary *self, TgText text, gsize hash)
{
  TgCode *slots = self->slots;
  gsize at = hash & self->slot_mask;

  while (slots[at] != TG_CODE_NULL && !tg_text_equal (get_text (self, slots[at]), text))
    at = (at + 1) & self->slot_mask;
  return &slots[at];
}

/* Of the texts from @begin on, as many as there are and as fit. */
static guint
hash_ahead (const TgDictionary *self, TgCode begin, gsize hashes[LOOK_AHEAD], const TgCode *slots,
            gsize slot_mask)
{
  const guint count = MIN (LOOK_AHEAD, self->size - begin);

  for (guint i = 0; i < count; i++)
    {
      hashes[i] = hash_text (get_text (self, begin + i));
      __builtin_prefetch (&slots[hashes[i] & slot_mask]);
    }
  return count;
}

static TgCode *
make_slots (TgDictionary *self)
{
  gsize hashes[LOOK_AHEAD];
  TgCode *slots;

  self->slot_mask = ((gsize) 4 << g_bit_storage (self->size)) - 1;
  slots = tg_array_new (TgCode, self->slot_mask + 1);
  for (TgCode code = FIRST_CODE; code < self->size;)
    for (guint i = 0, count = hash_ahead (self, code, hashes, slots, self->slot_mask); i < count;
         i++)
      {
        while (slots[hashes[i] & self->slot_mask] != TG_CODE_NULL)
          hashes[i]++;
        slots[hashes[i] & self->slot_mask] = code++;
      }
  return slots;
}

static void
append_text (TgDictionary *self, TgText text)
{
  const gsize start = self->starts[self->size];
  const gsize within = (guintptr) text.data - (guintptr) self->bytes; /* If it is part of one. */

  self->bytes = tg_array_grow (self->bytes, start + text.length + 1);
  self->starts = tg_array_grow (self->starts, (self->size + 2) * sizeof *self->starts);
  memcpy (self->bytes + start, within < start ? self->bytes + within : text.data, text.length);
  self->bytes[start + text.length] = '\0';
  self->starts[++self->size] = start + text.length + 1;
}

TgDictionary *
tg_dictionary_new_from_arrays (const char *bytes, const guint64 *starts, guint size)
{
  TgDictionary *self = g_new0 (TgDictionary, 1);

  self->bytes = tg_array_ref (bytes);
  self->starts = tg_array_ref (starts);
  self->size = size;
  return self;
}

const guint64 *
tg_dictionary_get_starts (const TgDictionary *self)
{
  return self->starts;
}

TgDictionary *
tg_dictionary_new (void)
{
  tg_auto_array guint64 *starts = tg_array_new (guint64, TG_CODE_EMPTY + 1);
  TgDictionary *self = tg_dictionary_new_from_arrays (NULL, starts, TG_CODE_EMPTY);

  append_text (self, tg_text (""));
  return self;
}

TgDictionary *
tg_dictionary_copy (const TgDictionary *self)
{
  return tg_dictionary_new_from_arrays (self->bytes, self->starts, self->size);
}

TgDictionary *
tg_dictionary_new_part (const TgDictionary *self, const TgCode *codes, guint length)
{
  TgDictionary *part = tg_dictionary_new ();

  for (guint i = 0; i < length; i++)
    append_text (part, get_text (self, codes[i]));
  return part;
}

void
tg_dictionary_spill (TgDictionary *self)
{
  tg_array_spill_head (self->bytes, self->starts[self->size]);
  tg_array_spill_head (self->starts, self->size * sizeof *self->starts);
}

void
tg_dictionary_free (TgDictionary *self)
{
  tg_array_unref (self->bytes);
  tg_array_unref (self->starts);
  tg_array_unref (self->slots);
  g_free (self);
}

static inline void
need_slots (TgDictionary *self)
{
  if (G_LIKELY (self->slots != NULL && self->size <= self->slot_mask / 2))
    return;
  tg_array_unref (self->slots);
  self->slots = make_slots (self);
}

static TgCode
add_text (TgDictionary *self, TgCode *slot, TgText text)
{
  *slot = self->size;
  append_text (self, text);
  return *slot;
}

TgCode
tg_dictionary_intern (TgDictionary *self, TgText text)
{
  g_autofree char *valid = NULL;
  TgCode *slot;

  if (text.length == 0)
    return text.data == NULL ? TG_CODE_NULL : TG_CODE_EMPTY;
  need_slots (self);
  slot = find_slot (self, text, hash_text (text));
  if (*slot != TG_CODE_NULL)
    return *slot;
  if (g_utf8_validate_len (text.data, text.length, NULL))
    return add_text (self, slot, text);
  valid = g_utf8_make_valid (text.data, (gssize) text.length);
  return tg_dictionary_intern (self, tg_text (valid));
}

TgCode *
tg_dictionary_intern_all (TgDictionary *self, const TgDictionary *other)
{
  TgCode *codes = g_new (TgCode, other->size);
  gsize hashes[LOOK_AHEAD];

  codes[TG_CODE_NULL] = TG_CODE_NULL;
  codes[TG_CODE_EMPTY] = TG_CODE_EMPTY;
  for (TgCode code = FIRST_CODE; code < other->size;)
    {
      guint count;

      need_slots (self);
      count = hash_ahead (other, code, hashes, self->slots, self->slot_mask);
      for (guint i = 0; i < count; i++)
        __builtin_prefetch (&self->starts[self->slots[hashes[i] & self->slot_mask]]);
      for (guint i = 0; i < count; i++, code++)
        {
          const TgText text = get_text (other, code);
          TgCode *slot;

          need_slots (self);
          slot = find_slot (self, text, hashes[i]);
          codes[code] = *slot != TG_CODE_NULL ? *slot : add_text (self, slot, text);
        }
    }
  return codes;
}

void
tg_dictionary_empty (TgDictionary *self)
{
  if (self->size > FIRST_CODE && self->slots != NULL)
    memset (self->slots, 0, (self->slot_mask + 1) * sizeof *self->slots);
  self->size = FIRST_CODE;
}

TgCode
tg_dictionary_find (const TgDictionary *self, const char *text)
{
  TgDictionary *lazy = (TgDictionary *) self;
  TgCode code;

  if (text == NULL || *text == '\0')
    return text == NULL ? TG_CODE_NULL : TG_CODE_EMPTY;
  if (g_once_init_enter (&lazy->slots))
    g_once_init_leave (&lazy->slots, make_slots (lazy));
  code = *find_slot (self, tg_text (text), hash_text (tg_text (text)));
  return code != TG_CODE_NULL ? code : TG_CODE_ABSENT;
}

void
tg_dictionary_shrink (TgDictionary *self)
{
  tg_array_clear (&self->slots);
}

guint
tg_dictionary_get_size (const TgDictionary *self)
{
  return self->size;
}

const char *
tg_dictionary_get (const TgDictionary *self, TgCode code)
{
  return code != TG_CODE_NULL ? get_text (self, code).data : NULL;
}

TgText
tg_dictionary_get_bytes (const TgDictionary *self)
{
  return (TgText){ self->bytes, self->starts[self->size] };
}
