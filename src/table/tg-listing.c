#include "table/tg-listing.h"

#include "core/tg-text.h"
#include "table/tg-workbook.h"

#include <math.h>

#define FLUSH_BYTES 65536

/* A table takes its widths from this many rows. A wider cell later is never cut. */
#define MEASURED_ROWS 1000
#define COLUMN_GAP 2

struct _TgListing
{
  GOutputStream *stream;
  TgListingFormat format;
  GStrv columns;
  guint n_columns;
  guint64 n_cells;
  GString *out;
  GPtrArray *held; /* A table's cells that are not yet written. */
  guint *widths;
  TgWorkbook *workbook;
  GError *error;
};

gboolean
tg_listing_format_parse (const char *name, TgListingFormat *format)
{
  static const char *const names[] = { [TG_LISTING_TABLE] = "table",
                                       [TG_LISTING_CSV] = "csv",
                                       [TG_LISTING_JSON] = "json",
                                       [TG_LISTING_XLSX] = "xlsx" };

  for (TgListingFormat each = 0; each < G_N_ELEMENTS (names); each++)
    if (names[each] != NULL && g_ascii_strcasecmp (names[each], name) == 0)
      {
        *format = each;
        return TRUE;
      }
  return FALSE;
}

const char *
tg_path_get_extension (const char *path)
{
  const char *dot = strrchr (path, '.');

  return dot != NULL && strchr (dot, G_DIR_SEPARATOR) == NULL ? dot + 1 : "";
}

static guint
measure (const char *text)
{
  guint width = 0;

  for (; *text != '\0'; text = g_utf8_next_char (text))
    {
      const gunichar character = g_utf8_get_char (text);

      width += g_unichar_iszerowidth (character) ? 0 : 1 + g_unichar_iswide (character);
    }
  return width;
}

static void
release_held_rows (TgListing *self)
{
  guint owed_spaces = 0;

  for (guint i = 0; i < self->held->len; i++)
    {
      const char *cell = self->held->pdata[i];
      const guint column = i % self->n_columns;

      for (; *cell != '\0' && owed_spaces > 0; owed_spaces--)
        g_string_append_c (self->out, ' ');
      g_string_append (self->out, cell);
      owed_spaces += self->widths[column] - measure (cell) + COLUMN_GAP;
      if (column == self->n_columns - 1)
        {
          g_string_append_c (self->out, '\n');
          owed_spaces = 0;
        }
    }
  g_ptr_array_set_size (self->held, 0);
}

static void
hold_table_cell (TgListing *self, guint column, const char *text)
{
  GString *cell = g_string_new (NULL);

  tg_text_append_printable (cell, text);
  self->widths[column] = MAX (self->widths[column], measure (cell->str));
  g_ptr_array_add (self->held, g_string_free (cell, FALSE));
  if (self->held->len == MEASURED_ROWS * self->n_columns)
    release_held_rows (self);
}

static gboolean
would_run_as_formula (const char *text)
{
  const char *start = text + strspn (text, " ");
  char *end = NULL;

  /* Spreadsheets in East Asia also take the full-width signs. */
  if ((guchar) *start == 0xef)
    return g_utf8_strchr ("＝＋－＠", -1, g_utf8_get_char_validated (start, -1)) != NULL;
  if (*start == '\0' || strchr ("=+-@\t\r\n", *start) == NULL)
    return FALSE;
  if (start[strspn (start, "+-.0123456789eE")] != '\0')
    return TRUE;
  g_ascii_strtod (start, &end);
  return *end != '\0';
}

static void
append_csv_cell (GString *out, const char *text, gboolean is_guarded)
{
  /* Spreadsheets in some countries split at semicolons and tabs. */
  const gboolean needs_quotes = strpbrk (text, "\",;\t\r\n") != NULL;

  if (needs_quotes)
    g_string_append_c (out, '"');
  if (is_guarded && would_run_as_formula (text))
    g_string_append_c (out, '\'');
  for (; *text != '\0'; text++)
    {
      if (*text == '"')
        g_string_append_c (out, '"');
      g_string_append_c (out, *text);
    }
  if (needs_quotes)
    g_string_append_c (out, '"');
}

/* A spreadsheet strips a leading quotation mark as it pastes, and would run what follows. */
static void
append_clipboard_cell (GString *out, const char *text)
{
  if (*text == '"' || would_run_as_formula (text))
    g_string_append_c (out, '\'');
  tg_text_append_printable (out, text);
}

/* Appends the leading characters that need no escape in JSON, and returns the rest. */
static const char *
append_plain_ascii (GString *out, const char *text)
{
  const char *end = text;

  while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\')
    end++;
  g_string_append_len (out, text, end - text);
  return end;
}

static void
append_json_string (GString *out, const char *text)
{
  g_string_append_c (out, '"');
  while (*(text = append_plain_ascii (out, text)) != '\0')
    {
      const gunichar character = g_utf8_get_char_validated (text, -1);
      const gboolean is_valid = g_unichar_validate (character);

      if (character == '"' || character == '\\')
        g_string_append_c (out, '\\');
      if (!is_valid || g_unichar_iscntrl (character))
        g_string_append_printf (out, "\\u%04x", is_valid ? character : 0xfffd);
      else
        g_string_append_unichar (out, character);
      text = is_valid ? g_utf8_next_char (text) : text + 1;
    }
  g_string_append_c (out, '"');
}

