#include "import/binary/tg-xls-records.h"

#define HEAD_BYTES 4
#define RUN_BYTES 4
#define REPLACEMENT_CHARACTER 0xFFFD

enum
{
  STRING_IS_WIDE = 1 << 0,
  STRING_HAS_PHONETICS = 1 << 2,
  STRING_HAS_RUNS = 1 << 3,
};

TgXlsRecords
tg_xls_records_start (GBytes *stream, gsize offset)
{
  const gsize size = g_bytes_get_size (stream);

  return (TgXlsRecords){ .data = g_bytes_get_data (stream, NULL),
                         .size = size,
                         .end = MIN (offset, size) };
}

guint64
tg_xls_records_read (TgXlsRecords *self, guint n_bytes)
{
  guint64 number = 0;

  self->is_damaged |= self->at + n_bytes > self->end;
  for (guint i = 0; i < n_bytes && !self->is_damaged; i++)
    number |= (guint64) self->data[self->at++] << 8 * i;
  return number;
}

gboolean
tg_xls_records_next (TgXlsRecords *self)
{
  gsize length = 0;

  self->at = self->end;
  self->end = MIN (self->at + HEAD_BYTES, self->size);
  self->kind = (guint) tg_xls_records_read (self, 2);
  length = tg_xls_records_read (self, 2);
  self->is_damaged |= length > self->size - self->end;
  if (!self->is_damaged)
    self->end += length;
  return !self->is_damaged;
}

/* Whether the record was used up, and its continuation has begun. */
static gboolean
run_on (TgXlsRecords *self)
{
  if (self->at < self->end)
    return FALSE;
  if (tg_xls_records_next (self) && self->kind != TG_XLS_CONTINUE)
    self->is_damaged = TRUE;
  return TRUE;
}

static void
skip (TgXlsRecords *self, guint64 n_bytes)
{
  while (n_bytes > 0 && !self->is_damaged)
    {
      gsize step = 0;

      run_on (self);
      step = MIN (n_bytes, self->end - self->at);
      self->at += step;
      n_bytes -= step;
    }
}

/* Each continuation says anew how wide its characters are. */
static void
read_characters (TgXlsRecords *self, guint length, guint flags, GString *out)
{
  gunichar high = 0;

  for (guint i = 0; i < length && !self->is_damaged; i++)
    {
      gunichar unit = 0;

      if (run_on (self))
        flags = (guint) tg_xls_records_read (self, 1);
      unit = (gunichar) tg_xls_records_read (self, (flags & STRING_IS_WIDE) != 0 ? 2 : 1);
      if (high != 0 && unit >= 0xDC00 && unit <= 0xDFFF)
        unit = 0x10000 + ((high - 0xD800) << 10) + (unit - 0xDC00);
      else if (high != 0)
        g_string_append_unichar (out, REPLACEMENT_CHARACTER);
      high = unit >= 0xD800 && unit < 0xDC00 && i + 1 < length ? unit : 0;
      if (high == 0)
        g_string_append_unichar (
            out, unit != 0 && g_unichar_validate (unit) ? unit : REPLACEMENT_CHARACTER);
    }
}

void
tg_xls_records_read_string (TgXlsRecords *self, guint n_length_bytes, GString *out)
{
  guint length = 0, flags = 0;
  guint64 n_trailing = 0;

  run_on (self);
  length = (guint) tg_xls_records_read (self, n_length_bytes);
  flags = (guint) tg_xls_records_read (self, 1);
  if ((flags & STRING_HAS_RUNS) != 0)
    n_trailing += tg_xls_records_read (self, 2) * RUN_BYTES;
  if ((flags & STRING_HAS_PHONETICS) != 0)
    n_trailing += tg_xls_records_read (self, 4);
  read_characters (self, length, flags, out);
  skip (self, n_trailing);
}
