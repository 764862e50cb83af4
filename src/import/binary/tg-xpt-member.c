/* A member is a run of 80-byte records: headers, a descriptor for each variable, long labels in
 * version 8, then rows packed end to end and padded with blanks, or by some writers with NULs. */
#include "import/binary/tg-xpt-member.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-message.h"

#define RECORD TG_XPT_RECORD_BYTES
#define HEADER_NUMBERS 48

/* Offsets in a variable's descriptor. */
enum
{
  VARIABLE_TYPE = 0,
  VARIABLE_LENGTH = 4,
  VARIABLE_NAME = 8,
  VARIABLE_LABEL = 16,
  VARIABLE_FORMAT = 56,
  VARIABLE_FORMAT_WIDTH = 64,
  VARIABLE_FORMAT_DECIMALS = 66,
  VARIABLE_LONG_NAME = 88,
};

enum
{
  TYPE_NUMERIC = 1,
  TYPE_CHARACTER = 2,
};

typedef struct
{
  const TgInput *input;
  const char *data;
  gsize size;
  gsize at;
  gboolean is_version_8;
  GError **error;
} Cursor;

static gboolean
fail (const Cursor *cursor, const char *problem)
{
  g_autofree char *place = tg_phrase_new (N_ ("byte %lu"), (gulong) cursor->at);

  return tg_fail_in_file (cursor->error, TG_ERROR_MALFORMED, cursor->input->path, place,
                          _ ("Ask for a complete copy, transferred as binary."), "%s", problem);
}

static const char *
take (Cursor *cursor, gsize length)
{
  if (cursor->at > cursor->size || length > cursor->size - cursor->at)
    {
      fail (cursor, _ ("The file is cut short in the description of a dataset."));
      return NULL;
    }
  cursor->at += length;
  return cursor->data + cursor->at - length;
}

static gboolean
is_header (const Cursor *cursor, gsize at, const char *name)
{
  const gsize length = strlen (TG_XPT_HEADER);

  return at + RECORD <= cursor->size && memcmp (cursor->data + at, TG_XPT_HEADER, length) == 0
         && memcmp (cursor->data + at + length, name, strlen (name)) == 0;
}

static const char *
take_header (Cursor *cursor, const char *name)
{
  if (cursor->at + RECORD > cursor->size || is_header (cursor, cursor->at, name))
    return take (cursor, RECORD);
  fail (cursor, _ ("A header record is missing or damaged."));
  return NULL;
}

static void
align (Cursor *cursor)
{
  cursor->at += (RECORD - cursor->at % RECORD) % RECORD;
}

static guint
read_short (const char *data)
{
  return (guint) (guchar) data[0] << 8 | (guchar) data[1];
}

static gsize
read_decimal (const char *data, gsize length)
{
  g_autofree char *digits = g_strndup (data, length);

  return g_ascii_strtoull (digits, NULL, 10);
}

TgText
tg_xpt_unpad (const char *data, gsize length)
{
  length = strnlen (data, length);
  while (length > 0 && data[length - 1] == ' ')
    length--;
  return (TgText){ data, length };
}

static void
set_format (TgXptVariable *variable, TgText format)
{
  g_autofree char *name = g_strndup (format.data, format.length);

  while (format.length > 0 && strchr ("0123456789.", format.data[format.length - 1]) != NULL)
    format.length--;
  variable->format = format;
  if (variable->type.kind != TG_SAS_TEXT)
    variable->type = tg_sas_type_for_format (name);
}