static void
append_json_member (TgListing *self, guint column, const char *text, gboolean is_number)
{
  g_string_append (self->out, column > 0 ? ", " : self->n_cells > 0 ? ",\n{" : "\n{");
  append_json_string (self->out, self->columns[column]);
  g_string_append (self->out, ": ");
  if (text == NULL || is_number)
    g_string_append (self->out, text != NULL ? text : "null");
  else
    append_json_string (self->out, text);
  if (column == self->n_columns - 1)
    g_string_append_c (self->out, '}');
}

static void
flush (TgListing *self)
{
  if (self->error == NULL)
    g_output_stream_write_all (self->stream, self->out->str, self->out->len, NULL, NULL,
                               &self->error);
  g_string_truncate (self->out, 0);
}

static void
add_cell (TgListing *self, const char *text, gboolean is_number)
{
  const guint column = (guint) (self->n_cells % self->n_columns);
  const gboolean ends_row = column == self->n_columns - 1;
  const char *shown = text != NULL ? text : "";

  switch (self->format)
    {
    case TG_LISTING_TABLE:
      hold_table_cell (self, column, shown);
      break;
    case TG_LISTING_CSV:
    case TG_LISTING_RAW_CSV:
      append_csv_cell (self->out, shown, self->format == TG_LISTING_CSV);
      /* Readers skip a blank line. */
      if (self->n_columns == 1 && *shown == '\0')
        g_string_append (self->out, "\"\"");
      g_string_append_c (self->out, ends_row ? '\n' : ',');
      break;
    case TG_LISTING_JSON:
      append_json_member (self, column, text, is_number);
      break;
    case TG_LISTING_XLSX:
      if (self->error == NULL)
        tg_workbook_add_cell (self->workbook, shown, &self->error);
      break;
    case TG_LISTING_CLIPBOARD:
      append_clipboard_cell (self->out, shown);
      g_string_append_c (self->out, ends_row ? '\n' : '\t');
      break;
    }

  self->n_cells++;
  if (self->out->len >= FLUSH_BYTES)
    flush (self);
}

TgListing *
tg_listing_new (GOutputStream *stream, TgListingFormat format, const char *const *columns)
{
  TgListing *self = g_new0 (TgListing, 1);

  self->stream = g_object_ref (stream);
  self->format = format;
  self->columns = g_strdupv ((GStrv) columns);
  self->n_columns = g_strv_length (self->columns);
  self->out = g_string_new (format == TG_LISTING_JSON ? "[" : "");
  self->held = g_ptr_array_new_with_free_func (g_free);
  self->widths = g_new0 (guint, self->n_columns);

  if (format == TG_LISTING_XLSX)
    self->workbook =
        tg_workbook_new ((const char *const *) self->columns, TG_WORKBOOK_SHEET_ROWS, &self->error);
  else if (format != TG_LISTING_JSON)
    for (guint i = 0; i < self->n_columns; i++)
      tg_listing_add_text (self, columns[i]);
  return self;
}

void
tg_listing_free (TgListing *self)
{
  g_clear_pointer (&self->workbook, tg_workbook_free);
  g_object_unref (self->stream);
  g_strfreev (self->columns);
  g_string_free (self->out, TRUE);
  g_ptr_array_unref (self->held);
  g_free (self->widths);
  g_clear_error (&self->error);
  g_free (self);
}

void
tg_listing_add_text (TgListing *self, const char *text)
{
  add_cell (self, text, FALSE);
}

void
tg_listing_add_number (TgListing *self, guint64 number)
{
  char digits[24];

  g_snprintf (digits, sizeof digits, "%" G_GUINT64_FORMAT, number);
  add_cell (self, digits, TRUE);
}

void
tg_listing_add_decimal (TgListing *self, double number)
{
  const char *format = self->format != TG_LISTING_TABLE ? "%.15g"
                       : fabs (number) < 1000           ? "%.4g"
                                                        : "%.0f";
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  add_cell (self,
            isfinite (number) ? g_ascii_formatd (digits, sizeof digits, format, number + 0.0)
                              : NULL,
            TRUE);
}

void
tg_listing_add_time (TgListing *self, TgTime time)
{
  g_autofree char *text = time != TG_TIME_NONE ? tg_time_to_string (time) : NULL;

  tg_listing_add_text (self, text);
}

gboolean
tg_listing_has_failed (const TgListing *self)
{
  return self->error != NULL;
}

gboolean
tg_listing_finish (TgListing *self, GError **error)
{
  release_held_rows (self);
  if (self->format == TG_LISTING_JSON)
    g_string_append (self->out, self->n_cells > 0 ? "\n]\n" : "]\n");
  flush (self);
  if (self->workbook != NULL && self->error == NULL)
    tg_workbook_finish (self->workbook, self->stream, &self->error);

  if (self->error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&self->error));
  return FALSE;
}
