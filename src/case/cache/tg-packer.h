/* Turns values into bytes and back. One function does both for a type, so the two cannot drift
 * apart: each call here writes the value that it is pointed at, or when reading sets it.
 *
 * The bytes are for one build of the program, and may be forged. Once they make no sense the packer
 * is broken, and gives only zeroes and NULL. */
#pragma once

#include "core/tg-message.h"

typedef struct
{
  GString *out; /* NULL when reading. */
  const char *at, *end;
  gboolean is_broken;

  /* For comparing, and not to be read: two processors may differ in a number's last digits. */
  gboolean rounds;
} TgPacker;

static inline gboolean
tg_packer_is_reading (const TgPacker *self)
{
  return self->out == NULL;
}

/* Breaks the packer if what was read is not @sensible. */
void tg_packer_require (TgPacker *self, gboolean sensible);

void tg_pack_bytes (TgPacker *self, gpointer bytes, gsize size);

/* Returns @number, or when reading the one that was written, which is below @limit. */
guint tg_pack_number (TgPacker *self, guint number, guint64 limit);

/* The same for how many things follow, of which each takes a byte or more. */
guint tg_pack_count (TgPacker *self, guint count);

/* For a member that is an index, an enumeration or a truth value. */
#define TG_PACK_BELOW(self, member, limit)                                                         \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const guint packed_number = tg_pack_number (self, (guint) (member), limit);                    \
                                                                                                   \
    if (tg_packer_is_reading (self))                                                               \
      (member) = packed_number;                                                                    \
  }                                                                                                \
  G_STMT_END
#define TG_PACK_BOOLEAN(self, member) TG_PACK_BELOW (self, member, TRUE + 1)
#define TG_PACK_INTEGERS(self, member) tg_pack_bytes (self, &(member), sizeof (member))

/* For a double, or an array or a structure of nothing else. */
void tg_pack_doubles (TgPacker *self, gpointer doubles, gsize size);
#define TG_PACK_DOUBLES(self, member) tg_pack_doubles (self, &(member), sizeof (member))

/* A string and a message may be NULL. */
void tg_pack_string (TgPacker *self, char **string);
void tg_pack_static_string (TgPacker *self, const char **string);
void tg_pack_message (TgPacker *self, TgMessage **message);
void tg_pack_strings (TgPacker *self, GStrv *strings);

/* When reading, it adds to @messages. */
void tg_pack_messages (TgPacker *self, TgMessages *messages);

/* For an array of plain integers. When reading, it must be empty. */
void tg_pack_array (TgPacker *self, GArray *array);

/* Steps through an array whose length was packed as @count: gives the element at @index, which
 * when reading is a new one of zeroes. NULL at the end. */
gpointer tg_pack_element (TgPacker *self, GArray *array, guint index, guint count);