static gboolean
read_variable (TgXptMember *self, Cursor *cursor, gsize descriptor_length)
{
  const char *data = take (cursor, descriptor_length);
  TgXptVariable variable;
  guint type = 0;

  if (data == NULL)
    return FALSE;
  type = read_short (data + VARIABLE_TYPE);
  variable = (TgXptVariable){
    .name = tg_xpt_unpad (data + VARIABLE_LONG_NAME, cursor->is_version_8 ? 32 : 0),
    .label = tg_xpt_unpad (data + VARIABLE_LABEL, 40),
    .format_width = read_short (data + VARIABLE_FORMAT_WIDTH),
    .format_decimals = read_short (data + VARIABLE_FORMAT_DECIMALS),
    .type = type == TYPE_NUMERIC ? tg_sas_type_for_format (NULL)
                                 : (TgSasType){ TG_SAS_TEXT, TG_SAS_TEXT },
    .offset = self->row_length,
    .length = read_short (data + VARIABLE_LENGTH),
  };
  if (type != TYPE_CHARACTER
      && (type != TYPE_NUMERIC || variable.length < 2 || variable.length > 8))
    return fail (cursor, _ ("A variable has an impossible type or length."));
  if (variable.name.length == 0)
    variable.name = tg_xpt_unpad (data + VARIABLE_NAME, 8);
  set_format (&variable, tg_xpt_unpad (data + VARIABLE_FORMAT, 8));
  self->row_length += variable.length;
  g_array_append_val (self->variables, variable);
  return TRUE;
}

/* A variable's number, then the lengths and texts of its name and label, and in LABELV9 of its
 * format and informat too. */
static gboolean
read_long_label (TgXptMember *self, Cursor *cursor, gsize n_texts)
{
  const char *numbers = take (cursor, 2 + 2 * n_texts);
  TgText texts[4] = { 0 };
  TgXptVariable *variable = NULL;

  if (numbers == NULL)
    return FALSE;
  if (read_short (numbers) == 0 || read_short (numbers) > self->variables->len)
    return fail (cursor, _ ("A label belongs to no variable."));
  for (gsize i = 0; i < n_texts; i++)
    {
      const gsize length = read_short (numbers + 2 + 2 * i);
      const char *text = take (cursor, length);

      if (text == NULL)
        return FALSE;
      texts[i] = tg_xpt_unpad (text, length);
    }
  variable = &g_array_index (self->variables, TgXptVariable, read_short (numbers) - 1);
  if (texts[1].length > 0)
    variable->label = texts[1];
  if (texts[2].length > 0)
    set_format (variable, texts[2]);
  return TRUE;
}

static gboolean
read_long_labels (TgXptMember *self, Cursor *cursor)
{
  while (is_header (cursor, cursor->at, "LABELV"))
    {
      const gsize n_texts = is_header (cursor, cursor->at, "LABELV9") ? 4 : 2;
      const gsize count =
          read_decimal (cursor->data + cursor->at + HEADER_NUMBERS, RECORD - HEADER_NUMBERS);

      cursor->at += RECORD;
      for (gsize i = 0; i < count; i++)
        if (!read_long_label (self, cursor, n_texts))
          return FALSE;
      align (cursor);
    }
  return TRUE;
}

static gboolean
read_description (TgXptMember *self, Cursor *cursor)
{
  const char *member = take_header (cursor, "MEMB");
  const char *names =
      member != NULL && take_header (cursor, "DSC") != NULL ? take (cursor, 2 * RECORD) : NULL;
  const char *counts = names != NULL ? take_header (cursor, "NAM") : NULL;
  gsize descriptor_length = 0;

  if (counts == NULL)
    return FALSE;
  self->name = tg_xpt_unpad (names + 8, cursor->is_version_8 ? 32 : 8);
  self->label = tg_xpt_unpad (names + RECORD + 32, 40);

  /* 136 on VAX/VMS. */
  descriptor_length = read_decimal (member + 74, 4);
  if (descriptor_length != 140 && descriptor_length != 136)
    return fail (cursor, _ ("A header record is missing or damaged."));
  for (gsize left = read_decimal (counts + HEADER_NUMBERS, 10); left > 0; left--)
    if (!read_variable (self, cursor, descriptor_length))
      return FALSE;
  align (cursor);
  return read_long_labels (self, cursor);
}

/* Where the run of @filler starts that ends at @end. */
static gsize
find_filler (const TgXptMember *self, const Cursor *cursor, gsize end, const char *filler,
             gsize n_fillers)
{
  while (end > self->first_row && memchr (filler, cursor->data[end - 1], n_fillers) != NULL)
    end--;
  return end;
}

static gboolean
has_text (const TgXptMember *self)
{
  for (guint i = 0; i < self->variables->len; i++)
    if (g_array_index (self->variables, TgXptVariable, i).type.kind == TG_SAS_TEXT)
      return TRUE;
  return FALSE;
}

static gsize
get_rows_end (const TgXptMember *self, gsize n_rows)
{
  return self->first_row + n_rows * self->row_length;
}

/* A row of NULs is also one of zeros. It is padding where SAS would have filled its text with
 * blanks, where the count leaves it out, or where NULs go on past the last whole row. */
static void
drop_nul_rows (TgXptMember *self, const Cursor *cursor, gsize stated_rows)
{
  const gsize nuls = find_filler (self, cursor, self->end, "", 1);
  const gboolean is_certain = stated_rows > 0 || has_text (self);
  const gboolean is_likely = get_rows_end (self, self->n_rows) < self->end;

  while (self->n_rows > stated_rows && get_rows_end (self, self->n_rows - 1) >= nuls)
    {
      const gboolean is_in_last_record = self->end - get_rows_end (self, self->n_rows - 1) < RECORD;

      self->ends_in_zeros = !is_certain && is_in_last_record && !is_likely;
      if (!is_certain && !(is_in_last_record && is_likely))
        return;
      self->n_rows--;
      self->ends_in_nuls = stated_rows == 0;
    }
}

/* Version 5 has no row count, so blank rows within the last record are taken as padding. */
static gboolean
count_rows (TgXptMember *self, Cursor *cursor, gsize stated_rows)
{
  gsize padding = 0, padded_end = 0;

  self->first_row = self->end = cursor->at;
  while (
      self->end < cursor->size
      && !(is_header (cursor, self->end, "MEMB") && is_header (cursor, self->end + RECORD, "DSC")))
    self->end = MIN (self->end + RECORD, cursor->size);
  self->n_rows = self->row_length > 0 ? (self->end - self->first_row) / self->row_length : 0;
  drop_nul_rows (self, cursor, stated_rows);

  /* Tapes and some transfers fill up a last block with NULs, beyond the last record. */
  padded_end = MAX (find_filler (self, cursor, self->end, "", 1),
                    self->n_rows > 0 ? get_rows_end (self, self->n_rows - 1) + 1 : 0);
  padded_end += (RECORD - padded_end % RECORD) % RECORD;
  padding = find_filler (self, cursor, self->end, " ", 2);
  while (self->n_rows > stated_rows && get_rows_end (self, self->n_rows - 1) >= padding
         && padded_end - get_rows_end (self, self->n_rows - 1) < RECORD
         && cursor->data[get_rows_end (self, self->n_rows - 1)] == ' ')
    self->n_rows--;

  cursor->at = get_rows_end (self, self->n_rows);
  if (padded_end > self->end || cursor->at < padding || padded_end >= cursor->at + RECORD
      || cursor->at + (RECORD - cursor->at % RECORD) % RECORD > self->end
      || self->n_rows < stated_rows)
    return fail (cursor, _ ("The file is cut short in the rows of a dataset."));
  self->ends_in_nuls |= self->end % RECORD != 0;
  self->may_be_cut = stated_rows == 0 && self->row_length > 0 && cursor->at == cursor->size;
  return TRUE;
}

gboolean
tg_xpt_member_init (TgXptMember *self, const TgInput *input, gsize offset, GError **error)
{
  Cursor cursor = { .input = input, .at = offset, .error = error };
  const char *header = NULL;

  cursor.data = g_bytes_get_data (input->bytes, &cursor.size);
  cursor.is_version_8 = is_header (&cursor, offset, "MEMBV8");
  *self = (TgXptMember){ .variables = g_array_new (FALSE, FALSE, sizeof (TgXptVariable)) };
  header = read_description (self, &cursor) ? take_header (&cursor, "OBS") : NULL;
  return header != NULL
         && count_rows (self, &cursor,
                        cursor.is_version_8 ? read_decimal (header + HEADER_NUMBERS, 15) : 0);
}

void
tg_xpt_member_clear (TgXptMember *self)
{
  g_clear_pointer (&self->variables, g_array_unref);
}
